// Three or more configurations at once, as Demšar (2006) recommends: Friedman's test on the ranks per instance, then
// post-hoc tests. Those are Wilcoxon's signed-rank tests under Holm's correction, and not Nemenyi's test, whose result
// for a pair depends on the other configurations (Benavoli, Corani and Mangili, 2016). They decide no verdict.
import { unlikeUnits } from './comparison.js';
import type { Measure } from './effects.js';
import { ALPHA, holm } from './inference.js';
import { comparedCost, isDisturbed } from './measures.js';
import { friedmanTest, wilcoxonTest } from './rank-tests.js';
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
  /** The size of the family that Holm's correction covers. */
  readonly allPairs: number;
}

/** Per instance, the mean over the seeds: as measured, and with each disturbed run as the best and as the worst. */
type Figures = Record<'measured' | 'least' | 'most', readonly number[]>;

/** A mean cost is Infinity where a run has no sequence. */
function figuresOf({ table }: TableRuns, row: RowRuns, instances: readonly number[], measure: Measure): Figures {
  const worst = measure === 'cost' ? Infinity : 2 * table.budget.limit;
  const runs = measure === 'cost' || row.disturbed > 0 ? row.seeds.map((seed) => seed.runs()) : [];
  const figureOf = (s: number, i: number): number =>
    Math.min(worst, measure === 'cost' ? (comparedCost(runs[s][i], table) ?? worst) : row.seeds[s].times[i]);
  const meansOf = (figure: typeof figureOf): number[] =>
    instances.map((i) => row.seeds.reduce((total, _, s) => total + figure(s, i), 0) / row.seeds.length);
  const measured = meansOf(figureOf);
  const imputing = (value: number): number[] =>
    row.disturbed > 0 ? meansOf((s, i) => (isDisturbed(runs[s][i], table) ? value : figureOf(s, i))) : measured;
  return { measured, least: imputing(0), most: imputing(worst) };
}

/** Each figure that a disturbed run leaves open takes the median of the others, so that it shows no difference. */
function withoutDisturbed(figures: readonly Figures[]): number[][] {
  const isKnown = ({ least, most }: Figures, i: number): boolean => least[i] === most[i];
  const medians = figures[0].measured.map((_, i) => {
    const known = figures.filter((own) => isKnown(own, i)).map(({ measured }) => measured[i]);
    return known.sort((a, b) => a - b)[known.length >> 1] ?? 0;
  });
  return figures.map((own) => own.measured.map((figure, i) => (isKnown(own, i) ? figure : medians[i])));
}

/** Undefined for fewer than three configurations, in different units of work, or with no instance on one CPU model. */
export function rankingOf(data: TableRuns, measure: Measure): Ranking | undefined {
  const rows = data.rows.filter(({ seeds }) => seeds.length > 0);
  const instances = [...data.instances.keys()].filter((i) => !data.onSeveralCpus.has(i));
  const unlike = rows.some(({ configuration }) => unlikeUnits(configuration, rows[0].configuration));
  if (rows.length < 3 || instances.length === 0 || unlike) return undefined;
  const figures = rows.map((row) => figuresOf(data, row, instances, measure));
  const measured = figures.map((own) => own.measured);
  let largest = 0;
  for (const own of measured) for (const figure of own) if (figure < Infinity) largest = Math.max(largest, figure);
  const tolerance = ROUNDING * largest;

  const { meanRanks, ...asMeasured } = friedmanTest(measured, tolerance);
  const anyDisturbed = rows.some(({ disturbed }) => disturbed > 0);
  const { statistic, p } = anyDisturbed ? friedmanTest(withoutDisturbed(figures), tolerance) : asMeasured;
  const order = [...rows.keys()].sort((a, b) => meanRanks[a] - meanRanks[b]);
  const gainsOf = (own: readonly number[], other: readonly number[]): number[] =>
    own.map((figure, i) => (figure === other[i] ? 0 : other[i] - figure));
  // A lead must be significant even in the leader's worst case.
  const leadOf = (a: number, b: number): number =>
    wilcoxonTest(gainsOf(figures[a].most, figures[b].least), tolerance, 1);
  const testPair = (a: number, b: number): Omit<Pair, 'pHolm'> => {
    const gains = gainsOf(measured[a], measured[b]);
    const [wins, losses] = [1, -1].map((side) => gains.filter((gain) => side * gain > tolerance).length);
    const ties = gains.length - wins - losses;
    return { row: rows[a], other: rows[b], wins, ties, losses, p: Math.min(leadOf(a, b), leadOf(b, a)) };
  };
  const paired = order.slice(0, MOST_PAIRED);
  const tests = paired.flatMap((a, place) => paired.slice(place + 1).map((b) => testPair(a, b)));
  // The same runs chose these pairs, so the correction covers all that they were chosen from.
  const allPairs = (rows.length * (rows.length - 1)) / 2;
  const adjusted = holm(
    tests.map((test) => test.p),
    allPairs,
  );
  return {
    measure,
    instances: instances.length,
    ranks: order.map((r) => ({ row: rows[r], meanRank: meanRanks[r] })),
    friedman: { statistic, p },
    pairs: tests.map((test, t) => ({ ...test, pHolm: adjusted[t] })),
    allPairs,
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
