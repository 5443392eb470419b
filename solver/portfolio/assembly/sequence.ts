// The current sequence, and the capacity that each of its windows has left.
// Invariant: slack[e] is, per option, the capacity minus the load of the window that ends at slot e, and every slot
// from `length` on holds a stall, except while a repair has it open. Under violations, a window that hangs over an
// end has UNLIMITED_SLACK more.

import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import {
  capacityLanes,
  cars,
  classes,
  classOptions,
  options,
  withinWindow,
  setLane,
  maxWindow,
  sumLanes,
  vectors,
  window,
} from '../../kernel/assembly/model';
import { objective, STALLS, WINDOWS } from '../../kernel/assembly/objective';
import { offer, spend, stopped } from '../../kernel/assembly/progress';
import { countViolations } from '../../kernel/assembly/spacing';

const UNLIMITED_SLACK: i32 = 16000;

export let sequence = none<u16>();
export let length: i32 = 0;
/** The sequence's stalls or violations, except during a repair. */
export let cost: i32 = 0;
/** Slots that the sequence may use. */
export let maxLength: i32 = 0;
let slack = none<v128>();
/** Per option, its own lane alone. */
let optionLane = none<v128>();
/** Per vector, the longest window of its options, and at least 5. */
let longestIn = none<i32>();

export function prepareSequence(slots: i32): void {
  maxLength = slots;
  const padded = reserve<u16>(slots + 2 * maxWindow());
  for (let i = 0; i < slots + 2 * maxWindow(); i++) padded[i] = <u16>classes;
  sequence = padded.from(maxWindow());
  length = 0;
  slack = reserve<v128>((slots + maxWindow()) * vectors());
  optionLane = zeros<v128>(options * vectors());
  for (let o = 0; o < options; o++) setLane(optionLane, o, o, -1);
  longestIn = reserve<i32>(vectors());
  for (let v = 0; v < vectors(); v++) longestIn[v] = 5;
  for (let o = 0; o < options; o++) longestIn[o >> 3] = max(longestIn[o >> 3], window[o]);
  countWindows(slots + maxWindow());
}

/**
 * The windows through a slot, for one vector of options. The functions below spell out the first five and loop over
 * the rest. The first two need no mask, as no option of a model has a window under 2.
 */
function windowsOf(vector: i32): i32 {
  return WINDOW == 5 ? 5 : longestIn[vector];
}

function countWindows(ends: i32): void {
  for (let v = 0; v < vectors(); v++) {
    if (WINDOW > 0 || windowsOf(v) <= 8) addUpWindows(ends, v);
    else slideWindows(ends, v);
  }
}

function addUpWindows(ends: i32, vector: i32): void {
  const count = vectors();
  const loads = classOptions.from(vector);
  const within = withinWindow.from(vector);
  const windows = windowsOf(vector);
  for (let end = 0; end < ends; end++) {
    const slot = sequence.from(end);
    let left = i16x8.sub(capacityLanes[vector], i16x8.add(loads[slot[0] * count], loads[slot[-1] * count]));
    left = i16x8.sub(left, v128.and(loads[slot[-2] * count], within[2 * count]));
    left = i16x8.sub(left, v128.and(loads[slot[-3] * count], within[3 * count]));
    left = i16x8.sub(left, v128.and(loads[slot[-4] * count], within[4 * count]));
    for (let d = 5; d < windows; d++) left = i16x8.sub(left, v128.and(loads[slot[-d] * count], within[d * count]));
    slack[end * count + vector] = left;
  }
  spend(ends >> 1);
}

/** For long windows: from one end to the next, a car enters all windows, and one leaves each option's. */
function slideWindows(ends: i32, vector: i32): void {
  const count = vectors();
  const loads = classOptions.from(vector);
  let left = capacityLanes[vector];
  for (let end = 0; end < ends && !stopped; end++) {
    const slot = sequence.from(end);
    left = i16x8.sub(left, loads[slot[0] * count]);
    for (let o = 8 * vector; o < min(options, 8 * vector + 8); o++) {
      left = i16x8.add(left, v128.and(loads[slot[-window[o]] * count], optionLane[o * count + vector]));
    }
    slack[end * count + vector] = left;
    spend(2);
  }
}

function exemptEnds(): void {
  for (let o = 0; o < options; o++) {
    for (let d = 0; d < window[o] - 1; d++) {
      setLane(slack, d, o, UNLIMITED_SLACK);
      setLane(slack, cars + d, o, UNLIMITED_SLACK);
    }
  }
}

/** Makes `source`, which is valid and may overlap `sequence`, the current sequence. Clears the first `dirty` slots. */
export function adopt(source: List<u16>, newLength: i32, dirty: i32): void {
  sequence.copy(0, source, 0, newLength);
  for (let i = newLength; i < dirty; i++) sequence[i] = <u16>classes;
  commit(newLength, objective == STALLS ? 0 : countViolations(sequence));
  countWindows(max(newLength, dirty) + maxWindow());
  if (objective != STALLS) exemptEnds();
}

/** Ends the sequence at its last car among the first `slots`. */
export function commit(slots: i32, violations: i32): void {
  while (sequence[slots - 1] == classes) slots--;
  length = slots;
  cost = length - cars + violations;
  offer(sequence, length, cost);
}

/** Takes `load` off the slack of each window through `slot`, for one vector of options. */
export function addLoad(slot: i32, vector: i32, load: v128): void {
  const count = vectors();
  const ends = slack.from(slot * count + vector);
  const within = withinWindow.from(vector);
  ends[0] = i16x8.sub(ends[0], load);
  ends[count] = i16x8.sub(ends[count], load);
  ends[2 * count] = i16x8.sub(ends[2 * count], v128.and(load, within[2 * count]));
  ends[3 * count] = i16x8.sub(ends[3 * count], v128.and(load, within[3 * count]));
  ends[4 * count] = i16x8.sub(ends[4 * count], v128.and(load, within[4 * count]));
  if (WINDOW == 0 && windowsOf(vector) > 8 && !v128.any_true(load)) return;
  for (let at = 5 * count, end = windowsOf(vector) * count; at < end; at += count) {
    ends[at] = i16x8.sub(ends[at], v128.and(load, within[at]));
  }
}

/** The lanes of the options for which a window through `slot` is exactly full. */
export function saturatedOptions(slot: i32, vector: i32): v128 {
  const count = vectors();
  const ends = slack.from(slot * count + vector);
  const within = withinWindow.from(vector);
  const zero = i16x8.splat(0);
  let full = i16x8.eq(i16x8.min_u(ends[0], ends[count]), zero);
  full = v128.or(full, v128.and(i16x8.eq(ends[2 * count], zero), within[2 * count]));
  full = v128.or(full, v128.and(i16x8.eq(ends[3 * count], zero), within[3 * count]));
  full = v128.or(full, v128.and(i16x8.eq(ends[4 * count], zero), within[4 * count]));
  for (let at = 5 * count, end = windowsOf(vector) * count; at < end; at += count) {
    full = v128.or(full, v128.and(i16x8.eq(ends[at], zero), within[at]));
  }
  return full;
}

/** Per lane, the violations that the option would add at an empty slot. */
export function violationsPerOption(slot: i32, vector: i32): v128 {
  const count = vectors();
  const ends = slack.from(slot * count);
  const zero = i16x8.splat(0);
  let price = zero;
  for (let at = vector, end = windowsOf(vector) * count; at < end; at += count) {
    const costlier = objective == WINDOWS ? i16x8.eq(ends[at], zero) : i16x8.le_s(ends[at], zero);
    price = i16x8.sub(price, v128.and(costlier, withinWindow[at]));
  }
  return price;
}

/** The violations that a car would add at an empty slot. */
export function violationsAddedBy(slot: i32, carClass: i32): i32 {
  let price = 0;
  for (let v = 0; v < vectors(); v++) {
    price += sumLanes(i16x8.mul(violationsPerOption(slot, v), classOptions[carClass * vectors() + v]));
  }
  return price;
}

/** The last slot of an overloaded window: the first from `end` on, going round. There has to be one. */
export function nextOverload(end: i32): i32 {
  let at = end * vectors();
  while (!i16x8.bitmask(slack[at])) at = at + 1 == length * vectors() ? 0 : at + 1;
  return at / vectors();
}

export function setSlot(slot: i32, carClass: i32): void {
  const old = <i32>sequence[slot];
  sequence[slot] = <u16>carClass;
  const count = vectors();
  for (let v = 0; v < count; v++) {
    addLoad(slot, v, i16x8.sub(classOptions[carClass * count + v], classOptions[old * count + v]));
    if (VECTORS == 1) break;
  }
  if (WINDOW == 0) spend(count * maxWindow());
}
