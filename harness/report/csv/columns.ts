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

/** Gives the axes of the grid that are inactive in a configuration, whether the grid was expanded or searched. */
function inactiveAxes(experiment: Experiment): (configuration: Configuration) => string[] {
  const { tables, configurations, study } = experiment;
  // By configuration id and axis: whether the axis is inactive in each table that has it.
  const inTables = new Map<string, Record<string, boolean | undefined>>();
  for (const { axes, rows } of tables) {
    for (const { configuration, values } of rows) {
      const own = getOrMake(inTables, configurations[configuration].id, () => ({}));
      axes.forEach((name, a) => (own[name] = own[name] !== false && values[a] === null));
    }
  }
  return (configuration) => {
    const branches = study?.space?.branches.filter(({ solver }) => solver === configuration.solver);
    const own = inTables.get(configuration.id) ?? {};
    if (!branches) return Object.keys(own).filter((name) => own[name]);
    const values = Object.fromEntries(parametersOf(experiment, configuration));
    return branches.flatMap((branch) =>
      inactivityIn(branch, values).inactive.filter((name) => branch.axes.some((axis) => axis.name === name)),
    );
  };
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
  const [known, inactiveIn] = [new Map<Configuration, Field[]>(), inactiveAxes(experiment)];
  const fieldsOf = (one: Configuration): Field[] =>
    getOrMake(known, one, () => {
      const values = parametersOf(experiment, one);
      // An inactive axis is empty, so that grouping by its column does not count a run under a value that had no effect.
      for (const name of inactiveIn(one)) values.delete(name);
      return names.map((name) => values.get(name)).map((held) => (typeof held === 'object' ? held.join('+') : held));
    });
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
