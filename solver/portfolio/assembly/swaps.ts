// The swap search that section 3.2 drops: valid swaps are so rare that the bound on the cost has to be relaxed.
import { none, reserve } from '../../kernel/assembly/memory';
import { cars, classes } from '../../kernel/assembly/model';
import { stopped } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import { insertStalls } from '../../kernel/assembly/spacing';
import { adopt, length, line, lineCapacity } from './line';
import { failLimit, swapSlack } from './parameters';

let order = none<u16>();
let decoded = none<u16>();
let longest: i32 = 0;

export function prepareSwaps(slots: i32): void {
  order = reserve<u16>(cars);
  decoded = reserve<u16>(lineCapacity);
  longest = slots;
}

function exchange(i: i32, j: i32): void {
  const held = order[i];
  order[i] = order[j];
  order[j] = held;
}

/** Takes the first random swap that adds at most `swapSlack` stalls. Each other swap is a fail. */
export function swapCars(): void {
  for (let slot = 0, at = 0; slot < length; slot++) if (line[slot] != classes) order[at++] = line[slot];
  for (let fails = failLimit; fails > 0 && !stopped; fails--) {
    const i = below(cars);
    const j = below(cars);
    exchange(i, j);
    const newLength = insertStalls(order, decoded, min(longest, length + swapSlack));
    if (newLength > 0 && order[i] != order[j]) {
      adopt(decoded, newLength, length);
      return;
    }
    exchange(i, j);
  }
}
