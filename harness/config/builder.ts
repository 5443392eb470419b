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
import { Grid, rowNamed, type GridRow, type Skipped } from './grid.js';
import { InstanceCollector } from './instances.js';
import { checkSupport } from './objective.js';
import { publishedRequests, type PublishedRequest } from './published.js';
import type { Config } from './schema.js';
import { checkNames, settingsOf } from './settings.js';
import { solverEntries, type SolverEntry } from './solvers.js';
import { checkWorkLimit, readTable, type Overrides, type ReadTable } from './table.js';

export interface LoadOptions extends Overrides {
  /** For a study that searches the grid: reads its table, which is then not expanded. */
  readonly search?: (table: ReadTable, config: Config, home: string) => Required<StudyRecord>;
  /** For a dry run: a large table is only counted, and stays out of the experiment. */
  readonly countLarge?: boolean;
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

function recipeFor({ common, objectives, bounds }: ReadTable, { solver, parameters }: GridRow): Recipe {
  const revision = solver.revision(parameters);
  return {
    solver: solver.name,
    kind: solver.kind,
    revision,
    ...splitObjective(parameters, objectives),
    budget: common.budget,
    bounds,
  };
}

export class Builder {
  readonly instances: InstanceCollector;
  readonly modules = new Map<string, ModuleSources>();
  readonly counted: CountedTable[] = [];
  readonly advice: string[] = [];
  readonly published: PublishedRequest[] = [];
  readonly axes: string[] = [];
  /** Those of the config file that is being added. */
  private solvers: ReadonlyMap<string, SolverEntry> = new Map();
  private readonly covered = new Map<string, Set<string>>();
  private study?: StudyRecord;
  private readonly tables: Table[] = [];
  private readonly configurations = new Map<string, { index: number; recipe: Recipe; label?: string; table: string }>();
  private readonly defaults: Record<string, Parameters> = {};
  private readonly programs: Record<string, Program> = {};

  constructor(private readonly notify: Notify) {
    this.instances = new InstanceCollector(notify);
  }

  addConfig(document: ConfigDocument, config: Config, folder: string, overrides: LoadOptions): void {
    const name = config.name ?? stemOf(document.file);
    const solvers = solverEntries(document, config, folder, this.notify);
    this.solvers = solvers;
    const scope = {
      notify: this.notify,
      document,
      config,
      folder,
      solvers,
      overrides,
      instances: this.instances,
      isSearched: !!overrides.search,
    };
    const used = (config.tables ?? [{ name, title: config.title }]).flatMap((own, t) => {
      const table = readTable(scope, { name: `${name}-${t + 1}`, ...own }, config.tables ? ['tables', t] : []);
      if (this.tables.some((other) => other.name === table.common.name)) {
        throw document.fault(table.context.pathOf('name'), `two tables have the name "${table.common.name}"`);
      }
      if (overrides.search) this.addSearch(overrides.search(table, config, folder));
      else this.addGrid(table, overrides);
      this.showAxes(table);
      // A search has no table yet, and a dry run may only have counted it.
      const added = this.tables.at(-1);
      if (added?.name === table.common.name) this.published.push(...publishedRequests(table, added, folder, overrides));
      return table.space.solvers;
    });
    checkNames(document, settingsOf(config.parameters, ['parameters']), used);
    for (const [solver, files] of this.covered) {
      this.advice.push(describeCovered(solver, files, folder, !this.programs[solver]));
    }
    this.covered.clear();
  }

  private showAxes({ context, space, common }: ReadTable): void {
    const lines = describeAxes(context, space);
    if (lines.length > 0) this.axes.push(`The grid of ${common.name}:`, ...lines.map((line) => `  ${line}`));
    for (const { name, span } of space.items.flat()) {
      if (span?.asReals) warn(this.notify, WARNINGS.realRangeInWholeSteps(name, span.from, span.to));
    }
  }

  private addSearch(study: Required<StudyRecord>): void {
    this.study = study;
    for (const { solver, revision, fixed } of study.space.branches) this.addSolver(solver, revision, fixed);
  }

  private addGrid(table: ReadTable, { countLarge, untilDecided }: LoadOptions): void {
    const { name, instances, seeds } = table.common;
    const grid = new Grid(table.context, table.space, seeds.length * instances.length);
    const skipped: Skipped = { count: 0, examples: [] };
    if (countLarge && grid.size > LARGE) this.countRows(table, grid, skipped);
    else this.addRows(table, grid.axes, grid.rows(skipped), untilDecided);
    if (skipped.count > 0) warn(this.notify, WARNINGS.impossibleConfigurations(name, skipped.count, skipped.examples));
  }

  private countRows(table: ReadTable, grid: Grid, skipped: Skipped): void {
    const { seeds, budget } = table.common;
    checkWorkLimit(table, table.space.solvers);
    let rows = 0;
    for (const cells = grid.cells(skipped); !cells.next().done;) rows++;
    const entries = this.instances.entries();
    const instances = [...new Map(table.common.instances.map((i) => [entries[i].id, entries[i]])).values()];
    function* plannedRuns(): Generator<PlannedRun> {
      for (const cell of grid.cells()) {
        const row = grid.rowOf(cell);
        const recipe = recipeFor(table, row);
        const configuration = { id: configurationId(recipe), label: row.label, ...recipe };
        for (const seed of seeds) for (const instance of instances) yield { configuration, instance, seed };
      }
    }
    this.counted.push({ rows, runs: rows * seeds.length * instances.length, budget, plannedRuns });
  }

  private addRows(table: ReadTable, axes: readonly string[], found: readonly GridRow[], untilDecided?: boolean): void {
    const { context, common, columns, goal } = table;
    const { compareBy, margin, reference: named } = context.table;
    checkWorkLimit(
      table,
      found.map(({ solver }) => solver),
    );
    const recipes = found.map((row) => recipeFor(table, row));
    for (const { solver, objective } of recipes) checkSupport(context, solver, objective);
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
    if (comparison.goal !== goal) {
      warn(this.notify, WARNINGS.noSharedOptimum(common.name));
    }
    for (const [a, axis] of axes.entries()) {
      if (found.every(({ values }) => values[a] === null)) {
        warn(this.notify, WARNINGS.inactiveAxis(axis, common.name));
      }
    }
    const atDefaults = found.findIndex(({ parameters }) => Object.keys(parameters).length === 0);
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
    const { tables, defaults, programs, study } = this;
    return {
      name,
      instances: this.instances.entries(),
      configurations: this.labelledConfigurations(),
      tables,
      defaults,
      programs,
      study,
    };
  }
}
