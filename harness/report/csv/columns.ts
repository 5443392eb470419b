// The columns that several CSV files share: a configuration's parameters, and a run's costs.
import type { Value } from '../../../solver/parameters.js';
import { PARTS } from '../../../solver/problem/instance.js';
import { COMMON_OBJECTIVES } from '../../../solver/problem/objective.js';
import { inactivityIn } from '../../experiment/conditions.js';
import type { Experiment } from '../../experiment/experiment.js';
import { hasDays } from '../../experiment/objectives.js';
import type { Configuration, Recipe } from '../../experiment/recipe.js';
import type { Run } from '../../store/run-table.js';
import { getOrMake } from '../../system/maps.js';
import type { Columns, Field } from './fields.js';

/** Defaults included. */
export function parametersOf({ defaults }: Experiment, { solver, parameters }: Recipe): Map<string, Value> {
  return new Map(Object.entries({ ...defaults[solver], ...parameters }));
}

const inactiveByExperiment = new WeakMap<Experiment, Map<string, string[]>>();

/** By configuration id, the axes that are inactive in each table that has them. */
function inactiveInTables({ tables, configurations }: Experiment): Map<string, string[]> {
  const found = new Map<string, string[]>();
  for (const isActive of [false, true]) {
    for (const { axes, rows } of tables) {
      for (const { configuration, values } of rows) {
        const { id } = configurations[configuration];
        const names = axes.filter((_, a) => (values[a] !== null) === isActive);
        const known = found.get(id) ?? [];
        const updated = isActive ? known.filter((name) => !names.includes(name)) : [...known, ...names];
        if (updated.length !== known.length) found.set(id, updated);
      }
    }
  }
  return found;
}

/** The axes of the grid that are inactive in a configuration, whether the grid was expanded or searched. */
function inactiveAxes(experiment: Experiment, configuration: Configuration): readonly string[] {
  const branches = experiment.study?.space?.branches.filter(({ solver }) => solver === configuration.solver);
  if (branches) {
    const values = Object.fromEntries(parametersOf(experiment, configuration));
    return branches.flatMap((branch) =>
      inactivityIn(branch, values).inactive.filter((name) => branch.axes.some((axis) => axis.name === name)),
    );
  }
  return getOrMake(inactiveByExperiment, experiment, () => inactiveInTables(experiment)).get(configuration.id) ?? [];
}

/**
 * An inactive axis is empty, so that grouping by its column does not count the run under a value that had no effect.
 */
export function parameterFields(
  experiment: Experiment,
  configuration: Configuration,
  names: readonly string[],
): Field[] {
  const values = parametersOf(experiment, configuration);
  for (const name of inactiveAxes(experiment, configuration)) values.delete(name);
  return names.map((name) => values.get(name)).map((value) => (typeof value === 'object' ? value.join('+') : value));
}

/** Gives a prefix to the names that a header already has. */
export function apartFrom(taken: readonly string[], names: readonly string[], prefix: string): string[] {
  return names.map((name) => (taken.includes(name) ? `${prefix}_${name}` : name));
}

/** A column per parameter of the solvers that take part. `taken` are the file's other columns. */
export function parameterColumns(
  experiment: Experiment,
  taken: readonly string[],
): Record<'varying' | 'constant', Columns<Configuration>> {
  const { tables, configurations, runs = [] } = experiment;
  const inTables = tables.flatMap(({ rows }) => rows.map(({ configuration }) => configurations[configuration]));
  const present = [...new Set([...inTables, ...runs.map(({ configuration }) => configuration)])];
  const names = [...new Set(present.flatMap((configuration) => [...parametersOf(experiment, configuration).keys()]))];
  const known = new Map<Configuration, Field[]>();
  const fieldsOf = (one: Configuration): Field[] =>
    getOrMake(known, one, () => parameterFields(experiment, one, names));
  const columns = apartFrom(taken, names, 'parameter').map(
    (name, n) => [name, (configuration: Configuration) => fieldsOf(configuration)[n]] as const,
  );
  const varying = columns.filter(([, of]) => new Set(present.flatMap((one) => of(one) ?? [])).size > 1);
  return {
    varying: Object.fromEntries(varying),
    constant: Object.fromEntries(columns.filter((column) => !varying.includes(column))),
  };
}

/** What a run's best sequence costs: under the run's own objective, under each, and by the parts of `roadef`. */
export function costColumns(experiment: Experiment): Columns<{ run: Run; configuration: Configuration }> {
  type Line = { run: Run };
  return {
    cost: ({ run, configuration }) => run[configuration.objective],
    ...Object.fromEntries(COMMON_OBJECTIVES.map((objective) => [objective, ({ run }: Line) => run[objective]])),
    ...Object.fromEntries(hasDays(experiment) ? PARTS.map((part) => [part, ({ run }: Line) => run.parts?.[part]]) : []),
  };
}
