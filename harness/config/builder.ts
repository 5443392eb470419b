// Turns the tables of checked config files into one experiment, in which they share instances and configurations.
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { stemOf } from '../../solver/problem/formats/parse.js';
import { warn, type Notify } from '../../solver/warnings.js';
import type { Experiment, Program, StudyRecord } from '../experiment/experiment.js';
import { commonGround, splitObjective } from '../experiment/objectives.js';
import {
  configurationId,
  storedObjective,
  type Budget,
  type Configuration,
  type PlannedRun,
  type Recipe,
} from '../experiment/recipe.js';
import type { Table } from '../experiment/table.js';
import type { ModuleSources } from '../modules/sources.js';
import { getOrMake } from '../system/maps.js';
import { WARNINGS } from '../text/warnings.js';
import { describeCovered } from './covered.js';
import { describeAxes } from './describe-axes.js';
import { atPath, type ConfigDocument } from './document.js';
import { Grid, rowNamed, type GridRow } from './grid.js';
import { InstanceCollector } from './instances.js';
import { publishedRequests, type PublishedRequest } from './published.js';
import type { Config } from './schema.js';
import { checkNames, settingsOf } from './settings.js';
import { solverEntries, type SolverEntry } from './solvers.js';
import { checkBranches, checkSupport, readTable, type Overrides, type ReadTable } from './table.js';

export interface LoadOptions extends Overrides {
  /** For a study that searches the grid: reads its table, which is then not expanded. */
  readonly search?: (table: ReadTable, config: Config, home: string) => Required<StudyRecord>;
  /** For a dry run: a large table is only counted, and stays out of the experiment. */
  readonly countLarge?: boolean;
  /** Generated instances are not cached, so that nothing is written. */
  readonly dryRun?: boolean;
}

function describeRecipe({ solver, parameters, objective }: Recipe): string {
  const settings = Object.entries({ ...parameters, ...(storedObjective(objective) && { objective }) }).map(
    ([name, value]) => `${name}=${formatValue(value)}`,
  );
  return settings.length > 0 ? [solver, ...settings].join(', ') : `${solver} defaults`;
}

export interface CountedTable {
  readonly rows: number;
  readonly runs: number;
  readonly budget: Budget;
  plannedRuns(): Iterable<PlannedRun>;
}

/** The number of configurations above which a dry run only counts a table. */
const LARGE = 100_000;

function recipeFor(table: ReadTable, { solver, parameters }: GridRow): Recipe {
  const { common, objectives, bounds } = table;
  const named = { solver: solver.name, kind: solver.kind };
  const chosen = splitObjective(parameters, objectives);
  checkSupport(table, named, chosen.objective);
  return { ...named, revision: solver.revision(parameters), ...chosen, budget: common.budget, bounds };
}

export class Builder {
  readonly instances: InstanceCollector;
  readonly modules = new Map<string, ModuleSources>();
  readonly counted: CountedTable[] = [];
  readonly advice: string[] = [];
  readonly published: PublishedRequest[] = [];
  readonly axes: string[] = [];
  /** The solvers of the config file that is being added. */
  private solvers: ReadonlyMap<string, SolverEntry> = new Map();
  private readonly covered = new Map<string, Set<string>>();
  private study?: StudyRecord;
  private readonly tables: Table[] = [];
  private readonly configurations = new Map<string, { index: number; recipe: Recipe; label?: string; table: string }>();
  private readonly defaults: Record<string, Parameters> = {};
  private cores?: Record<string, number>;
  private readonly programs: Record<string, Program> = {};

  constructor(
    private readonly notify: Notify,
    caches: boolean,
  ) {
    this.instances = new InstanceCollector(notify, caches);
  }

  addConfig(document: ConfigDocument, config: Config, folder: string, overrides: LoadOptions): void {
    const name = config.name ?? stemOf(document.file);
    const solvers = (this.solvers = solverEntries(document, config, folder));
    const { notify, instances } = this;
    const scope = { notify, document, config, folder, solvers, overrides, instances, isSearched: !!overrides.search };
    const used = (config.tables ?? [{ name, title: config.title }]).flatMap((own, t) => {
      const table = readTable(scope, { name: `${name}-${t + 1}`, ...own }, config.tables ? ['tables', t] : []);
      if (this.tables.some((other) => other.name === table.common.name)) {
        throw document.fault(table.context.pathOf('name'), `two tables have the name "${table.common.name}"`);
      }
      if (overrides.search) this.addSearch(overrides.search(table, config, folder));
      else this.addGrid(table, overrides);
      this.axes.push(...describeAxes(table.context));
      // A search has no table yet, and a dry run may only have counted it.
      const added = this.tables.at(-1);
      if (added?.name === table.common.name) this.published.push(...publishedRequests(table, added, folder, overrides));
      return table.context.used;
    });
    checkNames(document, settingsOf(config.parameters, ['parameters']), used);
    for (const [solver, files] of this.covered) {
      this.advice.push(describeCovered(solver, files, folder, !this.programs[solver]));
    }
    this.covered.clear();
  }

  private addSearch(study: Required<StudyRecord>): void {
    this.study = study;
    for (const { solver, revision, fixed } of study.space.branches) this.addSolver(solver, revision, fixed);
  }

  private addGrid(table: ReadTable, { countLarge, untilDecided }: LoadOptions): void {
    const { instances, seeds } = table.common;
    const grid = new Grid(table.context, table.branches, seeds.length * instances.length);
    if (countLarge && grid.size > LARGE) this.countRows(table, grid);
    else this.addRows(table, grid, untilDecided);
  }

  private countRows(table: ReadTable, grid: Grid): void {
    const { seeds, budget } = table.common;
    checkBranches(table);
    const entries = this.instances.entries();
    const instances = [...new Map(table.common.instances.map((i) => [entries[i].id, entries[i]])).values()];
    function* plannedRuns(): Generator<PlannedRun> {
      for (const row of grid.unorderedRows()) {
        const recipe = recipeFor(table, row);
        const configuration = { id: configurationId(recipe), label: row.label, ...recipe };
        for (const seed of seeds) for (const instance of instances) yield { configuration, instance, seed };
      }
    }
    this.counted.push({ rows: grid.size, runs: grid.size * seeds.length * instances.length, budget, plannedRuns });
  }

  private addRows(table: ReadTable, grid: Grid, untilDecided?: boolean): void {
    const { context, common, columns, goal } = table;
    const { compareBy, margin, reference: named } = context.table;
    const { axes } = grid;
    const found = grid.rows();
    const recipes = found.map((row) => recipeFor(table, row));
    const rows = found.map(({ label, values }, r) => ({
      label,
      configuration: this.addConfiguration(recipes[r], label, common.name),
      values,
    }));
    const comparison = commonGround(
      recipes.map(({ objective }) => objective),
      goal,
      compareBy,
    );
    if (comparison.goal !== goal) warn(this.notify, WARNINGS.noSharedOptimum(common.name));
    const isShared = (name: string): boolean =>
      found.every(({ parameters }) => String(parameters[name]) === String(found[0].parameters[name]));
    const shared = Object.keys(found[0].parameters).filter(isShared);
    const atDefaults = found.findIndex(({ parameters }) => Object.keys(parameters).length === shared.length);
    const reference =
      named === undefined
        ? Math.max(0, atDefaults)
        : atPath(context.document, context.pathOf('reference'), () => rowNamed(named, found, axes));
    // A single configuration has nothing to be tested against.
    const pool = (untilDecided && rows.length > 1) || undefined;
    this.tables.push({ ...common, axes, rows, reference, columns, ...comparison, margin, pool });
  }

  private addSolver(name: string, revision: number | string, parameters: Parameters): void {
    const solver = this.solvers.get(name) as SolverEntry;
    this.defaults[name] = solver.defaults;
    if (solver.cores) this.cores = { ...this.cores, [name]: solver.cores };
    if (solver.program) this.programs[name] = solver.program;
    if (solver.module) this.modules.set(String(revision), solver.module);
    for (const file of solver.covered(parameters)) getOrMake(this.covered, name, () => new Set<string>()).add(file);
  }

  private addConfiguration(recipe: Recipe, label: string, table: string): number {
    this.addSolver(recipe.solver, recipe.revision, recipe.parameters);
    const index = this.configurations.size;
    const configuration = getOrMake(this.configurations, configurationId(recipe), () => ({
      index,
      recipe,
      label,
      table,
    }));
    if (configuration.label !== label) configuration.label = undefined;
    return configuration.index;
  }

  /** A configuration keeps its row's label, unless tables disagree on it or use it for different configurations. */
  private labelledConfigurations(): Configuration[] {
    const configurations = [...this.configurations].map(([id, { recipe, label, table }]) => ({
      table,
      configuration: { id, label: label ?? describeRecipe(recipe), ...recipe },
    }));
    const uses = new Map<string, number>();
    for (const { configuration } of configurations) {
      uses.set(configuration.label, (uses.get(configuration.label) ?? 0) + 1);
    }
    return configurations.map(({ configuration, table }) =>
      uses.get(configuration.label) === 1
        ? configuration
        : { ...configuration, label: `${table}: ${configuration.label}` },
    );
  }

  finish(name: string): Experiment {
    const { tables, defaults, programs, cores, study } = this;
    return {
      name,
      instances: this.instances.entries(),
      configurations: this.labelledConfigurations(),
      tables,
      defaults,
      programs,
      cores,
      study,
    };
  }
}
