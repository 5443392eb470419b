// Two sweeps are made at different times, and a machine is not always equally fast. This takes that out of a pair of
// timed runs.
import { recordAt } from '../store/journal.js';
import type { Run } from '../store/run-table.js';
import { isSolved, type Observation } from './sample.js';

/** What is measured of a machine leaves out its caches and memory, so a factor of this size may remain. */
export const DRIFT_ALLOWANCE = 1.2;

/** The share of its time for which a run was not kept from running. */
function runningShare({ disturbed, cpuSeconds, seconds, waited = 0 }: Run): number {
  return Math.max(0.01, disturbed && cpuSeconds && seconds ? Math.min(1, cpuSeconds / seconds) : 1 - waited);
}

/** How many times as fast the machine was for the first run as for the second. */
export function relativeSpeed(first: Run, second: Run): number {
  const pace = first.paceSeconds && second.paceSeconds ? second.paceSeconds / first.paceSeconds : 1;
  return (pace * runningShare(first)) / runningShare(second);
}

/** Whether a run was ahead of another's last line already after so many of its own seconds. */
function wasAheadBy(seconds: number, { run, time }: Observation, behind: Observation): boolean {
  if (Math.min(time, run?.secondsToBest ?? Infinity) <= seconds) return true;
  const point = recordAt(run as Run).trace.findLast(([at]) => at <= seconds);
  return point !== undefined && (!behind.hasLine || point[2] < (behind.cost ?? -Infinity));
}

/** `behind` ran into its limit. The other's lead counts only if it would have had it on the same machine, with time to spare. */
function withSureLead(ahead: Observation, behind: Observation, limit: number): Observation {
  const speed = relativeSpeed(ahead.run as Run, behind.run as Run);
  const seconds = Math.min(limit, limit / speed / DRIFT_ALLOWANCE);
  if (!wasAheadBy(seconds, ahead, behind)) return behind;
  return { ...ahead, time: ahead.time <= seconds ? ahead.time * speed : Infinity };
}

function leads(own: Observation, other: Observation): boolean {
  if (isSolved(other) || !own.hasLine) return false;
  return isSolved(own) || !other.hasLine || (own.cost ?? Infinity) < (other.cost ?? -Infinity);
}

/** Two runs with one instance and seed, as they would have gone on an equally fast machine. */
export function withoutDrift(own: Observation, other: Observation, limit: number): [Observation, Observation] {
  if (own.failed || other.failed) return [own, other];
  if (leads(own, other)) return [withSureLead(own, other, limit), other];
  if (leads(other, own)) return [own, withSureLead(other, own, limit)];
  const speed = relativeSpeed(own.run as Run, other.run as Run);
  return [
    { ...own, time: own.time * Math.min(1, speed) },
    { ...other, time: other.time / Math.max(1, speed) },
  ];
}
