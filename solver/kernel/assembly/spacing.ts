// The greedy decoder from an order of the cars to a sequence: each car takes the earliest feasible slot, which gives the
// fewest stalls (empty slots), as in the decoding of section 6.1 of Perron and Shaw (2004). The bookkeeping is our own.
// A car with an option of ratio p/q must stand at least q slots after the p-th last such car, so the
// time per car does not depend on the window lengths. The same bookkeeping counts violations incrementally.
import { tooLong } from './host';
import { List, none, reserve } from './memory';
import { capacity, cars, classes, demand, MAX_OPTIONS, maxWindow, needs, optionMask, options, window } from './model';
import { objective, STALLS, WINDOWS } from './objective';
import { bestCost, maxSlots, offer, spend } from './progress';

/** Per option, a stack of the slots of its cars, above `capacity` + 1 entries that lie far to the left. */
let positions = none<i32>();
const bottom = reserve<i32>(MAX_OPTIONS);
const top = reserve<i32>(MAX_OPTIONS);
const seen = reserve<i32>(MAX_OPTIONS);

export function prepareSpacing(): void {
  let size = 0;
  for (let o = 0; o < options; o++) {
    size += capacity[o] + 1;
    bottom[o] = size;
    for (let k = 0; k < classes; k++) size += needs(k, o) * demand[k];
  }
  positions = reserve<i32>(size);
  for (let o = 0; o < options; o++) {
    for (let i = 0; i <= capacity[o]; i++) positions[bottom[o] - 1 - i] = -window[o];
  }
  clearSpacing();
}

export function clearSpacing(): void {
  top.copy(0, bottom, 0, options);
}

/** The slot of the `back`-th last car with an option, for `back` up to its capacity + 1. */
export function slotOfLast(option: i32, back: i32): i32 {
  return positions[top[option] - back];
}

export function optionFreeAt(option: i32): i32 {
  return slotOfLast(option, capacity[option]) + window[option];
}

export function pushCar(carClass: i32, slot: i32, tracked: u64 = -1): void {
  for (let mask = optionMask[carClass] & tracked; mask; mask &= mask - 1) {
    const o = <i32>ctz(mask);
    positions[top[o]] = slot;
    top[o] += 1;
  }
}

export function popCar(carClass: i32, tracked: u64 = -1): void {
  for (let mask = optionMask[carClass] & tracked; mask; mask &= mask - 1) top[<i32>ctz(mask)] -= 1;
}

/** The first slot from `slot` on at which a valid run of cars may start. It is exact only if it is before `tooLate`. */
export function earliestStart(run: List<u16>, size: i32, slot: i32, tooLate: i32, tracked: u64): i32 {
  let touched: u64 = 0;
  for (let i = 0, end = min(size, maxWindow()); i < end && slot < tooLate; i++) {
    for (let mask = optionMask[run[i]] & tracked; mask; mask &= mask - 1) {
      const o = <i32>ctz(mask);
      const before = (touched >> o) & 1 ? seen[o] : 0;
      seen[o] = before + 1;
      if (before < capacity[o]) slot = max(slot, positions[top[o] - capacity[o] + before] + window[o] - i);
    }
    touched |= optionMask[run[i]];
  }
  return slot;
}

/** Puts the fewest stalls into an order of all cars. Returns the length, or 0 where it would exceed `limit`. */
export function insertStalls(order: List<u16>, sequence: List<u16>, limit: i32): i32 {
  clearSpacing();
  let length = 0;
  for (let i = 0; i < cars; i++) {
    let slot = length;
    for (let mask = optionMask[order[i]]; mask; mask &= mask - 1) slot = max(slot, optionFreeAt(<i32>ctz(mask)));
    if (slot + cars - i > limit) {
      spend(i);
      return 0;
    }
    while (length < slot) sequence[length++] = <u16>classes;
    sequence[length++] = order[i];
    pushCar(order[i], slot);
  }
  spend(cars + (length >> 3));
  return length;
}

/** Room for any sequence: no car waits a whole window. */
export function longestSequence(): i32 {
  return objective == STALLS ? min(maxSlots, cars * maxWindow()) : cars;
}

/** The full windows that hold both `slot` and the `back`-th last car with an option, less any that `windows` counts already. */
function windowsOverloaded(option: i32, slot: i32, back: i32): i32 {
  // Windows are known by their first slot.
  const lastWindow = cars - window[option];
  let before = max(0, slot - window[option] + 1) - 1;
  if (objective == WINDOWS) before = max(before, slotOfLast(option, back + 1));
  return max(0, min(slotOfLast(option, back), lastWindow) - before);
}

/** The violations that a car adds at the end of an order. */
export function addedViolations(carClass: i32, slot: i32): i32 {
  let added = 0;
  for (let mask = optionMask[carClass]; mask; mask &= mask - 1) {
    const o = <i32>ctz(mask);
    added += windowsOverloaded(o, slot, capacity[o]);
  }
  return added;
}

/** The violations that a run of cars adds at the end of an order, if it is not overloaded in itself. */
export function violationsAcrossCut(run: List<u16>, size: i32, slot: i32): i32 {
  let added = 0;
  let touched: u64 = 0;
  for (let i = 0, end = min(size, maxWindow() - 1); i < end; i++) {
    for (let mask = optionMask[run[i]]; mask; mask &= mask - 1) {
      const o = <i32>ctz(mask);
      const before = seen[o] * ((<i32>(touched >> o)) & 1);
      seen[o] = before + 1;
      const back = capacity[o] - before;
      added += windowsOverloaded(o, slot + i, max(back, 1)) * i32(back > 0);
    }
    touched |= optionMask[run[i]];
  }
  return added;
}

export function countViolations(order: List<u16>): i32 {
  clearSpacing();
  let violations = 0;
  for (let slot = 0; slot < cars; slot++) {
    violations += addedViolations(order[slot], slot);
    pushCar(order[slot], slot);
  }
  spend(cars);
  return violations;
}

/** Reports an order of all cars if it is the best so far. Under stalls, it is first decoded into `sequence`. */
export function offerOrder(order: List<u16>, sequence: List<u16>): void {
  if (objective != STALLS) return offer(order, cars, countViolations(order));
  const length = insertStalls(order, sequence, min(maxSlots, cars + bestCost - 1));
  if (length > 0) offer(sequence, length, length - cars);
  else if (cars + bestCost > maxSlots) tooLong();
}
