// One row against another. The instance is the unit: its seeds make one score, so they never count as more evidence.
import { mean } from 'simple-statistics';
import type { Budget } from '../experiment.js';
import { ALPHA, holm, signFlipTest } from './inference.js';
import type { RowRuns } from './table-runs.js';

/** The costs of two rows on one instance, seed by seed; Infinity for a time-out. */
export interface Pairing {
  readonly own: readonly number[];
  readonly other: readonly number[];
}

export interface Comparison {
  readonly instances: number;
  /** From -1 (always slower) to 1 (always faster). */
  readonly effect: number;
  readonly p: number;
}

export interface Judged extends Comparison {
  readonly pHolm: number;
  readonly outcome: 'better' | 'worse' | 'unclear';
}

/** Uses the seeds that both rows have finished. */
export function pairRows(own: RowRuns, other: RowRuns): Pairing[] {
  const others = new Map(other.seeds.map(({ seed, costs }) => [seed, costs]));
  const common = own.seeds.filter(({ seed }) => others.has(seed));
  return (common.length > 0 ? own.distinct : []).map((i) => ({
    own: common.map(({ costs }) => costs[i]),
    other: common.map(({ seed }) => (others.get(seed) as readonly number[])[i]),
  }));
}

/**
 * Gehan's score, which is Cliff's delta with time-outs: over all pairs of runs, the share in which `own` is faster minus
 * the share in which it is slower. A time-out loses to any solved run and ties with another, so no penalty is invented.
 */
export function dominance({ own, other }: Pairing): number {
  const [mine, theirs] = [Float64Array.from(own).sort(), Float64Array.from(other).sort()];
  let [faster, notSlower, score] = [0, 0, 0];
  for (const cost of mine) {
    while (faster < theirs.length && theirs[faster] < cost) faster++;
    while (notSlower < theirs.length && theirs[notSlower] <= cost) notSlower++;
    score += theirs.length - notSlower - faster;
  }
  return score / (mine.length * theirs.length);
}

export function compareScores(scores: number[]): Comparison | undefined {
  return scores.length === 0 ? undefined : { instances: scores.length, effect: mean(scores), p: signFlipTest(scores) };
}

export function compareRows(own: RowRuns, other: RowRuns): Comparison | undefined {
  return compareScores(pairRows(own, other).map(dominance));
}

/** Applies Holm's correction to a family of comparisons. */
export function judge(family: readonly (Comparison | undefined)[]): (Judged | undefined)[] {
  const adjusted = holm(family.flatMap((comparison) => comparison?.p ?? []));
  let next = 0;
  return family.map((comparison) => {
    if (!comparison) return undefined;
    const pHolm = adjusted[next++];
    return { ...comparison, pHolm, outcome: pHolm > ALPHA ? 'unclear' : comparison.effect > 0 ? 'better' : 'worse' };
  });
}

/** A time-out counts as the limit, and anything under a millisecond, or one step of work, as that. */
export function geometricMeanCost(costs: readonly number[], { unit, limit }: Budget): number {
  const floor = unit === 'work' ? 1 : 0.001;
  return Math.exp(mean(costs.map((cost) => Math.log(Math.max(floor, Math.min(cost, limit))))));
}
