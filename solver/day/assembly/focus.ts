// Picks the slot at which a move starts: uniformly, or focused on a violated ratio, as in min-conflicts search.
import { cars, window } from '../../kernel/assembly/model';
import { below, randomBits } from '../../kernel/assembly/random';
import { excess, overloadsFrom } from './prefix-sums';
import { partOf } from './day';
import { AHEAD, BEHIND, overUtilised, firstGroup, fullGap, row, tableOf } from './gaps';
import { colour, runAhead, runBehind } from './sequence';
import { scanLength } from './parameters';
import { prefixSumOptions } from './score';

/** The slots from which moves start. */
let sourceStart: i32 = 0;
let sourceLength: i32 = 0;
/** Whether those slots are an overloaded window of an option that gap-delta.ts does not evaluate. */
export let gainOutsideGaps: bool = false;

function startBetween(from: i32, to: i32): void {
  sourceStart = min(cars - 1, max(0, from));
  sourceLength = max(1, min(cars, to) - sourceStart);
}

export function startAnywhere(): void {
  startBetween(0, cars);
  gainOutsideGaps = false;
}

function startInOverload(option: i32): void {
  const from = below(cars + window[option] - 1) + 1 - window[option];
  for (let start = from, end = min(cars, from + 2 * scanLength); start < end; start += 8) {
    const over = i16x8.bitmask(i16x8.gt_s(overloadsFrom(option, start), i16x8.splat(0)));
    if (over == 0) continue;
    startBetween(start + ctz(over), start + ctz(over) + window[option]);
    gainOutsideGaps = true;
    return;
  }
}

/** A lane can be picked by a variable only in memory. */
const laneBuffer = memory.data(16, 16);

function inLane(vector: v128, lane: i32): i32 {
  v128.store(laneBuffer, vector);
  return load<i16>(laneBuffer + 2 * lane);
}

/** Looks for a gap that is too short or, if an option must have short gaps, for a gap that wastes room. */
function startAtBadGap(group: i32): void {
  const table = tableOf(group);
  const full = fullGap[group];
  const wasteful = overUtilised[group];
  // Ignore a random half of the options, or an option with many bad gaps would hide the others.
  const lanes = <i32>(randomBits() & 0xff);
  for (let cut = below(cars + 1), left = min(cars + 1, scanLength); left > 0; left--, cut = cut == cars ? 0 : cut + 1) {
    const behind = row(table, cut - 1, BEHIND);
    const ahead = row(table, cut, AHEAD);
    const gap = i16x8.add(behind, ahead);
    const bad = lanes & i16x8.bitmask(v128.bitselect(i16x8.gt_s(gap, full), i16x8.lt_s(gap, full), wasteful));
    if (bad == 0) continue;
    startBetween(cut - 1 - inLane(behind, ctz(bad)), cut + 1 + inLane(ahead, ctz(bad)));
    return;
  }
}

export function startAtViolation(part: i32): void {
  startAnywhere();
  const groups = firstGroup[part + 1] - firstGroup[part];
  let overloaded: u64 = 0;
  for (let bits = prefixSumOptions(); bits != 0; bits &= bits - 1) {
    const o = <i32>ctz(bits);
    if (partOf[o] == part && excess[o] > 0) overloaded |= (<u64>1) << o;
  }
  // A group counts as four options.
  let draw = below(4 * groups + <i32>popcnt(overloaded));
  if (draw < 4 * groups) startAtBadGap(firstGroup[part] + draw / 4);
  else if (overloaded != 0) {
    for (; draw > 4 * groups; draw--) overloaded &= overloaded - 1;
    startInOverload(<i32>ctz(overloaded));
  }
}

/** The two ends of a bad gap are its cars, and get half of the moves. */
export function firstSlot(): i32 {
  if (sourceLength < cars && below(2) == 0) return sourceStart + below(2) * (sourceLength - 1);
  return sourceStart + below(sourceLength);
}

/** The last slot of a slot's batch, in the direction `toward`. */
export function endOfBatch(slot: i32, toward: i32): i32 {
  if (toward > 0) return slot + runAhead(slot, colour[slot], cars - slot) - 1;
  return slot - runBehind(slot, colour[slot], slot);
}
