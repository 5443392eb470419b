import { existsSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { dayFiles } from '../../solver/testing/days.js';
import { workspace } from '../testing/workspace.js';

const dayWith = (colourOf, count = 40) => ({
  ratios: ['1/2 high', '1/3 low'],
  before: ['red 11'],
  cars: Array.from({ length: count }, (_, c) => `${colourOf(c)} ${Number(c % 5 < 3)}${Number(c % 7 < 3)}`),
  limit: 6,
});
const folderOf = (name, day) => Object.entries(dayFiles(day)).map(([kind, text]) => [`days/${name}/${kind}.txt`, text]);
// The two differ in their colours alone, and the plant's order for the second breaks the batch limit.
const DAYS = Object.fromEntries([
  ...folderOf(
    'monday',
    dayWith((c) => ['red', 'blue', '<b>&'][c % 3]),
  ),
  ...folderOf(
    'tuesday',
    dayWith((c) => (c < 20 ? 'red' : 'blue')),
  ),
]);
const CONFIG = { objective: 'roadef', instances: 'days', solver: 'fast', seeds: 2, workLimit: 5000 };
const QUICK = ['--objective', 'roadef', '--work-limit', '20000'];

describe('one day', () => {
  const space = workspace(DAYS);

  it('is solved, bounded, drawn and verified', async () => {
    const files = ['--solution', 'order.txt', '--svg', 'line.svg'];
    const { stdout, stderr } = await space.call('solve', 'days/monday', ...QUICK, '--json', ...files);
    const { cost, parts, vehicles, partBounds, plant } = JSON.parse(stdout);
    expect([stderr, cost, partBounds.high, plant.parts.paint]).toEqual([
      '',
      1e6 * parts.high + 1e3 * parts.low + parts.paint,
      parts.high,
      39,
    ]);
    expect(space.read('order.txt')).toBe(vehicles.map((ident, slot) => `${slot + 1};${ident}\n`).join(''));
    expect(space.read('line.svg')).toMatch(/&#60;b&#62;&#38;<.*>the day before</);

    await space.call('bound', 'days/monday', '--objective', 'roadef', '--certificate', 'proof.json');
    expect((await space.call('verify', 'days/monday', 'order.txt', 'proof.json')).stdout).toContain(
      `(high ${parts.high}, low ${parts.low}, paint ${parts.paint})\nvalid certificate: at least`,
    );
    space.write('twice.txt', space.read('order.txt').replace(/^2;.*/m, `2;${vehicles[0]}`));
    expect((await space.exits(1).call('verify', 'days/monday', 'twice.txt')).stdout).toBe(
      `invalid sequence: the car ${vehicles[0]} is at rank 1 and at rank 2\n`,
    );
  });

  it("is shown beside the plant's order, and says how one thread repeats what several found", async () => {
    const solved = async (...flags) =>
      (await space.call('solve', 'days/tuesday', '--objective', 'roadef', '--no-bound', ...flags)).stdout;
    const text = await solved('--threads', '3', '--time-limit', '0.05');
    expect(text).toContain("The plant's order is not valid: slots 1 to 20 are 20 cars of the colour red");
    const lineOf = (output) => /^solution c.*/m.exec(output)[0];
    expect(lineOf(await solved(.../repeats it with (.*)/.exec(text)[1].split(' ')))).toBe(lineOf(text));
    expect(space.pipe(text, 'verify', 'days/tuesday').stdout).toMatch(/^valid sequence: [\d,]+ points/);
  });

  it('is not overwritten by its solution', async () => {
    await space.exits(2).call('solve', 'days/monday', ...QUICK, '--solution', 'days/monday/vehicles.txt');
    expect(space.read('days/monday/vehicles.txt')).toBe(DAYS['days/monday/vehicles.txt']);
  });
});

it('keeps days apart that differ in colour alone, reports their parts, and runs again from its folder', async () => {
  const space = workspace({ ...DAYS, 'c.json': { ...CONFIG, grid: { moves: ['swap+reflection+nudge', 'swap'] } } });
  const { stdout } = await space.call('run', 'c.json', '--out', 'out');
  const runs = space.csv('out/runs.csv');
  expect([new Set(runs.map(({ run }) => run)).size, JSON.parse(space.read('out/manifest.json')).format]).toEqual([
    8, 5,
  ]);
  for (const { cost, high, low, paint } of runs) expect(Number(cost)).toBe(1e6 * high + 1e3 * low + Number(paint));
  expect(stdout).toMatch(/points by geometric mean[^]*high[^]*gap \(%\)/);
  const own = runs.filter(({ moves }) => moves === 'swap').map(({ cost }) => Math.log1p(cost) / 4);
  expect(Number(space.csv('out/statistics.csv')[1].mean_cost)).toBeCloseTo(Math.expm1(own.reduce((a, b) => a + b)), 2);

  await space.call('replay', 'out', '--all');
  await space.call('run', 'out', '--out', 'again');
  expect(space.figures('again')).toEqual(space.figures('out'));
});

it('gives a day the same sequences under another objective, alone or beside roadef', async () => {
  const tables = [
    { name: 'alone', objective: 'excess' },
    { name: 'beside', grid: { objective: ['excess', 'roadef'] } },
  ];
  const space = workspace({ ...DAYS, 'c.json': { ...CONFIG, instances: 'days/monday', seeds: 1, tables } });
  await space.call('run', 'c.json', '--out', 'out');
  const [alone, beside] = space.records().filter(({ objective }) => objective === 'excess');
  expect(alone.line).toBe(beside.line);
  expect(alone.instance).not.toBe(beside.instance);
});

it('hands a day to a module and to a program, and tunes on it', async () => {
  const space = workspace({
    ...DAYS,
    'mine.mjs':
      "import { plantOrder } from 'carseq';\nexport default { search: ({ instance, report }) => report(plantOrder(instance)) };",
    'program.cjs': `const rows = require('fs').readFileSync(process.argv[2] + '/vehicles.txt', 'utf8').trim().split('\\n').slice(2);
      console.log('solution', rows.map((row) => row.split(';')[2]).join(' '));`,
    'c.json': {
      objective: 'roadef',
      instances: 'days/monday',
      seeds: 1,
      timeLimit: 20,
      grid: { solver: ['mine', 'program'] },
      solvers: { mine: { module: 'mine.mjs' }, program: { command: [process.execPath, 'program.cjs', '{instance}'] } },
    },
    'tune.json': {
      ...CONFIG,
      workLimit: 2000,
      grid: { scanLength: [8, 500], moves: ['swap', 'swap+reflection+nudge'] },
    },
  });
  await space.call('run', 'c.json', '--out', 'out', '--shard', '1/1');
  const [first, second] = space.records();
  expect([first.costs.parts.paint, first.line]).toEqual([39, second.line]);
  await space.call('tune', 'tune.json', '--out', 'tuned', '--max-runs', '60');
  expect(space.read('tuned/best.yaml')).toContain('objective: roadef');
});

it.each([
  [{ solver: undefined }, 'the solver paper cannot minimise roadef'],
  [
    { solver: undefined, grid: { solver: ['fast', 'rcomet'], objective: ['excess', 'roadef'] } },
    'the solver rcomet cannot',
  ],
  [{ instances: 'data' }, 'a has no colours'],
  [{ objective: 'excess', compareBy: 'roadef' }, 'only sequences that were made under roadef have its score'],
])('refuses %j before any run', async (change, message) => {
  const space = workspace({ ...DAYS, 'c.json': { ...CONFIG, ...change } });
  expect((await space.exits(2).call('run', 'c.json', '--out', 'out')).stderr).toContain(message);
  expect(existsSync(space.path('out'))).toBe(false);
});

it('refuses a tuning in which paper could draw roadef, unless that is excluded', async () => {
  const config = {
    ...CONFIG,
    objective: undefined,
    solver: 'paper',
    grid: { objective: ['excess', 'roadef'], failLimit: [20, 80] },
  };
  const space = workspace({ ...DAYS, 'c.json': config, 'd.json': { ...config, exclude: [{ objective: 'roadef' }] } });
  expect((await space.exits(2).call('tune', 'c.json', '--dry-run')).stderr).toContain(
    'the solver paper cannot minimise roadef',
  );
  await space.call('tune', 'd.json', '--dry-run');
});

it('runs until decided, and compares two folders', async () => {
  const config = { ...CONFIG, workLimit: 2000, grid: { moves: ['swap+reflection+nudge', 'swap'] } };
  const space = workspace({ ...DAYS, 'c.json': config });
  for (const out of ['old', 'new']) await space.call('run', 'c.json', '--out', out, '--until-decided');
  expect(space.figures('new')).toEqual(space.figures('old'));
  await space.call('compare', 'old', 'new', '--fail-on-slowdown');
});
