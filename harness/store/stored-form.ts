// An experiment as the manifest holds it. There an absent objective means stalls, and a table without one says "none".
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import type { Experiment } from '../experiment/experiment.js';
import { storedObjective, type Setup } from '../experiment/recipe.js';
import type { Table } from '../experiment/table.js';

type Compared = Pick<Table, 'compareBy'>;

function mapped(experiment: Experiment, setup: (one: Setup) => object, table: (one: Compared) => object): unknown {
  const { setups, tables, tuning } = experiment;
  return {
    ...experiment,
    setups: setups.map(setup),
    tables: tables.map(table),
    tuning: tuning && { ...tuning, table: table(tuning.table) },
  };
}

export const withObjective = (stored: Setup): Setup => ({
  ...stored,
  objective: stored.objective ?? DEFAULT_OBJECTIVE,
});

export function toStoredForm(experiment: Experiment): unknown {
  return mapped(
    experiment,
    (setup) => ({ ...setup, objective: storedObjective(setup.objective) }),
    (table) => ({ ...table, compareBy: table.compareBy ? storedObjective(table.compareBy) : 'none' }),
  );
}

export function fromStoredForm(stored: unknown): Experiment {
  const compareByOf = (named: Objective | 'none' = DEFAULT_OBJECTIVE): Objective | undefined =>
    named === 'none' ? undefined : named;
  return mapped(stored as Experiment, withObjective, (table) => ({
    ...table,
    compareBy: compareByOf(table.compareBy),
  })) as Experiment;
}
