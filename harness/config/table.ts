// One table of a config file: its keys with their defaults and overrides, and its branches.
import { InputError } from '../../solver/problem/errors.js';
import { DEFAULT_OBJECTIVE, parseObjective, type Objective } from '../../solver/problem/objective.js';
import { assertSupports, rulesFor, type NamedSolver } from '../../solver/registry.js';
import { DEFAULT_TIME_LIMIT } from '../../solver/solve.js';
import { within } from '../../solver/spelling.js';
import type { ObjectiveRule } from '../experiment/objectives.js';
import { isExcluded } from '../experiment/ranges.js';
import type { Budget } from '../experiment/recipe.js';
import { valuesIn } from '../experiment/space.js';
import { DEFAULT_COLUMNS, type Table } from '../experiment/table.js';
import type { TableContext } from './axes.js';
import { atPath, type ConfigDocument, type Path } from './document.js';
import type { InstanceCollector } from './instances.js';
import type { Config, TableConfig } from './schema.js';
import { checkNames, settingsOf, type Setting } from './settings.js';
import type { SolverEntry } from './solvers.js';
import { parameterAxes, readBranches, rowSettings, solversByRow, type TableBranch } from './space.js';
import { parseColumns, parseDuration, parseSeeds, parseWork } from './values.js';

/** Values that replace the config file's own values in every table. */
export interface Overrides {
  /** N for the seeds 1 to N, or a list. */
  readonly seeds?: number | string | readonly number[];
  /** Seconds, or a time such as "10m". */
  readonly timeLimit?: number | string;
  readonly workLimit?: number | string;
  readonly bounds?: boolean;
  readonly objective?: Objective;
  /**
   * Take the instances and seeds as an instance pool, and stop each configuration once its group-sequential test is
   * decided.
   */
  readonly untilDecided?: boolean;
}

export interface StudyOverrides extends Overrides {
  /** Names under the file's top-level `parameters` that keep their defaults. */
  readonly unset?: readonly string[];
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

/** The config file that a table belongs to. */
interface TableScope extends Pick<TableContext, 'document' | 'solvers' | 'isSearched' | 'notify'> {
  readonly config: Config;
  /** Where its paths start. */
  readonly folder: string;
  readonly overrides: StudyOverrides;
  readonly instances: InstanceCollector;
}

export interface ReadTable {
  readonly context: TableContext;
  readonly branches: readonly TableBranch[];
  readonly common: Pick<Table, 'name' | 'title' | 'kind' | 'instances' | 'seeds' | 'budget'>;
  readonly columns: Table['columns'];
  readonly goal: Table['goal'];
  readonly bounds: boolean;
  readonly objectives: ObjectiveRule;
}

/** A table sets the objective as it sets a parameter, so grids, `rows`, patterns and tuning need no special case. */
function withObjective(solver: SolverEntry, usual: Objective): SolverEntry {
  return {
    ...solver,
    names: [...solver.names, 'objective'],
    defaults: { ...solver.defaults, objective: usual },
    read: (name, value) => (name === 'objective' ? parseObjective(value) : solver.read(name, value)),
  };
}

/** `--objective` replaces a fixed objective, but not objectives that tell configurations apart. */
function withoutObjective(context: TableContext): TableContext {
  const { document, table, fixed } = context;
  const isObjective = ({ name }: Setting): boolean => name === 'objective';
  const own = [...parameterAxes(context), ...(table.rows ?? []).flatMap((_, row) => rowSettings(context, row))].find(
    isObjective,
  );
  if (own) {
    const cause =
      'the configurations set their own objective, so --objective cannot; to compare them by one cost, use compareBy';
    throw document.fault(own.path, cause);
  }
  for (const { value, path } of fixed.filter(isObjective)) atPath(document, path, () => parseObjective(value));
  return { ...context, fixed: fixed.filter((setting) => !isObjective(setting)) };
}

export function readTable(scope: TableScope, own: TableConfig & { name: string }, path: Path): ReadTable {
  const { document, config, folder, overrides, isSearched, notify } = scope;
  const table = { ...config, title: undefined, ...own };
  const { name, title, kind = 'solved-by-time', goal = 'solved' } = table;
  const usual = parseObjective(overrides.objective ?? table.objective ?? DEFAULT_OBJECTIVE);
  const objectives = { usual, isAxis: true };
  const pathOf = (key: keyof TableConfig): Path =>
    own[key] === undefined && config[key] !== undefined ? [key] : [...path, key];
  if (!table.instances) throw document.fault(pathOf('instances'), 'this key is required');

  const planned = budgetOf(document, own, path) ??
    budgetOf(document, config, []) ?? { unit: 'seconds', limit: DEFAULT_TIME_LIMIT };
  const budget = {
    ...(overridingBudget(overrides) ?? planned),
    ...(table.memoryLimit && { memory: table.memoryLimit }),
  };
  let columns = atPath(document, pathOf('columns'), () => parseColumns(table.columns ?? DEFAULT_COLUMNS, planned.unit));
  if (Array.isArray(columns) && Math.max(...columns) > planned.limit) {
    throw document.fault(pathOf('columns'), `${Math.max(...columns)} is past the limit of ${planned.limit}`);
  }
  if (Array.isArray(columns) && (budget.unit !== planned.unit || budget.limit !== planned.limit)) {
    columns = DEFAULT_COLUMNS;
  }
  const seeds = within('seeds', () => parseSeeds(overrides.seeds ?? table.seeds ?? 5));

  const ownFixed = settingsOf(own.parameters, [...path, 'parameters']);
  const shared = settingsOf(config.parameters, ['parameters']).filter((one) => !overrides.unset?.includes(one.name));
  const fixed = [...shared, ...ownFixed];
  const solvers = new Map([...scope.solvers].map(([key, solver]) => [key, withObjective(solver, usual)]));
  const written = { document, solvers, table, pathOf, fixed, isSearched, notify };
  const used = [...new Set(solversByRow(written).flat())];
  const context = overrides.objective ? withoutObjective({ ...written, used }) : { ...written, used };
  checkNames(document, ownFixed, used);
  const branches = readBranches(context);
  const under = branches.some((branch) => valuesIn(branch, 'objective').includes('roadef')) ? 'roadef' : undefined;
  const found = table.instances.flatMap((source, i) =>
    atPath(document, [...pathOf('instances'), i], () => scope.instances.add(source, folder, under)),
  );
  const instances = [...new Set(found)];
  const bounds = goal === 'optimal' || (overrides.bounds ?? table.bounds ?? false);
  return {
    context,
    branches,
    common: { name, title, kind, instances, seeds, budget },
    columns,
    goal,
    bounds,
    objectives,
  };
}

/** Refuses a solver that cannot run under the table's limit, or cannot minimise the objective. */
export function checkSupport({ context, common }: ReadTable, named: NamedSolver, objective: Objective): void {
  const { document, pathOf } = context;
  if (named.kind === 'program' && common.budget.unit === 'work') {
    const cause = `the outside solver ${named.solver} needs a time limit, since its work cannot be counted`;
    throw document.fault(pathOf('workLimit'), cause);
  }
  const rules = rulesFor(named);
  if (rules) atPath(document, pathOf('solver'), () => assertSupports({ ...rules, name: named.solver }, objective));
}

/** `checkSupport` for a table that is not expanded: of each objective that `exclude` does not drop outright. */
export function checkBranches(table: ReadTable): void {
  for (const branch of table.branches) {
    const { defaults, fixed, axes, exclusions } = branch;
    const outright = exclusions.filter((pattern) =>
      axes.every(({ name }) => name === 'objective' || !(name in pattern)),
    );
    for (const objective of valuesIn(branch, 'objective') as Objective[]) {
      if (!isExcluded(outright, { ...defaults, ...fixed, objective })) checkSupport(table, branch, objective);
    }
  }
}
