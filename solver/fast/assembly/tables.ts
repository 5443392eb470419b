// The incremental tables behind the delta evaluation of the general build (general-delta.ts). A swap updates only the
// options in which its two cars differ, so a rare option with a long window is seldom recounted.
//
// Invariants, per slot:
// - masks: the options of its car.
// - marginalCosts: per option, the cost with the option in this slot minus the cost without, capped at
// MAX_MARGINAL_COST.
// - costly: the options whose marginal cost is not 0.
// - overloaded: the options with an overloaded window through the slot.
// - firstMasks and firstCostly: the first sixteen options of `masks` and `costly`, for prefilter.ts. anyOverloaded is
// the OR of the four 16-bit parts of `overloaded`.
import { none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, optionMask, options, maxWindow, window } from '../../kernel/assembly/model';
import { maxWindowPenalty, objective, STALLS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import * as lanes from './byte-lanes';
import { conflicts, sequence, padding, reverse, setConflicts, slots } from './state';

export const MAX_MARGINAL_COST: i32 = 255;

export let masks = none<u64>();
export let costly = none<u64>();
export let overloaded = none<u64>();
export let firstMasks = none<u16>();
export let firstCostly = none<u16>();
export let anyOverloaded = none<u16>();
export let marginalCosts = none<u8>();
/** Bytes per slot in `marginalCosts`: whole vectors. */
export let stride: i32 = 0;
let counts = none<u32>();
/** Per distance, the options whose window spans it. */
export let spanning = none<u64>();

export function prepare(longest: i32): void {
  stride = (options + 15) & ~15;
  masks = zeros<u64>(longest + 2 * padding()).from(padding());
  costly = zeros<u64>(longest + 1);
  overloaded = zeros<u64>(longest + 2).from(1);
  firstMasks = zeros<u16>(longest + 2 * padding()).from(padding());
  firstCostly = zeros<u16>(longest + padding());
  anyOverloaded = zeros<u16>(longest + padding()).from(1);
  marginalCosts = reserve<u8>((longest + 1) * stride);
  counts = reserve<u32>(longest + 2 * padding()).from(padding());
  spanning = zeros<u64>(maxWindow() + 1);
  lanes.prepareLanes();

  for (let o = 0; o < options; o++) for (let d = 0; d < window[o]; d++) spanning[d] |= (<u64>1) << o;
}

export function has(slot: i32, option: i32): i32 {
  return (<i32>(masks[slot] >> option)) & 1;
}

export function loadOf(option: i32, from: i32, count: i32): i32 {
  let load = 0;
  for (let slot = from; slot < from + count; slot++) load += has(slot, option);
  return load;
}

/** Under stalls, windows may hang over the ends of the sequence. */
export function firstStart(option: i32): i32 {
  return objective == STALLS ? 1 - window[option] : 0;
}

export function lastStart(option: i32): i32 {
  return slots - (objective == STALLS ? 1 : window[option]);
}

/** Replaces the `chosen` options of a slot in `costly`, `overloaded` and all that follows from them. */
function setFlags(slot: i32, chosen: u64, nowCostly: u64, nowOverloaded: u64): void {
  const allCostly = (costly[slot] & ~chosen) | nowCostly;
  const allOverloaded = (overloaded[slot] & ~chosen) | nowOverloaded;
  costly[slot] = allCostly;
  firstCostly[slot] = <u16>allCostly;
  if (allOverloaded != overloaded[slot]) {
    const halves = allOverloaded | (allOverloaded >> 32);
    overloaded[slot] = allOverloaded;
    anyOverloaded[slot] = <u16>(halves | (halves >> 16));
  }
  const inConflict = <i32>popcnt(masks[slot] & allCostly);
  if (inConflict != <i32>conflicts[slot]) setConflicts(slot, inConflict);
}

/** Like `refreshOption`, for all options of a vector of byte-lanes.ts whose window is at most `span`. */
function refreshLanes(vector: i32, span: i32, from: i32, to: i32): void {
  const first = max(0, from - span + 1);
  const end = min(slots, to + span - 1);
  const zero = i8x16.splat(0);
  const cars = lanes.carLanes(vector);
  const capacities = lanes.capacities[vector];
  const windowBits = lanes.windowBitsOf(vector)[0];
  const through = lanes.laggedBitsOf(vector, span);
  const chosenLanes = i8x16.ne(through, zero);
  const chosen = lanes.toMask(chosenLanes, vector);
  const saturated = i8x16.add_sat_s(capacities, lanes.maxPenalties());
  const marginals = marginalCosts.from(16 * vector);
  // Histories up to slot `last`: of the cars, and of the windows that end in each slot. Those are the windows whose
  // cost rises with one more car, those whose cost falls with one fewer, and the overloaded ones.
  let history = lanes.historyOf(vector, first - 1, -1, span - 1);
  let rising = zero;
  let falling = zero;
  let over = zero;
  for (let last = first; last < end + span - 1; last++) {
    history = lanes.push(history, cars[sequence[last]]);
    let load = i8x16.popcnt(v128.and(history, windowBits));
    if (objective != STALLS && (last < lanes.LANE_WINDOW || last >= slots)) {
      // A load of -1 keeps a window that overhangs an end out of all three.
      const counted = lanes.fitsIn(lanes.windows[vector], last < slots ? last + 1 : 0);
      load = v128.or(load, v128.not(counted));
    }
    const isOver = i8x16.gt_s(load, capacities);
    rising = lanes.push(rising, v128.andnot(i8x16.gt_s(saturated, load), i8x16.gt_s(capacities, load)));
    falling = lanes.push(falling, v128.andnot(isOver, i8x16.gt_s(load, saturated)));
    over = lanes.push(over, isOver);
    // All windows through this slot have now been read.
    const slot = last - span + 1;
    if (slot < first) continue;
    const marginal = i8x16.popcnt(v128.and(v128.bitselect(falling, rising, cars[sequence[slot]]), through));
    const address = marginals.address(slot * stride);
    v128.store(address, v128.or(marginal, v128.andnot(v128.load(address), chosenLanes)));
    const notOverloaded = lanes.toMask(i8x16.eq(v128.and(over, through), zero), vector);
    setFlags(slot, chosen, lanes.toMask(i8x16.gt_s(marginal, zero), vector), chosen & ~notOverloaded);
  }
  spend(1 + ((end - first + span) >> 1));
}

function refreshOption(o: i32, from: i32, to: i32): void {
  const q = window[o];
  const first = max(0, from - q + 1);
  const end = min(slots, to + q - 1);
  const lowest = max(first - q + 1, firstStart(o));
  const highest = min(end - 1, lastStart(o));
  // Three prefix sums over the windows, packed in ten bits each: windows whose cost rises with one more car, those
  // whose cost falls with one fewer, and the overloaded ones.
  const sums = counts;
  const maxWindowCost = <u32>maxWindowPenalty;
  let sum: u32 = 0;
  sums[lowest] = 0;
  for (let start = lowest, over = loadOf(o, start, q) - capacity[o]; start <= highest; start++) {
    sum += u32(<u32>over < maxWindowCost) | (u32(<u32>(over - 1) < maxWindowCost) << 10) | (u32(over > 0) << 20);
    sums[start + 1] = sum;
    over += has(start + q, o) - has(start, o);
  }
  const bit = (<u64>1) << o;
  for (let x = first; x < end; x++) {
    const windowsThrough = sums[min(x, highest) + 1] - sums[max(x - q + 1, lowest)];
    const marginal = <i32>((windowsThrough >> (10 * has(x, o))) & 1023);
    marginalCosts[x * stride + o] = <u8>min(marginal, MAX_MARGINAL_COST);
    setFlags(x, bit, marginal != 0 ? bit : 0, windowsThrough >> 20 ? bit : 0);
  }
  spend(1 + ((end - first + q) >> 2));
}

/** Updates `masks` from the sequence in [from, to), and returns the options that changed. */
function updateMasks(from: i32, to: i32): u64 {
  let changed: u64 = 0;
  for (let x = from; x < to; x++) {
    changed |= masks[x] ^ optionMask[sequence[x]];
    masks[x] = optionMask[sequence[x]];
    firstMasks[x] = <u16>masks[x];
  }
  return changed;
}

/** The longest window among some options that have a lane. */
function longestOf(chosen: u64): i32 {
  let span = min(lanes.LANE_WINDOW, maxWindow());
  while (!(spanning[span - 1] & chosen)) span--;
  return span;
}

function refreshOptions(changed: u64, from: i32, to: i32): void {
  for (let vector = 0; vector < lanes.laneVectors; vector++) {
    const chosen = changed & lanes.laneOptions & ((<u64>0xffff) << (16 * vector));
    if (chosen) refreshLanes(vector, longestOf(chosen), from, to);
  }
  for (let rest = changed & ~lanes.laneOptions; rest && !stopped; rest &= rest - 1) {
    refreshOption(<i32>ctz(rest), from, to);
  }
}

/** Restores the invariants after the slots from `from` up to `to` have changed, or the cut there if they are equal. */
export function refresh(from: i32, to: i32): void {
  const changed = updateMasks(from, to);
  refreshOptions(from == to || to - from == slots ? spanning[0] : changed, from, to);
}

/** Restores the invariants after a swap. Both masks are updated first, since one window may hold both slots. */
export function swapped(i: i32, j: i32): void {
  const changed = updateMasks(i, i + 1) | updateMasks(j, j + 1);
  const distance = abs(i - j);
  // One pass over both slots is the cheaper where their ranges overlap.
  const overlapping = spanning[min(distance >> 1, maxWindow())] & ~lanes.laneOptions;
  const together = distance <= lanes.LANE_WINDOW ? overlapping | lanes.laneOptions : overlapping;
  refreshOptions(changed & together, min(i, j), max(i, j) + 1);
  refreshOptions(changed & ~together, i, i + 1);
  refreshOptions(changed & ~together, j, j + 1);
}

/** Reverses the cached values inside a reflected segment. */
export function reflect(from: i32, to: i32): void {
  reverse(masks, from, to);
  reverse(costly, from, to);
  reverse(overloaded, from, to);
  reverse(firstMasks, from, to);
  reverse(firstCostly, from, to);
  reverse(anyOverloaded, from, to);
  for (let low = from * stride, high = (to - 1) * stride; low < high; low += stride, high -= stride) {
    for (let at = 0; at < stride; at += 16) {
      const held = v128.load(marginalCosts.address(low + at));
      v128.store(marginalCosts.address(low + at), v128.load(marginalCosts.address(high + at)));
      v128.store(marginalCosts.address(high + at), held);
    }
  }
}

/** Shifts the cached values left over a slot that is about to be removed. */
export function deleteSlot(slot: i32): void {
  masks.copy(slot, masks, slot + 1, slots - slot);
  costly.copy(slot, costly, slot + 1, slots - slot);
  overloaded.copy(slot, overloaded, slot + 1, slots - slot);
  firstMasks.copy(slot, firstMasks, slot + 1, slots - slot);
  firstCostly.copy(slot, firstCostly, slot + 1, slots - slot);
  anyOverloaded.copy(slot, anyOverloaded, slot + 1, slots - slot);
  marginalCosts.copy(slot * stride, marginalCosts, (slot + 1) * stride, (slots - slot - 1) * stride);
}
