// The figures of a costs table: a row per instance, and their mean.
import { isRelative, type Objective } from '../../../solver/problem/objective.js';
import { averageCost, averagingOf, percentAbove } from '../../analysis/averages.js';
import { costsByInstance, provedBounds, type InstanceCosts } from '../../analysis/costs.js';
import { bestKnownCosts } from '../../analysis/primal-gap.js';
import type { RowRuns, TableRuns } from '../../analysis/table-runs.js';
import { shownBy } from '../../experiment/objectives.js';
import type { PublishedResult, PublishedResults } from '../../experiment/published.js';
import { tidyNumber } from '../../experiment/tidy.js';

export type OwnCosts = InstanceCosts & { readonly gap?: number };

export interface CostRow {
  readonly label: string;
  readonly bestKnown?: number;
  readonly bound?: number;
  /** Per configuration that is shown. */
  readonly own: readonly OwnCosts[];
  /** Among all configurations that were compared. */
  readonly lowest: { best: number; mean: number };
  readonly published: readonly Partial<PublishedResult>[];
}

/** Undefined if any value is, since a mean over the rest would be biased. */
function averageOf(values: readonly (number | undefined)[], objective?: Objective): number | undefined {
  return values.includes(undefined) ? undefined : tidyNumber(averageCost(values as number[], objective));
}

function averageCosts(costs: readonly OwnCosts[], objective: Objective | undefined): OwnCosts {
  const over = (key: Exclude<keyof OwnCosts, 'parts'>, under?: Objective): number | undefined =>
    averageOf(
      costs.map((one) => one[key]),
      under,
    );
  return {
    best: over('best', objective),
    mean: over('mean', objective),
    deviation: isRelative(objective) ? undefined : over('deviation'),
    timeToBest: over('timeToBest'),
    gap: over('gap'),
  };
}

/** `shown` are among the configurations of `compared`. */
export function costRows(
  compared: TableRuns,
  shown: readonly RowRuns[],
  published: readonly PublishedResults[],
): { instances: CostRow[]; mean: CostRow } {
  const { table } = compared;
  const objective = table.compareBy;
  const bestKnown = objective ? bestKnownCosts(compared, objective) : [undefined];
  const bounds = objective ? provedBounds(compared, objective) : [undefined];
  const withGap = (costs: InstanceCosts, i: number): OwnCosts => {
    const [{ mean }, least] = [costs, bestKnown[i]];
    if (mean === undefined || least === undefined) return costs;
    return { ...costs, gap: isRelative(objective) ? percentAbove(mean, least) : mean - least };
  };

  // One entry per instance, and a last one for the mean. Of a configuration that is not shown, nothing else is kept.
  const lowest = [...compared.instances, 'mean'].map(() => ({ best: Infinity, mean: Infinity }));
  const columns: OwnCosts[][] = [];
  for (const row of compared.rows) {
    const costs = costsByInstance(compared, row, shownBy(table, row.configuration)).map(withGap);
    costs.push(averageCosts(costs, objective));
    costs.forEach(({ best = Infinity, mean = Infinity }, i) => {
      lowest[i] = { best: Math.min(lowest[i].best, best), mean: Math.min(lowest[i].mean, mean) };
    });
    if (shown.includes(row)) columns[shown.indexOf(row)] = costs;
  }

  const instances = compared.instances.map(({ id, name }, i) => ({
    label: name,
    bestKnown: bestKnown[i],
    bound: bounds[i],
    own: columns.map((costs) => costs[i]),
    lowest: lowest[i],
    // A cost below a proved bound is wrong.
    published: published.map(({ byInstanceId: { [id]: result } }): Partial<PublishedResult> =>
      result?.cost >= (bounds[i] ?? 0) ? result : {},
    ),
  }));
  const mean = {
    label: averagingOf(objective).name,
    bestKnown: averageOf(bestKnown, objective),
    bound: averageOf(bounds, objective),
    own: columns.map((costs) => costs[instances.length]),
    lowest: lowest[instances.length],
    published: published.map((_, p) => ({
      cost: averageOf(
        instances.map((row) => row.published[p].cost),
        objective,
      ),
      seconds: averageOf(instances.map((row) => row.published[p].seconds)),
    })),
  };
  return { instances, mean };
}
