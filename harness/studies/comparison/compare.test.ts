import { cpSync, readdirSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { beforeAll, expect, it } from 'vitest';
import { encodeRecord } from '../../store/record.js';
import { moduleTaking, plainInstances, workspace } from '../../testing/workspace.js';

const space = workspace(plainInstances(24));
const CONFIG = {
  instances: 'many',
  seeds: 3,
  workLimit: 9000,
  solver: 'mine',
  solvers: { mine: { module: 'mine.mjs' } },
};

async function sweepOf(out, work, config = {}) {
  space.write('mine.mjs', moduleTaking({ slow: 1 }, `arguments[0].count('searches') ?? ${work} * p.slow`));
  space.write('sweep.json', { ...CONFIG, ...config });
  await space.call('run', 'sweep.json', '--out', out, '--threads', '1');
}

const contentOf = (folder) =>
  globSync('**', { cwd: space.path(folder), dot: true })
    .sort()
    .map((name) => [name, space.read(`${folder}/${name}`)]);

beforeAll(async () => {
  await sweepOf('before', 100);
  await sweepOf('after', 300, { instances: 'many/?*[0-8].txt', seeds: 2 });
  await sweepOf('short', 100, { workLimit: 80 });
  await sweepOf('grid', 100, { grid: { slow: [1, 5] } });
});

it('compares revisions on the instances and seeds that they share, and changes neither folder', async () => {
  const contents = ['before', 'after'].map(contentOf);
  const { stdout } = await space.call('compare', 'before', 'after', '--out', 'both', '--plots');
  expect(stdout).toContain('only the 13 instances and 2 seeds');
  expect(space.csv('both/statistics.csv')).toMatchObject([
    { row: 'mine (before)', runs: '26', result: 'reference' },
    { row: 'mine (after)', runs: '26', result: 'worse', ratio: expect.toSatisfy((ratio) => Math.abs(ratio - 3) < 0.2) },
  ]);
  expect(readdirSync(space.path('both/plots'))).toContain('01-sweep-ratios.svg');
  expect(['before', 'after'].map(contentOf)).toEqual(contents);
});

it('counts the better, worse and unchanged, and names only those that changed', async () => {
  // The first two solve too few runs for a test to call them equivalent.
  const config = { instances: 'many/?.txt', seeds: 1, workLimit: 2000, grid: { slow: [400, 500, 1] } };
  await sweepOf('old', 100, config);
  await sweepOf('new', '(p.slow === 1 ? 400 : 100)', config);
  await space.call('compare', 'old', 'new', '--out', 'third');
  const [box] = /<section id="answer"[^]*?<\/dd>/.exec(space.read('third/report.html'));
  expect(box.replace(/<[^>]*>/g, '')).toMatch(
    /Of 3 configurations: 0 better, 1 worse, 2 unchanged\.Against slow=1 \(old\).*worse\.$/,
  );
  expect(space.read('third/tables.txt')).not.toContain('may be worse');
});

it('fails on a slowdown only when asked, and not for a configuration that was slow before', async () => {
  cpSync(space.path('grid'), space.path('copy'), { recursive: true });
  const gate = (status, ...folders) => space.exits(status).call('compare', ...folders, '--fail-on-slowdown');
  expect((await gate(1, 'before', 'after')).stderr).toContain('Slowdown.');
  await gate(0, 'after', 'before');
  await gate(0, 'grid', 'copy');
});

it('censors runs at the smaller limit, and says so', async () => {
  expect((await space.call('compare', 'before', 'short', '--out', 'cut')).stdout).toMatch(/the limits differ/);
  const [long, short] = space.csv('cut/statistics.csv');
  expect([long.solved, long.mean_stalls, short.effect]).toEqual([short.solved, short.mean_stalls, '0']);
  expect([...new Set(space.csv('cut/counters.csv').map(({ config }) => config))]).toEqual([short.config]);
});

it.each([
  [['before'], 'at least two folders'],
  [['before', 'after', '--out', 'after'], 'needs an --out of its own'],
  [['before', 'data'], 'not the folder of a sweep'],
])('refuses %j', async (args, message) => {
  expect((await space.exits(2).call('compare', ...args)).stderr).toContain(message);
});

it('fails on the same work in far more time, and not on the reverse', async () => {
  const config = { instances: 'many/?.txt', seeds: 1 };
  await sweepOf('prompt', 100, config);
  await sweepOf('waiting', '(Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 100), 100)', config);
  const { stderr } = await space.exits(1).call('compare', 'prompt', 'waiting', '--fail-on-slowdown');
  expect(stderr).toMatch(/needs as many steps .*, but is .* slower .*: mixed/);
  await space.call('compare', 'waiting', 'prompt', '--fail-on-slowdown');
});

it('does not check timed runs from another CPU model', async () => {
  await sweepOf('here', 100, { instances: 'many/?.txt', seeds: 1, workLimit: undefined, timeLimit: 5 });
  cpSync(space.path('here'), space.path('there'), { recursive: true });
  const slowed = space.records('there').map((record) => {
    const trace = record.trace.map(([seconds, ...rest]) => [1 + seconds, ...rest]);
    return encodeRecord({ ...record, crc: undefined, cpu: 'Other', trace });
  });
  space.write(space.journals('there')[0], slowed.join(''));
  const { stdout } = await space.call('compare', 'here', 'there', '--fail-on-slowdown', '--out', 'across');
  expect(stdout).toContain('Not checked: mine (there) ran on another CPU model');
  expect(space.csv('across/statistics.csv')[1]).toMatchObject({ result: 'unclear', ratio: '', other_cpu: '10' });
  expect(space.read('across/tables/01-sweep-3.tex')).toMatch(/^[^%]*different CPU models/m);
});

it('fails on more errors, also in an unfinished table, and names what it could not check', async () => {
  const tables = [{ name: 'small' }, { name: 'large', parameters: { slow: 2 } }];
  const sweepFailing = async (out, condition, ...flags) => {
    space.write(
      'mine.mjs',
      moduleTaking({ slow: 1 }, 100).replace('const line', `if (${condition}) throw new Error('a bug'); const line`),
    );
    space.write('sweep.json', { ...CONFIG, seeds: 1, tables });
    await space.exits(1).call('run', 'sweep.json', '--out', out, '--threads', '1', ...flags);
  };
  await sweepFailing('flaky', 'p.slow === 2 && instance.cars === 2');
  await sweepFailing('broken', 'p.slow === 2 && instance.cars < 6', '--max-runs', '40');
  const { stderr } = await space.exits(1).call('compare', 'flaky', 'broken', '--fail-on-slowdown');
  expect(stderr).toMatch(
    /Not checked: Table large. mine \(broken\) lacks 4 runs[^]*has 2 errors against 1, such as: .*a bug/,
  );
  await sweepFailing('broken', 'p.slow === 2 && instance.cars < 6');
  await space.call('compare', 'broken', 'flaky', '--fail-on-slowdown');
});
