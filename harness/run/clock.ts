// Tells an honest wall time from one that a busy or sleeping machine inflated.
import { readFileSync } from 'node:fs';
import type { Disturbance } from '../store/record.js';

/** A pause this long between two looks at the clock is no mere scheduling delay. */
const SUSPENSION_SECONDS = 1;
/** Short runs are never flagged for less: Linux counts CPU time in steps of up to 4 ms. */
const LOST_SECONDS = 0.05;
const LOST_SHARE = 0.1;

/** The CPU seconds of the calling thread, where the platform gives them. */
export function threadCpuSeconds(): number | undefined {
  const usage = (process as { threadCpuUsage?: () => NodeJS.CpuUsage }).threadCpuUsage?.();
  if (usage) return (usage.user + usage.system) / 1e6;
  try {
    const [running, , slices] = readFileSync('/proc/thread-self/schedstat', 'latin1').split(' ').map(Number);
    // A kernel that keeps no such statistics reports zeros.
    return slices > 0 ? running / 1e9 : undefined;
  } catch {
    return undefined;
  }
}

/** `held` is how long it waited for a core, where that is known: a program that sleeps is not starved. */
export function judgeTimes(
  wall: number,
  cpu: number | undefined,
  longestPause: number,
  held = Infinity,
): Disturbance | undefined {
  const lost = wall - (cpu ?? 0);
  if (longestPause > SUSPENSION_SECONDS && lost > SUSPENSION_SECONDS) return 'suspended';
  return cpu !== undefined && Math.min(lost, held) > Math.max(LOST_SECONDS, LOST_SHARE * wall) ? 'starved' : undefined;
}

/** Uses the calendar clock, which, unlike the monotonic one, goes on while the machine sleeps. */
export class Stopwatch {
  private readonly start = Date.now();
  private readonly cpuStart: number | undefined;
  private last = this.start;
  private longestPause = 0;

  constructor(private readonly cpuClock: () => number | undefined = threadCpuSeconds) {
    this.cpuStart = cpuClock();
  }

  pulse(): void {
    const now = Date.now();
    this.longestPause = Math.max(this.longestPause, now - this.last);
    this.last = now;
  }

  stop(held?: number): { cpuSeconds?: number; disturbed?: Disturbance } {
    this.pulse();
    const cpuEnd = this.cpuClock();
    const cpuSeconds =
      cpuEnd === undefined || this.cpuStart === undefined ? undefined : Number((cpuEnd - this.cpuStart).toFixed(6));
    return {
      cpuSeconds,
      disturbed: judgeTimes((this.last - this.start) / 1000, cpuSeconds, this.longestPause / 1000, held),
    };
  }
}
