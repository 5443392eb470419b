// Where paint ranks first, the search starts from the fewest batches and not from the plant's order, so it can end
// above that order's score. The result is the better of the two.
import { check } from '../problem/checker.js';
import { dayOf, plantOrder } from '../problem/day.js';
import type { Instance, Sequence } from '../problem/instance.js';
import { costsIn, type Costs } from '../problem/objective.js';

/** The plant's own order, if it is valid and scores less than this. */
export function plantOrderBelow(
  instance: Instance,
  score: number,
): { sequence: Sequence; cost: number; costs: Costs } | undefined {
  const day = dayOf(instance);
  const sequence = plantOrder(day);
  const checked = check(day, sequence, 'roadef');
  return checked.valid && checked.cost < score ? { sequence, cost: checked.cost, costs: costsIn(checked) } : undefined;
}
