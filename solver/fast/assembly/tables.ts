// What the general build knows of each slot. A swap touches only the options in which its cars differ, so a long window
// costs only as often as its rare cars move.
//
// Invariants, per slot: masks holds its car's options; prices, per option, what the option costs there with the other
// slots as they are, up to MOST_PRICE; costly the options whose price is not 0; and overloaded those with an
// overloaded window through the slot.
import { none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, optionMask, options, span, window } from '../../kernel/assembly/model';
import { dearestWindow, objective, STALLS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import { line, padding, reverse, setBlame, slots } from './state';

export const MOST_PRICE: i32 = 255;

export let masks = none<u64>();
export let costly = none<u64>();
export let overloaded = none<u64>();
export let prices = none<u8>();
/** Bytes per slot in `prices`: whole vectors. */
export let stride: i32 = 0;
let counts = none<u32>();
/** Per distance, the options whose window spans it. */
export let spanning = none<u64>();

export function prepare(longest: i32): void {
  stride = (options + 15) & ~15;
  masks = zeros<u64>(longest + 2 * padding()).from(padding());
  costly = zeros<u64>(longest + 1);
  overloaded = zeros<u64>(longest + 2).from(1);
  prices = reserve<u8>((longest + 1) * stride);
  counts = reserve<u32>(longest + 2 * padding()).from(padding());
  spanning = zeros<u64>(span() + 1);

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

/** Under stalls, windows may hang over the ends of the line. */
export function firstStart(option: i32): i32 {
  return objective == STALLS ? 1 - window[option] : 0;
}

export function lastStart(option: i32): i32 {
  return slots - (objective == STALLS ? 1 : window[option]);
}

function refreshOption(o: i32, from: i32, to: i32): void {
  const q = window[o];
  const first = max(0, from - q + 1);
  const end = min(slots, to + q - 1);
  const lowest = max(first - q + 1, firstStart(o));
  const highest = min(end - 1, lastStart(o));
  // Three running counts of windows, ten bits each: those that one more car makes dearer, those that one car less
  // makes cheaper, and the overloaded ones.
  const sums = counts;
  const dearest = <u32>dearestWindow;
  let sum: u32 = 0;
  sums[lowest] = 0;
  for (let start = lowest, over = loadOf(o, start, q) - capacity[o]; start <= highest; start++) {
    sum += u32(<u32>over < dearest) | (u32(<u32>(over - 1) < dearest) << 10) | (u32(over > 0) << 20);
    sums[start + 1] = sum;
    over += has(start + q, o) - has(start, o);
  }
  const others = ~((<u64>1) << o);
  for (let x = first; x < end; x++) {
    const through = sums[min(x, highest) + 1] - sums[max(x - q + 1, lowest)];
    const price = <i32>((through >> (10 * has(x, o))) & 1023);
    prices[x * stride + o] = <u8>min(price, MOST_PRICE);
    costly[x] = (costly[x] & others) | ((<u64>(price != 0)) << o);
    overloaded[x] = (overloaded[x] & others) | ((<u64>(through >= 1 << 20)) << o);
    setBlame(x, <i32>popcnt(masks[x] & costly[x]));
  }
  spend(1 + ((end - first + q) >> 2));
}

/** Takes up the cars in these slots, and returns the options that this changed. */
function takeUp(from: i32, to: i32): u64 {
  let changed: u64 = 0;
  for (let x = from; x < to; x++) {
    changed |= masks[x] ^ optionMask[line[x]];
    masks[x] = optionMask[line[x]];
  }
  return changed;
}

/** Restores the invariants after the slots from `from` up to `to` have changed, or the cut there if they are equal. */
export function refresh(from: i32, to: i32): void {
  let changed = takeUp(from, to);
  if (from == to || to - from == slots) changed = spanning[0];
  for (; changed && !stopped; changed &= changed - 1) refreshOption(<i32>ctz(changed), from, to);
}

/** The same after a swap. Both cars are taken up first, since one window may hold them both. */
export function swapped(i: i32, j: i32): void {
  for (let changed = takeUp(i, i + 1) | takeUp(j, j + 1); changed && !stopped; changed &= changed - 1) {
    const o = <i32>ctz(changed);
    if (abs(i - j) < 2 * window[o]) {
      refreshOption(o, min(i, j), max(i, j) + 1);
    } else {
      refreshOption(o, i, i + 1);
      refreshOption(o, j, j + 1);
    }
  }
}

/** Moves what is stored for the inside of a reflection. */
export function reflect(from: i32, to: i32): void {
  reverse(masks, from, to);
  reverse(costly, from, to);
  reverse(overloaded, from, to);
  for (let low = from * stride, high = (to - 1) * stride; low < high; low += stride, high -= stride) {
    for (let at = 0; at < stride; at += 16) {
      const held = v128.load(prices.address(low + at));
      v128.store(prices.address(low + at), v128.load(prices.address(high + at)));
      v128.store(prices.address(high + at), held);
    }
  }
}

/** Moves what is stored behind a slot that is about to be dropped. */
export function closeUp(slot: i32): void {
  masks.copy(slot, masks, slot + 1, slots - slot);
  costly.copy(slot, costly, slot + 1, slots - slot);
  overloaded.copy(slot, overloaded, slot + 1, slots - slot);
  prices.copy(slot * stride, prices, (slot + 1) * stride, (slots - slot - 1) * stride);
}
