// The aspects in which two configurations can differ: errors, runs solved, cost and time. Each has a sign-flip test for
// a difference, and an equivalence test: whether its confidence interval lies within a margin.
import { mean, sum } from 'simple-statistics';
import type { Budget } from '../experiment/recipe.js';
import { meanInterval, signFlipInterval, signFlipTest, type Interval } from './inference.js';
import { timeFloor, timeRatio, timeScores, type Ratio } from './ratio.js';
import { dominance, hasErrors, isSolved, timesOf, withErrorsSolved, type Observation, type Sample } from './sample.js';

/** The equivalence margin for shares and costs. The paper's tables have twelve instances, so this is their resolution. */
export const COUNT_MARGIN = 1 / 12;

interface TestResult {
  /** The sign of the estimate: 1 where the configuration is ahead, -1 where it is behind, and else 0. */
  readonly direction: number;
  readonly p: number;
  readonly significant: boolean;
  /** Whether the confidence interval includes a gain beyond the margin, and a loss beyond it. */
  readonly mayGain: boolean;
  readonly mayLose: boolean;
  /** Whether it counts without any correction for multiple comparisons. */
  readonly certain?: boolean;
  /** Whether the configuration both gains and loses in this aspect. */
  readonly bothWays?: boolean;
  /** Whether it would be significant, but is small enough to come from a change in the machine's speed. */
  readonly withinDrift?: boolean;
}

/** How many runs of each configuration have some property. */
export interface Counts {
  readonly own: number;
  readonly other: number;
  readonly runs: number;
}

export interface CostDifference {
  /** Whether the figures are percentages of the higher of two costs. */
  readonly relative?: boolean;
  readonly difference: number;
  readonly interval?: Interval;
}

/** Of `units` instances or runs, those on which the configuration is ahead and behind. */
export interface Tally {
  readonly ahead: number;
  readonly behind: number;
  readonly units: number;
}

/** How two configurations differ in one aspect, with the figures that show it. */
export type Difference = TestResult &
  (
    | { readonly aspect: 'errors' | 'sequences'; readonly counts: Counts }
    | { readonly aspect: 'solved'; readonly counts: Counts; readonly instances: Tally }
    | { readonly aspect: 'cost'; readonly cost: CostDifference; readonly partial: boolean }
    | { readonly aspect: 'outliers' | 'ranks'; readonly tally: Tally }
    | { readonly aspect: 'time'; readonly ratio: Ratio; readonly tally: Tally; readonly partial: boolean }
  );

/** The settings of the tests in one comparison. */
export interface TestSettings {
  readonly budget: Budget;
  /** The significance level of each test, and 1 minus the confidence level of each interval. */
  readonly alpha: number;
  /** Times within this factor of each other are equivalent. */
  readonly margin: number;
  /** Whether costs are compared by rank and by relative gap. */
  readonly relative?: boolean;
  /** Whether the question is about the final costs, and not about the time to solve. */
  readonly asksForCosts?: boolean;
}

/** A run that ended in an error is missing data, so a finding must hold under worst-case and best-case imputation. */
export function inBothCases<T>(
  own: Sample,
  other: Sample,
  measure: (own: Sample, other: Sample) => T,
): [worst: T, best: T] {
  const worst = measure(own, withErrorsSolved(other));
  return [worst, hasErrors(own) || hasErrors(other) ? measure(withErrorsSolved(own), other) : worst];
}

export function testBothCases([worst, best]: readonly (readonly number[])[]): number {
  if (sum([...worst]) * sum([...best]) <= 0) return 1;
  return worst === best ? signFlipTest(worst) : Math.max(signFlipTest(worst), signFlipTest(best));
}

/** Means that cancel out leave a rounding error, which is no difference. */
export const orZero = (value: number): number => (Math.abs(value) < 5e-10 ? 0 : value);

const signOfSum = (gains: readonly number[]): number => Math.sign(orZero(sum([...gains])));

function tallyOf(gains: readonly number[]): Tally {
  const count = (side: number): number => gains.filter((gain) => side * gain > 0).length;
  return { ahead: count(1), behind: count(-1), units: gains.length };
}

type Property = (run: Observation) => boolean;

const countIn = (runs: readonly Observation[], has: Property): number => runs.filter(has).length;

function countsOf(own: Sample, other: Sample, has: Property): Counts {
  const total = (sample: Sample): number => sum(sample.map((runs) => countIn(runs, has)));
  return { own: total(own), other: total(other), runs: sum(own.map(({ length }) => length)) };
}

/** Per instance, the share of the configuration's runs with a property minus that of the other's. */
export function shareGains(own: Sample, other: Sample, has: Property): number[] {
  return own.map((runs, i) => countIn(runs, has) / runs.length - countIn(other[i], has) / other[i].length);
}

function beyondMargin(gains: number[], interval: Interval | undefined): Pick<TestResult, 'mayGain' | 'mayLose'> {
  if (gains.every((gain) => gain === 0)) return { mayGain: false, mayLose: false };
  return { mayGain: !interval || interval.high > COUNT_MARGIN, mayLose: !interval || interval.low < -COUNT_MARGIN };
}

/** Errors are faults and not noise, so here the run is the sampling unit, and there is no margin. */
export function errorDifference(own: Sample, other: Sample, { alpha }: TestSettings): Difference {
  const gains = shareGains(own, other, ({ failed }) => !failed);
  const runs = (i: number): number => Math.min(own[i].length, other[i].length);
  const p = signFlipTest(gains.flatMap((gain, i) => Array(Math.round(Math.abs(gain) * runs(i))).fill(Math.sign(gain))));
  const counts = countsOf(own, other, ({ failed }) => failed);
  return {
    aspect: 'errors',
    counts,
    ...testGains(gains, p, alpha),
    ...(p <= alpha && { mayGain: true, mayLose: true }),
  };
}

function testGains(gains: number[], p: number, alpha: number): TestResult {
  return {
    direction: signOfSum(gains),
    p,
    significant: p <= alpha,
    ...beyondMargin(gains, meanInterval(gains, alpha)),
  };
}

function testShares(own: Sample, other: Sample, has: Property, { alpha }: TestSettings): TestResult {
  const p = testBothCases(inBothCases(own, other, (a, b) => shareGains(a, b, has)));
  return testGains(shareGains(own, other, has), p, alpha);
}

/** The instances that only one of the configurations ever solves. */
export function solvedByOne(own: Sample, other: Sample): Tally {
  return tallyOf(own.map((runs, i) => Number(runs.some(isSolved)) - Number(other[i].some(isSolved))));
}

export function solvedDifference(own: Sample, other: Sample, settings: TestSettings): Difference {
  const figures = { counts: countsOf(own, other, isSolved), instances: solvedByOne(own, other) };
  return { aspect: 'solved', ...figures, ...testShares(own, other, isSolved, settings) };
}

/** A user's solver may end a run without any sequence. */
export function sequenceDifference(own: Sample, other: Sample, settings: TestSettings): Difference {
  const hasSequence: Property = (run) => run.hasSequence;
  return {
    aspect: 'sequences',
    counts: countsOf(own, other, hasSequence),
    ...testShares(own, other, hasSequence, settings),
  };
}

const costsOf = (runs: readonly Observation[]): number[] => runs.map(({ cost }) => cost ?? NaN);

/** Compares ROADEF scores by rank, so that a gain in a score's least significant part still counts. */
function rankDifference(pairs: readonly (readonly number[][])[], { alpha }: TestSettings): Difference {
  const gains = pairs.map(([own, other]) => dominance(own, other));
  return { aspect: 'ranks', tally: tallyOf(gains), ...testGains(gains, signFlipTest(gains), alpha) };
}

/** On the instances where every run of both configurations has a sequence. */
export function costDifference(own: Sample, other: Sample, settings: TestSettings): Difference[] {
  const { alpha, relative } = settings;
  const pairs = own.map((runs, i) => [runs, other[i]].map(costsOf)).filter((pair) => !pair.flat().includes(NaN));
  if (pairs.length === 0) return [];
  const extra = pairs
    .map((pair) => pair.map((costs) => mean(costs)))
    .map(([a, b]) => (relative && a !== b ? (100 * (a - b)) / Math.max(a, b) : a - b));
  const gains = extra.map((one) => -one);
  const interval = signFlipInterval(extra, alpha) ?? meanInterval(extra, alpha);
  const p = signFlipTest(extra);
  return [
    {
      aspect: 'cost',
      cost: {
        difference: orZero(mean(extra)),
        interval: interval && { low: orZero(interval.low), high: orZero(interval.high) },
        ...(relative && { relative }),
      },
      partial: extra.length < own.length,
      direction: signOfSum(gains),
      p,
      significant: p <= alpha,
      ...beyondMargin(gains, interval && { low: -interval.high, high: -interval.low }),
    },
    ...(relative ? [rankDifference(pairs, settings)] : []),
  ];
}

export function timeDifference(
  own: Sample,
  other: Sample,
  { budget, alpha, margin }: TestSettings,
): Difference & { aspect: 'time' } {
  const scores = inBothCases(own, other, (a, b) => timeScores(timesOf(a), timesOf(b), budget));
  const [worst, best] = inBothCases(own, other, (a, b) => timeRatio(timesOf(a), timesOf(b), budget, alpha));
  const ratio = { estimate: hasErrors(other) ? undefined : worst.estimate, low: best.low, high: worst.high };
  const p = testBothCases(scores);
  return {
    aspect: 'time',
    ratio,
    tally: tallyOf(scores[0]),
    partial: false,
    direction: signOfSum(scores[0]),
    p,
    significant: p <= alpha,
    mayGain: ratio.low < 1 / margin,
    mayLose: ratio.high > margin,
  };
}

/** The solved runs of the instances that both configurations solve. */
export function whereBothSolve(own: Sample, other: Sample): [Sample, Sample] {
  const both = [...own.keys()].filter((i) => own[i].some(isSolved) && other[i].some(isSolved));
  return [both.map((i) => own[i].filter(isSolved)), both.map((i) => other[i].filter(isSolved))];
}

/** Per instance, the other's mean log time minus the configuration's. An unsolved run counts as the limit. */
export function logTimeGains(own: Sample, other: Sample, budget: Budget): number[] {
  const floor = timeFloor(budget);
  const logTime = (runs: readonly Observation[]): number =>
    mean(runs.map(({ time }) => Math.log(Math.min(budget.limit, Math.max(floor, time)))));
  return own.map((runs, i) => logTime(other[i]) - logTime(runs));
}

/**
 * The time ratio is robust, so it misses a large change on a few instances. That counts once it moves the geometric
 * mean of the times beyond the margin.
 */
export function outlierDifference(
  own: Sample,
  other: Sample,
  typical: TestResult,
  settings: TestSettings,
): Difference[] {
  if (own.length === 0) return [];
  const { budget, alpha, margin } = settings;
  const logGains = logTimeGains(own, other, budget);
  const direction = signOfSum(logGains);
  if (Math.abs(mean(logGains)) <= Math.log(margin) || (direction > 0 ? typical.mayGain : typical.mayLose)) return [];
  const gains = logGains.map((gain) => (Math.abs(gain) > Math.log(margin) ? gain : 0));
  const p = signOfSum(gains) === direction ? signFlipTest(gains) : 1;
  const finding = { direction, p, significant: p <= alpha, mayGain: direction > 0, mayLose: direction < 0 };
  return [{ aspect: 'outliers', tally: tallyOf(gains), ...finding }];
}
