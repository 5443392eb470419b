// An experiment as the manifest holds it. Its hash names the experiment, so the keys and their order never change:
// a configuration is a "setup", an absent objective means stalls, a table without one says "none", and a
// study stands under the name of its kind.
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import type { Experiment } from '../experiment/experiment.js';
import { storedObjective, type Configuration } from '../experiment/recipe.js';
import type { SearchSpace } from '../experiment/space.js';
import type { Table } from '../experiment/table.js';

export const kindByRevision = (revision: number | string): Configuration['kind'] =>
  typeof revision === 'number' ? 'built-in' : revision.startsWith('module-') ? 'module' : 'program';

type Compared = Pick<Table, 'compareBy'>;

function withKeyRenamed<T extends object>(object: T, from: string, to: string): T {
  return Object.fromEntries(Object.entries(object).map(([key, value]) => [key === from ? to : key, value])) as T;
}

function withRowKeyRenamed(table: Table, from: string, to: string): Table {
  return { ...table, rows: table.rows.map((row) => withKeyRenamed(row, from, to)) };
}

export const withObjective = (stored: Configuration): Configuration => ({
  ...stored,
  objective: stored.objective ?? DEFAULT_OBJECTIVE,
});

const toStoredTable = (table: Compared): object => ({
  ...table,
  compareBy: table.compareBy ? storedObjective(table.compareBy) : 'none',
});

function fromStoredTable<T extends Compared>(table: T): T {
  const named = (table.compareBy ?? DEFAULT_OBJECTIVE) as Objective | 'none';
  return { ...table, compareBy: named === 'none' ? undefined : named };
}

export function toStoredForm({ study, ...experiment }: Experiment): object {
  const { configurations, tables } = experiment;
  const stored = {
    ...experiment,
    configurations: configurations.map((one) => ({ ...one, objective: storedObjective(one.objective) })),
    tables: tables.map((table) => toStoredTable(withRowKeyRenamed(table, 'configuration', 'setup'))),
    ...(study && { [study.kind]: study.space ? { ...study.space, table: toStoredTable(study.space.table) } : true }),
  };
  return withKeyRenamed(stored, 'configurations', 'setups');
}

export function fromStoredForm(stored: object): Experiment {
  const renamed = withKeyRenamed(stored, 'setups', 'configurations') as Experiment;
  const { name, instances, configurations, tables, defaults, programs, ...rest } = renamed;
  const withKind = <T extends Pick<Configuration, 'solver' | 'revision'>>(one: T): T => ({
    kind:
      Array.isArray(defaults[one.solver]?.methods) && kindByRevision(one.revision) === 'module'
        ? 'portfolio'
        : kindByRevision(one.revision),
    ...one,
  });
  const [study] = Object.entries<SearchSpace | true>(rest as Record<string, never>).map(([kind, space]) =>
    space === true
      ? { kind }
      : {
          kind,
          space: {
            ...space,
            table: fromStoredTable(space.table),
            branches: space.branches.map(withKind),
            baseline: withKind((space as never)['baseline']),
          },
        },
  );
  return {
    name,
    instances,
    configurations: configurations.map(withObjective).map(withKind),
    tables: tables.map((table) => fromStoredTable(withRowKeyRenamed(table, 'setup', 'configuration'))),
    defaults,
    programs,
    study,
  };
}
