import { beforeAll, expect, it } from 'vitest';
import { check } from '../../solver/problem/checker.js';
import { openResults } from '../api/results.js';
import { rebuiltTable, shownTable } from '../testing/rebuild.js';
import { ENDLESS, moduleTaking, plainInstances, workspace } from '../testing/workspace.js';

const RUN = ['run', 'sweep.json', '--until-decided', '--out'];
const space = workspace({
  ...plainInstances(100),
  'mine.mjs': moduleTaking({ slow: 1, twin: false }, '100 * p.slow'),
  'sweep.json': {
    instances: 'many',
    seeds: 8,
    workLimit: 5000,
    margin: 1.4,
    solvers: { mine: { module: 'mine.mjs' } },
    solver: 'mine',
    rows: [
      { label: 'base' },
      { label: 'slow', parameters: { slow: 20 } },
      { label: 'twin', parameters: { twin: true } },
    ],
  },
});

beforeAll(async () => void (await space.call(...RUN, 'out')));

it('marks in runs.csv the runs from which its table can be rebuilt', () => {
  expect(shownTable(space, 'out', 'sweep')).toHaveLength(3);
  expect(rebuiltTable(space, 'out', 'sweep')).toEqual(shownTable(space, 'out', 'sweep'));
});

it('stops each configuration once it is decided, and shows configurations side by side only on shared work', () => {
  const rows = space.csv('out/statistics.csv');
  expect(rows.map(({ result }) => result)).toEqual(['reference', 'worse', 'equivalent']);
  const made = (label) => space.csv('out/runs.csv').filter(({ config }) => config === label).length;
  expect(made('slow')).toBeLessThanOrEqual(32);
  expect(made('twin')).toBeGreaterThan(100);
  expect(made('twin')).toBeLessThan(800);
  expect(rows.map(({ runs }) => Number(runs))).toEqual(Array(3).fill(made('slow')));
  expect(rows[2].compared_instances * rows[2].compared_seeds).toBe(made('twin'));
  expect(Number(rows[1].ratio_low)).toBeLessThan(20);
  expect(Number(rows[1].ratio_high || Infinity)).toBeGreaterThan(20);
});

it('keeps to a number of runs, says what is open, and resumes to the same result', async () => {
  const { stdout } = await space.call(...RUN, 'parts', '--max-runs', '120', '--threads', '3');
  expect(space.records('parts')).toHaveLength(120);
  expect(stdout).toContain('Still open: twin (sweep).');
  expect(JSON.parse((await space.call('status', 'parts', '--json')).stdout).open).toEqual(['twin (sweep)']);
  await space.call(...RUN, 'parts', '--threads', '1');
  expect(space.figures('parts')).toEqual(space.figures('out'));
});

it('ends when its time is spent, and stores no run that was cut off', async () => {
  const own = workspace({
    'endless.txt': ENDLESS,
    'sweep.json': { instances: 'endless.txt', timeLimit: 1000, grid: { failLimit: [1, 2] } },
  });
  expect((await own.call(...RUN, 'out', '--budget', '3')).stderr).toContain('The budget is spent');
  expect(own.records()).toEqual([]);
});

it('opens for scripts with the runs of runs.csv and the figures of statistics.csv', async () => {
  const results = await openResults(space.path('out'));
  const runs = [...results.runs];
  expect(runs.map(({ id, seed, stalls }) => [id, seed, stalls].join())).toEqual(
    space.csv('out/runs.csv').map(({ run, seed, stalls }) => [run, seed, stalls].join()),
  );
  const run = runs.find(({ status }) => status === 'solved');
  expect(run).toMatchObject({
    parameters: { twin: expect.any(Boolean) },
    trace: [
      { stalls: 1, work: 0 },
      { stalls: 0, work: run.workToBest },
    ],
  });
  expect(check(results.instance(run.instance), run.line)).toMatchObject({ valid: true, stalls: 0 });
  expect(
    results.statistics.map(({ row, result, againstReference }) => [
      row,
      result,
      String(againstReference?.ratio.estimate ?? ''),
    ]),
  ).toEqual(space.csv('out/statistics.csv').map(({ row, result, ratio }) => [row, result, ratio]));
});
