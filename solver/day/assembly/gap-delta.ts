// Constant-time delta evaluation of the current move on the gap representation (gaps.ts; our own method), for eight
// ratios at a time. It filters the candidate list in place. Invariant of each loop: the first `kept` entries are the
// partners so far whose partial delta is at most `maxDelta`.
import { sumLanes } from '../../kernel/assembly/model';
import { ranking, ranks } from './day';
import { AHEAD, BEHIND, firstGroup, fullGap, row, tableOf } from './gaps';
import { first, kind, last, REFLECTION, reversed, side, SWAP } from './move';
import { count, keepFirst, partner, delta } from './partners';
import { weight } from './score';

/** Longer than any window, and short enough to be added in a lane. */
const FAR: i32 = 1 << 13;
const KEEP_ALL: i64 = i64.MAX_VALUE;

/** How far `have` falls short of `need`. */
function shortfall(need: v128, have: v128): v128 {
  return i16x8.sub_sat_u(need, have);
}

function splatLength(length: i32): v128 {
  return i16x8.splat(<i16>min(length, FAR));
}

/** A gap that ends within the next `length` slots is unchanged. A longer gap continues into the gap `beyond`. */
function gapAfterMove(gap: v128, length: v128, beyond: v128): v128 {
  return v128.bitselect(gap, i16x8.add(length, beyond), i16x8.lt_s(gap, length));
}

/**
 * The cost of a segment between the gaps `a` and `b`. Its outermost marked cars need gaps of `needA` and `needB`. If it
 * has none, the two gaps together need `need`.
 */
function insertionCost(a: v128, b: v128, needA: v128, needB: v128, need: v128): v128 {
  return i16x8.add(i16x8.add(shortfall(needA, a), shortfall(needB, b)), shortfall(need, i16x8.add(a, b)));
}

/** How much more a marked car between two gaps costs than an unmarked car. */
function markedCarCost(a: v128, b: v128, full: v128): v128 {
  return i16x8.sub(
    i16x8.add(shortfall(full, a), shortfall(full, b)),
    shortfall(full, i16x8.add(i16x8.add(a, b), splatLength(1))),
  );
}

/** Moves partner `i` to the place `kept`, and returns how many are kept then. No branch depends on the result. */
function keep(i: i32, kept: i32, added: v128, factor: i64, maxDelta: i64): i32 {
  const sum = delta[i] + factor * <i64>sumLanes(added);
  partner[kept] = partner[i];
  delta[kept] = sum;
  return kept + <i32>(sum <= maxDelta);
}

// In the three functions below, the direction `back` leads from the partner to the first slot, and `forth` away from it.

function filterSwaps(table: usize, full: v128, back: u32, factor: i64, maxDelta: i64): i32 {
  const forth = back ^ AHEAD;
  const toward = side;
  const a = first;
  const outerA = row(table, a - toward, back);
  const innerA = row(table, a + toward, forth);
  const markedA = i16x8.eq(row(table, a, back), splatLength(0));
  let kept = 0;
  for (let i = 0, listed = count; i < listed; i++) {
    const b = partner[i];
    const apart = splatLength((b - a) * toward - 1);
    const outerB = row(table, b + toward, forth);
    const atA = markedCarCost(outerA, gapAfterMove(innerA, apart, i16x8.add(outerB, splatLength(1))), full);
    const atB = markedCarCost(
      gapAfterMove(row(table, b - toward, back), apart, i16x8.add(outerA, splatLength(1))),
      outerB,
      full,
    );
    const markedB = i16x8.eq(row(table, b, back), splatLength(0));
    kept = keep(i, kept, i16x8.mul(i16x8.sub(markedA, markedB), i16x8.sub(atA, atB)), factor, maxDelta);
  }
  return kept;
}

function filterReflections(table: usize, full: v128, back: u32, factor: i64, maxDelta: i64): i32 {
  const forth = back ^ AHEAD;
  const toward = side;
  const a = first;
  const innerA = row(table, a, forth);
  const outerNeed = shortfall(full, row(table, a - toward, back));
  const innerNeed = shortfall(full, innerA);
  const oldA = shortfall(outerNeed, innerA);
  let kept = 0;
  for (let i = 0, listed = count; i < listed; i++) {
    const b = partner[i];
    const innerB = row(table, b, back);
    const outerB = row(table, b + toward, forth);
    const now = i16x8.add(shortfall(outerNeed, innerB), shortfall(innerNeed, outerB));
    const old = i16x8.add(oldA, shortfall(full, i16x8.add(innerB, outerB)));
    const movesMarked = i16x8.lt_s(innerA, splatLength((b - a) * toward + 1));
    kept = keep(i, kept, v128.and(i16x8.sub(now, old), movesMarked), factor, maxDelta);
  }
  return kept;
}

function filterNudges(table: usize, full: v128, back: u32, factor: i64, maxDelta: i64): i32 {
  const forth = back ^ AHEAD;
  const toward = side;
  const z = last;
  const length = splatLength((z - first) * toward + 1);
  const hasMarked = i16x8.lt_s(row(table, first, forth), length);
  const firstNeed = v128.and(shortfall(full, row(table, first, forth)), hasMarked);
  const lastNeed = v128.and(shortfall(full, row(table, z, back)), hasMarked);
  const wholeNeed = v128.andnot(shortfall(full, length), hasMarked);
  const outerA = row(table, first - toward, back);
  const innerA = row(table, z + toward, forth);
  const atA = i16x8.sub(
    shortfall(full, i16x8.add(outerA, innerA)),
    insertionCost(outerA, innerA, firstNeed, lastNeed, wholeNeed),
  );
  const innerNeed = reversed ? lastNeed : firstNeed;
  const outerNeed = reversed ? firstNeed : lastNeed;
  let kept = 0;
  for (let i = 0, listed = count; i < listed; i++) {
    const b = partner[i];
    const innerB = gapAfterMove(row(table, b, back), splatLength((b - z) * toward), outerA);
    const outerB = row(table, b + toward, forth);
    const atB = i16x8.sub(
      insertionCost(innerB, outerB, innerNeed, outerNeed, wholeNeed),
      shortfall(full, i16x8.add(innerB, outerB)),
    );
    kept = keep(i, kept, i16x8.add(atA, atB), factor, maxDelta);
  }
  return kept;
}

/** Part by part, in lexicographic order, drops the partners with which the score rises by more than `maxDelta`. */
export function filterByGapDelta(maxDelta: i64): void {
  const back = side > 0 ? BEHIND : AHEAD;
  for (let rank = 0; rank < ranks && weight[ranking[rank]] > 0; rank++) {
    const part = ranking[rank];
    const factor = <i64>weight[part];
    for (let group = firstGroup[part], end = firstGroup[part + 1]; group < end && count > 0; group++) {
      const table = tableOf(group);
      const groupLimit = group + 1 == end ? maxDelta : KEEP_ALL;
      if (kind == SWAP) keepFirst(filterSwaps(table, fullGap[group], back, factor, groupLimit));
      else if (kind == REFLECTION) keepFirst(filterReflections(table, fullGap[group], back, factor, groupLimit));
      else keepFirst(filterNudges(table, fullGap[group], back, factor, groupLimit));
    }
  }
}
