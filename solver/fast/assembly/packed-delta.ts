// Bit-parallel delta evaluation for windows of at most 5 (our own method): a swap or a reflection takes two ANDs and
// two population counts for each vector of eight options. Builds of more than one vector minimise stalls only.
//
// Cut x lies before slot x. Invariants, which `refresh` restores:
// - sides[2x] and sides[2x+1] encode the four slots to the left and to the right of the cut, each read away from it, as
// the `rightBits` of junction.ts.
// - full[x] has a byte per option, with a bit for each window through slot x in which that option would add to the
// cost.
// - cutCost[x] is the excess across the cut, and conflicts[x] what the car in slot x adds to the cost, over all vectors.
import { leftBits, nibbles, prepareJunctions, rightBits } from '../../kernel/assembly/junction';
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import {
  capacity,
  capacityLanes,
  classes,
  classOptions,
  needs,
  optionMask,
  options,
  prepareWindowMasks,
  withinWindow,
  sumLanes,
  vectors,
  window,
} from '../../kernel/assembly/model';
import { objective, penalties, penalty, STALLS } from '../../kernel/assembly/objective';
import { conflicts, sequence, reverse, setConflicts, slots } from './state';

const MAX_VECTORS: i32 = VECTORS > 0 ? VECTORS : 1;

/** Per option, and per pattern of it in the four slots on either side of a slot: that option's byte of `full`. */
const fullTable = changetype<List<u8>>(memory.data(2048 * MAX_VECTORS, 16));
/** The `leftBits` of the two sides of the cut from which a scan for reflections starts, per vector. */
const fixedSides = changetype<List<u64>>(memory.data(16 * MAX_VECTORS, 16));
/** In `sides` and `full` each vector has a contiguous run, so that a scan of the first vector reads nothing else. */
let sides = none<u64>();
let full = none<u64>();
/** The cuts that a run has room for. */
let runLength: i32 = 0;
let cutCost = none<u8>();
/** At `class * vectors() + vector`, 0xff in the byte of each option that the class needs. */
let optionBytes = none<u64>();
/** Per distance from the first slot, and from the last, the bits of the windows that lie within the sequence. */
let nearHead = none<u64>();
let nearTail = none<u64>();

/** The build may have room for more vectors than the instance fills. */
function usedVectors(): i32 {
  return VECTORS == 1 ? 1 : max(1, (options + 7) >> 3);
}

function sidesOf(vector: i32): List<u64> {
  return sides.from(2 * runLength * vector);
}

function fullOf(vector: i32): List<u64> {
  return full.from(runLength * vector);
}

function bytesAt(slot: i32, vector: i32): u64 {
  return optionBytes[<i32>sequence[slot] * vectors() + vector];
}

function nibblesAt(slot: i32, vector: i32): u32 {
  return nibbles[<i32>sequence[slot] * vectors() + vector];
}

export function prepare(longest: i32): void {
  prepareJunctions();
  runLength = longest + 1;
  sides = reserve<u64>(2 * runLength * usedVectors());
  cutCost = reserve<u8>(runLength);
  full = reserve<u64>(runLength * usedVectors());
  optionBytes = zeros<u64>((classes + 1) * vectors());
  nearHead = zeros<u64>(5);
  nearTail = zeros<u64>(5);
  fullTable.clear(2048 * usedVectors());
  prepareWindowMasks();
  for (let o = 0; o < options; o++) {
    const shift = 8 * (o & 7);
    for (let k = 0; k < classes; k++) optionBytes[k * vectors() + (o >> 3)] |= (<u64>(255 * needs(k, o))) << shift;
    for (let d = 0; d < 5 && countsViolations(); d++) {
      nearHead[d] |= (<u64>((2 << d) - 1)) << shift;
      nearTail[d] |= (<u64>((255 << max(0, window[o] - 1 - d)) & 255)) << shift;
    }
    for (let around = 0; around < 256; around++) {
      let bits = 0;
      for (let left = 0, q = window[o]; left < q; left++) {
        const others = ((1 << left) - 1) | (((1 << (q - 1 - left)) - 1) << 4);
        const over = popcnt(around & others) - capacity[o];
        bits |= (penalty(over + 1) - penalty(over)) << left;
      }
      fullTable[256 * o + around] = <u8>bits;
    }
  }
}

function countsViolations(): bool {
  return VECTORS == 1 && objective != STALLS;
}

/** The options of four slots from `first` on in direction `step`, as a nibble per option. */
function context(first: i32, step: i32, vector: i32): u32 {
  return (
    nibblesAt(first, vector) |
    (nibblesAt(first + step, vector) << 1) |
    (nibblesAt(first + 2 * step, vector) << 2) |
    (nibblesAt(first + 3 * step, vector) << 3)
  );
}

function fullWindows(left: u32, right: u32, vector: i32): u64 {
  const table = fullTable.from(2048 * vector);
  const even = (left & 0x0f0f0f0f) | ((right & 0x0f0f0f0f) << 4);
  const odd = ((left >> 4) & 0x0f0f0f0f) | (right & 0xf0f0f0f0);
  return (
    (<u64>table[even & 255]) |
    ((<u64>table[256 + (odd & 255)]) << 8) |
    ((<u64>table[512 + ((even >> 8) & 255)]) << 16) |
    ((<u64>table[768 + ((odd >> 8) & 255)]) << 24) |
    ((<u64>table[1024 + ((even >> 16) & 255)]) << 32) |
    ((<u64>table[1280 + ((odd >> 16) & 255)]) << 40) |
    ((<u64>table[1536 + (even >> 24)]) << 48) |
    ((<u64>table[1792 + (odd >> 24)]) << 56)
  );
}

/** Recomputes one vector from cut `first` to cut `last`. Vector 0 sets `cutCost` and `conflicts`; the others add. */
function refreshVector(first: i32, last: i32, vector: i32): void {
  const vectorSides = sidesOf(vector);
  const vectorFull = fullOf(vector);
  // `left` and `right` are the contexts of `cut`.
  let left = context(first - 1, -1, vector);
  let right = context(first, 1, vector);
  for (let cut = first; ; cut++) {
    const ahead = rightBits(right, vector);
    vectorSides[2 * cut] = rightBits(left, vector);
    vectorSides[2 * cut + 1] = ahead;
    cutCost[cut] = <u8>popcnt(leftBits(left, vector) & ahead) + (vector > 0 ? cutCost[cut] : 0);
    if (cut == last) break;
    const carNibbles = nibblesAt(cut, vector);
    const carBytes = bytesAt(cut, vector);
    right = ((right >> 1) & 0x77777777) | (nibblesAt(cut + 4, vector) << 3);
    let windows = fullWindows(left, right, vector);
    if (countsViolations()) windows &= nearHead[min(cut, 4)] & nearTail[min(slots - 1 - cut, 4)];
    vectorFull[cut] = windows;
    const added = <i32>popcnt(windows & carBytes);
    if (vector == 0) setConflicts(cut, added);
    else if (added > 0) setConflicts(cut, added + <i32>conflicts[cut]);
    left = ((left << 1) & 0xeeeeeeee) | carNibbles;
  }
}

/** Restores the invariants after the slots from `from` up to `to` have changed, or the cut there if they are equal. */
export function refresh(from: i32, to: i32): void {
  const first = max(0, from - 4);
  const last = min(slots, to + 4);
  inline.always(refreshVector(first, last, 0));
  for (let vector = 1; vector < usedVectors(); vector++) refreshVector(first, last, vector);
}

/** Reverses the cached values inside a reflected segment. */
export function reflect(from: i32, to: i32): void {
  reverse(cutCost, from, to + 1);
  for (let vector = 0; vector < usedVectors(); vector++) {
    reverse(sidesOf(vector), 2 * from, 2 * to + 2);
    reverse(fullOf(vector), from, to);
  }
}

/** Shifts the cached values left over a slot that is about to be removed. */
export function deleteSlot(slot: i32): void {
  cutCost.copy(slot, cutCost, slot + 1, slots - slot);
  for (let vector = 0; vector < usedVectors(); vector++) {
    sidesOf(vector).copy(2 * slot, sidesOf(vector), 2 * slot + 2, 2 * (slots - slot));
    fullOf(vector).copy(slot, fullOf(vector), slot + 1, slots - slot - 1);
  }
}

/**
 * The first slot from `from` up to `to` whose swap with slot `i` changes the cost by at most `maxDelta`; else -1. The
 * loop subtracts all savings from the first vector's added cost. That is a lower bound, which few partners pass.
 */
export function findSwap(i: i32, from: i32, to: i32, maxDelta: i32): i32 {
  const optionsAtI = bytesAt(i, 0);
  const fullAtI = full[i];
  const allowed = maxDelta + <i32>conflicts[i];
  const classBytes = optionBytes;
  const windows = full;
  const cars = sequence;
  const conflictCounts = conflicts;
  for (let j = from; j < to; j++) {
    const optionsAtJ = classBytes[<i32>cars[j] * vectors()];
    const added = <i32>(popcnt(windows[j] & optionsAtI) + popcnt(fullAtI & optionsAtJ));
    if (added - <i32>conflictCounts[j] > allowed) continue;
    if (VECTORS == 1 ? optionsAtJ != optionsAtI : differInOptions(i, j) && swapDelta(i, j) <= maxDelta) return j;
  }
  return -1;
}

function differInOptions(i: i32, j: i32): bool {
  return optionMask[sequence[i]] != optionMask[sequence[j]];
}

/** The change in cost from a swap of two slots that share no window. */
export function swapDelta(i: i32, j: i32): i32 {
  let delta = -(<i32>conflicts[i]) - <i32>conflicts[j];
  for (let vector = 0; vector < usedVectors(); vector++) {
    const windows = fullOf(vector);
    delta += <i32>(popcnt(windows[j] & bytesAt(i, vector)) + popcnt(windows[i] & bytesAt(j, vector)));
  }
  return delta;
}

/** Must precede the scans for a reflection with this cut. */
export function fixCut(cut: i32): void {
  for (let vector = 0; vector < usedVectors(); vector++) {
    fixedSides[2 * vector] = leftBits(context(cut - 1, -1, vector), vector);
    fixedSides[2 * vector + 1] = leftBits(context(cut, 1, vector), vector);
  }
}

/**
 * Like `findSwap`, for the reflection between cut `i` and another cut, which joins left to left and right to right. It
 * evaluates the excess as if windows could overhang the ends, so under violations the caller must recount the result.
 */
export function findReflection(i: i32, from: i32, to: i32, maxDelta: i32): i32 {
  const left = fixedSides[0];
  const right = fixedSides[1];
  const allowed = maxDelta + <i32>cutCost[i];
  const others = sides;
  const costs = cutCost;
  for (let j = from; j < to; j++) {
    let change = <i32>(popcnt(left & others[2 * j]) + popcnt(right & others[2 * j + 1])) - <i32>costs[j];
    if (change > allowed) continue;
    for (let vector = 1; vector < usedVectors(); vector++) {
      const cut = sidesOf(vector).from(2 * j);
      change += <i32>(popcnt(fixedSides[2 * vector] & cut[0]) + popcnt(fixedSides[2 * vector + 1] & cut[1]));
    }
    if (change <= allowed) return j;
  }
  return -1;
}

function violationsAround(from: i32, to: i32): i32 {
  let sum = i16x8.splat(0);
  for (let end = from; end < min(slots, to + 4); end++) {
    const last = sequence.from(end);
    let load = i16x8.add(classOptions[last[0]], classOptions[last[-1]]);
    load = i16x8.add(load, v128.and(classOptions[last[-2]], withinWindow[2]));
    load = i16x8.add(load, v128.and(classOptions[last[-3]], withinWindow[3]));
    load = i16x8.add(load, v128.and(classOptions[last[-4]], withinWindow[4]));
    // Only the windows that start within the sequence, and before `to`.
    const counted = v128.andnot(withinWindow[max(0, end - to + 1)], withinWindow[min(end + 1, 5)]);
    sum = i16x8.add(sum, v128.and(penalties(i16x8.sub(load, capacityLanes[0])), counted));
  }
  return sumLanes(sum);
}

/** Up to a constant, the cost of the windows that touch the slots from `from` up to `to`, counted from the sequence alone. */
export function costAround(from: i32, to: i32): i32 {
  if (countsViolations()) return violationsAround(from, to);
  let excess = 0;
  for (let vector = 0; vector < usedVectors(); vector++) {
    let left = context(from - 1, -1, vector);
    // Each car adds the excess between itself and what is before it.
    for (let slot = from; slot < to; slot++) {
      const car = nibblesAt(slot, vector);
      excess += <i32>popcnt(leftBits(left, vector) & rightBits(car, vector));
      left = ((left << 1) & 0xeeeeeeee) | car;
    }
    excess += <i32>popcnt(leftBits(left, vector) & rightBits(context(to, 1, vector), vector));
  }
  return excess;
}
