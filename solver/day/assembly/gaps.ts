// A gap representation (our own) of the ratios 1/q and (q - 1)/q, which are most of a factory's. It evaluates a cut
// between two slots in constant time, whatever the window's length.
//
// Call a car marked if it has the option (under 1/q) or lacks it (under (q - 1)/q). Up to a constant, the excess is the
// sum over consecutive marked cars of how far the gap between them falls short of the full gap, q - 1 slots.
//
// Options are handled in groups of eight, one per SIMD lane. Invariant: each car has two vectors (rows) per group, one
// for each direction. They hold the number of consecutive unmarked slots from the car's own on, capped at the full gap.
// Rows stay in place when their car moves; `rowAt` points to them.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, classes, demand, optionMask, options, window } from '../../kernel/assembly/model';
import { carsBefore, HIGH, LOW, maskBefore, PAINT, partOf } from './day';
import { PADDING } from './simd';
import { sequence } from './sequence';

/** The two directions. Either turns into the other by an exclusive or with AHEAD. */
export const BEHIND: u32 = 0;
export const AHEAD: u32 = 16;
const BYTES_PER_CAR: u32 = 32;

/** A bitmask of the options that are represented here. */
export let gapOptions: u64 = 0;
/** Per part, its first group. A part's groups end where the next part's begin. */
export let firstGroup = none<i32>();
/** Per group: q - 1, and all bits where the marked cars are too many for every gap to be full. */
export let fullGap = none<v128>();
export let overUtilised = none<v128>();
/** Per slot, where in a table its car has the row that looks behind. */
export let rowAt = none<u32>();
/** Per group and class, all bits in the lanes in which the class is marked. */
let marks = none<v128>();
/** Eight per group; -1 for a lane that is not used. */
let optionIn = none<i32>();
let tables = none<v128>();

export function tableOf(group: i32): usize {
  return tables.address(2 * group * (cars + 2));
}

export function row(table: usize, slot: i32, direction: u32): v128 {
  return v128.load(table + (rowAt[slot] ^ direction));
}

function setRow(table: usize, slot: i32, direction: u32, value: v128): void {
  v128.store(table + (rowAt[slot] ^ direction), value);
}

/** The row of a car, from that of its neighbour. */
function step(neighbour: v128, full: v128, marked: v128): v128 {
  return v128.andnot(i16x8.min_s(i16x8.add(neighbour, i16x8.splat(1)), full), marked);
}

function setLaneOf(vectors: List<v128>, index: i32, lane: i32, value: i32): void {
  store<i16>(vectors.address(index) + 2 * lane, value);
}

function isMarked(option: i32, mask: u64): bool {
  return <bool>((mask >> option) & 1) == (capacity[option] == 1);
}

/** Writes the lanes in which a car with these options is marked. */
function mark(vectors: List<v128>, index: i32, group: i32, mask: u64): void {
  for (let lane = 0; lane < 8; lane++) {
    const o = optionIn[8 * group + lane];
    setLaneOf(vectors, index, lane, o < 0 || isMarked(o, mask) ? -1 : 0);
  }
}

/** Short windows come first and so share a group, whose rows are then updated in few steps. */
function assignLanes(): void {
  optionIn = reserve<i32>(options + 16);
  firstGroup = zeros<i32>(PAINT + 2);
  gapOptions = 0;
  let lanes = 0;
  for (let part = HIGH; part <= LOW; part++) {
    for (let o = 0, first = lanes; o < options; o++) {
      if (partOf[o] != part || window[o] < 2 || (capacity[o] != 1 && capacity[o] != window[o] - 1)) continue;
      let at = lanes++;
      for (; at > first && window[optionIn[at - 1]] > window[o]; at--) optionIn[at] = optionIn[at - 1];
      optionIn[at] = o;
      gapOptions |= (<u64>1) << o;
    }
    while (lanes % 8 != 0) optionIn[lanes++] = -1;
    firstGroup[part + 1] = lanes / 8;
  }
  firstGroup[PAINT + 1] = firstGroup[PAINT];
}

function describeGroup(group: i32): void {
  for (let k = 0; k < classes; k++) mark(marks, group * classes + k, group, optionMask[k]);
  for (let lane = 0; lane < 8 && optionIn[8 * group + lane] >= 0; lane++) {
    const o = optionIn[8 * group + lane];
    let marked = 0;
    for (let k = 0; k < classes; k++) if (isMarked(o, optionMask[k])) marked += demand[k];
    setLaneOf(fullGap, group, lane, window[o] - 1);
    setLaneOf(overUtilised, group, lane, marked * window[o] > cars ? -1 : 0);
  }
}

/** Writes the rows of the two slots just outside the day. Slots without a known car have no option. */
function setOuterRows(group: i32): void {
  const marked = reserve<v128>(1);
  mark(marked, 0, group, 0);
  let behind = v128.andnot(fullGap[group], marked[0]);
  setRow(tableOf(group), cars, AHEAD, behind);
  for (let place = 0; place < carsBefore; place++) {
    mark(marked, 0, group, maskBefore[place]);
    behind = step(behind, fullGap[group], marked[0]);
  }
  setRow(tableOf(group), -1, BEHIND, behind);
}

export function prepareGaps(): void {
  assignLanes();
  const groups = firstGroup[PAINT];
  fullGap = zeros<v128>(groups);
  overUtilised = zeros<v128>(groups);
  marks = reserve<v128>(groups * classes);
  tables = zeros<v128>(2 * groups * (cars + 2));
  rowAt = zeros<u32>(cars + 2 * PADDING).from(PADDING);
  for (let slot = -1; slot <= cars; slot++) rowAt[slot] = BYTES_PER_CAR * <u32>(slot + 1);
  for (let group = 0; group < groups; group++) {
    describeGroup(group);
    setOuterRows(group);
  }
}

/** Writes all rows of the group, for the sequence as it is. */
export function rebuildGaps(group: i32): void {
  const table = tableOf(group);
  const own = marks.from(group * classes);
  for (let slot = 0; slot < cars; slot++) {
    setRow(table, slot, BEHIND, step(row(table, slot - 1, BEHIND), fullGap[group], own[sequence[slot]]));
  }
  for (let slot = cars - 1; slot >= 0; slot--) {
    setRow(table, slot, AHEAD, step(row(table, slot + 1, AHEAD), fullGap[group], own[sequence[slot]]));
  }
}

/** Updates the rows that face a cut, from `slot` outwards, until a row is already correct. */
function updateFrom(table: usize, full: v128, slot: i32, end: i32, onward: i32, direction: u32): void {
  for (let value = row(table, slot - onward, direction); slot != end; slot += onward) {
    const old = row(table, slot, direction);
    value = step(value, full, i16x8.eq(old, i16x8.splat(0)));
    if (!v128.any_true(v128.xor(value, old))) return;
    setRow(table, slot, direction, value);
  }
}

/** Updates the rows after a move that left these cuts, in rising order. A cut is named by the slot after it. */
export function updateGaps(group: i32, cuts: List<i32>, count: i32): void {
  const table = tableOf(group);
  const full = fullGap[group];
  for (let c = 0; c < count; c++) updateFrom(table, full, cuts[c], cars, 1, BEHIND);
  for (let c = count - 1; c >= 0; c--) updateFrom(table, full, cuts[c] - 1, -1, -1, AHEAD);
}
