// Delta evaluation for any number of options and any window length (our own method), on the tables of tables.ts. A
// filter on option bitmasks rejects most partners in a few operations. The rest are evaluated option by option, with an
// early exit once the delta must exceed the limit. Each option's cost is multiplied by its weight.
// prefilter.ts and byte-lanes.ts vectorise the filter and the counts.
import { List } from '../../kernel/assembly/memory';
import { capacity, optionMask, options, maxWindow, window } from '../../kernel/assembly/model';
import { penalty } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import { distantSwapDelta, findBlockedLanes, laneOptions, reversalDeltas } from './byte-lanes';
import { BLOCK, reflectionCandidates, swapCandidates } from './prefilter';
import { sequence } from './state';
import {
  costly,
  firstStart,
  has,
  lastStart,
  loadOf,
  masks,
  MAX_MARGINAL_COST,
  overloaded,
  marginalCosts,
  spanning,
  stride,
} from './tables';
import { hasLongWindows, MAX_FAILED_EVALUATIONS, weights } from './long-windows';

/** How many slots from a cut the filter for reflections inspects. */
const FILTER_DEPTH: i32 = 8;
const blockedBehind = changetype<List<u64>>(memory.data(64, 16));
const blockedAhead = changetype<List<u64>>(memory.data(64, 16));
/** No option is blocked from this distance on. It is -1 until `prepareReflections` has run for this scan. */
let blockedDepth: i32 = 0;
/** The cost across the cut from which the scan starts. */
let costAtCut: i32 = 0;
/** A byte per option with a lane: its change in cost from the reflection that is being evaluated. */
const laneDeltas = changetype<List<i8>>(memory.data(64, 16));

/** The change in cost of the move that was last found. */
export let lastDelta: i32 = 0;
/** How many more full evaluations may fail before the scan ends. */
let evaluationsLeft: i32 = 0;

export function beginScan(): void {
  blockedDepth = -1;
  evaluationsLeft = hasLongWindows() ? MAX_FAILED_EVALUATIONS : i32.MAX_VALUE;
}

/** The change in cost of the windows that start from `from` up to `to`, if each gets `change` more cars. */
function loadChangeDelta(o: i32, from: i32, to: i32, change: i32): i32 {
  const q = window[o];
  let sum = 0;
  from = max(from, firstStart(o));
  to = min(to, lastStart(o) + 1);
  for (let start = from, over = loadOf(o, start, q) - capacity[o]; start < to; start++) {
    sum += penalty(over + change) - penalty(over);
    over += has(start + q, o) - has(start, o);
  }
  spend(1 + (q >> 3));
  return sum;
}

/** The change in cost from moving an option out of one slot and into another. Windows through both keep their load. */
function transferDelta(o: i32, from: i32, to: i32): i32 {
  const q = window[o];
  const gain = <i32>marginalCosts[from * stride + o];
  const loss = <i32>marginalCosts[to * stride + o];
  if ((abs(from - to) >= q && max(gain, loss) < MAX_MARGINAL_COST) || gain + loss == 0) return loss - gain;
  const low = min(from, to);
  const high = max(from, to);
  const leftwards = to < from ? 1 : -1;
  return (
    loadChangeDelta(o, low - q + 1, min(low, high - q) + 1, leftwards) +
    loadChangeDelta(o, max(low, high - q) + 1, high + 1, -leftwards)
  );
}

/** Adds the change for some of the options in which two cars differ, until the sum is over `cutoff`. */
function addTransferDeltas(chosen: u64, i: i32, j: i32, change: i32, cutoff: i32): i32 {
  for (; chosen && change <= cutoff; chosen &= chosen - 1) {
    const o = <i32>ctz(chosen);
    change += weights[o] * (has(i, o) ? transferDelta(o, i, j) : transferDelta(o, j, i));
  }
  return change;
}

/** The most that moving these options out of a slot can gain. */
function maxGain(slot: i32, chosen: u64): i32 {
  let sum = 0;
  for (; chosen; chosen &= chosen - 1) {
    const marginal = <i32>marginalCosts[slot * stride + <i32>ctz(chosen)];
    sum += weights[<i32>ctz(chosen)] * (marginal == MAX_MARGINAL_COST ? maxWindow() : marginal);
  }
  return sum;
}

function marginalsAt(slot: i32): List<v128> {
  return changetype<List<v128>>(marginalCosts.from(slot * stride));
}

/** The first slot from `from` up to `to` whose swap with slot `i` changes the cost by at most `maxDelta`; else -1. */
export function findSwap(i: i32, from: i32, to: i32, maxDelta: i32): i32 {
  const own = masks[i];
  const costlyAtI = costly[i];
  const allowed = maxDelta + maxGain(i, own & costlyAtI);
  for (let first = from; first < to; first += BLOCK) {
    for (let rest = swapCandidates(i, first, allowed); rest; rest &= rest - 1) {
      const j = first + ctz(rest);
      if (j >= to) break;
      if (!hasLongWindows()) {
        lastDelta = distantSwapDelta(i, j, marginalsAt(i), marginalsAt(j));
        if (lastDelta <= maxDelta && masks[j] != own) return j;
        continue;
      }
      const leaving = own & ~masks[j];
      const arriving = masks[j] & ~own;
      const worsening = (leaving & costly[j]) | (arriving & costlyAtI);
      const improving = (leaving & costlyAtI) | (arriving & costly[j]);
      const near = spanning[min(abs(i - j), maxWindow())];
      const losses = <i32>popcnt(worsening & ~near & ~improving);
      if ((losses > (improving ? allowed : maxDelta) && !(arriving & costly[j])) || !(leaving | arriving)) continue;
      // Options that can only worsen come last, so that the partial sum only rises and allows an early exit.
      const possibleGain = maxGain(i, leaving & costlyAtI & near) + maxGain(j, arriving & costly[j] & near);
      let change = addTransferDeltas(improving & ~near, i, j, 0, i32.MAX_VALUE);
      change = addTransferDeltas(worsening & ~improving & ~near, i, j, change, maxDelta + possibleGain);
      if (change > maxDelta + possibleGain) continue;
      change = addTransferDeltas(improving & near, i, j, change, i32.MAX_VALUE);
      lastDelta = addTransferDeltas(worsening & ~improving & near, i, j, change, maxDelta);
      if (lastDelta <= maxDelta) return j;
      if (stopped || (near & improving && --evaluationsLeft <= 0)) return -1;
    }
  }
  return -1;
}

/** The change in cost from reversing some slots. Only windows with one end among them change their load. */
function reversalDelta(o: i32, from: i32, to: i32): i32 {
  const q = window[o];
  let before = loadOf(o, from - q, q) - capacity[o];
  let after = loadOf(o, to, q) - capacity[o];
  let change = 0;
  for (let inside = 1, head = 0, tail = 0, maxDelta = min(q, to - from); inside < maxDelta; inside++) {
    head += has(from + inside - 1, o);
    tail += has(to - inside, o);
    before -= has(from + inside - q - 1, o);
    after -= has(to + q - inside, o);
    if (head == tail) continue;
    if (from + inside - q >= firstStart(o)) change += penalty(before + tail) - penalty(before + head);
    if (to - inside <= lastStart(o)) change += penalty(after + head) - penalty(after + tail);
  }
  spend(1 + (q >> 2));
  return weights[o] * change;
}

/** Per distance from a cut, the options for which the side that lies in direction `step` leaves no room. */
function findBlocked(blocked: List<u64>, nearest: i32, step: i32): void {
  blocked.clear(FILTER_DEPTH);
  findBlockedLanes(blocked, nearest, step);
  for (let rest = spanning[0] & ~laneOptions; rest; rest &= rest - 1) {
    const o = <i32>ctz(rest);
    let seen = 0;
    for (let load = 0; load < capacity[o] && seen < window[o]; seen++) load += has(nearest + step * seen, o);
    for (let d = min(FILTER_DEPTH, window[o] - seen) - 1; d >= 0; d--) blocked[d] |= (<u64>1) << o;
  }
  spend(2 * options);
}

function overloadedAcross(cut: i32): u64 {
  return overloaded[cut - 1] & overloaded[cut];
}

function prepareReflections(cut: i32): void {
  findBlocked(blockedBehind, cut - 1, -1);
  findBlocked(blockedAhead, cut, 1);
  blockedDepth = 0;
  while (blockedDepth < FILTER_DEPTH && blockedBehind[blockedDepth] | blockedAhead[blockedDepth]) blockedDepth++;
  costAtCut = costAcross(cut);
}

/** Like `findSwap`, for the reflection between cut `i` and another cut, which joins left to left and right to right. */
export function findReflection(i: i32, from: i32, to: i32, maxDelta: i32): i32 {
  if (from >= to || evaluationsLeft <= 0) return -1;
  if (blockedDepth < 0) prepareReflections(i);
  const allowed = maxDelta + costAtCut;
  const improving = overloadedAcross(i);
  for (let first = from; first < to; first += BLOCK) {
    let rest = reflectionCandidates(i, first, allowed, improving, blockedBehind, blockedAhead, blockedDepth);
    for (; rest; rest &= rest - 1) {
      const j = first + ctz(rest);
      if (j >= to) break;
      if (acceptsReflection(i, j, maxDelta)) return j;
      if (stopped || evaluationsLeft <= 0) return -1;
    }
  }
  return -1;
}

function acceptsReflection(i: i32, j: i32, maxDelta: i32): bool {
  const improving = overloadedAcross(i) | overloadedAcross(j);
  let worsening: u64 = 0;
  for (let distance = min(blockedDepth, abs(i - j)) - 1; distance >= 0; distance--) {
    worsening |= (blockedBehind[distance] & masks[j - 1 - distance]) | (blockedAhead[distance] & masks[j + distance]);
  }
  const cutoff = maxDelta + costAtCut + costAcross(j);
  if (<i32>popcnt(worsening & ~improving) > cutoff) return false;
  const from = min(i, j);
  const to = max(i, j);
  const changing = ~laneOptions | reversalDeltas(changetype<List<v128>>(laneDeltas), from, to);
  spend(8);
  // Count the short windows that can only worsen first, since they often allow an early exit.
  lastDelta = addReversalDeltas(changing & spanning[0] & ~spanning[5] & ~improving, from, to, 0, cutoff);
  if (lastDelta > cutoff) return false;
  evaluationsLeft -= 2;
  lastDelta = addReversalDeltas(changing & improving, from, to, lastDelta, i32.MAX_VALUE);
  lastDelta = addReversalDeltas(changing & spanning[5] & ~improving, from, to, lastDelta, maxDelta);
  return lastDelta <= maxDelta;
}

function addReversalDeltas(chosen: u64, from: i32, to: i32, change: i32, cutoff: i32): i32 {
  for (; chosen && change <= cutoff; chosen &= chosen - 1) {
    const o = <i32>ctz(chosen);
    change += (laneOptions >> o) & 1 ? weights[o] * laneDeltas[o] : reversalDelta(o, from, to);
  }
  return change;
}

function costAcross(cut: i32): i32 {
  let cost = 0;
  for (let rest = overloadedAcross(cut); rest; rest &= rest - 1) {
    cost += weights[<i32>ctz(rest)] * costOf(<i32>ctz(rest), cut, cut);
  }
  return cost;
}

function costOf(o: i32, from: i32, to: i32): i32 {
  const q = window[o];
  const end = min(to, lastStart(o) + 1);
  let cost = 0;
  for (let start = max(from - q + 1, firstStart(o)), over = loadOf(o, start, q) - capacity[o]; start < end; start++) {
    cost += penalty(over);
    over += has(start + q, o) - has(start, o);
  }
  spend(1 + ((to - from + q) >> 2));
  return cost;
}

function exchangeMasks(from: i32, to: i32, newMasks: List<u64>): void {
  for (let x = from; x < to; x++) {
    const mask = masks[x];
    masks[x] = newMasks[x - from];
    newMasks[x - from] = mask;
  }
}

/** The change in cost from the edits to the sequence in [from, to) that the tables do not reflect yet. */
export function rangeDelta(from: i32, to: i32, maxDelta: i32): i32 {
  const newMasks = changetype<List<u64>>(memory.data(256, 16));
  let changed: u64 = 0;
  let improving: u64 = 0;
  for (let x = from; x < to; x++) {
    newMasks[x - from] = optionMask[sequence[x]];
    changed |= masks[x] ^ newMasks[x - from];
    improving |= overloaded[x];
  }
  let change = 0;
  for (let rest = changed; rest && (rest & improving || change <= maxDelta);) {
    const o = <i32>ctz(rest & improving ? rest & improving : rest);
    rest ^= (<u64>1) << o;
    if ((improving >> o) & 1) change -= weights[o] * costOf(o, from, to);
    exchangeMasks(from, to, newMasks);
    change += weights[o] * costOf(o, from, to);
    exchangeMasks(from, to, newMasks);
  }
  return change;
}

/** The change in cost from removing a stall of a feasible sequence: each window across it takes in one more slot. */
export function removalDelta(slot: i32): i32 {
  let cost = 0;
  for (let o = 0; o < options; o++) {
    const q = window[o];
    for (let start = slot - q + 1, load = loadOf(o, start, q + 1); start < slot; start++) {
      cost += weights[o] * penalty(load - capacity[o]);
      load += has(start + q + 1, o) - has(start, o);
    }
    spend(1 + (q >> 2));
  }
  return cost;
}
