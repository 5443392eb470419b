// The process of a module or a program. It runs on its run's cores, is measured together with all that it starts, and
// takes those along when it ends, even if the harness is killed.
import type { ChildProcess, SpawnOptions } from 'node:child_process';
import crossSpawn from 'cross-spawn';
import { writeFileSync } from 'node:fs';
import { CpuMeter } from '../system/cpu-meter.js';
import { randomHex } from '../system/hash.js';
import { MemoryMeter } from '../system/memory-meter.js';
import { ProcessTree, TERMINATION_MS } from '../system/process-tree.js';
import { hasProc } from '../system/processes.js';
import type { Reaper } from '../system/reaper.js';
import { formatMemory } from '../text/numbers.js';
import { pinned, repin } from './core-share.js';

/** The time between two samples is a fifth of the run's age, within these bounds. */
const SAMPLE_MS = { least: 2, leastForCpu: 20, most: 100, mostUnderLimit: 25 };

export interface Allowance {
  readonly cpus: readonly number[];
  readonly memoryLimit?: number;
  readonly reaper: Reaper;
}

export const overMemoryLimit = (solver: string, limit: number): string =>
  `${solver} used more memory than its memoryLimit of ${formatMemory(limit)}`;

/** When the machine runs out of memory, Linux is to kill this process and its children rather than the sweep. */
function offerToOomKiller(pid: number): void {
  try {
    if (hasProc) writeFileSync(`/proc/${pid}/oom_score_adj`, '1000');
  } catch {
    // It has ended already, or a sandbox forbids this.
  }
}

export class SolverProcess {
  readonly child: ChildProcess;
  /** Undefined if the process could not start. */
  readonly tree?: ProcessTree;
  readonly cpu: CpuMeter;
  readonly memory = new MemoryMeter();
  cpus: readonly number[];
  private timer?: NodeJS.Timeout;
  private hasExited = false;

  constructor(
    command: readonly string[],
    options: SpawnOptions,
    private readonly allowance: Allowance,
    private readonly measuresMemory: boolean,
  ) {
    const { reaper } = allowance;
    const mark = `CARSEQ_RUN_${randomHex(6)}`;
    const [file, ...args] = pinned(command, (this.cpus = allowance.cpus));
    // On Windows, a batch file needs cmd.exe and its quoting, and a detached one loses its output.
    const child = (this.child = crossSpawn(file, args, {
      ...options,
      env: { ...process.env, ...options.env, [mark]: '1' },
      detached: process.platform !== 'win32',
      windowsHide: true,
    }));
    const { pid } = child;
    this.cpu = new CpuMeter(pid ?? 0);
    if (pid === undefined) return;
    const tree = (this.tree = new ProcessTree(pid, mark));
    reaper.watch([pid, mark]);
    offerToOomKiller(pid);
    child.on('exit', () => {
      this.hasExited = true;
      this.unwatch();
      tree.kill();
      reaper.forget([pid, mark]);
      // A child that escaped may hold the pipes open for ever. Output that waits is read first.
      const closePipes = (): void => [child.stdout, child.stderr].forEach((pipe) => pipe?.destroy());
      setTimeout(() => setImmediate(closePipes), TERMINATION_MS).unref();
    });
  }

  get isOverMemory(): boolean {
    return (this.memory.peak ?? 0) > (this.allowance.memoryLimit ?? Infinity);
  }

  moveTo(cpus: readonly number[]): void {
    if (!this.tree || cpus.length === 0 || cpus.join() === this.cpus.join()) return;
    repin([this.tree.leader, ...this.tree.descendants()], (this.cpus = cpus));
  }

  /** Returns its descendants. At the memory limit they are all killed. */
  sample(ofCpu: 'threads' | 'processes' | 'nothing' = 'threads'): number[] {
    if (!this.tree || !hasProc || this.hasExited) return [];
    const descendants = this.tree.descendants();
    const pids = [this.tree.leader, ...descendants];
    if (this.measuresMemory) this.memory.sample(pids);
    if (ofCpu !== 'nothing') this.cpu.sample(pids, ofCpu === 'threads');
    if (this.isOverMemory) this.tree.kill();
    return descendants;
  }

  /** Samples until `unwatch`. */
  watch(): void {
    const start = performance.now();
    const least = this.measuresMemory ? SAMPLE_MS.least : SAMPLE_MS.leastForCpu;
    const most = this.allowance.memoryLimit ? SAMPLE_MS.mostUnderLimit : SAMPLE_MS.most;
    const tick = (): void => {
      const age = performance.now() - start;
      this.sample(age < SAMPLE_MS.leastForCpu ? 'nothing' : 'threads');
      this.timer = setTimeout(tick, Math.min(most, Math.max(least, age / 5)));
    };
    this.unwatch();
    this.timer = setTimeout(tick, least);
  }

  unwatch(): void {
    clearTimeout(this.timer);
  }
}
