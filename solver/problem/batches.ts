// The minimum number of colour changes of a day, in closed form. A batch is a run of cars of one colour.
import type { DayInstance } from './instance.js';

/** Per colour, the day's cars. */
export function carsPerColour({ classes, day }: DayInstance): number[] {
  const counts = day.colours.map(() => 0);
  for (const { colour = 0, demand } of classes) counts[colour] += demand;
  return counts;
}

export interface BatchPlan {
  /** Per colour. */
  readonly batches: readonly number[];
  readonly firstColour: number;
  readonly changes: number;
}

/**
 * The plan with the fewest changes; undefined if no order keeps the limit.
 *
 * A colour needs ceil(cars / limit) batches. Any two batches of the commonest colour need another colour between them,
 * so other colours may have to be split into more batches. Starting with yesterday's colour saves a change, unless the
 * commonest colour has to come first.
 */
function fewestBatches(counts: readonly number[], limit: number, yesterday?: number): BatchPlan | undefined {
  const batches = counts.map((count) => Math.ceil(count / limit));
  const most = batches.reduce((a, b) => Math.max(a, b));
  const commonest = yesterday !== undefined && batches[yesterday] === most ? yesterday : batches.indexOf(most);
  let total = batches.reduce((a, b) => a + b);
  while (total < 2 * most - 1) {
    const sizes = counts.map((count, c) => (c === commonest || batches[c] === count ? 0 : count / batches[c]));
    const largest = sizes.reduce((a, b) => Math.max(a, b));
    if (largest === 0) return undefined;
    batches[sizes.indexOf(largest)]++;
    total++;
  }
  const firstColour = yesterday !== undefined && counts[yesterday] > 0 && total >= 2 * most ? yesterday : commonest;
  return { batches, firstColour, changes: total - Number(yesterday === undefined || yesterday === firstColour) };
}

export function batchPlanOf(instance: DayInstance): BatchPlan | undefined {
  return fewestBatches(carsPerColour(instance), instance.day.batchLimit, instance.day.before.at(-1)?.colour);
}
