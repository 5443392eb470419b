// The repair step of LNS and of shifting: depth-first search with constraint propagation and a fail limit (Perron 2003),
// which puts the released cars back into the open slots, from left to right. A stall is a slot's last value.
//
// Perron and Shaw (2004) do not describe their propagation. Ours is forward checking on window capacities and class
// demands. With `room` it also looks ahead: a slot must take an option when the cars that need it would not fit into
// the open slots after it.
import { none, reserve } from '../../kernel/assembly/memory';
import { classes, vectors } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import { saturatedOptions, sequence, maxLength, setSlot } from './sequence';
import { fillUnderViolations, prepareViolationRepair } from './repair-violations';
import {
  domains,
  addWaiting,
  MAX_OPEN,
  measureRoom,
  need,
  openCount,
  openSlots,
  prepareOpenSlots,
  undoRepair,
  releasedCount,
  room,
  ROOM,
  take,
} from './open-slots';
import { propagation } from './parameters';
import { drawClass, filterUnplaced, words } from './unplaced-cars';
import { countFail } from './fails';

let mayStall = none<bool>();

export function prepareRepair(): void {
  prepareOpenSlots();
  mayStall = reserve<bool>(min(MAX_OPEN, maxLength) + 1);
  prepareViolationRepair();
}

/** Sets the domain of an open slot, and returns whether the options allow a stall there. */
function propagate(depth: i32, lookAhead: bool): bool {
  const count = vectors();
  let required: u64 = 0;
  let forbidden: u64 = 0;
  for (let v = 0; v < count; v++) {
    const fits = i16x8.eq(i16x8.sub_sat_u(need[v], room[(depth + 1) * count + v]), i16x8.splat(0));
    required |= (<u64>(i16x8.bitmask(fits) ^ 255)) << (8 * v);
    forbidden |= (<u64>i16x8.bitmask(saturatedOptions(openSlots[depth], v))) << (8 * v);
    if (VECTORS == 1) break;
  }
  if (!lookAhead) required = 0;
  filterUnplaced(domains.from(depth * words()), required, forbidden);
  return required == 0;
}

function fill(fails: i32, lookAhead: bool): bool {
  const stall = classes;
  let carsLeft = releasedCount;
  let depth = 0;
  let fresh = true;
  while (carsLeft > 0) {
    const slot = openSlots[depth];
    if (fresh) mayStall[depth] = propagate(depth, lookAhead) && openCount - depth > carsLeft;
    let choice = drawClass(domains.from(depth * words()));
    if (choice >= 0) {
      take(choice);
      carsLeft--;
    } else if (mayStall[depth]) {
      mayStall[depth] = false;
      choice = stall;
    }
    if (choice >= 0) {
      setSlot(slot, choice);
      depth++;
      fresh = true;
      if (!SMALL && stopped) return false;
      continue;
    }
    if (fresh) {
      spend(openCount * vectors());
      countFail();
      if (--fails <= 0 || stopped) return false;
    } else {
      setSlot(slot, stall);
    }
    if (--depth < 0) return false;
    // The slot keeps its load until its next value replaces it.
    const undone = sequence[openSlots[depth]];
    if (undone != stall) {
      addWaiting(undone);
      carsLeft++;
    }
    fresh = false;
  }
  return true;
}

/**
 * Fills the open slots with the released cars, or else puts them back where they were. Stalls are bounded by the slots
 * that are open, and violations by `most`. Returns the violations, or -1.
 */
export function repair(fails: i32, most: i32, lookAhead: bool = propagation == ROOM): i32 {
  spend(4 * vectors() * (openCount + releasedCount));
  let violations = -1;
  if (!stopped && releasedCount <= openCount) {
    const fits = !lookAhead || measureRoom();
    if (objective != STALLS) violations = fillUnderViolations(fails, most, lookAhead);
    else if (fits && fill(fails, lookAhead)) violations = 0;
  }
  if (violations < 0) undoRepair();
  return violations;
}
