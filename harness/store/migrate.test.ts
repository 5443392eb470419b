import { cpSync, readdirSync, rmSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../system/package.js';
import { filesHolding, POSIX, workspace } from '../testing/workspace.js';

// Each of these folders was written by a release, and is never regenerated.
function storedFolder(format = 1, name = `format-${format}`) {
  const space = workspace();
  cpSync(packageFile(`harness/testing/${name}`), space.path('out'), { recursive: true });
  return space;
}

/** The parameters of solvers that took no part have no column. */
const withoutEmpty = (row) => Object.fromEntries(Object.entries(row).filter(([, value]) => value !== ''));
const formatOf = (space, out = 'out') => JSON.parse(space.read(`${out}/manifest.json`)).format;

it('opens a folder of format 1, whole', async () => {
  const space = storedFolder();
  const files = ['runs.csv', 'solved-by-time.csv', 'traces.csv', 'statistics.csv'].map((file) => `out/${file}`);
  const released = files.map((file) => space.csv(file).map(withoutEmpty));
  await space.call('report', 'out');
  // Its rows are different solvers under a work limit, which get no test.
  released[3] = released[3].map((row) => ({ ...row, effect: '', p: '', p_holm: '' }));
  expect(files.map(space.csv)).toMatchObject(released);
  expect(space.csv('out/statistics.csv').at(-1)).toMatchObject({
    result: 'unclear',
    reason: 'unlike units',
    ratio: '',
  });
});

async function reportedAgain(format) {
  const space = storedFolder(format);
  const files = ['out/runs.csv', 'out/traces.csv'];
  const stored = files.map((file) => space.csv(file).map(withoutEmpty));
  await space.call('report', 'out');
  expect(files.map(space.csv)).toMatchObject(stored);
  return space;
}

it('opens a folder of format 4, without the runs whose inputs had changed, and replays the others', async () => {
  const space = await reportedAgain(4);
  expect(space.records().map(({ work }) => work)).toEqual([3, 3, 7, 7]);
  expect(space.csv('out/runs.csv').map(({ work }) => work)).toEqual(['7', '7']);
  expect((await space.call('replay', 'out', '--all', '--yes', '--threads', '1')).stdout).toContain('2 identical');
});

it('opens a folder of format 3, with its production day and its bound', async () => {
  const space = await reportedAgain(3);
  const id = space.csv('out/runs.csv')[0].run.split('-')[1];
  expect((await space.call('verify', `out/instances/${id}.txt`, `out/bounds/${id}.roadef.json`)).stdout).toMatch(
    /^valid certificate/,
  );
});

it('opens a folder of format 2', async () => {
  const space = await reportedAgain(2);
  expect(new Set(space.csv('out/runs.csv').map(({ objective }) => objective)).size).toBe(3);
});

it('still gives those runs their names', async () => {
  const space = storedFolder();
  space.write('sweep.yaml', JSON.parse(space.read('out/manifest.json')).configs[0].text);
  // The other four are of the first revision of fast.
  expect((await space.call('run', 'sweep.yaml', '--out', 'out', '--dry-run')).stdout).toContain('8 stored, 4 to make');
});

it('replays them, and tells their violations from their sequences', async () => {
  const space = storedFolder();
  await space.call('report', 'out');
  const runs = space.csv('out/runs.csv');
  expect(Math.max(...runs.map(({ stalls }) => stalls))).toBeGreaterThan(0);
  for (const { stalls, cost, excess } of runs) {
    expect(cost).toBe(stalls);
    expect(Math.sign(excess), `excess ${excess}, stalls ${stalls}`).toBe(Math.sign(stalls));
  }
  const runOf = (name) => runs.find(({ solver }) => solver === name).run;
  expect((await space.call('replay', 'out', runOf('paper'))).stdout).toContain('is identical');
  expect((await space.exits(1).call('replay', 'out', runOf('fast'))).stderr).toContain('made by revision 1 of fast');
});

it('opens a tuning that has only its journal with all 18 runs, and goes on with its race', async () => {
  const space = storedFolder('2-tuning');
  await space.call('report', 'out');
  expect(space.csv('out/runs.csv')).toHaveLength(18);
  expect(space.read('out/best.yaml')).toContain('failLimit: 80');
  const { configs, started } = JSON.parse(space.read('out/manifest.json'));
  const before = space.csv('out/runs.csv').map(({ run }) => run);
  space.write('space.yaml', configs[0].text);
  await space.call('tune', 'space.yaml', '--out', 'out', '--max-runs', '90');
  expect(JSON.parse(space.read('out/manifest.json'))).toMatchObject({ format: 5, started });
  expect(space.csv('out/runs.csv').map(({ run }) => run)).toEqual(expect.arrayContaining(before));
  expect(space.records().length).toSatisfy((runs) => runs > 18 && runs <= 90);
});

// The tuning of method 2 took three calls, and its last winner had been validated by an earlier one.
describe.each([1, 2])('a tuning of race method %i', (method) => {
  const outcome = (space) => ({
    runs: space
      .csv('out/runs.csv')
      .map(({ run, config, status, work }) => [run, config, status, work].join())
      .sort(),
    winner: /^solver:[^]*/m.exec(space.read('out/best.yaml'))[0],
    validation: space.csv('out/statistics.csv').map(({ config, solved, par2, ratio }) => [config, solved, par2, ratio]),
  });

  it.each([true, false])('opens with its runs, its winner and its validation (reports kept: %s)', async (kept) => {
    const space = storedFolder(0, `race-method-${method}`);
    const released = outcome(space);
    for (const name of readdirSync(space.path('out')).filter((file) => !kept && /\.(csv|yaml)$/.test(file))) {
      rmSync(space.path(`out/${name}`));
    }
    await space.call('report', 'out');
    expect(outcome(space)).toEqual(released);
    await space.call('report', 'out');
    expect([formatOf(space), outcome(space)]).toEqual([5, released]);
  });
});

describe.skipIf(!POSIX)('a released folder with secrets', () => {
  const SECRETS = /_SECRET|home\/user/;
  function released() {
    const space = workspace();
    cpSync(packageFile('harness/testing/format-1-program'), space.folder, { recursive: true });
    space.env.HOME = '/home/user';
    return space;
  }

  it('is read without being changed', async () => {
    const space = released();
    const before = filesHolding(space.path('stored'), /^/);
    expect(JSON.parse((await space.call('status', 'stored', '--json')).stdout)).toMatchObject({
      finished: 1,
      errors: 1,
    });
    expect([formatOf(space, 'stored'), filesHolding(space.path('stored'), /^/)]).toEqual([1, before]);
  });

  it('loses them when it is written to, says so once, and keeps its runs', async () => {
    const space = released();
    expect(filesHolding(space.path('stored'), SECRETS).length).toBeGreaterThan(15);
    expect((await space.call('report', 'stored')).stderr).toContain('held the values of "env"; the path of your home');
    expect(filesHolding(space.path('stored'), SECRETS)).toEqual([]);
    expect(space.csv('stored/runs.csv')).toMatchObject([
      { status: 'solved', model: '~/project/model.txt' },
      { status: 'error' },
    ]);
    expect(space.records('stored')).toHaveLength(3);
    expect((await space.call('report', 'stored')).stderr).not.toMatch(/held|not as carseq wrote/);
  });

  it('is cleaned again after a kill before its manifest was replaced', async () => {
    const space = released();
    const manifest = space.read('stored/manifest.json');
    await space.call('report', 'stored');
    const runs = space.read('stored/runs.csv');
    space.write('stored/manifest.json', manifest);
    await space.call('report', 'stored');
    expect([filesHolding(space.path('stored'), SECRETS), space.read('stored/runs.csv')]).toEqual([[], runs]);
  });

  it('does not pass them on to a merge', async () => {
    const space = released();
    await space.call('merge', 'stored', '--out', 'merged');
    expect([filesHolding(space.path('merged'), SECRETS), space.csv('merged/runs.csv').length]).toEqual([[], 2]);
  });
});

it('leaves a folder of a later format alone', async () => {
  const space = workspace({ 'out/manifest.json': { format: 6 }, 'sweep.yaml': 'instances: data' });
  expect((await space.exits(2).call('run', 'sweep.yaml', '--out', 'out')).stderr).toContain(
    'format 6 is from a later carseq',
  );
  expect(space.read('out/manifest.json')).toBe('{"format":6}');
});
