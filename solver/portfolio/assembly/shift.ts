// Sequence shifting (section 5). The line moves only on success: until then its head is cut off and its tail extended.
import { between } from '../../kernel/assembly/random';
import { adopt, length, line } from './line';
import { failLimit, minShiftLength, shiftWalking } from './parameters';
import { beginRepair, open, release, repair } from './repair';

export const MAX_SHIFT: i32 = 10000;

export function shift(longest: i32): void {
  const by = between(min(minShiftLength, length), min(longest, length));
  const bound = shiftWalking ? length : length - 1;
  beginRepair();
  for (let slot = 0; slot < by; slot++) release(slot);
  for (let slot = length; slot < by + bound; slot++) open(slot);
  if (repair(failLimit)) adopt(line.from(by), bound, by + bound);
}
