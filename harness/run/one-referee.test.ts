// One search goes through all three kinds of solver, and misbehaves in each way. All must get the same standing.
import { execFile } from 'node:child_process';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { describe, expect, it } from 'vitest';
import { packageFile } from '../system/package.js';
import { LINUX, workspace } from '../testing/workspace.js';

const built = (path) => JSON.stringify(pathToFileURL(packageFile(`dist/${path}.js`)).href);

/** It reports a sequence with a stall, misbehaves, and reports one without. */
const searchThat = (misbehaves) => `import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
const spin = (seconds) => { for (const end = performance.now() + 1000 * seconds; performance.now() < end; ); };
const block = (seconds) => Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1000 * seconds);
// The signal may go to another thread, and so takes a moment to stop this one.
const pause = () => { spawn('sh', ['-c', 'sleep 0.9; kill -CONT $PPID']); process.kill(process.pid, 'SIGSTOP'); block(0.3); };
const BUSY = 'const fs = require("fs"); while (fs.readFileSync("/proc/thread-self/schedstat", "utf8").split(" ")[0] < 2e8);';
const threads = () => Promise.all([1, 2, 3, 4].map(() => once(new Worker(BUSY, { eval: true }), 'exit')));
export function search({ report, spend }) {
  report([0, null, 0, 1]);
  const pending = ${misbehaves};
  if (pending instanceof Promise) return pending.then(() => report([0, 1, 0]));
  report([0, 1, 0]);
}`;

const FILES = {
  'i.txt': '3 1 2\n1\n2\n0 2 1\n1 1 0\n',
  'module.mjs': "import { search } from './search.mjs'; export default { search };",
  'program.mjs': `import { writeSync } from 'node:fs'; import { search } from './search.mjs';
await search({ report: (sequence) => writeSync(1, 'solution ' + sequence.map((id) => id ?? '-').join(' ') + '\\n') });`,
  // The real worker, in which the search stands in for a built-in solver's.
  'worker.mjs': `import { SOLVERS } from ${built('solver/registry')}; import { search } from './search.mjs';
export { default } from ${built('harness/run/worker')};
SOLVERS.get('fast').search = ({ groups }, parameters, seed, monitor) => {
  let work = 0;
  const groupOf = (id) => (id === null ? groups.length : groups.findIndex(({ members }) => members[0].id === id));
  const report = (sequence) => monitor.improved(Uint16Array.from(sequence, groupOf), work, sequence.length - 3);
  search({ report, spend: (amount) => (work += amount) });
  return work;
};`,
  // A built-in solver's revision is raised with every change of its search.
  'sweep.mjs': `import { statSync } from 'node:fs'; import { resolve } from 'node:path';
import { SOLVERS } from ${built('solver/registry')};
import { loadExperiment } from ${built('harness/config/load')};
import { SWEEP } from ${built('harness/sweep/grid-study')};
import { sweep } from ${built('harness/sweep/sweep')};
SOLVERS.get('fast').revision = statSync('search.mjs').size;
await sweep(SWEEP, loadExperiment('sweep.json'), { folder: 'out', threads: 1, plots: false, workerFile: resolve('worker.mjs') });`,
};

const SOLVERS = { 'built-in': 'fast', module: 'module', program: 'program' };
const ALL = Object.keys(SOLVERS);
const SOLVED = { status: 'solved', cost: '0' };
const UNSOLVED = { status: 'limit', cost: '1' };
const notSuspended = expect.not.stringMatching('suspended');

// A program has no work limit, and a built-in solver cannot start a thread: the linter allows it none of Node's modules.
const CASES = [
  { is: 'fair', does: 'spin(0.05)', standing: { ...SOLVED, disturbed: notSuspended } },
  { is: 'late', does: 'spin(1.6)', limit: { timeLimit: 1.5 }, standing: UNSOLVED },
  {
    is: 'over its work',
    does: '[60, 60].forEach(spend)',
    limit: { workLimit: 100 },
    kinds: ['built-in', 'module'],
    standing: UNSOLVED,
  },
  {
    is: 'sleeping',
    does: 'block(2)',
    standing: { ...SOLVED, disturbed: '', seconds_to_best: expect.toSatisfy((seconds) => seconds >= 2) },
  },
  { is: 'paused', does: 'pause()', tries: 3, standing: { ...SOLVED, disturbed: expect.stringMatching(/./) } },
  {
    is: 'on many threads',
    does: 'threads()',
    kinds: ['module', 'program'],
    standing: { ...SOLVED, seconds_to_best: expect.toSatisfy((seconds) => seconds > 0.7) },
  },
  { is: 'stale', does: 'spin(0.01)', edited: '(report = () => {})', standing: UNSOLVED },
];

describe.skipIf(!LINUX).each(CASES)(
  'a search that is $is',
  ({ does, edited, limit = { timeLimit: 20 }, kinds = ALL, tries, standing }) => {
    it.each(kinds)('has the same standing as a %s', async (kind) => {
      const solvers = { module: { module: './module.mjs' }, program: { command: [process.execPath, 'program.mjs'] } };
      const config = { instances: 'i.txt', seeds: 1, ...limit, solver: SOLVERS[kind], solvers };
      const space = workspace({ ...FILES, 'sweep.json': config });
      for (const misbehaviour of [does, edited ?? []].flat()) {
        space.write('search.mjs', searchThat(misbehaviour));
        await promisify(execFile)(process.execPath, ['sweep.mjs'], { cwd: space.folder, env: space.env });
      }
      expect(space.csv('out/runs.csv')).toMatchObject([standing]);
      if (tries) expect(space.tries().filter(({ disturbed }) => disturbed)).toHaveLength(tries);
    });
  },
);
