// Large neighbourhood search (Shaw 1998), as in section 3 of Perron and Shaw (2004). The destroy step frees random
// slots, or an interval together with the tail, and repair.ts is the repair step. The paper gives no neighbourhood size
// and only counts stalls; under violations we free an overloaded window in place of the tail.
import { none, zeros } from '../../kernel/assembly/memory';
import { cars, classes, maxWindow } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { spend } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import { cost, length, sequence, maxLength, nextOverload, commit } from './sequence';
import { beginRepair, MAX_OPEN, open, release } from './open-slots';
import { circleRadius, failLimit, lnsWalking, neighborhoods, tailFailLimit } from './parameters';
import { repair } from './repair';

// Values of `neighborhoods`, as bit sets.
const RANDOM: i32 = 1;
const BOTH: i32 = 3;
const MAX_SIZE: i32 = MAX_OPEN / 8;

/** A bit per slot; all clear between moves. */
let marks = none<u64>();

export function prepareLns(): void {
  marks = zeros<u64>((maxLength >> 6) + 1);
}

/** Chooses a slot to be freed, and returns whether it was not chosen before. */
export function markSlot(slot: i32): bool {
  const before = marks[slot >> 6];
  marks[slot >> 6] = before | ((<u64>1) << slot);
  return marks[slot >> 6] != before;
}

function markRange(from: i32, to: i32): void {
  for (let slot = max(0, from); slot < min(to, length); slot++) markSlot(slot);
}

/** Marks where the cost shows: the slots beyond the number of cars or, under violations, one overloaded window. */
function markTail(): void {
  if (objective == STALLS) return markRange(max(cars, length - (MAX_OPEN - MAX_SIZE)), length);
  const end = nextOverload(below(length));
  markRange(end - maxWindow() + 1, end + 1);
  spend(length >> 4);
}

/** Frees the marked slots and searches for a sequence that costs at least `gain` less. */
function reoptimize(gain: i32, fails: i32): bool {
  const bound = objective == STALLS ? length - gain : length;
  // A frozen last car rules out a shorter sequence.
  const possible = bound == length || ((marks[bound >> 6] >> bound) & 1) != 0;
  beginRepair();
  for (let w = 0; w <= length >> 6; w++) {
    for (let bits = marks[w]; bits && possible; bits &= bits - 1) {
      const slot = (w << 6) + <i32>ctz(bits);
      release(slot);
      if (slot < bound) open(slot);
    }
    marks[w] = 0;
  }
  spend(8 + (length >> 8));
  const violations = possible ? repair(fails, cost - gain) : -1;
  if (violations >= 0) commit(bound, violations);
  return violations >= 0;
}

export function repairMarked(): bool {
  return reoptimize(i32(!lnsWalking), failLimit);
}

export function lns(wantedSize: i32): bool {
  const size = min(MAX_SIZE, wantedSize);
  if (neighborhoods == BOTH ? below(2) : neighborhoods == RANDOM) {
    for (let left = min(length, 4 * size); left > 0;) left -= <i32>markSlot(below(length));
    spend(size);
  } else {
    const from = below(length - min(size, length) + 1);
    markRange(from, from + size);
    markTail();
  }
  return repairMarked();
}

export function optimizeTail(): bool {
  markTail();
  return reoptimize(1, tailFailLimit);
}

/** With one stall or violation left, frees the slots around it, and the last car, which has to move for the sequence to shrink. */
export function optimizeCircle(): bool {
  let stall = objective == STALLS ? 0 : nextOverload(0);
  while (objective == STALLS && sequence[stall] != classes) stall++;
  spend(stall >> 3);
  markRange(stall - circleRadius, stall + circleRadius + 1);
  markTail();
  return reoptimize(1, failLimit);
}
