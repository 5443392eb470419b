import { expect, it } from 'vitest';
import { caveatsOf } from '../report/tables/caveats.js';
import { madeUp, tableOf } from '../testing/runs.js';
import { columnSteps, solvedBy } from './solved-by-time.js';
import { rowStatistics } from './statistics.js';
import { arrangeRuns } from './table-runs.js';
import { timeRanges } from './time-ranges.js';

const X = Infinity;
const median = (seeds, more) => tableOf({ row: seeds }, more).rows[0].median;
const left = (stalls) => ({ status: 'limit', stalls });

it('ranks seeds by instances solved, then time, then stalls, then seed', () => {
  expect(
    median([
      [0.1, X],
      [11, 11],
      [X, X],
    ]).seed,
  ).toBe(1);
  expect(
    median([
      [1, 5],
      [1, 1],
      [2, 2],
    ]).seed,
  ).toBe(3);
  expect(
    median([
      [1, left(2)],
      [1, left(9)],
      [1, left(1)],
    ]).seed,
  ).toBe(1);
  expect(
    median([
      [0.1, 0.2],
      [0.3, 0],
      [0.2, 0.1],
    ]).seed,
  ).toBe(2);
});

it('takes the worse of two middle seeds', () => {
  expect(median([[4], [1], [3], [2]]).seed).toBe(3);
});

it('leaves out a seed with a missing run, and counts an error as unsolved', () => {
  const [row] = tableOf({
    row: [
      [1, 1],
      [1, undefined],
      [1, { status: 'error' }],
    ],
  }).rows;
  expect([row.seeds.length, row.median.seed, row.missing, row.errors]).toEqual([2, 3, 1, 1]);
  expect(median([[undefined]])).toBeUndefined();
});

it('counts a run in the columns at or after its time, and within the grace at the limit', () => {
  const { table, rows } = tableOf({ row: [[1, 1.000001, 12.6, 12.61, X]] });
  expect(solvedBy(rows[0].median, columnSteps(table))).toEqual([1, 2, 2, 2, 2, 2, 2, 2, 2, 2, 2, 3]);
  expect(columnSteps({ columns: 3, budget: { limit: 0.3 } })).toEqual([0.1, 0.2, 0.3]);
});

it('counts copies of an instance once, and says so', () => {
  const { experiment, stored } = madeUp({ row: [[1, 1, 1, X]] });
  for (const copy of experiment.instances.slice(1, 3)) copy.id = 'i0';
  const data = arrangeRuns(experiment, experiment.tables[0], stored);
  expect(rowStatistics(data)[0]).toMatchObject({ solved: 1, runs: 2, par2: 12.5 });
  expect(caveatsOf(data)).toEqual(['Copies of an instance count once, which leaves out 2.']);
});

it('reads work for time under a work limit', () => {
  const run = (workToBest, secondsToBest) => [{ status: 'solved', stalls: 0, workToBest, secondsToBest }];
  expect(median([run(5, 3), run(1, 2), run(9, 1)], { budget: { unit: 'work', limit: 10 } })).toMatchObject({
    seed: 1,
    times: [5],
  });
});

it('counts an optimal run only where the goal is the optimum', () => {
  const seeds = [[{ status: 'optimal', stalls: 2, secondsToBest: 1 }]];
  expect([median(seeds).solved, median(seeds, { goal: 'optimal' }).solved]).toEqual([0, 1]);
});

it('gives the range of the solved runs of a group', () => {
  const data = tableOf({ row: [[3, X, 0.5]] });
  expect(timeRanges(data, data.rows[0])).toEqual([{ group: 'i-*', instances: 3, solved: 2, least: 0.5, most: 3 }]);
});
