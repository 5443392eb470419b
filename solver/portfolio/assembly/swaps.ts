// Local search by random swaps of two cars, which section 3.2 of Perron and Shaw (2004) tries and drops. Valid swaps
// are so rare that the bound on the cost has to be relaxed; by how much is our choice.
import { cars, classes } from '../../kernel/assembly/model';
import { spend, stopped } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import { order, takeOrder } from './order';
import { failLimit, swapSlack } from './parameters';
import { length, sequence } from './sequence';

/** Takes the first random swap that adds at most `swapSlack` to the cost, of at most `failLimit` tries. */
export function swapCars(): bool {
  for (let slot = 0, at = 0; slot < length; slot++) if (sequence[slot] != classes) order[at++] = sequence[slot];
  for (let tries = failLimit; tries > 0 && !stopped; tries--) {
    const i = below(cars);
    const j = below(cars);
    spend(1);
    order.swap(i, j);
    if (order[i] != order[j] && takeOrder(swapSlack)) return true;
    order.swap(i, j);
  }
  return false;
}
