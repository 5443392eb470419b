// Descriptive statistics of each configuration over all seeds: the share solved with Wilson's interval, penalised
// average runtime (PAR-2 and PAR-10), the geometric mean time and the mean cost.
import { max, mean, median, min, sampleStandardDeviation, sum } from 'simple-statistics';
import type { Objective } from '../../solver/problem/objective.js';
import { shownBy } from '../experiment/objectives.js';
import type { Budget } from '../experiment/recipe.js';
import { tidyNumber } from '../experiment/tidy.js';
import { averagingOf } from './averages.js';
import { wilsonInterval, type Interval } from './inference.js';
import { midRanks } from './rank-tests.js';
import { timeFloor } from './ratio.js';
import type { Verdict } from './rule.js';
import type { RowRuns, SeedRuns, TableRuns } from './table-runs.js';
import { judgeRows } from './verdicts.js';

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
  /** Under the table's objective, or else its own. Undefined unless every run has a sequence. */
  readonly meanCost?: number;
  readonly meanStalls?: number;
  /** The share of the table's runs on the same instance that are ahead of its own, with ties as half. */
  readonly meanRank: number;
  readonly againstReference?: Verdict;
  /** Whether a pool has more runs for it. */
  readonly open: boolean;
}

/** Penalised average runtime: the mean time, with `factor` times the limit for an unsolved run. */
export function penalisedMean(times: readonly number[], limit: number, factor: number): number {
  return mean(times.map((time) => (Number.isFinite(time) ? time : factor * limit)));
}

/** A time-out counts as the limit. */
export function geometricMeanTime(times: readonly number[], budget: Budget): number {
  const [floor, limit] = [timeFloor(budget), budget.limit];
  return Math.exp(mean(times.map((time) => Math.log(Math.max(floor, Math.min(time, limit))))));
}

export function meanCostOf(seeds: readonly SeedRuns[], objective: Objective | undefined): number | undefined {
  if (!objective) return undefined;
  let [total, count] = [0, 0];
  for (const { totals, times } of seeds) {
    total += totals[objective];
    count += times.length;
  }
  const cost = averagingOf(objective).cost(total / count);
  return Number.isNaN(cost) ? undefined : cost;
}

function meanRanksOf({ rows, instances }: TableRuns): number[] {
  const totals = rows.map(() => 0);
  const owners = rows.flatMap(({ seeds }, r) => seeds.map(() => r));
  const seeds = rows.flatMap((row) => row.seeds);
  for (const i of instances.keys()) {
    midRanks(seeds.map(({ sortKeys }) => sortKeys[i])).forEach((rank, s) => (totals[owners[s]] += rank - 0.5));
  }
  return totals.map((total, r) => tidyNumber(total / (seeds.length * rows[r].seeds.length * instances.length)));
}

/** Leaves out the configurations that have no finished seed. */
export function rowStatistics(data: TableRuns): RowStatistics[] {
  const { table, rows } = data;
  const judged = judgeRows(data.evidence);
  const meanRanks = meanRanksOf(data);
  return rows.flatMap((row, r) => {
    if (row.seeds.length === 0) return [];
    const times = row.seeds.flatMap((seed) => seed.times);
    const counts = row.seeds.map(({ solved }) => solved);
    return {
      row,
      runs: times.length,
      solved: sum(counts),
      interval: wilsonInterval(sum(counts), times.length),
      spread: {
        min: min(counts),
        median: median(counts),
        max: max(counts),
        deviation: counts.length > 1 ? sampleStandardDeviation(counts) : undefined,
      },
      par2: penalisedMean(times, table.budget.limit, 2),
      par10: penalisedMean(times, table.budget.limit, 10),
      geometricMean: geometricMeanTime(times, table.budget),
      meanCost: meanCostOf(row.seeds, shownBy(table, row.configuration)),
      meanStalls: meanCostOf(row.seeds, 'stalls'),
      meanRank: meanRanks[r],
      againstReference: judged[r]?.verdict,
      open: judged[r]?.question.open ?? false,
    };
  });
}
