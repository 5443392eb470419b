// Corrects a pair of timed runs for drift in the machine's speed between two sweeps. Each time is normalised by a
// calibration loop that ran just before it, and by the share of the run that was spent waiting for a core. A censored
// time cannot be scaled, so there the faster machine's run is truncated instead. Doubt counts towards a tie.
import { isSolved, type Observation } from '../../analysis/sample.js';
import { recordAt } from '../../store/journal.js';
import type { Run } from '../../store/run-table.js';

/** What is measured of a machine leaves out its caches and memory, so a factor of this size may remain. */
export const DRIFT_ALLOWANCE = 1.2;

/** A smaller change in the machine's speed is not worth a word. */
export const isNoticeable = (speed: number): boolean => Math.max(speed, 1 / speed) >= 1.1;

/** The share of its time for which a run was not kept from running. */
function runningShare({ disturbed, cpuSeconds, seconds, waited = 0 }: Run): number {
  return Math.max(0.01, disturbed && cpuSeconds && seconds ? Math.min(1, cpuSeconds / seconds) : 1 - waited);
}

/** How many times as fast the machine was for the first run as for the second. */
export function relativeSpeed(first: Run, second: Run): number {
  return runningShare(first) / runningShare(second);
}

/**
 * Once a run waits for over half its time, the thread that compiles its code falls behind too. For each further share
 * that it waits, it may lose this many seconds of its own.
 */
const COMPILER_SECONDS = 0.08;

/** The further factor by which waiting may have slowed a run that took so many seconds. */
function jitSlowdown({ run }: Observation, seconds: number): number {
  const share = runningShare(run as Run);
  const lost = COMPILER_SECONDS * Math.max(0, 0.5 - share);
  return 1 / Math.max(0.01, 1 - lost / (share * Math.max(seconds, 1e-6)));
}

/** Infinity before the run's first sequence. */
function costAfter(seconds: number, { run, cost = Infinity }: Observation): number {
  if ((run?.secondsToBest ?? 0) <= seconds) return cost;
  return recordAt(run as Run).trace.findLast(([at]) => at <= seconds)?.[2] ?? Infinity;
}

/**
 * A conservative exchange rate: the seconds of `ahead` that do no more work than one of `behind`, in its first
 * `seconds`.
 */
function conservativeRate(ahead: Observation, behind: Observation, seconds: number): number {
  return 1 / relativeSpeed(ahead.run as Run, behind.run as Run) / DRIFT_ALLOWANCE / jitSlowdown(behind, seconds);
}

/**
 * `behind` ran into its limit. The other's lead counts only if it would have had it on the same machine, with time to
 * spare.
 */
function withRobustLead(ahead: Observation, behind: Observation, limit: number): Observation {
  const seconds = limit * Math.min(1, conservativeRate(ahead, behind, limit));
  if (ahead.time <= seconds) return { ...ahead, time: ahead.time * relativeSpeed(ahead.run as Run, behind.run as Run) };
  const cost = costAfter(seconds, ahead);
  const leads = behind.hasSequence
    ? cost < (behind.cost ?? -Infinity)
    : (ahead.run?.secondsToBest ?? Infinity) <= seconds || cost < Infinity;
  return leads ? { ...ahead, time: Infinity } : behind;
}

/** Of two unsolved runs, the one on the slower machine may have led while it lasted. Gives the costs at that point. */
function costsAtEqualWork(
  slower: Observation,
  other: Observation,
  limit: number,
): [Observation, Observation] | undefined {
  const seconds = limit / conservativeRate(slower, other, limit * relativeSpeed(slower.run as Run, other.run as Run));
  const cost = seconds < limit && slower.cost !== undefined ? costAfter(seconds, other) : Infinity;
  return cost < Infinity && cost > (slower.cost as number) ? [slower, { ...other, cost }] : undefined;
}

function leads(own: Observation, other: Observation): boolean {
  if (isSolved(other) || !own.hasSequence) return false;
  return isSolved(own) || !other.hasSequence || (own.cost ?? Infinity) < (other.cost ?? -Infinity);
}

/** Two runs with one instance and seed, as they would have gone on an equally fast machine. */
export function withoutDrift(own: Observation, other: Observation, limit: number): [Observation, Observation] {
  if (own.failed || other.failed) return [own, other];
  if (leads(other, own)) return withoutDrift(other, own, limit).reverse() as [Observation, Observation];
  if (leads(own, other)) {
    const overtaken = isSolved(own) ? undefined : costsAtEqualWork(other, own, limit);
    return overtaken ? [overtaken[1], overtaken[0]] : [withRobustLead(own, other, limit), other];
  }
  const speed = relativeSpeed(own.run as Run, other.run as Run);
  const [a, b] = [own.time * Math.min(1, speed), other.time / Math.max(1, speed)];
  // That slowdown may take a run up to a tie, and no further.
  return [
    { ...own, time: Math.min(a, Math.max(b, a / jitSlowdown(own, own.time))) },
    { ...other, time: Math.min(b, Math.max(a, b / jitSlowdown(other, other.time))) },
  ];
}
