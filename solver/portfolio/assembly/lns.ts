// Large neighbourhood search (section 3): which slots to free.
import { none, zeros } from '../../kernel/assembly/memory';
import { cars, classes } from '../../kernel/assembly/model';
import { spend } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import { length, line, lineCapacity, settle } from './line';
import { circleRadius, failLimit, lnsWalking, neighborhoods, tailFailLimit } from './parameters';
import { beginRepair, MAX_OPEN, open, release, repair } from './repair';

const RANDOM: i32 = 1;
const BOTH: i32 = 3;
export const MAX_SIZE: i32 = MAX_OPEN / 8;

/** A bit per slot; all clear between moves. */
let marks = none<u64>();

export function prepareLns(): void {
  marks = zeros<u64>((lineCapacity >> 6) + 1);
}

function mark(slot: i32): bool {
  const before = marks[slot >> 6];
  marks[slot >> 6] = before | ((<u64>1) << slot);
  return marks[slot >> 6] != before;
}

function markRange(from: i32, to: i32): void {
  for (let slot = max(0, from); slot < min(to, length); slot++) mark(slot);
}

function markTail(): void {
  markRange(max(cars, length - (MAX_OPEN - MAX_SIZE)), length);
}

/** Frees the marked slots and searches for a line of at most `bound` slots. */
function reoptimize(bound: i32, fails: i32): void {
  // A frozen last car rules out a shorter line.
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
  if (possible && repair(fails)) settle(bound);
}

export function lns(size: i32): void {
  if (neighborhoods == BOTH ? below(2) : neighborhoods == RANDOM) {
    for (let left = min(length, 4 * size); left > 0;) left -= <i32>mark(below(length));
    spend(size);
  } else {
    const from = below(length - min(size, length) + 1);
    markRange(from, from + size);
    markTail();
  }
  reoptimize(lnsWalking ? length : length - 1, failLimit);
}

export function optimizeTail(): void {
  markTail();
  reoptimize(length - 1, tailFailLimit);
}

/** With one stall left, frees the slots around it, and the last car, which has to move for the line to shrink. */
export function optimizeCircle(): void {
  if (length != cars + 1) return;
  let stall = 0;
  while (line[stall] != classes) stall++;
  spend(stall >> 3);
  markRange(stall - circleRadius, stall + circleRadius + 1);
  markTail();
  reoptimize(length - 1, failLimit);
}
