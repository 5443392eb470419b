// One figure per configuration and instance, as in performance profiles (Dolan and Moré, 2002). A profile of costs
// uses the difference to the best, since the best may be 0.
import { percentAbove } from './averages.js';
import type { Measure } from './effects.js';
import { comparedCost } from './measures.js';
import { timeFloor } from './ratio.js';
import type { RowRuns, TableRuns } from './table-runs.js';

/**
 * Per instance, the median time over the seeds (of two, the worse), or the mean cost. It is Infinity where that
 * run did not reach its goal, or where a run has no sequence.
 */
export function figuresByInstance({ table, instances }: TableRuns, { seeds }: RowRuns, measure: Measure): number[] {
  if (measure === 'par2') {
    const floor = timeFloor(table.budget);
    return instances.map((_, i) =>
      Math.max(floor, Float64Array.from(seeds, ({ times }) => times[i]).sort()[seeds.length >> 1]),
    );
  }
  const totals = instances.map(() => 0);
  for (const seed of seeds) seed.runs().forEach((run, i) => (totals[i] += comparedCost(run, table) ?? Infinity));
  return totals.map((total) => total / seeds.length);
}

/** Per configuration, sorted: its time ratio to the best one on each instance, or its extra cost (in percent if `relative`). */
export function distancesToBest(
  figures: readonly (readonly number[])[],
  measure: Measure,
  relative = false,
): number[][] {
  const best = figures[0].map((_, i) => Math.min(...figures.map((own) => own[i])));
  const extra = (cost: number, least: number): number => (relative ? percentAbove(cost, least) : cost - least);
  return figures.map((own) =>
    own
      .flatMap((figure, i) =>
        figure === Infinity ? [] : measure === 'par2' ? figure / best[i] : extra(figure, best[i]),
      )
      .sort((a, b) => a - b),
  );
}
