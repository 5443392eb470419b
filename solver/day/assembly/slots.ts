// Picks the slots of a move: in an overloaded window, near another one, or in a batch of some colour.
import { capacity, cars, options, window } from '../../kernel/assembly/model';
import { below } from '../../kernel/assembly/random';
import { partOf } from './day';
import { colour, counts, excess, loadsFrom, runAhead, runBehind, slotsOfColour } from './line';
import { scanLength } from './parameters';

/** The slots from which moves start. */
let sourceStart: i32 = 0;
let sourceLength: i32 = 0;

export function startAnywhere(): void {
  sourceStart = 0;
  sourceLength = cars;
}

/** Looks for an overloaded window of this part, from some slot on. */
export function startInOverload(part: i32): void {
  startAnywhere();
  if (options == 0) return;
  let o = below(options);
  for (let tried = 0; partOf[o] != part || excess[o] == 0; o = o + 1 == options ? 0 : o + 1) {
    if (++tried > options) return;
  }
  const limit = i16x8.splat(<i16>capacity[o]);
  const from = below(cars + window[o] - 1) + 1 - window[o];
  for (let start = from, end = min(cars, from + 2 * scanLength); start < end; start += 8) {
    const over = i16x8.bitmask(i16x8.gt_s(loadsFrom(counts(o), start, window[o]), limit));
    if (over == 0) continue;
    sourceStart = max(0, start + ctz(over));
    sourceLength = min(cars, start + ctz(over) + window[o]) - sourceStart;
    if (sourceLength <= 0) startAnywhere();
    return;
  }
}

export function firstSlot(): i32 {
  return sourceStart + below(sourceLength);
}

export function slotNear(slot: i32, distance: i32): i32 {
  const from = max(0, slot - distance);
  return from + below(min(cars, slot + distance + 1) - from);
}

export function batchStart(slot: i32): i32 {
  return slot - runBehind(slot, colour[slot], slot);
}

export function batchEnd(slot: i32): i32 {
  return slot + runAhead(slot, colour[slot], cars - slot);
}

/** The next slot of this colour from `from` on, or `from` itself if none is near. */
export function nextOfColour(from: i32, wanted: i32): i32 {
  for (let slot = from, end = min(cars, from + scanLength); slot < end; slot += 16) {
    const found = slotsOfColour(slot, wanted) | (slotsOfColour(slot + 8, wanted) << 8);
    if (found != 0) return slot + ctz(found);
  }
  return from;
}
