// The order that the search works on. The day's slots run from 0, and those of the day before are below 0.
//
// Invariant: per option, counts(o)[s] is the number of cars with it in the slots before s, modulo 2^16. So a window's
// load is a difference of two counts, and one vector operation gives the loads of eight windows.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, optionMask, options, window } from '../../kernel/assembly/model';
import { carsBefore, colourOf, lastColour, maskBefore, PAINT, partOf } from './day';

/** The colour of the slots outside the day, which no car has. */
const NO_COLOUR: u16 = 0xffff;
/** Vector operations read and write up to this far past the slots that they mean. */
export const SLACK: i32 = 16;

export let line = none<u16>();
export let colour = none<u16>();
/** By part. Those that the search does not heed at the moment are out of date. */
export let cost = none<i32>();
/** By option. */
export let excess = none<i32>();
/** The options that are kept up to date, a bit each. */
export let heeded: u64 = 0;
let allCounts = none<i16>();
let stride: i32 = 0;
let margin: i32 = 0;
let firstLanes = none<v128>();

export function prepareLine(): void {
  margin = SLACK;
  for (let o = 0; o < options; o++) margin = max(margin, window[o] + SLACK);
  stride = cars + 2 * margin;
  allCounts = zeros<i16>(options * stride).from(margin);
  line = zeros<u16>(cars + 2 * SLACK).from(SLACK);
  colour = reserve<u16>(cars + 2 * SLACK).from(SLACK);
  for (let slot = -SLACK; slot < cars + SLACK; slot++) colour[slot] = NO_COLOUR;
  if (lastColour >= 0) colour[-1] = <u16>lastColour;
  cost = zeros<i32>(3);
  excess = zeros<i32>(options);
  firstLanes = zeros<v128>(9);
  for (let n = 1; n <= 8; n++) for (let lane = 0; lane < n; lane++) store<i16>(firstLanes.address(n) + 2 * lane, -1);
  for (let o = 0; o < options; o++) {
    const own = counts(o);
    for (let slot = -1; slot >= -margin; slot--) {
      const needed = slot >= -carsBefore && (maskBefore[carsBefore + slot] >> o) & 1;
      own[slot] = own[slot + 1] - (needed ? 1 : 0);
    }
  }
}

export function counts(option: i32): List<i16> {
  return allCounts.from(option * stride);
}

/** All bits in the first `count` lanes, or in all eight. */
export function lanesUpTo(count: i32): v128 {
  return firstLanes[min(count, 8)];
}

/** The loads of the eight windows that start at `start` and after it. */
export function loadsFrom(own: List<i16>, start: i32, length: i32): v128 {
  return i16x8.sub(v128.load(own.address(start + length)), v128.load(own.address(start)));
}

/** Of the windows that start from `first` up to `end`. */
export function excessBetween(option: i32, first: i32, end: i32): i32 {
  const own = counts(option);
  const limit = i16x8.splat(<i16>capacity[option]);
  let sums = i32x4.splat(0);
  for (let start = first; start < end; start += 8) {
    const over = v128.and(i16x8.sub_sat_u(loadsFrom(own, start, window[option]), limit), lanesUpTo(end - start));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(over));
  }
  return total(sums);
}

export function total(sums: v128): i32 {
  const halves = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

/** Starts again from `source`, and from then on keeps these options up to date. */
export function setLine(source: List<u16>, wanted: u64): void {
  heeded = wanted;
  line.copy(0, source, 0, cars);
  cost.clear(3);
  for (let slot = 0; slot < cars; slot++) {
    colour[slot] = colourOf[line[slot]];
    if (colour[slot] != colour[slot - 1] && colour[slot - 1] != NO_COLOUR) cost[PAINT]++;
  }
  for (let o = 0; o < options; o++) {
    if (((wanted >> o) & 1) == 0) continue;
    const own = counts(o);
    for (let slot = 0; slot < cars; slot++) own[slot + 1] = own[slot] + <i16>((optionMask[line[slot]] >> o) & 1);
    for (let slot = cars + 1; slot < cars + margin; slot++) own[slot] = own[cars];
    excess[o] = excessBetween(o, 1 - window[o], cars);
    cost[partOf[o]] += excess[o];
  }
}

/** A bit for each of the eight slots from `slot` on that has this colour. */
export function slotsOfColour(slot: i32, wanted: i32): i32 {
  return i16x8.bitmask(i16x8.eq(v128.load(colour.address(slot)), i16x8.splat(<i16>wanted)));
}

/** The cars of this colour in a row from `slot` on, as far as `most`. */
export function runAhead(slot: i32, wanted: i32, most: i32): i32 {
  for (let length = 0; length < most; length += 8) {
    const others = slotsOfColour(slot + length, wanted) ^ 0xff;
    if (others != 0) return min(most, length + ctz(others));
  }
  return most;
}

/** The same backwards, from the slot before `end`. */
export function runBehind(end: i32, wanted: i32, most: i32): i32 {
  for (let length = 0; length < most; length += 8) {
    const others = slotsOfColour(end - length - 8, wanted) ^ 0xff;
    if (others != 0) return min(most, length + clz(others) - 24);
  }
  return most;
}
