// Confidence intervals and tests on plain numbers: Wilson's score interval (1927), Student's t interval, Fisher's
// sign-flip (paired permutation) test with the interval that inverts it, and Holm's correction (1979).
import { bisect, max, mean, sampleStandardDeviation, sum } from 'simple-statistics';
import { getOrMake } from '../system/maps.js';

export const ALPHA = 0.05;
/** Up to this many nonzero differences, the sign-flip test is exact. */
const EXACT_UP_TO = 24;

export interface Interval {
  readonly low: number;
  readonly high: number;
}

/** The usual quantile is given in full, which bisection would miss in its last digits. */
const quantiles = new Map([[`z ${ALPHA}`, 1.959963984540054]]);

/** The z with P(|Z| > z) = alpha. */
export function normalQuantile(alpha: number): number {
  return getOrMake(quantiles, `z ${alpha}`, () => bisect((z: number) => normalTails(z) - alpha, 0, 40, 200, 1e-12));
}

/** Wilson's score interval. */
export function wilsonInterval(successes: number, trials: number, alpha = ALPHA): Interval {
  const Z = normalQuantile(alpha);
  const centre = (successes + Z ** 2 / 2) / (trials + Z ** 2);
  const half = (Z * Math.sqrt((successes * (trials - successes)) / trials + Z ** 2 / 4)) / (trials + Z ** 2);
  return { low: successes === 0 ? 0 : centre - half, high: successes === trials ? 1 : centre + half };
}

/** P(|T| < t) for Student's distribution, by its finite series. */
function studentCoverage(t: number, freedom: number): number {
  const angle = Math.atan(t / Math.sqrt(freedom));
  let series = 0;
  let term = freedom % 2 === 1 ? Math.cos(angle) : 1;
  for (let power = freedom % 2; power <= freedom - 2; power += 2) {
    series += term;
    term *= (Math.cos(angle) ** 2 * (power + 1)) / (power + 2);
  }
  return freedom % 2 === 1 ? (2 / Math.PI) * (angle + Math.sin(angle) * series) : Math.sin(angle) * series;
}

/** The t with P(|T| > t) = alpha. */
function studentQuantile(degrees: number, alpha = ALPHA): number {
  const freedom = Math.min(degrees, 10_000);
  return getOrMake(quantiles, `${freedom} ${alpha}`, () =>
    bisect((x: number) => studentCoverage(x, freedom) - (1 - alpha), 0, 1e6, 200, 1e-9),
  );
}

/** The t interval of the mean; undefined for a single value. */
export function meanInterval(values: number[], alpha = ALPHA): Interval | undefined {
  if (values.length < 2) return undefined;
  const half = (studentQuantile(values.length - 1, alpha) * sampleStandardDeviation(values)) / Math.sqrt(values.length);
  return { low: mean(values) - half, high: mean(values) + half };
}

/** P(|Z| > z). The normal table of simple-statistics ends at four decimals, too few once Holm multiplies them. */
function normalTails(z: number): number {
  if (z > 6) return (Math.sqrt(2 / Math.PI) * Math.exp(-(z ** 2) / 2)) / z;
  let series = 0;
  for (let term = z, k = 1; term > 1e-17; k += 2, term *= z ** 2 / k) series += term;
  return 1 - Math.sqrt(2 / Math.PI) * Math.exp(-(z ** 2) / 2) * series;
}

/** The sums under all choices of signs, sorted. Each value doubles them, by a merge of two shifted copies. */
function signedSums(values: readonly number[]): number[] {
  let sums = [0];
  for (const value of values) {
    const merged: number[] = [];
    for (let minus = 0, plus = 0, size = Math.abs(value); plus < sums.length;) {
      const takeMinus = minus < sums.length && sums[minus] - size <= sums[plus] + size;
      merged.push(takeMinus ? sums[minus++] - size : sums[plus++] + size);
    }
    sums = merged;
  }
  return sums;
}

/** A term above this share of the standard deviation spoils the normal approximation, so we condition on its sign. */
const DOMINANT = { share: 0.4, most: 8 };

/** P(sum >= least), where the sum is of the first `count` of the sorted sizes, with random signs. */
function upperTail(sizes: Float64Array, count: number, variance: number, least: number): number {
  const [largest, scale] = [sizes[count - 1], Math.sqrt(Math.max(variance, sizes[0] ** 2))];
  if (largest > DOMINANT.share * scale && sizes.length - count < DOMINANT.most) {
    const rest = (sign: number): number => upperTail(sizes, count - 1, variance - largest ** 2, least - sign * largest);
    return (rest(1) + rest(-1)) / 2;
  }
  const tail = normalTails(Math.abs(least) / scale) / 2;
  return least >= 0 ? tail : 1 - tail;
}

/** Fisher's two-sided randomisation test for paired differences: how often do random signs give a sum as far from 0? */
export function signFlipTest(differences: readonly number[]): number {
  const values = differences.filter((value) => value !== 0);
  const scale = Math.sqrt(sum(values.map((value) => value ** 2)));
  const observed = Math.abs(sum(values)) - 1e-9 * scale;
  if (observed <= 0) return 1;
  if (values.length > EXACT_UP_TO) {
    const sizes = Float64Array.from(values, Math.abs).sort();
    // A conservative continuity correction: half the step of a sum of equal sizes.
    return Math.min(1, 2 * upperTail(sizes, sizes.length, scale ** 2, observed - sizes[0]));
  }
  // Meet in the middle: `first` is the first sum of the right half that takes `one` to the observed value.
  const half = values.length >> 1;
  const [left, right] = [signedSums(values.slice(0, half)), signedSums(values.slice(half))];
  let extreme = 0;
  let first = right.length;
  for (const one of left) {
    while (first > 0 && one + right[first - 1] >= observed) first--;
    extreme += right.length - first;
  }
  return Math.min(1, (2 * extreme) / 2 ** values.length);
}

/** Bisection for the point from which `holds` is true. It must be false at `from` and true at `to`. */
export function turningPoint(holds: (x: number) => boolean, from: number, to: number, precision: number): number {
  while (to - from > precision) {
    const middle = (from + to) / 2;
    if (holds(middle)) to = middle;
    else from = middle;
  }
  return (from + to) / 2;
}

/** Inverts the sign-flip test: the means that it does not reject. Undefined for too few differences. */
export function signFlipInterval(differences: readonly number[], alpha: number): Interval | undefined {
  if (2 / 2 ** differences.length > alpha) return undefined;
  const centre = mean([...differences]);
  const reach = 2 * max(differences.map((one) => Math.abs(one - centre)));
  const end = (side: number): number => {
    const rejects = (distance: number): boolean =>
      signFlipTest(differences.map((one) => one - centre - side * distance)) <= alpha;
    if (reach === 0) return centre;
    if (!rejects(reach)) return side * Infinity;
    const found = centre + side * turningPoint(rejects, 0, reach, 1e-7 * reach);
    return Math.abs(found) < 1e-6 * reach ? 0 : Number(found.toPrecision(5));
  };
  const [low, high] = [end(-1), end(1)];
  return high - low < Infinity ? { low, high } : undefined;
}

/** Holm's adjusted p-values, in the order given. */
export function holm(pValues: readonly number[]): number[] {
  const adjusted = [...pValues];
  let floor = 0;
  [...pValues.keys()]
    .sort((a, b) => pValues[a] - pValues[b])
    .forEach((index, rank) => {
      floor = Math.max(floor, Math.min(1, (pValues.length - rank) * pValues[index]));
      adjusted[index] = floor;
    });
  return adjusted;
}
