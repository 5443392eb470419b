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

/** The distinct sums under all choices of signs, sorted, and how many choices give each. */
class SignedSums {
  length = 0;
  sums = new Float64Array(2 ** (EXACT_UP_TO / 2));
  counts = this.sums.slice();
  private spare = [this.sums.slice(), this.sums.slice()];

  /** Each size merges two shifted copies of the sums so far. Sums within `tolerance` are one, so ties cost little. */
  fill(sizes: Float64Array, tolerance: number): void {
    [this.length, this.sums[0], this.counts[0]] = [1, 0, 1];
    for (const size of sizes) {
      const { length, sums, counts } = this;
      const [mergedSums, mergedCounts] = this.spare;
      let last = -1;
      for (let minus = 0, plus = 0; plus < length;) {
        const takeMinus = minus < length && sums[minus] - size <= sums[plus] + size;
        const next = takeMinus ? sums[minus] - size : sums[plus] + size;
        const count = counts[takeMinus ? minus++ : plus++];
        if (last >= 0 && next - mergedSums[last] <= tolerance) {
          mergedCounts[last] += count;
        } else {
          mergedSums[++last] = next;
          mergedCounts[last] = count;
        }
      }
      this.length = last + 1;
      this.sums = mergedSums;
      this.counts = mergedCounts;
      this.spare[0] = sums;
      this.spare[1] = counts;
    }
  }
}

/** Reused, since an interval takes dozens of tests. */
const [left, right] = [new SignedSums(), new SignedSums()];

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
  const sizes = new Float64Array(values.map(Math.abs)).sort();
  if (values.length > EXACT_UP_TO) {
    // A conservative continuity correction: half the step of a sum of equal sizes.
    return Math.min(1, 2 * upperTail(sizes, sizes.length, scale ** 2, observed - sizes[0]));
  }
  // Meet in the middle: `reaching` counts the sums of the right half, from `first` on, that reach the observed value.
  left.fill(sizes.subarray(0, sizes.length >> 1), 1e-13 * scale);
  right.fill(sizes.subarray(sizes.length >> 1), 1e-13 * scale);
  let extreme = 0;
  for (let k = 0, first = right.length, reaching = 0; k < left.length; k++) {
    while (first > 0 && left.sums[k] + right.sums[first - 1] >= observed) reaching += right.counts[--first];
    extreme += left.counts[k] * reaching;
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

/** Holm's adjusted p-values, in the order given. The family may have further tests, which count as p = 1. */
export function holm(pValues: readonly number[], familySize = pValues.length): number[] {
  const adjusted = [...pValues];
  let floor = 0;
  [...pValues.keys()]
    .sort((a, b) => pValues[a] - pValues[b])
    .forEach((index, rank) => {
      floor = Math.max(floor, Math.min(1, (familySize - rank) * pValues[index]));
      adjusted[index] = floor;
    });
  return adjusted;
}
