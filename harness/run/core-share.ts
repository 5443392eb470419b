// Shares the machine's cores among the runs under way, and pins a solver's process to those of its run. Node cannot set
// an affinity, so that takes util-linux's taskset.
import { spawnSync } from 'node:child_process';
import { cpus as cpuTimes } from 'node:os';
import { setTimeout as sleep } from 'node:timers/promises';
import which from 'which';
import type { RunResult } from '../store/record.js';
import { physicalCores, usableCores } from '../system/cores.js';
import { processState } from '../system/processes.js';

let taskset: string | null | undefined;

/** Null where it is missing, or a sandbox forbids it. */
function findTaskset([cpu]: readonly number[]): string | null {
  const path = cpu === undefined ? null : which.sync('taskset', { nothrow: true });
  return path && spawnSync(path, ['-c', String(cpu), path, '-V'], { stdio: 'ignore' }).status === 0 ? path : null;
}

/** The command, so that it starts on these CPUs alone. */
export function pinned(command: readonly string[], cpus: readonly number[]): string[] {
  return taskset && cpus.length > 0 ? [taskset, '-c', cpus.join(), ...command] : [...command];
}

export function repin(pids: readonly number[], cpus: readonly number[]): void {
  for (const pid of pids) {
    spawnSync(taskset as string, ['-a', '-p', '-c', cpus.join(), String(pid)], { stdio: 'ignore' });
  }
}

/** A CPU has room if it was idle for most of a look. The wait for one is bounded, also by a multiple of the runs lost. */
const ROOM = { lookMs: 60, idleShare: 0.7, mostMs: 15_000, perLostMs: 10 };
/** Starved runs are counted by an exponential moving average. Below the threshold they are chance, and not a load. */
const PRESSURE = { weight: 0.1, threshold: 0.05 };

async function idleCpus(signal: AbortSignal): Promise<number[]> {
  const before = cpuTimes();
  await sleep(ROOM.lookMs, undefined, { signal }).catch(() => {});
  const isIdle = cpuTimes().map(
    ({ times }, cpu) => times.idle - before[cpu].times.idle >= ROOM.idleShare * ROOM.lookMs,
  );
  const allowed = physicalCores();
  return (allowed.length > 0 ? allowed : [...isIdle.keys()]).filter((cpu) => isIdle[cpu]);
}

export class CoreShare {
  private readonly capacity: number;
  /** The CPUs to which no run is pinned, the most promising first. */
  private readonly free: number[];
  private readonly waiting: { readonly cores: number; readonly start: () => void }[] = [];
  private used = 0;
  private pressure = 0;
  private patienceMs = 0;
  private looking = Promise.resolve();

  /** With more threads than cores, the user has chosen to share them, and nothing is pinned. */
  constructor(threads: number) {
    this.capacity = Math.max(threads, usableCores(true));
    const cpus = threads <= usableCores(true) ? physicalCores() : [];
    // The scheduler has put this process on a CPU that had room, which keeps two sweeps on one machine apart.
    const first = Math.max(0, cpus.indexOf(processState(process.pid)?.cpu ?? 0));
    this.free = [...cpus.slice(first), ...cpus.slice(0, first)];
  }

  /** Calls `run`, which never rejects, once so many cores are free. With `pin` it gets their CPUs, where the system allows pinning. */
  async use<Result extends Partial<RunResult> | { halt: string }>(
    cores: number,
    pin: boolean,
    run: (cpus: number[]) => Promise<Result>,
  ): Promise<Result> {
    await new Promise<void>((start) => {
      this.waiting.push({ cores, start });
      this.admit();
    });
    if (pin && taskset === undefined && this.free.length > 0) taskset = findTaskset(this.free);
    const cpus = pin && taskset && this.free.length >= cores ? this.free.splice(0, cores) : [];
    const result = await run(cpus);
    const { disturbed, seconds = 0 } = result as Partial<RunResult>;
    const isStarved = disturbed === 'starved';
    // A run that had to wait for its CPU has met something else there, so the next one tries another.
    this.free.splice(isStarved ? this.free.length : 0, 0, ...cpus);
    this.pressure += PRESSURE.weight * (Number(isStarved) - this.pressure);
    if (isStarved) this.patienceMs += ROOM.perLostMs * 1000 * seconds;
    else if (this.pressure < PRESSURE.threshold) this.patienceMs = 0;
    this.used -= cores;
    this.admit();
    return result;
  }

  /** A repeat that meets the same load again is wasted, so it waits for an idle CPU. Two never take the same one. */
  awaitRoom(signal: AbortSignal): Promise<void> {
    return (this.looking = this.looking.then(async () => {
      for (let waited = 0; this.pressure > PRESSURE.threshold && this.patienceMs > 0 && !signal.aborted;) {
        const idle = await idleCpus(signal);
        this.free.sort((a, b) => Number(idle.includes(b)) - Number(idle.includes(a)));
        if (idle.length > 0) return;
        // A load that does not end is not waited for again.
        this.patienceMs = (waited += ROOM.lookMs) < ROOM.mostMs ? this.patienceMs - ROOM.lookMs : -Infinity;
      }
    }));
  }

  /** In the order of arrival, or a run with many cores would wait for ever. */
  private admit(): void {
    while (this.waiting.length > 0 && (this.used === 0 || this.used + this.waiting[0].cores <= this.capacity)) {
      const [{ cores, start }] = this.waiting.splice(0, 1);
      this.used += cores;
      start();
    }
  }
}
