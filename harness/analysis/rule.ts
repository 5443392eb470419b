// The decision rule behind every verdict: in sweeps, compare, tune and the claims of Perron and Shaw. It is a
// gatekeeping procedure. Only if the overall sign-flip test (comparison.ts) rejects after Holm's correction are the
// aspects tested: errors, runs solved, cost and time. Their order of priority is our own.
//
// Two things need no gatekeeper. Configurations are equivalent if every aspect's confidence interval lies within its
// margin. And a difference is `certain` where no sampling is involved, as when a revision loses an instance for good.
//
// Under a work limit the clock comes last. It can make a decided verdict mixed, but decides none, so that a pool stops
// after the same runs on every machine.
import { mean } from 'simple-statistics';
import type { Comparison } from './comparison.js';
import type { Difference } from './differences.js';
import { ALPHA, normalQuantile } from './inference.js';
import { isSlower } from './ratio.js';

export type Outcome = 'better' | 'worse' | 'mixed' | 'equivalent' | 'unclear';

export type Reason =
  | 'unlike units'
  | 'errors'
  | 'different CPUs'
  | 'disturbed runs'
  | 'time disagrees'
  | 'too few instances'
  | 'too few runs solve'
  | 'interval too wide'
  | 'may be chance'
  | 'may be mixed'
  // Between folders: within what a change in the machine's speed can explain.
  | 'may be drift';

export interface Verdict extends Partial<Comparison> {
  readonly outcome: Outcome;
  /** Corrected for the configurations of the table. */
  readonly pHolm?: number;
  /** The significant differences, by priority. */
  readonly shown?: readonly Difference[];
  /** A difference of higher priority that is not significant, but points the other way and may be beyond its margin. */
  readonly doubt?: Difference;
  /** The outcome before the clock made it mixed. */
  readonly inWork?: Outcome;
  /** Why it is unclear, or mixed by the clock. */
  readonly reason?: Reason;
  /** A sample size estimate: the further instances that give 80% power, if the estimated effect is the true one. */
  readonly moreInstances?: number;
}

/** The normal quantile for a power of 80%. */
const Z_POWER = 0.84;

/** Whether the difference may be beyond its margin on the side of its estimate. */
export function mayMatter({ direction, mayGain, mayLose }: Difference): boolean {
  return (direction > 0 && mayGain) || (direction < 0 && mayLose);
}

/** The least sample size at which a test can reject: with n sampling units, the least p-value is 2/2^n. */
const leastSampleSize = (familySize: number): number => Math.ceil(Math.log2((2 * familySize) / ALPHA));

function moreInstancesFor(
  { instances, scores, ratio }: Comparison,
  margin: number,
  familySize: number,
): number | undefined {
  const sampleSize = scores.length;
  const z = normalQuantile(ALPHA / familySize) + Z_POWER;
  const nForDifference = (z ** 2 * mean(scores.map((score) => score ** 2))) / mean([...scores]) ** 2;
  const halfWidth = Math.log(ratio.high / ratio.low) / 2;
  const room = Math.log(margin) - Math.abs(Math.log(ratio.estimate ?? Infinity));
  const nForEquivalence =
    room > 0 ? sampleSize * ((halfWidth / room) * (1 + Z_POWER / normalQuantile(ALPHA))) ** 2 : Infinity;
  const estimated = Math.min(nForDifference || Infinity, nForEquivalence);
  const needed = Math.max(leastSampleSize(familySize), estimated < Infinity ? estimated : 0);
  return needed > sampleSize
    ? Number(Math.ceil(((needed - sampleSize) * instances) / sampleSize).toPrecision(2))
    : undefined;
}

function reasonFor(
  { errors, disturbed, otherCpu, scores, ratio, differences, byCost }: Comparison,
  shown: number,
  familySize: number,
): Reason {
  if (errors) return 'errors';
  if (otherCpu > disturbed) return 'different CPUs';
  if (disturbed > 0) return 'disturbed runs';
  if (scores.length < leastSampleSize(familySize)) return 'too few instances';
  if (differences.some(({ withinDrift }) => withinDrift)) return 'may be drift';
  if (shown === 0 && differences.some((one) => one.significant && mayMatter(one))) return 'may be chance';
  return byCost || (ratio.low > 0 && ratio.high < Infinity) ? 'interval too wide' : 'too few runs solve';
}

function verdictOnAspects(comparison: Comparison, pHolm: number, margin: number, familySize: number): Verdict {
  const { differences, byCost, scores } = comparison;
  const shown = differences.filter(({ certain, significant }) => certain || (significant && pHolm <= ALPHA));
  const figures = { ...comparison, pHolm, shown };
  // A few tied costs show no equivalence. The time ratio has no interval on so few either.
  const enough = !byCost || scores.length >= leastSampleSize(1);
  if (enough && differences.every(({ mayGain, mayLose }) => !mayGain && !mayLose)) {
    return { ...figures, outcome: 'equivalent' };
  }

  // A difference that lies wholly within its margin cannot decide by itself.
  const deciding = shown.find(mayMatter);
  if (!deciding) {
    const reason = reasonFor(comparison, shown.length, familySize);
    const more = ['errors', 'different CPUs', 'disturbed runs', 'may be drift'].includes(reason)
      ? undefined
      : moreInstancesFor(comparison, margin, familySize);
    return { ...figures, outcome: 'unclear', reason, moreInstances: more };
  }
  const opposes = ({ direction }: Difference): boolean => direction === -deciding.direction;
  if (shown.some((one) => opposes(one) || one.bothWays)) return { ...figures, outcome: 'mixed' };
  const doubt = differences.slice(0, differences.indexOf(deciding)).find((one) => opposes(one) && mayMatter(one));
  if (doubt) return { ...figures, outcome: 'unclear', reason: 'may be mixed', doubt };
  return { ...figures, outcome: deciding.direction > 0 ? 'better' : 'worse' };
}

/** `pHolm` is the comparison's p-value, corrected for the `familySize` comparisons that are made together. */
export function verdictOf(comparison: Comparison, pHolm: number, margin: number, familySize: number): Verdict {
  const verdict = verdictOnAspects(comparison, pHolm, margin, familySize);
  const { outcome, clock } = verdict;
  const disagrees = clock && (outcome === 'equivalent' || outcome === (isSlower(clock) ? 'better' : 'worse'));
  return disagrees ? { ...verdict, outcome: 'mixed', inWork: outcome, reason: 'time disagrees' } : verdict;
}

/** The outcome as the other configuration sees it. */
export function mirrored(outcome: Outcome): Outcome {
  return outcome === 'better' ? 'worse' : outcome === 'worse' ? 'better' : outcome;
}
