// The neighbourhoods of the local search (see index.ts): swap, reflection (reversal of a segment, as in 2-opt) and a
// short-range swap or insertion, which the `moves` parameter calls a nudge. Each accepts the first candidate whose
// change in cost is at most `maxDelta`. Delta evaluation is in packed-delta.ts for the builds with short windows, and
// in general-delta.ts otherwise.
import { maxWindow } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { bestCost, spend } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import * as packed from './packed-delta';
import { scanLength } from './parameters';
import { dropSlot, sequence, reflectSlots, slots } from './state';
import * as tables from './tables';
import { hasLongWindows, NEAR_SCAN_LENGTH, NEAR_SCAN_PERCENT, prepareWeights, SCAN_FACTOR } from './long-windows';
import * as general from './general-delta';

const PACKED: bool = WINDOW == 5;

/** The farthest that a short-range move takes a car. */
const MAX_LOCAL_DISTANCE: i32 = 8;

/** The current cost, where the objective counts violations. */
export let violations: i32 = 0;

export function prepareMoves(longest: i32): void {
  violations = bestCost;
  prepareWeights();
  if (PACKED) packed.prepare(longest);
  else tables.prepare(longest);
}

export function refresh(from: i32, to: i32): void {
  if (PACKED) packed.refresh(from, to);
  else tables.refresh(from, to);
}

export function removeSlot(slot: i32): void {
  if (PACKED) packed.deleteSlot(slot);
  else tables.deleteSlot(slot);
  dropSlot(slot);
  refresh(slot, slot);
  spend(slots >> 3);
}

function scanRange(reflection: bool, i: i32, from: i32, to: i32, maxDelta: i32): i32 {
  if (PACKED) return reflection ? packed.findReflection(i, from, to, maxDelta) : packed.findSwap(i, from, to, maxDelta);
  return reflection ? general.findReflection(i, from, to, maxDelta) : general.findSwap(i, from, to, maxDelta);
}

/** Scans [from, to). With short windows, it leaves the positions that share a window with `i` to `tryLocalMove`. */
function scanDistant(reflection: bool, i: i32, from: i32, to: i32, maxDelta: i32): i32 {
  const apart = hasLongWindows() ? 1 + i32(reflection) : maxWindow();
  const j = scanRange(reflection, i, from, min(to, i - apart + 1), maxDelta);
  return j >= 0 ? j : scanRange(reflection, i, max(from, i + apart), to, maxDelta);
}

/** Scans `scanLength` positions cyclically from a random start. With `improvingFirst`, it first seeks a gain. */
function findPartner(reflection: bool, i: i32, maxDelta: i32, improvingFirst: bool): i32 {
  const places = slots + i32(reflection);
  const near = hasLongWindows() && below(100) < NEAR_SCAN_PERCENT;
  const size = min(near ? NEAR_SCAN_LENGTH : scanLength * (hasLongWindows() ? SCAN_FACTOR : 1), places);
  // A reflection costs its length, so its partner is near; a swap may reach anywhere.
  const from = max(0, min(places - size, (reflection || near ? i : below(places)) - below(size)));
  const first = from + below(size);
  spend(16 + (size >> 3));
  if (PACKED && reflection) packed.fixCut(i);
  for (let bound = improvingFirst ? -1 : maxDelta; bound <= maxDelta; bound++) {
    if (!PACKED) general.beginScan();
    let j = scanDistant(reflection, i, first, from + size, bound);
    if (j < 0) j = scanDistant(reflection, i, from, first, bound);
    if (j >= 0) return j;
  }
  return -1;
}

export function trySwap(i: i32, maxDelta: i32, improvingFirst: bool): void {
  const j = findPartner(false, i, maxDelta, improvingFirst);
  if (j < 0) return;
  violations += PACKED ? packed.swapDelta(i, j) : general.lastDelta;
  sequence.swap(i, j);
  if (!PACKED) return tables.swapped(i, j);
  refresh(i, i + 1);
  refresh(j, j + 1);
}

/** Packed builds: the exact change in violations from a reflection, which is decided within four slots of its cuts. */
function recountReflection(from: i32, to: i32): i32 {
  const before = packed.costAround(from, from) + packed.costAround(to, to);
  const pairs = min(4, (to - from) >> 1);
  for (let d = 0; d < pairs; d++) sequence.swap(from + d, to - 1 - d);
  const after = packed.costAround(from, from) + packed.costAround(to, to);
  for (let d = 0; d < pairs; d++) sequence.swap(from + d, to - 1 - d);
  return after - before;
}

export function tryReflection(cut: i32, maxDelta: i32, improvingFirst: bool): void {
  const other = findPartner(true, cut, maxDelta, improvingFirst);
  if (other < 0) return;
  const from = min(cut, other);
  const to = max(cut, other);
  if (objective != STALLS) {
    const change = PACKED ? recountReflection(from, to) : general.lastDelta;
    if (change > maxDelta) return;
    violations += change;
  }
  reflectSlots(from, to);
  if (PACKED) packed.reflect(from, to);
  else tables.reflect(from, to);
  refresh(from, from);
  refresh(to, to);
}

/** Moves the car at `from` to `to`, and those between by one slot. */
function insertAt(from: i32, to: i32): void {
  const held = sequence[from];
  for (let step = from < to ? 1 : -1; from != to; from += step) sequence[from] = sequence[from + step];
  sequence[to] = held;
}

/** A swap or an insertion over a few slots, evaluated by recounting the windows that it touches. */
export function tryLocalMove(i: i32, maxDelta: i32): void {
  const distance = 1 + below(min(min(maxWindow(), MAX_LOCAL_DISTANCE), slots));
  const j = below(2) ? i + distance : i - distance;
  if (j < 0 || j >= slots) return;
  const from = min(i, j);
  const to = max(i, j) + 1;
  const insert = below(2) == 1;
  const before = PACKED ? packed.costAround(from, to) : 0;
  if (insert) insertAt(i, j);
  else sequence.swap(i, j);
  const change = PACKED ? packed.costAround(from, to) - before : general.rangeDelta(from, to, maxDelta);
  if (change <= maxDelta) {
    violations += change;
    refresh(from, to);
  } else if (insert) insertAt(j, i);
  else sequence.swap(i, j);
  spend(8);
}
