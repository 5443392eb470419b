// Turns the tables of checked configs into one experiment, in which they share instances and setups.
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { stemOf } from '../../solver/problem/formats/parse.js';
import { parseObjective, type Objective } from '../../solver/problem/objective.js';
import { DEFAULT_TIME_LIMIT } from '../../solver/solve.js';
import { parseChoice, within } from '../../solver/spelling.js';
import {
  setupId,
  type Budget,
  type Experiment,
  type Program,
  type Recipe,
  type Setup,
  type Table,
} from '../experiment/experiment.js';
import { formatCount, plural } from '../experiment/numbers.js';
import { commonGround, objectiveOf, splitObjective } from '../experiment/objectives.js';
import { RACE_METHOD, type Tuning } from '../experiment/space.js';
import type { ModuleSources } from '../modules/sources.js';
import { getOrMake } from '../system/maps.js';
import { describeCovered } from './covered.js';
import { atPath, type ConfigDocument, type Path } from './document.js';
import { expandGrid } from './grid.js';
import { InstanceCollector } from './instances.js';
import { objectiveIsAxis, objectivesIn, refuseRowObjectives, withObjective } from './objective.js';
import type { Config, TableConfig } from './schema.js';
import { checkNames, settingsOf } from './settings.js';
import { solverEntries, type SolverEntry } from './solvers.js';
import { readSpace } from './space.js';
import { parseDuration, parseSeeds, parseWork } from './values.js';

/** These replace the config's own values in every table. */
export interface Overrides {
  /** N for the seeds 1 to N, or a list. */
  readonly seeds?: number | string | readonly number[];
  /** Seconds, or a time such as "10m". */
  readonly timeLimit?: number | string;
  readonly workLimit?: number | string;
  readonly bounds?: boolean;
  readonly objective?: Objective;
  /** Take the instances and seeds as a pool, and run a row only until its comparison is decided. */
  readonly untilDecided?: boolean;
}

/** With `tuningSeed`, the grid is a space to search. */
export interface LoadOptions extends Overrides {
  readonly tuningSeed?: number;
  /** Gives the folder of the results from the experiment's name. It knows of files that a module's searches have used. */
  readonly outFor?: (name: string) => string;
}

function overridingBudget({ timeLimit, workLimit }: Overrides): Budget | undefined {
  if (timeLimit !== undefined && workLimit !== undefined) {
    throw new InputError('give a time limit or a work limit, not both');
  }
  if (workLimit !== undefined) return { unit: 'work', limit: within('work limit', () => parseWork(workLimit)) };
  if (timeLimit !== undefined) return { unit: 'seconds', limit: within('time limit', () => parseDuration(timeLimit)) };
  return undefined;
}

function budgetOf(document: ConfigDocument, { timeLimit, workLimit }: TableConfig, path: Path): Budget | undefined {
  return atPath(document, [...path, 'workLimit'], () => overridingBudget({ timeLimit, workLimit }));
}

function describeRecipe({ solver, parameters, objective }: Recipe): string {
  const settings = Object.entries({ ...parameters, ...(objective && { objective }) }).map(
    ([name, value]) => `${name}=${formatValue(value)}`,
  );
  return settings.length > 0 ? [solver, ...settings].join(', ') : `${solver} defaults`;
}

interface Origin {
  readonly document: ConfigDocument;
  readonly config: Config;
  readonly folder: string;
  readonly solvers: ReadonlyMap<string, SolverEntry>;
  readonly overrides: LoadOptions;
}

export class Builder {
  readonly instances: InstanceCollector;
  readonly modules = new Map<string, ModuleSources>();
  private readonly covered = new Map<string, Set<string>>();
  private tuning?: Tuning;
  private readonly tables: Table[] = [];
  private readonly setups = new Map<string, { index: number; recipe: Recipe; labels: Set<string>; table: string }>();
  private readonly defaults: Record<string, Parameters> = {};
  private readonly programs: Record<string, Program> = {};

  constructor(private readonly notify: (message: string) => void) {
    this.instances = new InstanceCollector(notify);
  }

  addConfig(document: ConfigDocument, config: Config, folder: string, overrides: LoadOptions): void {
    if (overrides.tuningSeed !== undefined && (config.tables?.length ?? 1) > 1) {
      throw document.fault(['tables'], 'tuning takes one grid; give each table a config of its own');
    }
    const name = config.name ?? stemOf(document.file);
    const solvers = solverEntries(document, config, { folder, out: overrides.outFor?.(name) }, this.notify);
    const used = (config.tables ?? [{ name, title: config.title }]).flatMap((own, t) =>
      this.addTable(
        { document, config, folder, solvers, overrides },
        { name: `${name}-${t + 1}`, ...own },
        config.tables ? ['tables', t] : [],
      ),
    );
    checkNames(document, settingsOf(config.parameters, ['parameters']), used);
    for (const [solver, files] of this.covered) this.notify(describeCovered(solver, files, folder));
    this.covered.clear();
  }

  /** Returns the solvers that the table uses. */
  private addTable(
    { document, config, folder, solvers: entries, overrides }: Origin,
    own: TableConfig & { name: string },
    path: Path,
  ): SolverEntry[] {
    const table = { ...config, title: undefined, ...own };
    const { name, title, kind = 'solved-by-time', goal = 'solved', margin, compareBy } = table;
    const usual = parseObjective(overrides.objective ?? table.objective ?? 'stalls');
    const objectives = { usual, isAxis: objectiveIsAxis(config, entries) };
    const solvers = withObjective(entries, objectives);
    const pathOf = (key: keyof TableConfig): Path =>
      own[key] === undefined && config[key] !== undefined ? [key] : [...path, key];
    if (this.tables.some((other) => other.name === name)) {
      throw document.fault(pathOf('name'), `two tables have the name "${name}"`);
    }
    if (!table.instances) throw document.fault(pathOf('instances'), 'this key is required');

    const planned = budgetOf(document, own, path) ??
      budgetOf(document, config, []) ?? { unit: 'seconds', limit: DEFAULT_TIME_LIMIT };
    const budget = overridingBudget(overrides) ?? planned;
    let { columns = 12 } = table;
    if (Array.isArray(columns) && Math.max(...columns) > planned.limit) {
      throw document.fault(pathOf('columns'), `${Math.max(...columns)} is past the limit of ${planned.limit}`);
    }
    if (Array.isArray(columns) && (budget.unit !== planned.unit || budget.limit !== planned.limit)) columns = 12;
    const seeds = within('seeds', () => parseSeeds(overrides.seeds ?? table.seeds ?? 5));
    const found = table.instances.flatMap((source, i) =>
      atPath(document, [...pathOf('instances'), i], () => this.instances.add(source, folder)),
    );
    const instances = [...new Set(found)];

    const ownFixed = settingsOf(own.parameters, [...path, 'parameters']);
    const overridden = objectives.isAxis && overrides.objective !== undefined;
    const fixed = [...settingsOf(config.parameters, ['parameters']), ...ownFixed].filter(
      ({ name }) => !overridden || name !== 'objective',
    );
    const context = { document, solvers, table, pathOf, fixed };
    if (overridden) refuseRowObjectives(context);
    const { tuningSeed } = overrides;
    const grid = tuningSeed === undefined ? expandGrid(context, seeds.length * instances.length) : readSpace(context);
    const used = grid.solvers;
    checkNames(document, ownFixed, used);
    const outside = ('rows' in grid ? grid.rows.map((row) => row.solver) : used).find(({ program }) => program);
    if (outside && budget.unit === 'work') {
      throw document.fault(
        pathOf('workLimit'),
        `the outside solver ${outside.name} needs a time limit, since its work cannot be counted`,
      );
    }

    const bounds = goal === 'optimal' || (overrides.bounds ?? table.bounds ?? false);
    const common = { name, title, kind, instances, seeds, budget };
    if ('branches' in grid) {
      if (budget.unit === 'work' && used.length > 1) {
        throw document.fault(
          pathOf('workLimit'),
          'solvers count work in unlike units, so a race of several needs a time limit',
        );
      }
      const { branches, baseline } = grid;
      for (const { solver, revision, fixed: given } of branches) {
        this.addSolver(entries.get(solver) as SolverEntry, revision, given);
      }
      const rest = {
        ...common,
        columns,
        ...commonGround(objectivesIn(branches, baseline, objectives), goal, compareBy),
        margin,
      };
      this.tuning = {
        method: RACE_METHOD,
        seed: tuningSeed as number,
        table: rest,
        bounds,
        objectives,
        branches,
        baseline,
        home: folder,
      };
      return used;
    }
    if (grid.skipped.length > 0) {
      const more = grid.skipped.length > 3 ? `; and ${formatCount(grid.skipped.length - 3)} more` : '';
      this.notify(
        `Warning: ${name} skips ${plural(grid.skipped.length, 'impossible row')}: ${grid.skipped.slice(0, 3).join('; ')}${more}.`,
      );
    }
    const recipes = grid.rows.map(({ solver, parameters }) => ({
      solver: solver.name,
      revision: solver.revision(parameters),
      ...splitObjective(parameters, objectives),
      budget,
      bounds,
    }));
    const rows = grid.rows.map(({ label, solver, values }, r) => ({
      label,
      setup: this.addSetup(entries.get(solver.name) as SolverEntry, recipes[r], label, name),
      values,
    }));
    const ground = commonGround(recipes.map(objectiveOf), goal, compareBy);
    if (ground.goal !== goal) {
      this.notify(
        `Warning: the rows of ${name} have different objectives and so share no optimum; only cost 0 counts.`,
      );
    }
    const labels = rows.map(({ label }) => label);
    const reference =
      table.reference === undefined
        ? Math.max(
            0,
            grid.rows.findIndex(({ parameters }) => Object.keys(parameters).length === 0),
          )
        : labels.indexOf(atPath(document, pathOf('reference'), () => parseChoice(table.reference, labels, 'row')));
    const { axes } = grid;
    // A single row has nothing to be decided against.
    const pool = (overrides.untilDecided && rows.length > 1) || undefined;
    this.tables.push({ ...common, axes, rows, reference, columns, ...ground, margin, pool });
    return used;
  }

  private addSolver(solver: SolverEntry, revision: number | string, parameters: Parameters): void {
    this.defaults[solver.name] = solver.defaults;
    if (solver.program) this.programs[solver.name] = solver.program;
    if (solver.module) this.modules.set(String(revision), solver.module);
    for (const file of solver.covered(parameters)) {
      getOrMake(this.covered, solver.name, () => new Set<string>()).add(file);
    }
  }

  private addSetup(solver: SolverEntry, recipe: Recipe, label: string, table: string): number {
    this.addSolver(solver, recipe.revision, recipe.parameters);
    const id = setupId(recipe);
    const setup = this.setups.get(id) ?? { index: this.setups.size, recipe, labels: new Set<string>(), table };
    this.setups.set(id, setup);
    setup.labels.add(label);
    return setup.index;
  }

  /** A setup keeps its row's label, unless tables disagree on it or use it for different setups. */
  private labelledSetups(): Setup[] {
    const setups = [...this.setups].map(([id, { recipe, labels, table }]) => ({
      table,
      setup: { id, label: labels.size === 1 ? [...labels][0] : describeRecipe(recipe), ...recipe },
    }));
    const uses = new Map<string, number>();
    for (const { setup } of setups) uses.set(setup.label, (uses.get(setup.label) ?? 0) + 1);
    return setups.map(({ setup, table }) =>
      uses.get(setup.label) === 1 ? setup : { ...setup, label: `${table}: ${setup.label}` },
    );
  }

  finish(name: string): Experiment {
    const { tables, defaults, programs, tuning } = this;
    return {
      name,
      instances: this.instances.entries(),
      setups: this.labelledSetups(),
      tables,
      defaults,
      programs,
      tuning,
    };
  }
}
