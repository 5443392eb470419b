// Draws moves. Once paint counts, most of them join cars of one colour or cut at the border of a batch. They come in
// bursts of one sort, which keeps the processor's guesses at branches right.
import { cars } from '../../kernel/assembly/model';
import { below } from '../../kernel/assembly/random';
import { PAINT } from './day';
import { mayAfford, tryPieces, trySwap, weight } from './judge';
import { colour } from './line';
import { focus, moves, scanLength } from './parameters';
import { addPiece, beginMove, endMove } from './pieces';
import { batchEnd, batchStart, firstSlot, nextOfColour, slotNear, startAnywhere, startInOverload } from './slots';

const SWAP: i32 = 1;
const REFLECTION: i32 = 2;
const NUDGE: i32 = 4;
/** In percent of the moves. The rest are nudges. */
const SWAPS: i32 = 45;
const SWAPS_BY_COLOUR: i32 = 32;
const REFLECTIONS: i32 = 37;
const NEAR: i32 = 12;
export const MOVES_PER_BURST: i32 = 16;

function differ(a: i32, b: i32): i32 {
  return <i32>(colour[a] != colour[b]);
}

function swap(a: i32, b: i32): bool {
  return trySwap(min(a, b), max(a, b));
}

/** Reverses the slots between two cuts. A cut is named by the slot after it. */
function reflect(cut: i32, other: i32): bool {
  const from = min(cut, other);
  const to = max(cut, other);
  const paint = differ(from - 1, to - 1) + differ(from, to) - differ(from - 1, from) - differ(to - 1, to);
  if (to - from < 2 || !mayAfford(paint)) return false;
  beginMove(from);
  addPiece(from, to, true);
  endMove();
  return tryPieces(paint);
}

/** Takes the slots from `from` up to `to` out, and puts them in at a cut. */
function nudge(from: i32, to: i32, cut: i32, backwards: bool): bool {
  const joined =
    differ(from - 1, to) + differ(cut - 1, backwards ? to - 1 : from) + differ(backwards ? from : to - 1, cut);
  const paint = joined - differ(from - 1, from) - differ(to - 1, to) - differ(cut - 1, cut);
  if ((cut >= from && cut <= to) || !mayAfford(paint)) return false;
  beginMove(min(from, cut));
  if (cut > to) addPiece(to, cut, false);
  addPiece(from, to, backwards);
  if (cut < from) addPiece(cut, from, false);
  endMove();
  return tryPieces(paint);
}

/** What the moves of a burst have in common. */
let kind: i32 = 0;
let byColour: bool = false;
/** Out of ten. It chooses how a move by colour finds its two ends. */
let aim: i32 = 0;
let atEnd: bool = false;
let backwards: bool = false;
let distance: i32 = 0;
let length: i32 = 0;

/** `part` is the one that is being improved. */
export function beginBurst(part: i32): void {
  if (part != PAINT && below(100) < focus) startInOverload(part);
  else startAnywhere();
  byColour = weight[PAINT] > 0;
  const dice = below(100);
  const swaps = byColour ? SWAPS_BY_COLOUR : SWAPS;
  kind = dice < swaps ? SWAP : dice < swaps + REFLECTIONS ? REFLECTION : NUDGE;
  if ((kind & moves) == 0) kind = moves & -moves;
  aim = below(10);
  atEnd = below(2) == 0;
  backwards = below(2) == 0;
  distance = (byColour ? aim == 0 : aim < 3) ? NEAR : scanLength;
  length = below(2) == 0 ? 1 : 1 + below(8);
}

function inBatchOf(slot: i32): i32 {
  const start = batchStart(slot);
  return start + below(batchEnd(slot) - start);
}

function borderOf(slot: i32, end: bool): i32 {
  return end ? batchEnd(slot) : batchStart(slot);
}

function tryPlainMove(a: i32, b: i32): bool {
  if (kind == SWAP) return swap(a, b);
  if (kind == REFLECTION) return reflect(a + <i32>atEnd, b + <i32>backwards);
  return nudge(a, min(cars, a + length), b + <i32>atEnd, backwards);
}

/** Both cuts are at borders of batches, which cannot add more than one change. */
function tryBorderMove(a: i32, b: i32): bool {
  const border = borderOf(b, backwards);
  if (kind == NUDGE) return nudge(batchStart(a), batchEnd(a), border, atEnd);
  const own = borderOf(a, atEnd);
  return kind == REFLECTION ? reflect(own, border) : swap(own - <i32>atEnd, border - <i32>backwards);
}

/** `mate` has the colour of `a`. */
function tryJoiningMove(a: i32, mate: i32): bool {
  const atBorder = aim >= 7;
  if (kind == SWAP) {
    if (aim < 9) return swap(a, inBatchOf(mate));
    // The last car of a batch goes next to another batch of its colour.
    const beside = backwards ? batchEnd(mate) : batchStart(mate) - 1;
    return swap(borderOf(a, atEnd) - <i32>atEnd, min(cars - 1, max(0, beside)));
  }
  if (kind == REFLECTION) {
    // The two cars become neighbours, and so do the two beside them.
    return reflect(
      atBorder ? borderOf(a, atEnd) : a + <i32>atEnd,
      aim > 7 ? borderOf(mate, atEnd) : inBatchOf(mate) + <i32>atEnd,
    );
  }
  const cut = inBatchOf(mate) + below(2);
  if (aim <= 5) return nudge(a, a + 1, cut, false);
  return nudge(atEnd && !atBorder ? a : batchStart(a), atEnd || atBorder ? batchEnd(a) : a + 1, cut, backwards);
}

/** Returns whether the move was made. */
export function tryMove(): bool {
  const a = firstSlot();
  const b = slotNear(a, distance);
  if (!byColour || aim == 0) return tryPlainMove(a, b);
  return aim <= 2 ? tryBorderMove(a, b) : tryJoiningMove(a, nextOfColour(b, colour[a]));
}
