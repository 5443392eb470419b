// One row against another. The instance is the unit: its seeds make one score, so they never count as more evidence.
import { mean, sum } from 'simple-statistics';
import type { Budget, Recipe } from '../experiment/experiment.js';
import { meanInterval, signFlipTest, type Interval } from './inference.js';
import { pairsBelow, timeRatio, type Ratio, type Times } from './ratio.js';

export interface Observation {
  /** The time or work to the goal; Infinity where the run did not get there. */
  readonly cost: number;
  /** What its best line costs, under the objective by which the table compares. */
  readonly value: number | undefined;
  readonly failed: boolean;
}

/** A row's runs: per instance, per seed. */
export type Sample = readonly (readonly Observation[])[];

export interface Comparison {
  readonly instances: number;
  readonly seeds: number;
  /** Per instance, from -1 (always behind) to 1 (always ahead). */
  readonly scores: readonly number[];
  /** Their mean. Errors of the other row would flatter it, and the ratio's estimate, so then there is neither. */
  readonly effect?: number;
  readonly p: number;
  /** The row's time over the other's. */
  readonly ratio: Ratio;
  /** The row's mean value minus the other's, where every run has a line. */
  readonly values?: { readonly difference: number; readonly interval?: Interval };
  readonly errors: boolean;
}

/** Orders runs: the solved ones by their cost, then the others by their values. */
export function standing({ cost, value }: Pick<Observation, 'cost' | 'value'>, limit: number): number {
  return cost < Infinity ? cost : limit + 1 + (value ?? Infinity);
}

/** Over all pairs of runs, the share in which `own` is lower minus the share in which it is higher (Cliff's delta). */
export function dominance(own: ArrayLike<number>, other: ArrayLike<number>): number {
  const [a, b] = [new Float64Array(own).sort(), new Float64Array(other).sort()];
  return (pairsBelow(a, a.length, b) - pairsBelow(b, b.length, a)) / (a.length * b.length);
}

export const hasErrors = (sample: Sample): boolean => sample.some((runs) => runs.some(({ failed }) => failed));

/** As if every error had been solved at once. */
function atBest(sample: Sample): Sample {
  return sample.map((runs) => runs.map((run) => (run.failed ? { ...run, cost: 0 } : run)));
}

function valueDifference(own: Sample, other: Sample, alpha: number): Comparison['values'] {
  const meanValue = (runs: readonly Observation[]): number => mean(runs.map(({ value }) => value ?? NaN));
  const differences = own.map((runs, i) => meanValue(runs) - meanValue(other[i]));
  if (differences.some(Number.isNaN)) return undefined;
  return { difference: mean(differences), interval: meanInterval(differences, alpha) };
}

/** Nobody knows how a failed run would have ended, so the test and the interval hold for the best and the worst case. */
export function compareSamples(own: Sample, other: Sample, budget: Budget, alpha: number): Comparison {
  const measure = (a: Sample, b: Sample): { scores: number[]; p: number; ratio: Ratio } => {
    const standings = (runs: readonly Observation[]): number[] => runs.map((run) => standing(run, budget.limit));
    const costs = (sample: Sample): Times => sample.map((runs) => runs.map(({ cost }) => cost));
    const scores = a.map((runs, i) => dominance(standings(runs), standings(b[i])));
    return { scores, p: signFlipTest(scores), ratio: timeRatio(costs(a), costs(b), budget, alpha) };
  };
  const errors = hasErrors(own) || hasErrors(other);
  const worst = measure(own, errors ? atBest(other) : other);
  const best = errors ? measure(atBest(own), other) : worst;
  const flattered = errors && hasErrors(other);
  return {
    instances: own.length,
    seeds: own[0].length,
    scores: worst.scores,
    effect: flattered ? undefined : mean(worst.scores),
    p: sum(worst.scores) * sum(best.scores) > 0 ? Math.max(worst.p, best.p) : 1,
    ratio: { estimate: flattered ? undefined : worst.ratio.estimate, low: best.ratio.low, high: worst.ratio.high },
    values: valueDifference(own, other, alpha),
    errors,
  };
}

export const isAhead = ({ scores }: Comparison): boolean => sum([...scores]) > 0;

/** A step of one solver may take a thousand times as long as a step of another. */
export function unlikeUnits(a: Recipe, b: Recipe): boolean {
  return a.budget.unit === 'work' && a.solver !== b.solver;
}
