import { describe, expect, it } from 'vitest';
import { processState } from '../system/processes.js';
import { project, run, taking } from '../testing/modules.js';
import { LINUX } from '../testing/workspace.js';

const TIMED = { workLimit: undefined, timeLimit: 20 };
/** It stands still in as many searches as the file `pauses` says, its warm-up included. */
const PAUSING = taking(
  `import { spawn, execSync } from 'node:child_process';
function pause() {
  if (execSync('n=$(cat pauses); echo $((n - 1)) > pauses; echo $n') <= 0) return 1;
  spawn('sh', ['-c', 'sleep 0.4; kill -CONT $PPID']);
  return +process.kill(process.pid, 'SIGSTOP');
}`,
  'pause()',
);

describe.skipIf(!LINUX)('a disturbed run', () => {
  const pausing = (pauses, keys = TIMED) => {
    const space = project({ 'mine.mjs': PAUSING }, {}, keys);
    space.write('pauses', String(pauses));
    return space;
  };
  const disturbances = (space) => space.tries('p/out').map(({ disturbed }) => disturbed);

  it('is made again, stays in the journal, and counts as one run', async () => {
    const space = pausing(2);
    expect((await run(space, '--max-runs', '1')).stderr).toContain('Made 1 run.');
    expect(disturbances(space)[0]).toBe('suspended');
    expect(space.csv('p/out/runs.csv')).toMatchObject([{ disturbed: expect.not.stringMatching('suspended') }]);
  });

  it('has three tries over all calls, and one more on request', async () => {
    const space = pausing(99);
    await run(space);
    expect((await run(space, '--dry-run')).stdout).toContain('1 stored, 0 to make');
    await run(space, '--rerun-disturbed');
    expect(disturbances(space)).toEqual(Array(4).fill('suspended'));
  });

  it('is not made again under a work limit', async () => {
    const space = pausing(99, {});
    await run(space);
    expect(disturbances(space)).toEqual(['suspended']);
  });
});

it.skipIf(!LINUX)('ends what a module has started with its run', async () => {
  const source = `import { spawn } from 'node:child_process'; import fs from 'node:fs';
const start = () => { const child = spawn('sleep', ['999'], { detached: true, stdio: 'ignore' }); child.unref(); return child.pid; };
const isAlive = (pid) => fs.existsSync('/proc/' + pid) && !/\\) Z/.test(fs.readFileSync('/proc/' + pid + '/stat', 'utf8'));
export default { search({ seed, count }) {
  if (seed === 1) fs.appendFileSync('pids', start() + ' ');
  else count('alive', fs.readFileSync('pids', 'utf8').trim().split(' ').filter(isAlive).length);
} };`;
  const space = project({ 'mine.mjs': source }, {}, { seeds: 2 });
  await run(space);
  expect(space.records('p/out')[1].counters).toEqual({ alive: 0 });
  expect(
    space
      .read('pids')
      .trim()
      .split(' ')
      .filter((pid) => processState(Number(pid))?.zombie === false),
  ).toEqual([]);
});

it('ends a method that never returns, in a replay and under a work limit', async () => {
  const source = `import { definePortfolio } from 'carseq';
export default definePortfolio({ methods: { insist(search) { for (;;) search.repair([0, 1]); } } });`;
  const files = { 'i.txt': '3 1 2\n1\n2\n0 3 1\n1 0 0\n' };
  const space = project({ 'mine.mjs': source }, files, { ...TIMED, timeLimit: 0.1 });
  await run(space);
  expect((await space.call('replay', 'p/out', '--all', '--yes')).stdout).toContain('1 identical');
  await run(space.exits(1), '--work-limit', '100', '--hang-timeout', '3');
  expect(space.csv('p/out/runs.csv')[0].error).toContain('no progress for 3 s');
});

it('counts a sequence that is reported once nested loops have seen the work limit', async () => {
  const source = 'export default { search({ step, report }) { while (step()) while (step()); report([5, 6, 5]); } };';
  const space = project({ 'mine.mjs': source });
  await run(space);
  expect(space.csv('p/out/runs.csv')).toMatchObject([{ status: 'solved', work_to_best: '999' }]);
});
