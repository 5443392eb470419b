// The general build's vectorised counts for options with windows of at most 8: sixteen options at a time, with a byte
// lane for each. They give exactly what the loops over single options give, which remain for longer windows.
//
// A history holds, per lane, a bit for each of the last eight slots that were read, the latest in the lowest bit.
import { List, none, zeros } from '../../kernel/assembly/memory';
import { capacity, classes, needs, options, sumLanes, window } from '../../kernel/assembly/model';
import { objective, STALLS, WINDOWS } from '../../kernel/assembly/objective';
import { sequence, slots } from './state';

export const LANE_WINDOW: i32 = 8;

/** The options that have a lane. All tables are 0 in the other lanes. */
export let laneOptions: u64 = 0;
/** Vectors of sixteen options. */
export let laneVectors: i32 = 0;
/** The longest window that has a lane. */
let longest: i32 = 0;

/** Per vector, a row for each class: all ones where it needs the option. */
let classLanes = none<v128>();
export let capacities = none<v128>();
export let windows = none<v128>();
/** Per vector, a row for each k from 0 to LANE_WINDOW: the bits of a history for the last q - k slots. */
let windowBits = none<v128>();
/** Laid out like `windowBits`: the highest q of a history's lowest k bits, or none if q > k. */
let laggedBits = none<v128>();

function setByte(list: List<v128>, row: i32, option: i32, value: i32): void {
  store<u8>(list.address(row) + (option & 15), value);
}

export function prepareLanes(): void {
  laneOptions = 0;
  longest = 1;
  laneVectors = (options + 15) >> 4;
  classLanes = zeros<v128>((classes + 1) * laneVectors);
  capacities = zeros<v128>(laneVectors);
  windows = zeros<v128>(laneVectors);
  windowBits = zeros<v128>((LANE_WINDOW + 1) * laneVectors);
  laggedBits = zeros<v128>((LANE_WINDOW + 1) * laneVectors);
  for (let o = 0; o < options; o++) {
    const q = window[o];
    if (q > LANE_WINDOW) continue;
    const vector = o >> 4;
    laneOptions |= (<u64>1) << o;
    longest = max(longest, q);
    setByte(capacities, vector, o, capacity[o]);
    setByte(windows, vector, o, q);
    for (let k = 0; k < classes; k++) setByte(classLanes, vector * (classes + 1) + k, o, -needs(k, o));
    for (let k = 0; k <= LANE_WINDOW; k++) {
      const row = vector * (LANE_WINDOW + 1) + k;
      if (k < q) setByte(windowBits, row, o, (1 << (q - k)) - 1);
      else setByte(laggedBits, row, o, ((1 << q) - 1) << (k - q));
    }
  }
}

export function carLanes(vector: i32): List<v128> {
  return classLanes.from(vector * (classes + 1));
}

export function windowBitsOf(vector: i32): List<v128> {
  return windowBits.from(vector * (LANE_WINDOW + 1));
}

export function laggedBitsOf(vector: i32, lag: i32): v128 {
  return laggedBits[vector * (LANE_WINDOW + 1) + lag];
}

/** The most that one window can cost. */
export function maxPenalties(): v128 {
  return i8x16.splat(objective == WINDOWS ? 1 : i8.MAX_VALUE);
}

/** Adds a slot to a history. `flags` is all ones or 0 in each lane. */
export function push(history: v128, flags: v128): v128 {
  return i8x16.sub(i8x16.add(history, history), flags);
}

/** The history of `count` slots from `nearest` on in direction `step`, with the nearest in the lowest bit. */
export function historyOf(vector: i32, nearest: i32, step: i32, count: i32): v128 {
  const cars = carLanes(vector);
  let history = i8x16.splat(0);
  for (let distance = count - 1; distance >= 0; distance--) {
    history = push(history, cars[sequence[nearest + step * distance]]);
  }
  return history;
}

/** The options of a vector whose lanes are set, as part of an option mask. */
export function toMask(flags: v128, vector: i32): u64 {
  return (<u64>i8x16.bitmask(flags)) << (16 * vector);
}

/** The lanes whose window is counted if it has only `room` slots of the sequence to lie in. */
export function fitsIn(windowLanes: v128, room: i32): v128 {
  return i8x16.le_s(windowLanes, i8x16.splat(<i8>(objective == STALLS ? LANE_WINDOW : min(room, LANE_WINDOW))));
}

/**
 * Writes, per distance from a cut, the options with a lane for which a car that far beyond the cut would overload a
 * window with the side that lies in direction `step`.
 */
export function findBlockedLanes(blocked: List<u64>, nearest: i32, step: i32): void {
  for (let vector = 0; vector < laneVectors; vector++) {
    const history = historyOf(vector, nearest, step, longest - 1);
    const bits = windowBitsOf(vector);
    for (let distance = 0; distance < LANE_WINDOW; distance++) {
      const full = i8x16.ge_s(i8x16.popcnt(v128.and(history, bits[distance + 1])), capacities[vector]);
      const found = toMask(v128.and(full, i8x16.gt_s(windows[vector], i8x16.splat(<i8>distance))), vector);
      // An option that is free at one distance is free further away.
      if (!found) break;
      blocked[distance] |= found;
    }
  }
}

/**
 * The change in cost from swapping two slots that share no window, if all options have a lane and a weight of 1. It
 * takes the marginal costs of the two slots.
 */
export function distantSwapDelta(i: i32, j: i32, marginalsAtI: List<v128>, marginalsAtJ: List<v128>): i32 {
  let sum = i16x8.splat(0);
  for (let vector = 0; vector < laneVectors; vector++) {
    const atI = carLanes(vector)[sequence[i]];
    const atJ = carLanes(vector)[sequence[j]];
    const fromIToJ = i8x16.sub(marginalsAtJ[vector], marginalsAtI[vector]);
    const change = i8x16.sub(v128.and(fromIToJ, atI), v128.and(fromIToJ, atJ));
    sum = i16x8.add(sum, i16x8.extadd_pairwise_i8x16_s(change));
  }
  return sumLanes(sum);
}

function penaltyOf(load: v128, capacityLanes: v128, most: v128): v128 {
  return i8x16.min_s(i8x16.sub_sat_u(load, capacityLanes), most);
}

/** Writes each lane's change in cost from reversing the slots from `from` up to `to`, and returns where it is not 0. */
export function reversalDeltas(deltas: List<v128>, from: i32, to: i32): u64 {
  const zero = i8x16.splat(0);
  const most = maxPenalties();
  let changed: u64 = 0;
  for (let vector = 0; vector < laneVectors; vector++) {
    const cars = carLanes(vector);
    const bits = windowBitsOf(vector);
    const limit = capacities[vector];
    const windowLanes = windows[vector];
    const behind = historyOf(vector, from - 1, -1, longest - 1);
    const ahead = historyOf(vector, to, 1, longest - 1);
    // `head` and `tail` are the loads of the first and the last `inside` slots of the segment, which change places.
    let head = zero;
    let tail = zero;
    let sum = zero;
    for (let inside = 1; inside < min(longest, to - from); inside++) {
      head = i8x16.sub(head, cars[sequence[from + inside - 1]]);
      tail = i8x16.sub(tail, cars[sequence[to - inside]]);
      const before = i8x16.popcnt(v128.and(behind, bits[inside]));
      const after = i8x16.popcnt(v128.and(ahead, bits[inside]));
      let atFrom = i8x16.sub(
        penaltyOf(i8x16.add(before, tail), limit, most),
        penaltyOf(i8x16.add(before, head), limit, most),
      );
      let atTo = i8x16.sub(
        penaltyOf(i8x16.add(after, head), limit, most),
        penaltyOf(i8x16.add(after, tail), limit, most),
      );
      if (from < LANE_WINDOW) atFrom = v128.and(atFrom, fitsIn(windowLanes, from + inside));
      if (slots - to < LANE_WINDOW) atTo = v128.and(atTo, fitsIn(windowLanes, slots - to + inside));
      sum = i8x16.add(sum, v128.andnot(i8x16.add(atFrom, atTo), i8x16.eq(bits[inside], zero)));
    }
    deltas[vector] = sum;
    changed |= toMask(i8x16.ne(sum, zero), vector);
  }
  return changed;
}
