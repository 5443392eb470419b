import { expect, it } from 'vitest';
import { madeUp } from '../testing/runs.js';
import { countRuns, dealer, plannedRuns, Workload } from './plan.js';
import { idOf } from './recipe.js';

const configurations = [1, 2, 4].map((limit, s) => ({ id: `s${s}`, budget: { unit: 'seconds', limit } }));
const instances = [{ id: 'a' }, { id: 'b' }, { id: 'a' }];
const table = (rows, seeds) => ({
  rows: rows.map((configuration) => ({ configuration })),
  instances: [0, 1, 2],
  seeds,
});
const experiment = { configurations, instances, tables: [table([0, 1], [1, 2]), table([1, 2], [2, 3])] };

it('plans each run once, seed by seed, though tables share configurations and instances have copies', () => {
  const runs = [...plannedRuns(experiment)];
  expect(runs.map(({ seed }) => seed).join('')).toBe('11112222223333');
  expect([new Set(runs.map(idOf)).size, countRuns(experiment), [...plannedRuns(experiment, true)].length]).toEqual([
    14, 14, 21,
  ]);
});

const gridOf = (unit) => {
  const { experiment: grid } = madeUp(
    Object.fromEntries(
      ['a', 'b', 'c'].map((label) => [
        label,
        [
          [1, 1, 1],
          [1, 1, 1],
        ],
      ]),
    ),
  );
  const configurations = grid.configurations.map((one) => ({ ...one, budget: { unit, limit: 1 } }));
  return [...plannedRuns({ ...grid, configurations })];
};

it('gives all configurations the same runs, give or take one, wherever a sweep stops', () => {
  const counts = { a: 0, b: 0, c: 0 };
  for (const { configuration } of gridOf('work')) {
    counts[configuration.label]++;
    expect(Math.max(...Object.values(counts)) - Math.min(...Object.values(counts))).toBeLessThanOrEqual(1);
  }
});

it.each(['work', 'seconds'])('deals every shard the same number of runs under a limit in %s', (unit) => {
  const shards = [1, 2, 3].map((index) => gridOf(unit).filter(dealer({ index, count: 3 })));
  expect(shards.map((runs) => runs.length)).toEqual([6, 6, 6]);
  // Timed runs of one instance and seed stay together.
  const pairs = shards.map((runs) => new Set(runs.map(({ instance, seed }) => `${instance.id} ${seed}`)).size);
  expect(pairs).toEqual(unit === 'seconds' ? [2, 2, 2] : [6, 6, 6]);
});

it('gives a worst case in whole runs of the longest limit, and none under a work limit', () => {
  const workload = Workload.of(plannedRuns(experiment));
  // Four runs of 1 s, six of 2 s and four of 4 s.
  expect([1, 3, 100].map((threads) => workload.wallSeconds(threads))).toEqual([32, 12, 4]);
  workload.add({ unit: 'work', limit: 50 }, 2);
  expect([workload.runs, workload.work, workload.wallSeconds(1)]).toEqual([16, 100, undefined]);
});
