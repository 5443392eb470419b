// Delta evaluation and execution of any move, written as a concatenation of segments of the sequence, each possibly
// reversed.
//
// The first segment is everything before the move, and the last everything after it. Only windows that span a cut
// between two segments change their load, since a window inside a segment moves with it.
import { List, none, reserve } from '../../kernel/assembly/memory';
import { capacity, cars, total, window } from '../../kernel/assembly/model';
import { prefixSums, excessBetween } from './prefix-sums';
import { batchLimit, HIGH, LOW } from './day';
import { AHEAD, firstGroup, updateGaps, rowAt } from './gaps';
import { reverseLanes, copyRange, lanesUpTo, PADDING } from './simd';
import { colour, sequence, runAhead, runBehind } from './sequence';
import { weight } from './score';

const MAX_SEGMENTS: i32 = 6;
const FAR: i32 = 1 << 20;

/** The segments between the first and the last are numbered from 1 to `inner`. */
let inner: i32 = 0;
/** Per segment: its first slot after the move, the slots that it has now, and whether it is reversed. */
const target = reserve<i32>(MAX_SEGMENTS + 1);
const first = reserve<i32>(MAX_SEGMENTS);
const end = reserve<i32>(MAX_SEGMENTS);
const reversed = reserve<i32>(MAX_SEGMENTS);
/** The cuts of the sequence as it is, in rising order. */
const oldCuts = reserve<i32>(MAX_SEGMENTS);
/** Per segment, the offset that turns an option's prefix sums into those after the move. */
const offsets = reserve<i32>(MAX_SEGMENTS);
let scratch = none<u32>();

export function prepareSegments(): void {
  scratch = reserve<u32>(cars + 2 * PADDING);
  target[0] = first[0] = -FAR;
  reversed[0] = offsets[0] = 0;
}

export function beginMove(from: i32): void {
  inner = 0;
  end[0] = target[1] = from;
}

export function addSegment(from: i32, to: i32, isReversed: bool): void {
  if (from == to) return;
  let at = inner++;
  for (; at > 0 && oldCuts[at - 1] > from; at--) oldCuts[at] = oldCuts[at - 1];
  oldCuts[at] = first[inner] = from;
  end[inner] = to;
  reversed[inner] = <i32>isReversed;
  target[inner + 1] = target[inner] + to - from;
}

export function endMove(): void {
  oldCuts[inner] = first[inner + 1] = target[inner + 1];
  end[inner + 1] = target[inner + 2] = FAR;
  reversed[inner + 1] = offsets[inner + 1] = 0;
}

function colourAtStart(segment: i32): i32 {
  return colour[reversed[segment] ? end[segment] - 1 : first[segment]];
}

function colourAtEnd(segment: i32): i32 {
  return colour[reversed[segment] ? first[segment] : end[segment] - 1];
}

/** The day's cars of this colour in a row at one end of a segment. */
function runIn(segment: i32, atStart: bool, wanted: i32): i32 {
  const from = max(0, first[segment]);
  const to = min(cars, end[segment]);
  return atStart != <bool>reversed[segment] ? runAhead(from, wanted, to - from) : runBehind(to, wanted, to - from);
}

export function respectsBatchLimit(): bool {
  // The length of the batch that ends at the cut, if known from the previous cut; otherwise -1.
  let length = -1;
  for (let cut = 0; cut <= inner; cut++) {
    const wanted = colourAtEnd(cut);
    if (wanted != colourAtStart(cut + 1)) {
      length = -1;
      continue;
    }
    const run = runIn(cut + 1, true, wanted);
    length = (length < 0 ? runIn(cut, false, wanted) : length) + run;
    if (length > batchLimit) return false;
    if (run < end[cut + 1] - first[cut + 1]) length = -1;
  }
  return true;
}

/** The option's excess in the windows that hold a cut of the sequence as it is. */
export function excessBefore(option: i32): i32 {
  let sum = 0;
  for (let cut = 0, done = -FAR; cut <= inner; done = oldCuts[cut++]) {
    sum += excessBetween(option, max(done, oldCuts[cut] - window[option] + 1), oldCuts[cut]);
  }
  return sum;
}

function setOffsets(own: List<i16>): void {
  let count: i32 = own[target[1]];
  for (let segment = 1; segment <= inner; segment++) {
    offsets[segment] = reversed[segment] ? count + own[end[segment]] : count - own[first[segment]];
    count += own[end[segment]] - own[first[segment]];
  }
}

/** The prefix sums that eight slots from `slot` on will have, as far as they lie in this segment or at its end. */
function prefixSumsAfter(own: List<i16>, segment: i32, slot: i32): v128 {
  const offset = i16x8.splat(<i16>offsets[segment]);
  const depth = slot - target[segment];
  if (!reversed[segment]) return i16x8.add(offset, v128.load(own.address(first[segment] + depth)));
  return i16x8.sub(offset, reverseLanes(v128.load(own.address(end[segment] - depth - 7))));
}

/** The option's excess in the windows that will hold a cut. */
export function excessAfter(option: i32): i32 {
  const own = prefixSums(option);
  const length = window[option];
  const limit = i16x8.splat(<i16>capacity[option]);
  setOffsets(own);
  let sums = i32x4.splat(0);
  // These windows start in the segment `left` and end in the segment `right`.
  for (let left = 0; left <= inner; left++) {
    for (let right = left + 1; right <= inner + 1; right++) {
      const from = max(target[left], target[right] - length + 1);
      if (from >= target[left + 1]) break;
      const to = min(target[left + 1], target[right + 1] - length + 1);
      for (let start = from; start < to; start += 8) {
        const loads = i16x8.sub(prefixSumsAfter(own, right, start + length), prefixSumsAfter(own, left, start));
        const over = v128.and(i16x8.sub_sat_u(loads, limit), lanesUpTo(to - start));
        sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(over));
      }
    }
  }
  return total(sums);
}

function isMoved(segment: i32): bool {
  return reversed[segment] != 0 || first[segment] != target[segment];
}

/** Reverses four entries of `rowAt`. A reversed car's two rows exchange directions. */
function reverseRows(rows: v128): v128 {
  return v128.xor(v128.shuffle<i32>(rows, rows, 3, 2, 1, 0), i32x4.splat(AHEAD));
}

function rearrange<T>(list: List<T>): void {
  const step = <i32>(16 / sizeof<T>());
  const copy = changetype<List<T>>(scratch);
  for (let segment = 1; segment <= inner; segment++) {
    if (!isMoved(segment)) continue;
    const from = first[segment];
    const length = end[segment] - from;
    const to = copy.from(target[segment]);
    if (!reversed[segment]) {
      for (let at = 0; at < length; at += step) v128.store(to.address(at), v128.load(list.address(from + at)));
      continue;
    }
    for (let at = 0; at < length; at += step) {
      const vector = v128.load(list.address(from + length - at - step));
      v128.store(to.address(at), sizeof<T>() == 2 ? reverseLanes(vector) : reverseRows(vector));
    }
  }
  for (let segment = 1; segment <= inner; segment++) {
    if (isMoved(segment)) copyRange(list, copy, target[segment], target[segment + 1]);
  }
}

function rearrangePrefixSums(own: List<i16>): void {
  const copy = changetype<List<i16>>(scratch);
  if (own[target[1]] == own[target[inner + 1]]) return;
  setOffsets(own);
  for (let segment = 1; segment <= inner; segment++) {
    for (let slot = target[segment]; slot < target[segment + 1]; slot += 8) {
      v128.store(copy.address(slot), prefixSumsAfter(own, segment, slot));
    }
  }
  copyRange(own, copy, target[1], target[inner + 1]);
}

/** `changed` has a bit for each option whose prefix sums the move may change. */
export function makeMove(changed: u64): void {
  for (let bits = changed; bits != 0; bits &= bits - 1) rearrangePrefixSums(prefixSums(<i32>ctz(bits)));
  rearrange(sequence);
  rearrange(colour);
  rearrange(rowAt);
  for (let part = HIGH; part <= LOW; part++) {
    if (weight[part] == 0) continue;
    for (let group = firstGroup[part]; group < firstGroup[part + 1]; group++) {
      updateGaps(group, target.from(1), inner + 1);
    }
  }
}
