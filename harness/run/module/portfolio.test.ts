import { cpSync } from 'node:fs';
import { expect, it } from 'vitest';
import { openResults } from '../../api/results.js';
import { loadExperiment } from '../../config/load.js';
import { packageFile } from '../../system/package.js';
import { POSIX, workspace } from '../../testing/workspace.js';

const MINE = `import { definePortfolio } from 'carseq';
export default definePortfolio({
  parameters: { width: 12 },
  methods: {
    mirror(search) { search.count('mirrored', Number(search.offer(search.sequence().reverse()))); },
    head(search) { search.repair([...Array(search.parameters.width).keys()]); },
  },
});`;
const BASE = { instances: 'data', seeds: 1, workLimit: 40, solvers: { mine: { module: './mine.ts' } } };
const space = workspace({ 'mine.ts': MINE });

it('ablates a portfolio as it does paper, with the same runs for the same methods, and replays them', async () => {
  const grid = { solver: ['paper', 'mine'], methodOrder: ['lns block shift', 'lns lns'], maxBlockSize: [5, 10] };
  const tables = [
    { name: 'same', grid },
    { name: 'own', solver: 'mine', grid: { methods: ['Mirror + LNS', 'all'] } },
  ];
  space.write('sweep.json', { ...BASE, tables });
  const { stdout } = await space.call('run', 'sweep.json', '--out', 'out', '--plots', '--details');
  const runs = space.csv('out/runs.csv');
  const ofSolver = (name) =>
    runs
      .filter(({ solver, methodOrder }) => solver === name && methodOrder)
      .map(({ methodOrder, instance, stalls, work, work_to_best }) => [
        methodOrder,
        instance,
        stalls,
        work,
        work_to_best,
      ]);
  // Without block swapping, the block size makes no second configuration.
  expect(ofSolver('paper')).toHaveLength(3 * 3);
  expect(ofSolver('mine').sort()).toEqual(ofSolver('paper').sort());

  const counters = space.csv('out/counters.csv').filter(({ config }) => config === 'methods=lns+mirror');
  const total = (name) =>
    counters.filter(({ counter }) => counter === name).reduce((sum, { value }) => sum + Number(value), 0);
  expect(new Set(counters.map(({ counter }) => counter.split('.')[0]))).toEqual(new Set(['lns', 'mirror', 'mirrored']));
  const percent = Math.round((100 * total('mirrored')) / total('mirror.calls'));
  expect(stdout).toMatch(new RegExp(`methods=lns\\+mirror +mirror +[\\d.]+ +\\d+% +${percent}% `));
  expect(stdout).toMatch(
    new RegExp(`own, counters[^]*methods=lns\\+mirror +${Number((total('mirrored') / 3).toPrecision(3))}\\n`),
  );
  expect(space.read('out/plots/02-own-methods.svg')).toContain('>mirror<');
  const stored = [...(await openResults(space.path('out'))).runs].find(({ id }) => id === counters[0].run);
  expect(stored.counters[counters[0].counter]).toBe(Number(counters[0].value));

  expect((await space.call('replay', 'out', '--all', '--yes')).stdout).toMatch(/24 identical, 0 different/);
  await space.call('report', 'out', '--where', 'methods=mirror+lns');
  expect(space.csv('out/view/runs.csv').map(({ methods }) => methods)).toEqual(Array(3).fill('lns+mirror'));
});

it.each([
  [{ grid: { methods: ['lns+miror'] } }, /unknown value "miror"; did you mean "mirror"/],
  [{ parameters: { minBlockSize: 20 } }, /minBlockSize \(20\) is greater than maxBlockSize/],
])('refuses %j before any run', (more, message) => {
  space.write('bad.json', { ...BASE, solver: 'mine', ...more });
  expect(() => loadExperiment(space.path('bad.json'))).toThrow(message);
});

it('tunes a portfolio', async () => {
  space.write('space.json', {
    ...BASE,
    solver: 'mine',
    grid: { methods: ['lns+block', 'lns+head'], width: '4 to 12', maxBlockSize: [5, 9] },
  });
  await space.call('tune', 'space.json', '--out', 'tuned', '--max-runs', '40');
  const withoutBlocks = space.csv('tuned/race.csv').filter(({ methods }) => methods === 'lns+head');
  expect(new Set(withoutBlocks.map(({ maxBlockSize }) => maxBlockSize))).toEqual(new Set(['']));
});

it('runs a module once with solve, and names the method, file and line of a fault', async () => {
  const solve = ['solve', 'data/a.txt', '--solver', './mine.ts', '--work-limit', '5'];
  const { stdout } = await space.call(...solve, '--methods', 'mirror+head', '--set', 'width=5', '--json');
  const { counters, cost } = JSON.parse(stdout);
  expect(counters).toMatchObject({ 'head.calls': 5, 'mirror.calls': 5 });
  expect(counters['lns.calls']).toBeUndefined();
  space.write('first.json', stdout);
  const again = await space.call(
    ...solve,
    '--initial',
    'first.json',
    '--seed',
    '7',
    '--methods',
    'head',
    '--set',
    'width=0',
  );
  expect(again.stdout).toMatch(new RegExp(`^stalls ${cost}\\n`));
  expect((await space.exits(2).call(...solve, '--width', '4')).stderr).toContain('--set width=VALUE');
  const { stderr } = await space.exits(1).call(...solve, '--set', 'width=999');
  expect(stderr).toMatch(/mine\.ts:6: the method head failed: repair\(\) got the slot \d+, but/);
});

it.each(['mirror', 'around-stall', 'roulette'])(
  'runs the example %s, whose choices show in the counters',
  async (name) => {
    const solver = packageFile(`configs/examples/${name}.ts`);
    space.write('tight.txt', '9 3 3\n1 1 1\n2 2 2\n0 3 1 1 0\n1 3 0 1 1\n2 3 1 0 1\n');
    const { counters } = JSON.parse(
      (await space.call('solve', 'tight.txt', '--solver', solver, '--work-limit', '2000', '--json')).stdout,
    );
    if (name === 'roulette') expect(counters['lns.calls']).toBeGreaterThan(2 * counters['shift.calls']);
    else expect(counters[name === 'mirror' ? 'mirror.accepted' : 'aroundStall.accepted']).toBeGreaterThan(1000);
  },
);

it.skipIf(!POSIX)("stores a program's counts, and drops one over the bounds with a warning", async () => {
  const lines = [
    'count nodes 5',
    'count nodes 2.5e1',
    'count me out',
    `count ${'x'.repeat(65)} 1`,
    'solution 0 1',
    'count =last -1',
  ];
  const own = workspace({
    'two.txt': '2 1 2\n1\n2\n0 1 1\n1 1 0\n',
    'output.txt': `${lines.join('\n')}\n`,
    'sweep.json': {
      instances: 'two.txt',
      seeds: 1,
      timeLimit: 20,
      solver: 'cat',
      solvers: { cat: { command: ['cat', 'output.txt'] } },
    },
  });
  const { stdout } = await own.call('run', 'sweep.json', '--out', 'out');
  expect(own.csv('out/counters.csv').map(({ counter, value }) => [counter, value])).toEqual([
    ['nodes', '30'],
    ["'=last", '-1'],
  ]);
  expect(stdout).toMatch(/printed a count that was dropped: .* over 64 characters/);
});

it('says how many runs of a released folder lack counters', async () => {
  const own = workspace();
  cpSync(packageFile('harness/testing/format-1'), own.path('old'), { recursive: true });
  const { stdout } = await own.call('report', 'old');
  const ofPaper = own.csv('old/runs.csv').filter(({ solver }) => solver === 'paper');
  expect(stdout).toContain(`${ofPaper.length} runs lack counters`);
  expect(own.csv('old/counters.csv')).toEqual([]);
});
