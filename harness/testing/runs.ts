import { arrangeRuns } from '../analysis/table-runs.js';
import { idOf, runId } from '../experiment/recipe.js';

/**
 * An experiment from made-up runs: per row label, per seed, per instance, the seconds to solve; or Infinity for a run that
 * reaches the limit, a run's own fields, or undefined for a missing one.
 */
export function madeUp(rows, more = {}) {
  const labels = Object.keys(rows);
  const [first] = Object.values(rows);
  const instances = first[0].map((_, i) => ({ id: `i${i}`, name: `i-${i}`, cars: 1 }));
  const stored = new Map();
  for (const label of labels) {
    rows[label].forEach((seed, s) =>
      seed.forEach((run, i) => {
        const fields =
          run === Infinity
            ? { status: 'limit', stalls: 1, secondsToBest: 1 }
            : typeof run === 'number'
              ? { status: 'solved', stalls: 0, secondsToBest: run }
              : run;
        if (fields) stored.set(runId(label, `i${i}`, s + 1), fields);
      }),
    );
  }
  const table = {
    name: 'test',
    kind: 'solved-by-time',
    instances: [...instances.keys()],
    seeds: first.map((_, s) => s + 1),
    budget: { unit: 'seconds', limit: 12 },
    axes: [],
    rows: labels.map((label, configuration) => ({ label, configuration, values: [] })),
    reference: 0,
    columns: 12,
    goal: 'solved',
    compareBy: 'stalls',
    ...more,
  };
  const configurations = labels.map((id) => ({
    id,
    label: id,
    solver: 'paper',
    kind: 'built-in',
    parameters: {},
    objective: 'stalls',
    budget: table.budget,
  }));
  return {
    experiment: { instances, configurations, tables: [table] },
    stored: { find: (run) => stored.get(idOf(run)) },
  };
}

export function tableOf(rows, more) {
  const { experiment, stored } = madeUp(rows, more);
  return arrangeRuns(experiment, experiment.tables[0], stored);
}
