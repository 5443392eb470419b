// The fail-limited tree search that puts released cars back into open slots, from left to right.
//
// It propagates window capacity and class counts. Under `propagation: room` it also asks per option whether the open
// slots can still take the cars left. Filling them greedily from the right gives the most that every suffix can hold, so
// one pass yields `room`, and a slot must take the option exactly when the cars that need it exceed the room behind it.
import { none, reserve } from '../../kernel/assembly/memory';
import { classes, lanes, span, vectors } from '../../kernel/assembly/model';
import { spend, stopped } from '../../kernel/assembly/progress';
import { addLoad, fullLanes, line, lineCapacity, setSlot } from './line';
import { propagation } from './parameters';
import { addToPool, drawClass, emptyPool, filterPool, takeFromPool, words } from './pool';

/** Keeps the 16-bit lanes of `room` and `need` from overflowing. */
export const MAX_OPEN: i32 = 40000;
const ROOM: i32 = 0;

let openSlots = none<i32>();
let openCount: i32 = 0;
let releasedSlots = none<i32>();
let releasedClasses = none<u16>();
let releasedCount: i32 = 0;
let carsReleased: i32 = 0;
/** Per option, the waiting cars that need it. */
let need = none<v128>();
let room = none<v128>();
let domains = none<u64>();
let mayStall = none<bool>();

export function prepareRepair(): void {
  const most = min(MAX_OPEN, lineCapacity) + 1;
  openSlots = reserve<i32>(most);
  releasedSlots = reserve<i32>(most);
  releasedClasses = reserve<u16>(most);
  need = reserve<v128>(vectors());
  room = reserve<v128>(most * vectors());
  domains = reserve<u64>(most * words());
  mayStall = reserve<bool>(most);
}

export function beginRepair(): void {
  openCount = releasedCount = carsReleased = 0;
  for (let v = 0; v < vectors(); v++) need[v] = i16x8.splat(0);
  emptyPool();
}

function giveBack(carClass: i32): void {
  addToPool(carClass, 1);
  if (SMALL) need[0] = i16x8.add(need[0], lanes[carClass]);
  else for (let v = 0; v < vectors(); v++) need[v] = i16x8.add(need[v], lanes[carClass * vectors() + v]);
}

function take(carClass: i32): void {
  takeFromPool(carClass);
  if (SMALL) need[0] = i16x8.sub(need[0], lanes[carClass]);
  else for (let v = 0; v < vectors(); v++) need[v] = i16x8.sub(need[v], lanes[carClass * vectors() + v]);
}

/** Takes the car out of a slot. */
export function release(slot: i32): void {
  const carClass = line[slot];
  if (carClass == classes || (!SMALL && stopped)) return;
  releasedSlots[releasedCount] = slot;
  releasedClasses[releasedCount++] = carClass;
  carsReleased++;
  giveBack(carClass);
  setSlot(slot, classes);
}

/** Lets the search fill an empty slot. Slots are opened from left to right. */
export function open(slot: i32): void {
  openSlots[openCount++] = slot;
}

/** Computes `room`, and tells whether it holds the waiting cars. */
function measureRoom(): bool {
  const count = vectors();
  const one = i16x8.splat(1);
  let fits = true;
  for (let v = 0; v < count; v++) {
    let total = i16x8.splat(0);
    room[openCount * count + v] = total;
    for (let j = openCount - 1; j >= 0; j--) {
      const placed = v128.andnot(one, fullLanes(openSlots[j], v));
      addLoad(openSlots[j], v, placed);
      total = i16x8.add(total, placed);
      room[j * count + v] = total;
      if (!SMALL && halted()) return false;
    }
    for (let j = 0; j < openCount; j++) {
      addLoad(openSlots[j], v, i16x8.sub(room[(j + 1) * count + v], room[j * count + v]));
      if (!SMALL && halted()) return false;
    }
    if (v128.any_true(i16x8.sub_sat_u(need[v], total))) fits = false;
  }
  return fits;
}

/** With long windows even the set-up takes time. A stopped run never uses the line again, so it may be left broken. */
function halted(): bool {
  spend(span());
  return stopped;
}

/** Sets the domain of an open slot, and returns whether the options allow a stall there. */
function propagate(depth: i32): bool {
  const count = vectors();
  let required: u64 = 0;
  let forbidden: u64 = 0;
  for (let v = 0; v < count; v++) {
    const fits = i16x8.eq(i16x8.sub_sat_u(need[v], room[(depth + 1) * count + v]), i16x8.splat(0));
    required |= (<u64>(i16x8.bitmask(fits) ^ 255)) << (8 * v);
    forbidden |= (<u64>i16x8.bitmask(fullLanes(openSlots[depth], v))) << (8 * v);
    if (SMALL) break;
  }
  if (propagation != ROOM) required = 0;
  filterPool(domains.from(depth * words()), required, forbidden);
  return required == 0;
}

function fill(fails: i32): bool {
  const stall = classes;
  let carsLeft = carsReleased;
  let depth = 0;
  let fresh = true;
  while (carsLeft > 0) {
    const slot = openSlots[depth];
    if (fresh) mayStall[depth] = propagate(depth) && openCount - depth > carsLeft;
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
      spend(openCount);
      if (--fails <= 0 || stopped) return false;
    } else {
      setSlot(slot, stall);
    }
    if (--depth < 0) return false;
    // The slot keeps its load until its next value replaces it.
    const undone = line[openSlots[depth]];
    if (undone != stall) {
      giveBack(undone);
      carsLeft++;
    }
    fresh = false;
  }
  return true;
}

/** Fills the open slots with the released cars, or else puts them back where they were. */
export function repair(failLimit: i32): bool {
  spend(4 * (openCount + releasedCount));
  if (!stopped && carsReleased <= openCount && (propagation != ROOM || measureRoom()) && fill(failLimit)) return true;
  for (let j = 0; j < openCount && !stopped; j++) setSlot(openSlots[j], classes);
  for (let j = 0; j < releasedCount && !stopped; j++) setSlot(releasedSlots[j], releasedClasses[j]);
  return false;
}
