// The aspects in which two configurations can differ: errors, runs solved, cost and time. Each has a sign-flip test for
// a difference, and an equivalence test: whether its confidence interval lies within a margin.
import { max, mean, min, sum } from 'simple-statistics';
import type { Budget } from '../experiment/recipe.js';
import { meanInterval, signFlipInterval, signFlipTest, type Interval } from './inference.js';
import { timeFloor, timeRatio, timeScores, type Ratio, type Times } from './ratio.js';
import {
  atBest,
  atWorst,
  dominance,
  hasErrors,
  hasMissing,
  isSolved,
  strataOf,
  type Observation,
  type Sample,
  type Stratum,
} from './sample.js';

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
  /** Under a work limit, the margin of the time on the clock. Without one, the question is about work alone. */
  readonly clockMargin?: number;
}

/** A finding must hold under worst-case and best-case imputation of the runs that failed or stayed disturbed. */
export function inBothCases<T>(
  own: Sample,
  other: Sample,
  measure: (own: Sample, other: Sample) => T,
): [worst: T, best: T] {
  const worst = measure(atWorst(own), atBest(other));
  return [worst, hasMissing(own) || hasMissing(other) ? measure(atBest(own), atWorst(other)) : worst];
}

/** Per instance, the runs that are compared with each other. Work is the same on every CPU model. */
export function strataIn(own: Sample, other: Sample, { unit }: Budget): Stratum[][] {
  return own.map((runs, i) => (unit === 'work' ? [[runs, other[i]]] : strataOf(runs, other[i])));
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
  const measured = testGains(shareGains(own, other, has), p, alpha);
  if (!hasMissing(own) && !hasMissing(other)) return measured;
  // What a run reached is a fact, so only its best case can widen the interval.
  const { mayGain } = testGains(shareGains(atBest(own), other, has), p, alpha);
  const { mayLose } = testGains(shareGains(own, atBest(other), has), p, alpha);
  return { ...measured, mayGain, mayLose };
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

/** Per instance, the costs of each of the two configurations. */
type CostPairs = readonly (readonly number[][])[];

/** A disturbed run takes the highest or the lowest cost of any run on its instance. */
function costsInBothCases(instances: readonly Stratum[], measured: CostPairs): [worst: CostPairs, best: CostPairs] {
  if (!instances.some(hasMissing)) return [measured, measured];
  const imputed = (...extremes: (typeof max)[]): CostPairs =>
    measured.map((pair, i) =>
      pair.map((costs, side) =>
        costs.map((cost, s) => (instances[i][side][s].disturbed ? extremes[side](pair.flat()) : cost)),
      ),
    );
  return [imputed(max, min), imputed(min, max)];
}

/** Compares ROADEF scores by rank, so that a gain in a score's least significant part still counts. */
function rankDifference(measured: CostPairs, cases: readonly CostPairs[], { alpha }: TestSettings): Difference {
  const [gains, ...extremes] = [measured, ...cases].map((pairs) => pairs.map(([own, other]) => dominance(own, other)));
  const p = testBothCases(extremes);
  const [{ mayLose }, { mayGain }] = extremes.map((own) => testGains(own, p, alpha));
  return { aspect: 'ranks', tally: tallyOf(gains), ...testGains(gains, p, alpha), mayGain, mayLose };
}

/** On the instances where every run of both configurations has a sequence. */
export function costDifference(own: Sample, other: Sample, settings: TestSettings): Difference[] {
  const { alpha, relative } = settings;
  const instances = own
    .map((runs, i): Stratum => [runs, other[i]])
    .filter((pair) => pair.every((runs) => runs.every(({ cost }) => cost !== undefined)));
  if (instances.length === 0) return [];
  const measured = instances.map((pair) => pair.map((runs) => runs.map(({ cost }) => cost as number)));
  const extraIn = (pairs: CostPairs): number[] =>
    pairs
      .map((pair) => pair.map((costs) => mean(costs)))
      .map(([a, b]) => (relative && a !== b ? (100 * (a - b)) / Math.max(a, b) : a - b));
  const extra = extraIn(measured);
  const cases = costsInBothCases(instances, measured);
  const [worst, best] = cases.map((pairs) => (pairs === measured ? extra : extraIn(pairs)));
  const intervalOf = (values: number[]): Interval | undefined =>
    signFlipInterval(values, alpha) ?? meanInterval(values, alpha);
  const upper = intervalOf(worst);
  const lower = best === worst ? upper : intervalOf(best);
  const interval = lower && upper && { low: orZero(lower.low), high: orZero(upper.high) };
  const p = testBothCases([worst, best]);
  return [
    {
      aspect: 'cost',
      cost: { difference: orZero(mean(extra)), interval, ...(relative && { relative }) },
      partial: extra.length < own.length,
      direction: signOfSum(extra.map((one) => -one)),
      p,
      significant: p <= alpha,
      ...beyondMargin([...worst, ...best], interval && { low: -interval.high, high: -interval.low }),
    },
    ...(relative ? [rankDifference(measured, cases, settings)] : []),
  ];
}

export function timeDifference(
  own: Sample,
  other: Sample,
  { budget, alpha, margin }: TestSettings,
): Difference & { aspect: 'time' } {
  const testOf = (a: Sample, b: Sample): { scores: number[]; ratio: Ratio } => {
    const times: Times = strataIn(a, b, budget).map((strata) =>
      strata.map((stratum) => stratum.map((runs) => runs.map(({ time }) => time))),
    );
    return { scores: timeScores(times, budget), ratio: timeRatio(times, budget, alpha) };
  };
  const [worst, best] = inBothCases(own, other, testOf);
  const measured = worst === best ? worst : testOf(own, other);
  const estimate = hasErrors(other) ? undefined : measured.ratio.estimate;
  const ratio = { estimate, low: best.ratio.low, high: worst.ratio.high };
  const p = testBothCases([worst.scores, best.scores]);
  return {
    aspect: 'time',
    ratio,
    tally: tallyOf(measured.scores),
    partial: false,
    direction: signOfSum(measured.scores),
    p,
    significant: p <= alpha,
    mayGain: ratio.low < 1 / margin,
    mayLose: ratio.high > margin,
  };
}

/** Compiling, collecting garbage and the timer itself can cost a run this many seconds, whatever its search does. */
const CLOCK_NOISE = 0.001;

/**
 * Under a work limit, the ratio of the seconds that the runs took, if it is significantly beyond the margin. Unsolved
 * runs count with their whole time, since a limit that gives one configuration more time favours that one.
 */
export function clockDifference(own: Sample, other: Sample, { alpha, clockMargin }: TestSettings): Ratio | undefined {
  if (clockMargin === undefined) return undefined;
  const timed = (runs: readonly Observation[]): Observation[] => runs.filter(({ seconds }) => seconds !== undefined);
  const secondsIn = (strata: Stratum[], side: number): number =>
    Math.max(1e-6, mean(strata.flatMap((stratum) => stratum[side].map(({ seconds }) => seconds as number))));
  const pairs = own
    .map((runs, i) => strataOf(timed(runs), timed(other[i])))
    .filter(({ length }) => length > 0)
    .map((strata) => [secondsIn(strata, 0), secondsIn(strata, 1)]);
  const isSlower = (side: number): boolean => {
    const excess = pairs.map((pair) => Math.log(pair[side] / (clockMargin * pair[1 - side] + CLOCK_NOISE)));
    return sum(excess) > 0 && signFlipTest(excess) <= alpha;
  };
  if (!isSlower(0) && !isSlower(1)) return undefined;
  const logRatios = pairs.map(([a, b]) => Math.log(a / b));
  const { low, high } = meanInterval(logRatios, alpha) as Interval;
  return { estimate: Math.exp(mean(logRatios)), low: Math.exp(low), high: Math.exp(high) };
}

/** The runs that count as solved, on the instances where both configurations have some. */
export function whereBothSolve(own: Sample, other: Sample, counts: Property = isSolved): [Sample, Sample] {
  const both = [...own.keys()].filter((i) => own[i].some(counts) && other[i].some(counts));
  return [both.map((i) => own[i].filter(counts)), both.map((i) => other[i].filter(counts))];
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
 * mean of the undisturbed, solved runs beyond the margin.
 */
export function outlierDifference(
  own: Sample,
  other: Sample,
  typical: TestResult,
  settings: TestSettings,
): Difference[] {
  const { budget, alpha, margin } = settings;
  const logGains = logTimeGains(...whereBothSolve(own, other, (run) => isSolved(run) && !run.disturbed), budget);
  if (logGains.length === 0) return [];
  const direction = signOfSum(logGains);
  if (Math.abs(mean(logGains)) <= Math.log(margin) || (direction > 0 ? typical.mayGain : typical.mayLose)) return [];
  const gains = logGains.map((gain) => (Math.abs(gain) > Math.log(margin) ? gain : 0));
  const p = signOfSum(gains) === direction ? signFlipTest(gains) : 1;
  const finding = { direction, p, significant: p <= alpha, mayGain: direction > 0, mayLose: direction < 0 };
  return [{ aspect: 'outliers', tally: tallyOf(gains), ...finding }];
}
