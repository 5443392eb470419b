// What a process tree got of the CPU, on Linux. It is sampled from /proc, since Node has no wait4(2).
import { sum } from 'simple-statistics';
import { processState, readSystemFile, schedulerTimes, threadsOf, TICK_SECONDS } from './processes.js';
import type { ProcessState, SchedulerTimes } from './processes.js';

/** In seconds, as far as the system tells. */
export interface Usage {
  /** Of all threads and children. */
  readonly cpu?: number;
  /** Ready to run, while something else had its core. */
  readonly waited?: number;
  /** Stopped by a signal. */
  readonly stopped?: number;
}

/** Threads that outnumber their cores also wait for each other, which is their own time. */
export function waitedForOthers({ running, waiting }: SchedulerTimes, cpu: number, cores: number): number {
  return Math.max(0, waiting - Math.max(0, cpu / cores - running));
}

export class CpuMeter {
  isStopped = false;
  private members: ProcessState[] = [];
  /** Of members that ended as orphans, and so count for no parent. */
  private orphaned = 0;
  private cpu = { total: 0, ofChildren: 0 };
  private start = this.cpu;
  private stopped = 0;
  private sampledAt = performance.now();
  /** Per thread, its times when the measurement began and at the last sample. */
  private threads?: Map<string, { first?: SchedulerTimes; last: SchedulerTimes }> = new Map();

  constructor(private readonly leader: number) {}

  /** For a process that makes one run after another. The times of its threads count from the next sample. */
  restart(): void {
    [this.start, this.stopped, this.threads, this.sampledAt] = [this.cpu, 0, undefined, performance.now()];
  }

  sample(pids: readonly number[], withThreads: boolean): void {
    const used = ({ cpuSeconds, childSeconds }: ProcessState): number => cpuSeconds + childSeconds;
    const members = pids.flatMap((pid) => processState(pid) ?? []);
    const leader = members.find(({ pid }) => pid === this.leader);
    if (!leader) return;
    const [before, now] = [this.members, members].map((list) => new Set(list.map(({ pid }) => pid)));
    this.orphaned += sum(this.members.filter(({ pid, parent }) => !now.has(pid) && !before.has(parent)).map(used));
    this.members = members;
    const total = Math.max(this.cpu.total, this.orphaned + sum(members.map(used)));
    this.cpu = { total, ofChildren: Math.max(this.cpu.ofChildren, total - leader.cpuSeconds) };
    this.isStopped = members.some(({ stopped }) => stopped);
    if (this.isStopped) this.stopped += (performance.now() - this.sampledAt) / 1000;
    this.sampledAt = performance.now();
    if (!withThreads) return;

    const isFirst = !this.threads;
    if (isFirst) this.start = { ...this.start, total };
    this.threads ??= new Map();
    for (const thread of pids.flatMap(threadsOf)) {
      const last = schedulerTimes(readSystemFile(`${thread}/schedstat`));
      if (last) this.threads.set(thread, { first: isFirst ? last : this.threads.get(thread)?.first, last });
    }
  }

  /** Whether a sample has begun to measure the threads. */
  get hasThreads(): boolean {
    return this.threads !== undefined;
  }

  /** Without the leader's own threads. */
  get childSeconds(): number {
    return this.cpu.ofChildren - this.start.ofChildren;
  }

  usage(cores: number): Required<Usage> {
    const threads = [...(this.threads?.values() ?? [])].map(({ first, last }) => ({
      running: last.running - (first?.running ?? 0),
      waiting: last.waiting - (first?.waiting ?? 0),
    }));
    const cpu = this.cpu.total - this.start.total;
    // The time of children that have ended is rounded down to a tick, in user and in kernel mode.
    const most = Math.max(cpu, sum(threads.map(({ running }) => running))) + 2 * TICK_SECONDS;
    const waited = Math.max(0, ...threads.map((times) => waitedForOthers(times, most, cores)));
    return { cpu, waited, stopped: this.stopped };
  }
}
