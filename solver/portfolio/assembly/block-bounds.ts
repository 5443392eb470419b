// Lower bounds on what a block costs if it comes next, for 128 blocks at once and windows of any length.
//
// Each window that reaches back over the cut has room for some cars, and so is overloaded by the blocks of one head
// set (see block-sets.ts). A block's violations are the number of these sets that hold it, which bit-sliced counters
// add up. The bound is exact for a block that fits its head and is not overloaded in itself.
import { none, reserve } from '../../kernel/assembly/memory';
import { capacity, cars, maxWindow, options, window } from '../../kernel/assembly/model';
import { objective, STALLS, WINDOWS } from '../../kernel/assembly/objective';
import { spend } from '../../kernel/assembly/progress';
import { mix } from '../../kernel/assembly/random';
import { slotOfLast } from '../../kernel/assembly/spacing';
import { headLength, headSet, headSetsOf, usesMemos } from './block-sets';
import { stacked } from './block-state';

/** Up to this many violations are counted in registers, which is several times faster. */
export const LOW_COST: i32 = 3;

/** Under violations: head sets, and the windows that each stands for. Under stalls: rows, and the last offset to avoid. */
let termSets = none<i32>();
let termValues = none<i32>();
let termCount: i32 = 0;
/** The counters' bits, lowest first. */
const planes = reserve<v128>(16);

export function prepareBounds(): void {
  termSets = reserve<i32>(options * headLength() * headLength());
  termValues = reserve<i32>(options * headLength() * headLength());
  termCount = 0;
}

function addTerm(set: i32, value: i32): void {
  termSets[termCount] = set;
  termValues[termCount++] = value;
}

/** The windows that end at the offsets `from` to `to`. Windows that end beyond the head share its last set. */
function addWindows(row: i32, from: i32, to: i32): void {
  const last = headLength() - 1;
  for (; from <= to && from < last; from++) addTerm(row + from, 1);
  if (from <= to) addTerm(row + last, to - from + 1);
}

/**
 * Lists the windows that a block of up to `longest` cars could overload from `slot` on, given the stacks of spacing.ts.
 * Returns a hash of the list: away from the ends of the sequence, it decides what every block costs.
 */
export function listWindows(slot: i32, longest: i32): u64 {
  let hash: u64 = 1;
  termCount = 0;
  for (let mask = stacked; mask; mask &= mask - 1) {
    const o = <i32>ctz(mask);
    const p = capacity[o];
    const q = window[o];
    for (let before = min(p, longest) - 1; before >= 0; before--) {
      // The windows that end up to this offset have room for at most `before` cars.
      const to = slotOfLast(o, p - before) + q - 1 - slot;
      if (to < before) break;
      // A window that an earlier car has overloaded does not count again.
      const from = objective == WINDOWS ? max(before, slotOfLast(o, p - before + 1) + q - slot) : before;
      if (usesMemos()) hash = mix(hash + (((<u64>(o * 1024 + before)) << 32) | (from << 16) | to));
      if (before >= headLength()) continue;
      if (objective == STALLS) addTerm(headSet(o, before, 0), to);
      else addWindows(headSet(o, before, 0), max(from, q - 1 - slot), min(to, cars - 1 - slot));
    }
  }
  spend((<i32>popcnt(stacked) * min(longest, maxWindow())) >> 2);
  return hash;
}

/** The blocks of a pair of words that need more than `most` stalls. */
export function needMoreStalls(pair: i32, most: i32): v128 {
  const sets = headSetsOf(pair);
  const last = headLength() - 1;
  let over = i64x2.splat(0);
  for (let term = 0; term < termCount; term++) {
    const offset = termValues[term] - most;
    if (offset >= 0) over = v128.or(over, sets[termSets[term] + min(offset, last)]);
  }
  return over;
}

/** Every block's bit number `plane` of a number that all share. */
function planeOf(value: i32, plane: i32): v128 {
  return i32x4.splat(-((value >> plane) & 1));
}

/** The blocks that add over `most` (at most 3) violations: a two-bit counter that starts at `3 - most` overflows. */
function addMoreThanFew(pair: i32, most: i32): v128 {
  const sets = headSetsOf(pair);
  let ones = planeOf(~most, 0);
  let twos = planeOf(~most, 1);
  let over = i64x2.splat(0);
  for (let term = 0; term < termCount; term++) {
    const set = sets[termSets[term]];
    // Under short windows, every term is one window.
    for (let left = WINDOW > 0 ? 1 : min(termValues[term], 4); left > 0; left--) {
      const carry = v128.and(ones, set);
      ones = v128.xor(ones, set);
      over = v128.or(over, v128.and(twos, carry));
      twos = v128.xor(twos, carry);
    }
  }
  return over;
}

/** Like `addMoreThanFew`, with as many bits as `most` has, and a ripple-carry adder. */
function addMoreThanMany(pair: i32, most: i32): v128 {
  const sets = headSetsOf(pair);
  const bits = 32 - clz(most);
  for (let plane = 0; plane < bits; plane++) planes[plane] = planeOf(~most, plane);
  let over = i64x2.splat(0);
  for (let term = 0; term < termCount; term++) {
    const set = sets[termSets[term]];
    const windows = termValues[term];
    let carry = windows > most ? set : i64x2.splat(0);
    for (let plane = 0; plane < bits && windows <= most; plane++) {
      const added = v128.and(set, planeOf(windows, plane));
      const differ = v128.xor(planes[plane], added);
      planes[plane] = v128.xor(differ, carry);
      carry = v128.bitselect(carry, added, differ);
    }
    over = v128.or(over, carry);
  }
  spend(termCount);
  return over;
}

/** Roughly, the blocks that could be measured in the time that `costlierThan` takes with the last listed windows. */
export function blocksPerBound(most: i32): i32 {
  const steps = most <= LOW_COST || objective == STALLS ? termCount : termCount * (32 - clz(most));
  return steps / options;
}

/** The blocks of a pair of words that are sure to cost more than `most` after the listed windows. */
export function costlierThan(pair: i32, most: i32): v128 {
  spend(1 + (termCount >> 2));
  if (WINDOW == 0 && objective == STALLS) return needMoreStalls(pair, most);
  return most <= LOW_COST ? addMoreThanFew(pair, most) : addMoreThanMany(pair, most);
}
