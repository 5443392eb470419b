// The figures over all seeds that stand beside a median-seed table.
import { max, mean, median, min, sampleStandardDeviation, sum } from 'simple-statistics';
import { compareRows, geometricMeanCost, judge, type Judged } from './comparison.js';
import { wilsonInterval, type Interval } from './inference.js';
import type { RowRuns, TableRuns } from './table-runs.js';

export interface RowStatistics {
  readonly row: RowRuns;
  readonly runs: number;
  readonly solved: number;
  readonly interval: Interval;
  /** The instances solved per seed. */
  readonly spread: { readonly min: number; readonly median: number; readonly max: number; readonly deviation?: number };
  readonly par2: number;
  readonly par10: number;
  readonly geometricMean: number;
  /** Over the runs that have a line. */
  readonly meanStalls?: number;
  readonly againstReference?: Judged;
}

/** The mean cost, with `factor` times the limit for an unsolved run. */
export function penalisedMean(costs: readonly number[], limit: number, factor: number): number {
  return mean(costs.map((cost) => (Number.isFinite(cost) ? cost : factor * limit)));
}

/** Leaves out the rows that have no finished seed. */
export function rowStatistics({ table, rows }: TableRuns): RowStatistics[] {
  const reference = rows[table.reference];
  const comparisons = judge(rows.map((row) => (row === reference ? undefined : compareRows(row, reference))));
  return rows.flatMap((row, r) => {
    if (row.seeds.length === 0) return [];
    const costs = row.seeds.flatMap((seed) => seed.costs);
    const trials = row.seeds.length * row.distinct.length;
    const counts = row.seeds.map(({ solved }) => solved);
    const stalls = row.seeds.flatMap(({ runs }) => runs.flatMap((run) => run.stalls ?? []));
    return {
      row,
      runs: costs.length,
      solved: sum(counts),
      interval: wilsonInterval((sum(counts) * trials) / costs.length, trials),
      spread: {
        min: min(counts),
        median: median(counts),
        max: max(counts),
        deviation: counts.length > 1 ? sampleStandardDeviation(counts) : undefined,
      },
      par2: penalisedMean(costs, table.budget.limit, 2),
      par10: penalisedMean(costs, table.budget.limit, 10),
      geometricMean: geometricMeanCost(costs, table.budget),
      meanStalls: stalls.length > 0 ? mean(stalls) : undefined,
      againstReference: comparisons[r],
    };
  });
}

/** Best first: by PAR-2, and where no row solves anything, by stalls. */
export function ranked(statistics: readonly RowStatistics[]): RowStatistics[] {
  const stalls = ({ meanStalls }: RowStatistics): number => meanStalls ?? Number.MAX_VALUE;
  return [...statistics].sort((a, b) => a.par2 - b.par2 || stalls(a) - stalls(b));
}
