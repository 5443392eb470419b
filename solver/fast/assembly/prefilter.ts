// The general build's vectorised first look at the partners of a move, eight at a time. It applies the filters of
// general-delta.ts to the first sixteen options, so it rejects only what they would reject, and changes no decision.
import { List } from '../../kernel/assembly/memory';
import { maxWindow } from '../../kernel/assembly/model';
import { conflicts, sequence } from './state';
import { anyOverloaded, firstCostly, firstMasks, spanning } from './tables';

export const BLOCK: i32 = 8;

function eight(list: List<u16>, first: i32): v128 {
  return v128.load(list.address(first));
}

/** The distance from `i` to the block that starts at `first`. The scanned part of a block lies on one side of `i`. */
function distanceTo(i: i32, first: i32): i32 {
  return first > i ? first - i : max(0, i - first - BLOCK + 1);
}

/** The lanes with at most `count` bits. */
function atMost(bits: v128, count: i32): v128 {
  return i16x8.le_s(i16x8.extadd_pairwise_i8x16_u(i8x16.popcnt(bits)), i16x8.splat(<i16>min(count, 16)));
}

/** A bit for each slot of the block that is in conflict, or whose swap with `i` worsens at most `allowed` options. */
export function swapCandidates(i: i32, first: i32, allowed: i32): i32 {
  const own = v128.load16_splat(firstMasks.address(i));
  const costlyAtI = v128.load16_splat(firstCostly.address(i));
  const others = eight(firstMasks, first);
  const leaving = v128.andnot(own, others);
  const worsening = v128.or(
    v128.andnot(v128.and(leaving, eight(firstCostly, first)), costlyAtI),
    v128.and(v128.andnot(others, own), costlyAtI),
  );
  const near = v128.load16_splat(spanning.address(min(distanceTo(i, first), maxWindow())));
  const inConflict = i16x8.gt_s(v128.load8x8_u(conflicts.address(first)), i16x8.splat(0));
  const sameClass = i16x8.eq(eight(sequence, first), v128.load16_splat(sequence.address(i)));
  return i16x8.bitmask(v128.andnot(v128.or(inConflict, atMost(v128.andnot(worsening, near), allowed)), sameClass));
}

/**
 * A bit for each cut of the block that may have an overloaded window across it, or whose reflection with cut `i`
 * overloads at most `allowed` options outside `improving`. No option is blocked from distance `depth` on.
 */
export function reflectionCandidates(
  i: i32,
  first: i32,
  allowed: i32,
  improving: u64,
  blockedBehind: List<u64>,
  blockedAhead: List<u64>,
  depth: i32,
): i32 {
  let worsening = i16x8.splat(0);
  for (let distance = min(depth, distanceTo(i, first)) - 1; distance >= 0; distance--) {
    const behind = v128.and(
      v128.load16_splat(blockedBehind.address(distance)),
      eight(firstMasks, first - 1 - distance),
    );
    const ahead = v128.and(v128.load16_splat(blockedAhead.address(distance)), eight(firstMasks, first + distance));
    worsening = v128.or(worsening, v128.or(behind, ahead));
  }
  const overloaded = i16x8.ne(v128.and(eight(anyOverloaded, first - 1), eight(anyOverloaded, first)), i16x8.splat(0));
  return i16x8.bitmask(v128.or(overloaded, atMost(v128.andnot(worsening, i16x8.splat(<i16>improving)), allowed)));
}
