import { expect, it } from 'vitest';
import { sizeOf } from '../experiment/families.js';
import { asTuning } from '../studies/tuning/config.js';
import { candidateAt } from '../studies/tuning/space/candidates.js';
import { moduleTaking, workspace } from '../testing/workspace.js';
import { loadExperiment } from './load.js';

const space = workspace({
  'mine.mjs': moduleTaking({ schedule: 'constant', cooling: 0.95, floor: 0, a: 1, b: 1 }, '1'),
  'portfolio.mjs': `import { definePortfolio } from 'carseq';
    export default definePortfolio({ parameters: { reach: 30 }, methods: { reverse() {} } });`,
});
const MINE = { solver: 'mine', solvers: { mine: { module: space.path('mine.mjs') } } };
const load = (config, options, notify) =>
  loadExperiment({ instances: space.path('data/a.txt'), seeds: 1, ...config }, options, notify).experiment;
const labels = (config) => load(config).tables[0].rows.map(({ label }) => label);
const size = (config) => sizeOf(load(config, asTuning(1)).study.space.branches);
const COOLING = {
  ...MINE,
  grid: { cooling: [0.9, 0.99], schedule: ['constant', 'geometric'] },
  when: { cooling: { schedule: 'geometric' } },
};

it('makes one configuration where a parameter is inactive, and leaves it at its default there', () => {
  const { tables, configurations } = load(COOLING);
  expect(
    tables[0].rows.map(({ label, configuration, values }) => [
      label,
      configurations[configuration].parameters,
      values[0],
    ]),
  ).toEqual([
    ['schedule=constant', {}, null],
    ['cooling=0.9, schedule=geometric', { schedule: 'geometric', cooling: 0.9 }, '0.9'],
    ['cooling=0.99, schedule=geometric', { schedule: 'geometric', cooling: 0.99 }, '0.99'],
  ]);
  expect(size(COOLING)).toEqual({ rows: 3, exact: true });
});

it('keeps such a configuration as long as one of its cells is not excluded', () => {
  const config = { ...COOLING, exclude: { cooling: 0.9 } };
  expect([labels(config), size(config).rows]).toEqual([['schedule=constant', 'cooling=0.99, schedule=geometric'], 2]);
});

it('deactivates what depends on an inactive parameter', () => {
  const grid = { ...COOLING.grid, floor: [1, 2] };
  expect(labels({ ...COOLING, grid, when: { floor: { cooling: 0.9 }, ...COOLING.when } })).toEqual([
    'schedule=constant',
    'cooling=0.9, schedule=geometric, floor=1',
    'cooling=0.9, schedule=geometric, floor=2',
    'cooling=0.99, schedule=geometric',
  ]);
});

it("gives a program's inactive placeholder its default, or else the first value", () => {
  const withDefaults = (parameters) =>
    load({ ...COOLING, solvers: { mine: { command: [process.execPath, '{schedule}', '{cooling}'], parameters } } });
  expect([{ cooling: 0.5 }, {}].map((given) => withDefaults(given).configurations[0].parameters.cooling)).toEqual([
    0.5, 0.9,
  ]);
});

it('lists and counts a small grid whose product is huge', () => {
  const when = { a: { schedule: 'x' }, b: { schedule: 'y' }, floor: [{ schedule: 'z' }, { schedule: 'w' }] };
  const grid = { a: '1 to 2000', b: '1 to 2000', floor: '1 to 2000', schedule: ['x', 'y', 'z', 'w', 'v'] };
  expect([labels({ ...MINE, grid, when }).length, size({ ...MINE, grid, when }).rows]).toEqual([8001, 8001]);
});

it('estimates the size where exclusions have too many combinations', () => {
  const { rows, exact } = size({
    ...MINE,
    grid: { a: '1 to 1000', b: '1 to 1000' },
    exclude: { a: '1 to 500', b: '1 to 500' },
  });
  expect([rows / 750_000, exact]).toEqual([expect.closeTo(1, 1), false]);
});

it('matches every number of a range on a continuous axis', () => {
  const grid = { cooling: { from: 1, to: 10, scale: 'log' } };
  expect([size({ ...MINE, grid }).rows, size({ ...MINE, grid, exclude: { cooling: '1 to 9' } }).rows]).toEqual([
    91, 10,
  ]);
});

it("merges by a built-in solver's own conditions, and gives an inactive axis its default", () => {
  const config = {
    grid: { methods: ['lns+block', 'lns'], maxBlockSize: [5, 20] },
    reference: 'methods=lns, maxBlockSize=20',
  };
  const { tables, configurations } = load(config);
  expect([tables[0].rows[2].label, tables[0].reference, configurations.length]).toEqual(['methods=lns', 2, 3]);
  expect(configurations[2].id).toBe(load({ parameters: { methods: 'lns' } }).configurations[0].id);
});

it('finds no configuration impossible for a parameter that is inactive in it', () => {
  const config = { parameters: { minBlockSize: 15 }, grid: { methods: ['lns', 'block'], maxBlockSize: [20] } };
  expect(labels(config)).toEqual(['methods=lns', 'methods=block, maxBlockSize=20']);
});

const PORTFOLIO = {
  solver: 'mine',
  solvers: { mine: { module: space.path('portfolio.mjs') } },
  grid: { methods: ['lns', 'lns+reverse'], reach: [5, 50] },
};

it('asks for a member of a subset, in a sweep and in a tuning', () => {
  const config = { ...PORTFOLIO, when: { reach: { methods: { has: 'Reverse' } } } };
  expect(labels(config)).toEqual(['methods=lns', 'methods=lns+reverse, reach=5', 'methods=lns+reverse, reach=50']);
  const { branches } = JSON.parse(JSON.stringify(load(config, asTuning(1)).study.space));
  expect([0, 1].map((methods) => candidateAt(branches, { branch: 0, indices: [methods, 1] }).label)).toEqual([
    'methods=lns',
    'methods=lns+reverse, reach=50',
  ]);
});

it('excludes by a member that only one of the solvers knows', () => {
  const rows = [{ solver: 'paper' }, { solver: 'mine' }, { solver: 'mine', parameters: { methods: 'lns' } }];
  const config = { solvers: PORTFOLIO.solvers, rows, exclude: { methods: [{ has: 'reverse' }] } };
  expect(labels(config)).toEqual(['paper', 'mine, methods=lns']);
});

it.each([
  [{ methods: { has: 'revers' } }, /:\d+: methods: unknown member "revers"; did you mean "reverse"/],
  [{ methods: { has: ['lns', 'reverse'] } }, 'expected one of lns, block, shift, reverse, but found a list'],
  [{ methods: [{ has: 'lns' }, 'block'] }, 'write each member as { has: NAME }'],
  [{ failLimit: { has: 'lns' } }, 'this parameter is none'],
])('refuses the pattern %j', (exclude, cause) => expect(() => load({ ...PORTFOLIO, exclude })).toThrow(cause));

it.each([
  { parameters: { methods: 'lns' }, grid: { maxBlockSize: [5, 20] } },
  { grid: { solver: ['paper', 'fast'], failLimit: [5, 20] }, exclude: { solver: 'paper' } },
  { ...PORTFOLIO, when: { reach: { methods: 'reverse' } } },
  { ...MINE, grid: { a: '1 to 60000', b: [1, 2] }, when: { b: { a: 0 } } },
])('refuses an axis that is active in no configuration of %j', (config) => {
  for (const options of [{}, asTuning(1)]) {
    expect(() => load(config, options)).toThrow(/:\d+: \w+: this axis is active in no configuration/);
  }
});

it('tunes an axis that is active under one value in a billion', () => {
  const config = { ...MINE, grid: { a: '1 to 1e9', b: [1, 2] }, when: { b: { a: 12345 } } };
  expect(load(config, asTuning(1)).study.space.branches[0].axes).toHaveLength(2);
});

it.each([
  [{ cooling: { schedule: 'geometrik' } }, /:\d+: schedule: .*no value "geometrik", only constant, geometric/],
  [{ coling: { schedule: 'geometric' } }, /:\d+: coling: .*did you mean "cooling"/],
  [
    { cooling: { floor: 1 }, floor: { cooling: 0.9 } },
    /cycle: cooling, which depends on floor, which depends on cooling/,
  ],
  [{ cooling: {} }, /empty condition/],
])('refuses the conditions %j', (when, cause) => expect(() => load({ ...COOLING, when })).toThrow(cause));
