import { spawnSync } from 'node:child_process';
import { appendFileSync, renameSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadExperiment } from '../config/load.js';
import { encodeRecord } from '../store/record.js';
import { packageFile } from '../system/package.js';
import { CLI, ENDLESS, POSIX, smallInstance, until, workspace } from '../testing/workspace.js';
import { SWEEP } from './grid-study.js';
import { sweep } from './sweep.js';

const CONFIG = {
  name: 's',
  instances: 'data',
  seeds: 3,
  workLimit: 300,
  grid: { methods: ['lns+block+shift', 'lns'] },
};
const RUN = ['run', 'sweep.json', '--out', 'out'];
const fresh = (config = CONFIG, files = {}) => workspace({ 'sweep.json': config, ...files });
/** The sweep stores a quick run, and is then in the middle of one that lasts. */
const lasting = () =>
  fresh(
    { instances: ['easy.txt', 'endless.txt'], seeds: 1, timeLimit: 1000 },
    { 'easy.txt': '1 1 1\n1\n2\n0 1 1\n', 'endless.txt': ENDLESS },
  );

describe('under a work limit', () => {
  let expected;
  beforeAll(async () => {
    const space = fresh();
    await space.call(...RUN, '--threads', '1');
    expected = space.figures();
    expect(space.records()).toHaveLength(18);
  });

  it('resumes after a torn record and damage in the middle, and makes only those runs again', async () => {
    const space = fresh();
    await space.call(...RUN, '--threads', '3');
    expect(space.figures()).toEqual(expected);
    const [journal] = space.journals();
    const lines = space.read(journal).split('\n');
    lines[4] = lines[4].replace('"work":', '"work":1');
    space.write(journal, lines.join('\n').slice(0, -30));
    const { stderr } = await space.call(...RUN);
    expect(stderr).toContain(`${join(journal)}:5`);
    expect(stderr).toContain('16 stored, 2 to make');
    expect(space.figures()).toEqual(expected);
  });

  it.skipIf(!POSIX)('stops cleanly when the disk takes no more, and resumes', () => {
    const space = fresh();
    const full = spawnSync('sh', ['-c', 'ulimit -f 8; exec "$@"', 'sh', process.execPath, CLI, ...RUN], {
      cwd: space.folder,
      encoding: 'utf8',
    });
    expect(full).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/cannot write .*jsonl.*the same command resumes/),
    });
    const kept = space.records().length;
    expect(kept).toBeGreaterThan(0);
    expect(space.cli(...RUN).stderr).toContain(`${kept} stored, ${18 - kept} to make`);
    expect(space.figures()).toEqual(expected);
  });

  it('gives the same tables from shards, merged or in one folder', async () => {
    const space = fresh();
    const shards = (out) =>
      Promise.all([1, 2, 3].map((i) => space.start('run', 'sweep.json', '--out', out(i), '--shard', `${i}/3`).ended));
    await shards((i) => `part${i}`);
    expect([1, 2, 3].map((i) => space.records(`part${i}`).length)).toEqual([6, 6, 6]);
    expect((await space.call('merge', 'part1', 'part2', '--out', 'out')).stdout).toContain('PARTIAL: 12 of 18');
    await space.call('merge', 'part1', 'part2', 'part3', '--out', 'out');
    expect([space.figures(), space.records().length]).toEqual([expected, 18]);
    await shards(() => 'shared');
    await space.call('report', 'shared');
    expect(space.figures('shared')).toEqual(expected);
  });

  it('reports from a folder that was moved away from its config and instances', async () => {
    const space = fresh();
    await space.call(...RUN);
    renameSync(space.path('out'), space.path('moved'));
    for (const name of ['data', 'sweep.json', 'moved/runs.csv']) rmSync(space.path(name), { recursive: true });
    await space.call('report', 'moved');
    expect(space.figures('moved')).toEqual(expected);
  });
});

it('runs only what is new, and never reuses or deletes a result whose inputs changed', async () => {
  const space = fresh();
  await space.call(...RUN);
  const planned = async (...flags) => (await space.call(...RUN, '--dry-run', ...flags)).stdout;
  expect(await planned('--seeds', '4')).toContain('18 stored, 6 to make');
  const solved = space.records().filter(({ status }) => status === 'solved').length;
  expect(await planned('--work-limit', '301')).toContain(`${solved} stored, ${18 - solved} to make`);
  space.write('sweep.json', { ...CONFIG, grid: { ...CONFIG.grid, failLimit: [80, 20] } });
  expect(await planned()).toContain('18 stored, 18 to make');
  space.write('sweep.json', CONFIG);
  space.write('data/a.txt', smallInstance(9));
  expect((await space.call(...RUN)).stderr).toContain('12 stored, 6 to make');
  expect([space.csv('out/runs.csv').length, space.records().length]).toEqual([18, 24]);
  space.write('data/a.txt', `# saved again\r\n${smallInstance(0)}`);
  expect(await planned()).toContain('18 stored, 0 to make');
});

it('keeps every finished run through SIGKILL, and is not blocked by the dead lock', async () => {
  const space = fresh({ ...CONFIG, seeds: 100 });
  for (const count of [20, 150]) {
    const { child, ended } = space.exits('SIGKILL').start(...RUN);
    await until(() => space.records().length >= count);
    child.kill('SIGKILL');
    await ended;
  }
  await space.call(...RUN);
  await space.call('run', 'sweep.json', '--out', 'calm');
  expect([space.figures(), space.records().length]).toEqual([space.figures('calm'), 600]);
});

it.skipIf(!POSIX).each([
  ['SIGINT', 130],
  ['SIGTERM', 143],
])('on %s drops the unfinished run, reports as partial and says how to resume', async (signal, status) => {
  const space = lasting();
  const { child, ended } = space.exits(status).start(...RUN);
  await until(() => space.records().length === 1);
  child.kill(signal);
  expect(await ended).toMatchObject({
    status,
    stdout: expect.stringContaining('PARTIAL: 1 of 2'),
    stderr: expect.stringContaining('to resume, run: carseq run sweep.json --out out'),
  });
  expect(space.csv('out/runs.csv')).toMatchObject([{ instance: 'easy' }]);
  expect(space.read('out/report.html')).toContain('(partial)');
});

it.skipIf(!POSIX)('leaves the reports on many runs to "report" after Ctrl-C', async () => {
  const tables = [
    { instances: 'data/a.txt', seeds: 2100, workLimit: 1 },
    { instances: 'endless.txt', seeds: [9999], timeLimit: 600 },
  ];
  const space = workspace({ 'endless.txt': ENDLESS, 'sweep.json': { tables } });
  const { child, ended } = space.exits(130).start(...RUN);
  await until(() => space.records().length === 2100);
  child.kill('SIGINT');
  expect(await ended).toMatchObject({
    status: 130,
    stdout: '',
    stderr: expect.stringContaining('run: carseq report out'),
  });
  expect((await space.call('report', 'out')).stdout).toContain('PARTIAL: 2,100 of 2,101');
});

it.skipIf(!POSIX)('refuses a second sweep, but gives status and reports meanwhile', async () => {
  const space = lasting();
  const { child, ended } = space.exits(143).start(...RUN);
  await until(() => space.records().length === 1);
  // As under nohup, it outlives its terminal.
  child.kill('SIGHUP');
  expect((await space.exits(1).call(...RUN)).stderr).toContain(`in use by another sweep (process ${child.pid}`);
  expect(JSON.parse((await space.call('status', 'out', '--json')).stdout)).toMatchObject({
    finished: 1,
    missing: 1,
    running: [expect.any(String)],
  });
  expect((await space.call('report', 'out')).stdout).toContain('PARTIAL');
  child.kill();
  await ended;
  expect((await space.call('status', 'out')).stdout).toContain('Not running');
});

describe('a faulty worker', () => {
  const faulty = (space) =>
    sweep(SWEEP, loadExperiment(space.path('sweep.json')), {
      folder: space.path('out'),
      threads: 2,
      plots: false,
      hangTimeout: 10,
      workerFile: packageFile('harness/testing/faulty-worker.js'),
    });

  it('fails its run alone, whether it throws, dies or hangs, and the run is tried again', async () => {
    const space = fresh({ instances: 'data/a.txt', seeds: 6, workLimit: 100 });
    await faulty(space);
    const rows = space.csv('out/runs.csv');
    expect(rows.map(({ error }) => error)).toEqual([
      '',
      'a bug',
      expect.stringContaining('exited with code: 7'),
      expect.stringContaining('hung'),
      '',
      '',
    ]);
    expect(rows[1]).toMatchObject({ status: 'error', stalls: '' });
    expect(space.csv('out/statistics.csv')).toMatchObject([{ runs: '6', errors: '3', partial: 'true' }]);
    expect((await space.call(...RUN)).stderr).toContain('3 stored, 3 to make');
    expect(space.csv('out/statistics.csv')).toMatchObject([{ runs: '6', partial: 'false' }]);
  });

  it('stops the sweep early if the first runs all fail', async () => {
    const space = fresh({ instances: 'data/a.txt', seeds: '100 to 199', workLimit: 1 });
    expect([(await faulty(space)).ending, space.records().length]).toEqual(['failing', 8]);
  });
});

it('stops a run at its proved bound, which counts as solved only on request', async () => {
  const space = fresh(
    {
      instances: 'endless.txt',
      seeds: 1,
      timeLimit: 1000,
      bounds: true,
      grid: { solver: ['paper', 'rcomet', 'fast'] },
    },
    { 'endless.txt': ENDLESS },
  );
  await space.call(...RUN);
  expect(space.csv('out/runs.csv')).toMatchObject(Array(3).fill({ status: 'optimal', stalls: '8', lower_bound: '8' }));
  expect(space.csv('out/per-instance.csv')[0].gap).toBe('0');
  expect(space.csv('out/solved-by-time.csv').at(-1).solved).toBe('0');
  await space.call('report', 'out', '--goal', 'optimal');
  expect(space.csv('out/solved-by-time.csv').at(-1).solved).toBe('1');
});

it('replays a time-limited run, fails on one that differs, and warns of mixed CPUs', async () => {
  const space = fresh({
    instances: 'data/a.txt',
    seeds: 2,
    timeLimit: 0.05,
    grid: { solver: ['paper', 'rcomet', 'fast'] },
  });
  await space.call(...RUN);
  const records = space.records();
  for (const { id, line } of records.filter(({ seed }) => seed === 1)) {
    expect((await space.call('replay', 'out', id)).stdout).toContain(`solution ${line}\n`);
  }
  await space.call('replay', 'out', '--config', 'fast', '--seed', '2');
  const [first] = records;
  appendFileSync(
    space.path(space.journals()[0]),
    encodeRecord({
      ...first,
      crc: undefined,
      at: 0,
      cpu: 'Other',
      disturbed: undefined,
      line: first.line.split(' ').reverse().join(' '),
    }),
  );
  expect((await space.exits(1).call('replay', 'out', first.id)).stderr).toContain('differs');
  expect((await space.call('report', 'out')).stdout).toContain('different CPU models');
});

it('takes copies of an instance for one instance in its statistics, and warns of them', async () => {
  const copies = Object.fromEntries([1, 2, 3, 4, 5, 6].map((i) => [`copies/${i}.txt`, '3 1 2\n1\n2\n0 2 1\n1 1 0\n']));
  const space = fresh({ instances: 'copies', seeds: 1, workLimit: 100, grid: { solver: ['paper', 'fast'] } }, copies);
  const { stdout, stderr } = await space.call(...RUN);
  expect(stderr).toContain('2 has the same numbers as 1, and 4 more');
  expect(stdout).toMatch(
    /^fast +1\/1 +100% \(21–100\)[^]*fast gets no verdict, since the solvers count work in different/m,
  );
});

it('reuses the solved runs under a longer limit, and gives the tables of a fresh sweep', async () => {
  const space = fresh({ ...CONFIG, seeds: 6, workLimit: 300 });
  await space.call(...RUN);
  const solved = space.records().filter(({ status }) => status === 'solved').length;
  expect(solved % 36).toBeGreaterThan(0);
  expect((await space.call(...RUN, '--work-limit', '900')).stderr).toContain(
    `${solved} stored, ${36 - solved} to make`,
  );
  await space.call('run', 'sweep.json', '--out', 'fresh', '--work-limit', '900');
  expect(space.figures()).toEqual(space.figures('fresh'));
  const reused = space.csv('out/runs.csv').find((run) => run.status === 'solved' && Number(run.work) <= 300);
  await space.call('replay', 'out', reused.run);
  // A run that needed more than a limit does not stand for it.
  await space.call(...RUN, '--work-limit', '100');
  await space.call('run', 'sweep.json', '--out', 'short', '--work-limit', '100');
  expect(space.figures()).toEqual(space.figures('short'));
});

it('survives ending its threads while they start', () => {
  const space = workspace({
    'end.mjs': `import { withThreads } from '${pathToFileURL(packageFile('dist/harness/run/background.js'))}';
for (let ms = 20; ms < 300; ms += 20) await withThreads(2, AbortSignal.timeout(ms), (run) => run('absent', {})).catch(() => {});`,
  });
  expect(spawnSync(process.execPath, [space.path('end.mjs')], { encoding: 'utf8' })).toMatchObject({
    status: 0,
    stderr: '',
  });
});
