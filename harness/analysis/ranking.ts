// Three or more configurations at once, as Demšar (2006) recommends: Friedman's test on the ranks per instance, then
// post-hoc tests. Those are Wilcoxon's signed-rank tests under Holm's correction, and not Nemenyi's test, whose result
// for a pair depends on the other configurations (Benavoli, Corani and Mangili, 2016). They decide no verdict.
import { figuresByInstance } from './by-instance.js';
import { unlikeUnits } from './comparison.js';
import type { Measure } from './effects.js';
import { ALPHA, holm } from './inference.js';
import { friedmanTest, wilcoxonTest } from './rank-tests.js';
import { penalisedMean } from './statistics.js';
import type { RowRuns, TableRuns } from './table-runs.js';

/** Pairs grow with the square of the configurations, so only this many of the best are tested. */
export const MOST_PAIRED = 64;
/** Figures that differ by less than this share of the largest one are equal but for rounding. */
const ROUNDING = 1e-13;

/** The instances on which `row` has the lower, the same and the higher figure. */
export interface Pair {
  readonly row: RowRuns;
  readonly other: RowRuns;
  readonly wins: number;
  readonly ties: number;
  readonly losses: number;
  readonly p: number;
  readonly pHolm: number;
}

export interface Ranking {
  readonly measure: Measure;
  readonly instances: number;
  /** The configurations with a finished seed, best first. */
  readonly ranks: readonly { readonly row: RowRuns; readonly meanRank: number }[];
  readonly friedman: { readonly statistic: number; readonly p: number };
  /** Each pair once, with the better mean rank first. */
  readonly pairs: readonly Pair[];
  /** Whether the solvers count work in different units, so that their limit is not the same effort. */
  readonly unlikeLimits: boolean;
}

/** Per distinct instance, over the seeds. A mean cost is Infinity where a run has no sequence. */
function figuresOf(data: TableRuns, row: RowRuns, measure: Measure): number[] {
  if (measure === 'cost') return figuresByInstance(data, row, measure);
  const timesOn = (i: number): number[] => row.seeds.map(({ times }) => times[i]);
  return row.distinct.map((i) => penalisedMean(timesOn(i), data.table.budget.limit, 2));
}

/** Undefined for fewer than three configurations, and for PAR-2 in different units of work. */
export function rankingOf(data: TableRuns, measure: Measure): Ranking | undefined {
  const rows = data.rows.filter(({ seeds }) => seeds.length > 0);
  const unlikeLimits = rows.some(({ configuration }) => unlikeUnits(configuration, rows[0].configuration));
  if (rows.length < 3 || (unlikeLimits && measure === 'par2')) return undefined;
  const figures = rows.map((row) => figuresOf(data, row, measure));
  let largest = 0;
  for (const own of figures) for (const figure of own) if (figure < Infinity) largest = Math.max(largest, figure);
  const tolerance = ROUNDING * largest;

  const { meanRanks, ...friedman } = friedmanTest(figures, tolerance);
  const order = [...rows.keys()].sort((a, b) => meanRanks[a] - meanRanks[b]);
  const testPair = (a: number, b: number): Omit<Pair, 'pHolm'> => {
    const gains = figures[a].map((own, i) => (own === figures[b][i] ? 0 : figures[b][i] - own));
    const [wins, losses] = [1, -1].map((side) => gains.filter((gain) => side * gain > tolerance).length);
    const ties = gains.length - wins - losses;
    return { row: rows[a], other: rows[b], wins, ties, losses, p: wilcoxonTest(gains, tolerance) };
  };
  const paired = order.slice(0, MOST_PAIRED);
  const tests = paired.flatMap((a, place) => paired.slice(place + 1).map((b) => testPair(a, b)));
  const adjusted = holm(tests.map(({ p }) => p));
  return {
    measure,
    instances: figures[0].length,
    ranks: order.map((r) => ({ row: rows[r], meanRank: meanRanks[r] })),
    friedman,
    pairs: tests.map((test, t) => ({ ...test, pHolm: adjusted[t] })),
    unlikeLimits,
  };
}

/**
 * The maximal groups of `rows` in which no pair differs significantly, as indices (Bron and Kerbosch's algorithm for
 * maximal cliques). Two configurations share a group exactly if their test is not significant.
 */
export function homogeneousGroups({ pairs }: Ranking, rows: readonly RowRuns[]): number[][] {
  const alike = rows.map(() => new Set<number>());
  for (const { row, other, pHolm } of pairs) {
    const [a, b] = [rows.indexOf(row), rows.indexOf(other)];
    if (a < 0 || b < 0 || pHolm <= ALPHA) continue;
    alike[a].add(b);
    alike[b].add(a);
  }
  const extend = (group: number[], candidates: number[], excluded: number[]): number[][] => {
    if (candidates.length === 0) return excluded.length === 0 && group.length > 1 ? [group] : [];
    return candidates.flatMap((next, c) => {
      const fits = (one: number): boolean => alike[next].has(one);
      return extend(
        [...group, next],
        candidates.slice(c + 1).filter(fits),
        [...excluded, ...candidates.slice(0, c)].filter(fits),
      );
    });
  };
  return extend([], [...rows.keys()], []);
}

/** The part of a ranking that concerns these configurations. Its figures stay those among all. */
export function restrictedTo(ranking: Ranking, rows: readonly RowRuns[]): Pick<Ranking, 'ranks' | 'pairs'> {
  const kept = new Set(rows);
  return {
    ranks: ranking.ranks.filter(({ row }) => kept.has(row)),
    pairs: ranking.pairs.filter(({ row, other }) => kept.has(row) && kept.has(other)),
  };
}
