// Sequence shifting, section 5 of Perron and Shaw (2004): remove the first cars, and place them again at the end by
// tree search. The paper does not say whether that search is bounded; ours is, unless `unboundedShift` is set. Either
// way the result must be shorter or, with walking, as long. The sequence moves only on success: until then its head is
// cut off and its tail extended.
import { objective, STALLS } from '../../kernel/assembly/objective';
import { stopped } from '../../kernel/assembly/progress';
import { between } from '../../kernel/assembly/random';
import { adopt, cost, length, sequence, commit } from './sequence';
import { beginRepair, open, release } from './open-slots';
import { failLimit, minShiftLength, shiftWalking, unboundedShift } from './parameters';
import { repair } from './repair';

export const MAX_SHIFT: i32 = 10000;

function rotate(by: i32): void {
  sequence.copy(length, sequence, 0, by);
  adopt(sequence.from(by), length, length + by);
}

/**
 * Without a bound nothing is pruned and nothing backtracks, so the search is one greedy descent. That descent is given
 * up as soon as its result could not be kept, which counts as one fail.
 */
function refillTail(most: i32): i32 {
  return unboundedShift ? repair(1, most, false) : repair(failLimit, most);
}

/** Which windows count depends on the ends, so under violations the sequence moves first, and back on failure. */
function shiftOrder(by: i32): bool {
  const before = cost;
  rotate(by);
  if (stopped || cost < before) return cost < before;
  beginRepair();
  for (let slot = length - by; slot < length; slot++) {
    release(slot);
    open(slot);
  }
  const violations = refillTail(before - i32(!shiftWalking));
  if (violations >= 0) commit(length, violations);
  else if (!stopped) rotate(length - by);
  return violations >= 0;
}

export function shift(longest: i32): bool {
  const by = between(min(minShiftLength, length), min(min(longest, MAX_SHIFT), length));
  if (objective != STALLS) return shiftOrder(by);
  const bound = shiftWalking ? length : length - 1;
  beginRepair();
  for (let slot = 0; slot < by; slot++) release(slot);
  for (let slot = length; slot < by + bound; slot++) open(slot);
  if (refillTail(0) < 0) return false;
  adopt(sequence.from(by), bound, by + bound);
  return true;
}
