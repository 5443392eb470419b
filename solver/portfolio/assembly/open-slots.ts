// The state of an LNS repair (repair.ts): its open slots, the unplaced cars, and a capacity look-ahead of our own.
//
// Under `propagation: room` a search asks per option whether the open slots can still take the cars left. Filling them
// greedily from the right gives the most that every suffix can hold without a violation, so one pass yields `room`,
// the suffix capacities.
import { none, reserve } from '../../kernel/assembly/memory';
import { classes, classOptions, MAX_OPTIONS, maxWindow, vectors } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import {
  addLoad,
  cost,
  saturatedOptions,
  sequence,
  maxLength,
  violationsPerOption,
  violationsAddedBy,
  setSlot,
} from './sequence';
import { addUnplaced, clearUnplaced, removeUnplaced, words } from './unplaced-cars';

/** Keeps the unsigned 16-bit lanes of `room` and `need` from overflowing. */
export const MAX_OPEN: i32 = 40000;
/** The index of `room` among the values of `propagation`: the look-ahead is on. */
export const ROOM: i32 = 0;

export let openSlots = none<i32>();
export let openCount: i32 = 0;
let releasedSlots = none<i32>();
let releasedClasses = none<u16>();
export let releasedCount: i32 = 0;
/** The violations of the cars that were not released. */
export let frozenViolations: i32 = 0;
/** Per option, the waiting cars that need it. */
export const need = reserve<v128>(MAX_OPTIONS / 8);
/** Per open slot and option, the most cars with that option which fit into the open slots from there on. */
export let room = none<v128>();
/** Per open slot, a bit for each class that may still go there. */
export let domains = none<u64>();

export function prepareOpenSlots(): void {
  const most = min(MAX_OPEN, maxLength) + 1;
  openSlots = reserve<i32>(most);
  releasedSlots = reserve<i32>(most);
  releasedClasses = reserve<u16>(most);
  room = reserve<v128>(most * vectors());
  domains = reserve<u64>(most * words());
}

export function beginRepair(): void {
  openCount = releasedCount = 0;
  frozenViolations = cost;
  for (let v = 0; v < vectors(); v++) need[v] = i16x8.splat(0);
  clearUnplaced();
}

export function addWaiting(carClass: i32): void {
  addUnplaced(carClass, 1);
  if (VECTORS == 1) need[0] = i16x8.add(need[0], classOptions[carClass]);
  else for (let v = 0; v < vectors(); v++) need[v] = i16x8.add(need[v], classOptions[carClass * vectors() + v]);
}

export function take(carClass: i32): void {
  removeUnplaced(carClass);
  if (VECTORS == 1) need[0] = i16x8.sub(need[0], classOptions[carClass]);
  else for (let v = 0; v < vectors(); v++) need[v] = i16x8.sub(need[v], classOptions[carClass * vectors() + v]);
}

/** Takes the car out of a slot, which becomes a stall: class number `classes`. */
export function release(slot: i32): void {
  const carClass = sequence[slot];
  if (carClass == classes || (WINDOW == 0 && stopped)) return;
  releasedSlots[releasedCount] = slot;
  releasedClasses[releasedCount++] = carClass;
  addWaiting(carClass);
  setSlot(slot, classes);
  if (objective != STALLS) frozenViolations -= violationsAddedBy(slot, carClass);
}

/** Lets the search fill an empty slot. Slots are opened from left to right. */
export function open(slot: i32): void {
  openSlots[openCount++] = slot;
}

/** Computes `room`, and tells whether it holds the waiting cars. */
export function measureRoom(): bool {
  const count = vectors();
  const one = i16x8.splat(1);
  let fits = true;
  for (let v = 0; v < count; v++) {
    let total = i16x8.splat(0);
    room[openCount * count + v] = total;
    for (let j = openCount - 1; j >= 0; j--) {
      const full =
        objective == STALLS
          ? saturatedOptions(openSlots[j], v)
          : i16x8.gt_s(violationsPerOption(openSlots[j], v), i16x8.splat(0));
      const placed = v128.andnot(one, full);
      addLoad(openSlots[j], v, placed);
      total = i16x8.add(total, placed);
      room[j * count + v] = total;
      if (WINDOW == 0 && isOutOfTime()) return false;
    }
    // Undo the greedy filling: what it placed in a slot is the step in `room`.
    for (let j = 0; j < openCount; j++) {
      addLoad(openSlots[j], v, i16x8.sub(room[(j + 1) * count + v], room[j * count + v]));
      if (WINDOW == 0 && isOutOfTime()) return false;
    }
    if (v128.any_true(i16x8.sub_sat_u(need[v], total))) fits = false;
  }
  return fits;
}

/** With long windows even the set-up takes time. A stopped run never uses the sequence again, so it may be left broken. */
function isOutOfTime(): bool {
  spend(maxWindow());
  return stopped;
}

/** Restores the sequence as it was before `beginRepair`. */
export function undoRepair(): void {
  for (let j = 0; j < openCount && !stopped; j++) setSlot(openSlots[j], classes);
  for (let j = 0; j < releasedCount && !stopped; j++) setSlot(releasedSlots[j], releasedClasses[j]);
}
