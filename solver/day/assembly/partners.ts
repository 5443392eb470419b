// The candidate list of the current move: its partners, each with a partial delta. Building the list is the first
// filter, a SIMD delta evaluation of the paint changes for eight partners at a time.
import { reserve, zeros } from '../../kernel/assembly/memory';
import { PAINT } from './day';
import { lanesUpTo } from './simd';
import { colour, coloursFrom, coloursDiffer } from './sequence';
import { first, kind, last, NUDGE, REFLECTION, reversed, side, SWAP } from './move';
import { weight } from './score';

/** The longest range in which partners are looked for at once. */
export const MAX_RANGE: i32 = 384;

export let count: i32 = 0;
export const partner = reserve<i32>(MAX_RANGE);
/** Per partner, the change in score from the parts evaluated so far. */
export const delta = reserve<i64>(MAX_RANGE);
/** Per slot of the range that is looked at, the changes of colour that the move adds. */
const paint = reserve<i16>(MAX_RANGE + 8);
const found = reserve<u16>(MAX_RANGE + 8);
/** Per byte, the numbers of its bits that are set. */
const setBitPositions = zeros<v128>(256);
for (let byte = 0; byte < 256; byte++) {
  for (let bits = byte, lane = 0; bits != 0; bits &= bits - 1) {
    store<u16>(setBitPositions.address(byte) + 2 * lane++, ctz(bits));
  }
}

function same(a: v128, b: v128): v128 {
  return i16x8.eq(a, b);
}

function colourIn(slot: i32): v128 {
  return v128.load16_splat(colour.address(slot));
}

/** Lists up to about `most` partners from `from` up to `to` with which the move adds at most `changes` of colour. */
export function findPartners(from: i32, to: i32, most: i32, changes: i32): void {
  const toward = side;
  const isSwap = kind == SWAP;
  const before = first - toward;
  const after = last + toward;
  // The partner gets a neighbour of the colour `near`, and the slot past it one of the colour `far`.
  const near = colourIn(kind == NUDGE ? (reversed ? last : first) : before);
  const far = colourIn(kind == NUDGE && !reversed ? last : first);
  const beside = colourIn(after);
  let atFirst = 1 - coloursDiffer(before, first);
  if (kind != REFLECTION) atFirst += (isSwap ? 1 : coloursDiffer(before, after)) - coloursDiffer(last, after);
  const base = i16x8.splat(<i16>atFirst);
  const limit = i16x8.splat(<i16>(changes + 1));

  let listed = 0;
  for (let slot = from; slot < to && listed < most; slot += 8) {
    // A comparison that holds gives -1, which takes a change off.
    const own = coloursFrom(slot);
    const next = coloursFrom(slot + toward);
    let added = i16x8.sub(i16x8.add(i16x8.add(base, same(near, own)), same(far, next)), same(own, next));
    if (isSwap) {
      const previous = coloursFrom(slot - toward);
      added = i16x8.sub(i16x8.add(i16x8.add(added, same(beside, own)), same(far, previous)), same(own, previous));
    }
    v128.store(paint.address(slot - from), added);
    const withinLimit = i16x8.bitmask(v128.and(i16x8.lt_s(added, limit), lanesUpTo(to - slot)));
    v128.store(found.address(listed), i16x8.add(setBitPositions[withinLimit], i16x8.splat(<i16>(slot - from))));
    listed += popcnt(withinLimit);
  }
  const factor = <i64>weight[PAINT];
  for (let i = 0; i < listed; i++) {
    partner[i] = from + found[i];
    delta[i] = factor * <i64>paint[found[i]];
  }
  count = listed;
}

export function dropPartner(i: i32): void {
  count--;
  partner[i] = partner[count];
  delta[i] = delta[count];
}

export function keepFirst(kept: i32): void {
  count = kept;
}
