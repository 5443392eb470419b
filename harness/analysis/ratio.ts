// The time ratio of two configurations: a Hodges–Lehmann estimate (1963) of the shift in log time, stratified by
// instance and CPU model, with Gehan's scores (1965) for right-censored runs. The estimate is the shift at which the scores sum to 0,
// and the confidence interval holds the shifts that the test does not reject. We depart from both in the test: it
// flips the signs of the instances' scores, so the instance is the sampling unit, and not the run.
import { sum } from 'simple-statistics';
import type { Budget } from '../experiment/recipe.js';
import { signFlipTest, turningPoint, type Interval } from './inference.js';

/** Per instance, per stratum, for each of the two configurations: the times or work to the goal, or ±Infinity. */
export type Times = readonly (readonly (readonly (readonly number[])[])[])[];

/** An end that the runs do not bound is 0 or Infinity. */
export interface Ratio extends Interval {
  /** Undefined where one of the configurations solves too little. */
  readonly estimate?: number;
}

/** Whether the runs say anything about the ratio. */
export const isKnown = ({ estimate, low, high }: Ratio): boolean =>
  estimate !== undefined || low > 0 || high < Infinity;

export const isSlower = ({ estimate = 1 }: Ratio): boolean => estimate > 1;

/** The pairs of one of the first `count` xs and one of the ys in which x + shift < y. Both are sorted. */
export function pairsBelow(xs: Float64Array, count: number, ys: Float64Array, shift = 0): number {
  let pairs = 0;
  for (let i = 0, notAbove = 0; i < count; i++) {
    while (notAbove < ys.length && ys[notAbove] <= xs[i] + shift) notAbove++;
    pairs += ys.length - notAbove;
  }
  return pairs;
}

/** The least time that counts, so that its logarithm is finite. */
export const timeFloor = ({ unit, limit }: Budget): number => Math.min(limit, unit === 'work' ? 1 : 1e-6);

/**
 * Gives Gehan's score per instance, from -1 (always slower) to 1, after `shift` is subtracted from the log times of
 * the first configuration. A censored run counts only against the runs that it is known to be slower than.
 */
function gehanScorer(times: Times, budget: Budget): (shift: number) => number[] {
  const floor = timeFloor(budget);
  const logOf = (time: number): number => (time < 0 ? time : Math.log(Math.min(budget.limit, Math.max(floor, time))));
  const prepare = (own: readonly number[]): { logs: Float64Array; solved: number } => ({
    logs: new Float64Array(own.map(logOf)).sort(),
    solved: own.filter((time) => time < Infinity).length,
  });
  const instances = times.map((strata) => strata.map((stratum) => stratum.map(prepare)));
  return (shift) =>
    instances.map((strata) => {
      let [lead, pairs] = [0, 0];
      for (const [a, b] of strata) {
        lead += pairsBelow(a.logs, a.solved, b.logs, -shift) - pairsBelow(b.logs, b.solved, a.logs, shift);
        pairs += a.logs.length * b.logs.length;
      }
      return lead / Math.max(1, pairs);
    });
}

export function timeScores(times: Times, budget: Budget): number[] {
  return gehanScorer(times, budget)(0);
}

export function timeRatio(times: Times, budget: Budget, alpha: number): Ratio {
  const scoresAt = gehanScorer(times, budget);
  const reach = Math.log(budget.limit / timeFloor(budget)) + 1;
  /** The logarithm of the factor nearest to the middle at which a configuration is ahead: the first for side 1, else the second. */
  const edge = (side: number, significantly: boolean): number => {
    const ahead = (distance: number): boolean => {
      const scores = scoresAt(side * distance);
      return side * sum(scores) > 1e-9 && (!significantly || signFlipTest(scores) <= alpha);
    };
    return side * (ahead(reach) ? turningPoint(ahead, -reach, reach, 2e-5) : Infinity);
  };
  const factor = (log: number): number => Number(Math.exp(log).toPrecision(4));
  const middle = (edge(-1, false) + edge(1, false)) / 2;
  return {
    estimate: Number.isFinite(middle) ? factor(middle) : undefined,
    low: factor(edge(-1, true)),
    high: factor(edge(1, true)),
  };
}
