// Friedman's test (1937) and Wilcoxon's signed-rank test (1945), on plain numbers. Tied values share their mean rank.
import { gammaln, sum } from 'simple-statistics';

/** Up to this many nonzero differences, the signed-rank test is exact. Its time grows with their cube. */
const WILCOXON_EXACT_UP_TO = 100;

/** Ranks from 1, in the order given. Values within `tolerance` of each other are tied. */
export function midRanks(values: readonly number[], tolerance = 0): number[] {
  const order = [...values.keys()].sort((a, b) => (values[a] === values[b] ? 0 : values[a] - values[b]));
  const ranks = values.map(() => 0);
  for (let from = 0, to = 0; from < order.length; from = to) {
    while (to < order.length && values[order[to]] <= values[order[from]] + tolerance) to++;
    for (let k = from; k < to; k++) ranks[order[k]] = (from + 1 + to) / 2;
  }
  return ranks;
}

/** P(X > statistic) for the chi-squared distribution: the regularised upper incomplete gamma function Q(a, x). */
export function chiSquaredTail(statistic: number, degrees: number): number {
  if (statistic <= 0) return 1;
  const [a, x] = [degrees / 2, statistic / 2];
  const factor = Math.exp(a * Math.log(x) - x - gammaln(a));
  if (x < a + 1) {
    let series = 0;
    for (let n = 1, term = 1 / a; term > 1e-17 * series; term *= x / (a + n++)) series += term;
    return 1 - factor * series;
  }
  // In the tail that subtraction would lose all digits. Legendre's continued fraction, from its far end, keeps them.
  let fraction = 0;
  for (let n = 300 + Math.ceil(a); n > 0; n--) fraction = (n * (a - n)) / (x + 2 * n + 1 - a + fraction);
  return factor / (x + 1 - a + fraction);
}

interface FriedmanTest {
  /** Per treatment. The lowest value of a block has rank 1. */
  readonly meanRanks: readonly number[];
  /** The chi-squared statistic, corrected for ties. */
  readonly statistic: number;
  readonly p: number;
}

/** `figures` has a list per treatment (a configuration), with a value per block (an instance). */
export function friedmanTest(figures: readonly (readonly number[])[], tolerance = 0): FriedmanTest {
  const [treatments, blocks] = [figures.length, figures[0].length];
  const middle = (treatments + 1) / 2;
  const rankSums = figures.map(() => 0);
  let squares = 0;
  for (let block = 0; block < blocks; block++) {
    const ranks = midRanks(
      figures.map((own) => own[block]),
      tolerance,
    );
    ranks.forEach((rank, t) => {
      rankSums[t] += rank;
      squares += (rank - middle) ** 2;
    });
  }
  // Dividing by the observed spread of the ranks is the correction for ties.
  const between = sum(rankSums.map((total) => (total - blocks * middle) ** 2));
  const statistic = squares > 0 ? ((treatments - 1) * between) / squares : 0;
  return {
    meanRanks: rankSums.map((total) => total / blocks),
    statistic,
    p: chiSquaredTail(statistic, treatments - 1),
  };
}

/** P(W <= most), where each rank enters the sum W with probability 1/2. */
function exactLowerTail(ranks: readonly number[], most: number): number {
  // `ways[w]` counts the subsets of the ranks so far whose doubled sum is w. Doubling makes mean ranks whole.
  const ways = new Float64Array(2 * most + 1);
  ways[0] = 1;
  for (const rank of ranks) {
    const step = 2 * rank;
    for (let w = ways.length - 1; w >= step; w--) ways[w] += ways[w - step];
  }
  return ways.reduce((total, count) => total + count) / 2 ** ranks.length;
}

/**
 * The two-sided p-value. Zero differences are dropped, as Wilcoxon did. The exact test is conditional on the ties; the
 * normal approximation is corrected for ties and for continuity. With a `side`, a result on the other side has p = 1.
 */
export function wilcoxonTest(differences: readonly number[], tolerance = 0, side?: number): number {
  const nonzero = differences.filter((difference) => Math.abs(difference) > tolerance);
  const ranks = midRanks(nonzero.map(Math.abs), tolerance);
  const [total, positive] = [sum(ranks), sum(ranks.filter((_, i) => nonzero[i] > 0))];
  if (side !== undefined && side * (2 * positive - total) <= 0) return 1;
  const smaller = Math.min(positive, total - positive);
  if (ranks.length <= WILCOXON_EXACT_UP_TO) return Math.min(1, 2 * exactLowerTail(ranks, smaller));
  const variance = sum(ranks.map((rank) => rank ** 2)) / 4;
  return chiSquaredTail(Math.max(0, total / 2 - smaller - 0.5) ** 2 / variance, 1);
}
