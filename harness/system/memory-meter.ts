// The peak memory of some processes, on Linux. BenchExec takes it from a control group, which needs root or a
// delegation. This samples /proc, and so can miss what a process allocates in its last few milliseconds.
import { sum } from 'simple-statistics';
import { readSystemFile, threadsOf } from './processes.js';

/** Dividing shared pages among their users is slow, so it is done only after growth, or else this seldom. */
const SHARES_MS = 1000;
const GROWTH = 1.02;

const bytesOf = (field: string, text: string): number =>
  1024 * Number(new RegExp(`^${field}:\\s+(\\d+) kB`, 'm').exec(text)?.[1] ?? 0);

/** A process whose main thread has ended shows its memory only through the other threads. */
function statusOf(pid: number): { folder: string; status: string } {
  const at = (folder: string): { folder: string; status: string } => ({
    folder,
    status: readSystemFile(`${folder}/status`),
  });
  const main = at(`/proc/${pid}`);
  return main.status.includes('VmRSS') ? main : at(threadsOf(pid).at(-1) ?? main.folder);
}

export class MemoryMeter {
  /** Resident bytes, with shared pages counted once. Undefined until a sample has met a process alive. */
  peak?: number;
  private shares = { at: -Infinity, resident: 0 };

  sample(pids: readonly number[]): void {
    const all = new Map(pids.map((pid) => [pid, statusOf(pid)]));
    // Until it calls exec, the child of a vfork shows its parent's memory as its own.
    const own = [...all.values()].filter(({ status }) => {
      const parent = all.get(Number(/^PPid:\s+(\d+)/m.exec(status)?.[1]))?.status ?? '';
      return ['VmSize', 'VmRSS'].some((field) => bytesOf(field, status) !== bytesOf(field, parent));
    });
    // The kernel keeps each process's own peak, also between samples.
    let peak = Math.max(this.peak ?? 0, ...own.map(({ status }) => bytesOf('VmHWM', status)));
    const resident = sum(own.map(({ status }) => bytesOf('VmRSS', status)));
    const now = performance.now();
    if (resident > peak && (resident > GROWTH * this.shares.resident || now - this.shares.at > SHARES_MS)) {
      this.shares = { at: now, resident };
      const proportional = own.map(
        ({ folder, status }) => bytesOf('Pss', readSystemFile(`${folder}/smaps_rollup`)) || bytesOf('VmRSS', status),
      );
      peak = Math.max(peak, sum(proportional));
    }
    this.peak = peak || undefined;
  }
}
