// The kernel of the portfolio: the current sequence, and each method as one call. ../rounds.ts decides which to call.
import { none, reserve } from '../../kernel/assembly/memory';
import { cars, prepareWindowMasks } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { bestCost, startProgress, stopped } from '../../kernel/assembly/progress';
import { longestSequence, offerOrder, prepareSpacing } from '../../kernel/assembly/spacing';
import { takeStart } from '../../kernel/assembly/start';
import { prepareBlocks } from './blocks';
import { takeFails } from './fails';
import { buildFirstSequence } from './first-sequence';
import { prepareLns } from './lns';
import { prepareOrders } from './order';
import { prepareRepair } from './repair';
import { adopt, cost, length, prepareSequence, sequence } from './sequence';
import { MAX_SHIFT } from './shift';
import { prepareUnplaced } from './unplaced-cars';
import { FIRST_SEQUENCE, REPAIRS, startPhase } from './value-order';

export { begin, setClass, setOption } from '../../kernel/assembly/model';
export { setObjective } from '../../kernel/assembly/objective';
export { reserveStart } from '../../kernel/assembly/start';
export { swapBlocks } from './blocks';
export { takeFails } from './fails';
export { lns, markSlot, optimizeCircle, optimizeTail, repairMarked } from './lns';
export { orderAddress, takeOrder } from './order';
export * from './parameters';
export { shift } from './shift';
export { swapCars } from './swaps';

/** Reports the first sequence. With `mayWorsen`, it reserves room for later sequences that are longer. */
export function startSearch(target: i32, maxSlots: i32, mayWorsen: bool): void {
  startProgress(Infinity, target, maxSlots);
  takeFails();
  prepareWindowMasks();
  prepareSpacing();
  prepareUnplaced();
  startPhase(FIRST_SEQUENCE);
  const given = takeStart();
  const first = given != none<u16>() && objective != STALLS ? given : reserve<u16>(longestSequence());
  if (given != none<u16>()) offerOrder(given, first);
  else buildFirstSequence(first);
  if (stopped) return;

  const firstLength = objective == STALLS ? cars + bestCost : cars;
  const longest = mayWorsen ? longestSequence() : firstLength;
  prepareSequence(longest + (objective == STALLS ? min(MAX_SHIFT, longest) : longest));
  adopt(first, firstLength, 0);
  prepareRepair();
  prepareLns();
  prepareBlocks();
  prepareOrders(longest);
  startPhase(REPAIRS);
}

/** Whether the time is up or the target is met. No method may be called then, and the sequence may be incomplete. */
export function isStopped(): bool {
  return stopped;
}

export function currentCost(): i32 {
  return cost;
}

export function currentLength(): i32 {
  return length;
}

export function sequenceAddress(): usize {
  return sequence.address(0);
}
