// Verdicts under a CPU load that comes and goes: those of a sweep, and of `compare --fail-on-slowdown`.
import { spawn, spawnSync, type ChildProcess } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { openResults } from '../../harness/api/results.js';
import { packageFile } from '../../harness/system/package.js';
import { CLI, scratch, scratchFile, show } from './measure.js';

const SWEEPS = 21;
const SLOWER_SWEEPS = 10;
const MAX_LOAD_PROCESSES = 4;
const CHANGE_MS = 1500;
const SWEEPS_AGAINST_ITSELF = 60;
const INSTANCES = ['csplib-easy#*-01', 'csplib-easy#*-02', 'csplib-easy#*-03'];

/** The example's local search with further work in each step, which takes `factor` times as long by computing or by waiting. */
function configWith(factor: number, waits = false): string {
  const module = scratchFile(
    `swaps-${factor}-${waits}.mjs`,
    `import swaps from ${JSON.stringify(packageFile('configs/examples/swaps.ts'))};
export default {
  ...swaps,
  search(run) {
    const effort = ${waits ? 1 : factor} * 1000;
    let awake = performance.now();
    const rest = () => {
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, ${factor - 1} * (performance.now() - awake));
      awake = performance.now();
    };
    const step = () => {
      let sum = 0;
      for (let i = 0; i < effort; i++) sum = (sum + Math.imul(i, sum | 1)) | 0;
      if (${waits} && performance.now() - awake > 2) rest();
      return run.step() && sum !== 0.5;
    };
    return swaps.search({ ...run, step });
  },
};`,
  );
  const config = { name: 'gate', instances: INSTANCES, seeds: 1, timeLimit: 0.4 };
  return scratchFile(`gate-${factor}-${waits}.json`, { ...config, solver: 'mine', solvers: { mine: { module } } });
}

async function underLoad(sweeps: () => Promise<void>): Promise<void> {
  const random = seedrandom.alea('load');
  const loadProcesses: ChildProcess[] = [];
  const timer = setInterval(() => {
    const wanted = Math.floor(random() * (MAX_LOAD_PROCESSES + 1));
    for (const one of loadProcesses.splice(wanted)) one.kill();
    while (loadProcesses.length < wanted) loadProcesses.push(spawn(process.execPath, ['-e', 'for (;;);']));
  }, CHANGE_MS);
  await sweeps().finally(() => {
    clearInterval(timer);
    for (const one of loadProcesses) one.kill();
  });
}

/** Returns its folder. As a shard it writes no reports. */
async function sweep(config: string): Promise<string> {
  const folder = mkdtempSync(join(scratch, 'loaded-'));
  await once(
    spawn(process.execPath, [CLI, 'run', config, '--out', folder, '--shard', '1/1'], { stdio: 'ignore' }),
    'close',
  );
  return folder;
}

/** `countWork` changes no move, so `better`, `worse` and `mixed` are all false. */
export async function againstItself(): Promise<void> {
  const grid = { countWork: ['rounds', 'calls'] };
  const folders: string[] = [];
  await underLoad(async () => {
    for (let seed = 1; seed <= SWEEPS_AGAINST_ITSELF; seed++) {
      folders.push(
        await sweep(scratchFile('itself.json', { instances: 'hard12', seeds: [seed], timeLimit: 0.05, grid })),
      );
    }
  });
  const results = await Promise.all(folders.map(async (folder) => (await openResults(folder)).statistics[1].result));
  const counts = [...new Set(results)].map((result) => [result, results.filter((one) => one === result).length]);
  show(`${folders.length} sweeps`, Object.fromEntries(counts));
}

export async function gate(): Promise<void> {
  const [same, computing, waiting]: string[][] = [[], [], []];
  await underLoad(async () => {
    for (let index = 0; index < SWEEPS; index++) {
      same.push(await sweep(configWith(1)));
      if (index >= SLOWER_SWEEPS) continue;
      computing.push(await sweep(configWith(2)));
      waiting.push(await sweep(configWith(2, true)));
    }
  });
  const fails = (before: string, after: string): boolean => {
    const { status } = spawnSync(process.execPath, [CLI, 'compare', before, after, '--fail-on-slowdown']);
    if (status !== 0 && status !== 1) throw new Error(`compare ended with ${status}`);
    return status === 1;
  };
  const pairs = same.slice(1).flatMap((after, i) => [
    [same[i], after],
    [after, same[i]],
  ]);
  show('unchanged code', { comparisons: pairs.length, failed: pairs.filter(([a, b]) => fails(a, b)).length });
  for (const [name, slower] of Object.entries({ computing, waiting })) {
    show(`twice as slow by ${name}`, {
      comparisons: slower.length,
      failed: slower.filter((after, i) => fails(same[i], after)).length,
    });
  }
}
