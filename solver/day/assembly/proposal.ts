// The proposal step of the annealing (index.ts): draws a move's kind, its first slot and a range of partners. The
// partners then pass three filters of rising cost: paint (partners.ts), gaps (gap-delta.ts) and the rest
// (acceptance.ts).
import { cars } from '../../kernel/assembly/model';
import { spend, takeWork } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import { PAINT } from './day';
import { tryPartners } from './acceptance';
import { kind, last, NUDGE, REFLECTION, setMove, side, SWAP } from './move';
import { focus, moves, scanLength } from './parameters';
import { count, findPartners, MAX_RANGE } from './partners';
import { weight } from './score';
import { filterByGapDelta } from './gap-delta';
import { endOfBatch, firstSlot, gainOutsideGaps, startAnywhere, startAtViolation } from './focus';

/** In percent of the moves. The rest are nudges. */
const SWAP_PERCENT: i32 = 34;
const REFLECTION_PERCENT: i32 = 42;
/** In percent: the moves that look at the nearest partners only, and the moves that start at the end of a batch. */
const NEAR_PERCENT: i32 = 18;
const BATCH_END_PERCENT: i32 = 70;
/** In percent: the nudges that move one car and, of the longer nudges, those that move the rest of a batch. */
const SINGLE_CAR_PERCENT: i32 = 55;
const WHOLE_BATCH_PERCENT: i32 = 50;
const LONGEST_NUDGE: i32 = 8;
const NEAR_SLOTS: i32 = 16;
/** Only one partner is accepted, so evaluating more would mostly be wasted. */
const MAX_PARTNERS: i32 = 64;
/** No move adds more changes of colour. */
const MAX_ADDED_CHANGES: i32 = 4;

/** A burst is a few consecutive moves that share these choices, which helps branch prediction. */
let burstKind: i32 = 0;
let near: bool = false;
let atBatchEnd: bool = false;
/** The cars of a nudge; 0 for all up to the end of their batch. */
let length: i32 = 0;

/** `part` is the part of the score that the chain is improving. */
export function beginBurst(part: i32): void {
  if (part != PAINT && below(100) < focus) startAtViolation(part);
  else startAnywhere();
  const draw = below(100);
  burstKind = draw < SWAP_PERCENT ? SWAP : draw < SWAP_PERCENT + REFLECTION_PERCENT ? REFLECTION : NUDGE;
  if ((burstKind & moves) == 0) burstKind = moves & -moves;
  const byColour = weight[PAINT] > 0;
  near = below(100) < NEAR_PERCENT;
  atBatchEnd = byColour && below(100) < BATCH_END_PERCENT;
  length =
    below(100) < SINGLE_CAR_PERCENT
      ? 1
      : byColour && below(100) < WHOLE_BATCH_PERCENT
        ? 0
        : 2 + below(LONGEST_NUDGE - 1);
}

function drawMove(): void {
  let slot = firstSlot();
  // Choose the side in proportion to its number of slots.
  const toward = below(cars) < slot + below(2) ? -1 : 1;
  // The direction from the slot into the cars that move with it.
  const inward = burstKind == REFLECTION || below(2) == 0 ? toward : -toward;
  if (atBatchEnd) slot = endOfBatch(slot, below(2) == 0 || burstKind == NUDGE ? -inward : inward);
  if (burstKind != NUDGE) return setMove(burstKind, slot, slot, toward, false);
  const other = length == 0 ? endOfBatch(slot, inward) : min(cars - 1, max(0, slot + inward * (length - 1)));
  setMove(NUDGE, inward == toward ? slot : other, inward == toward ? other : slot, toward, below(2) == 0);
}

/** Returns whether a move was made. The part of weight `partWeight` may worsen by up to `threshold`. */
export function tryMove(partWeight: i32, threshold: i32): bool {
  drawMove();
  // A swap of neighbours is a reflection.
  const nearest = last + (kind == SWAP ? 2 * side : side);
  const room = max(0, min(near ? NEAR_SLOTS : 2 * scanLength, side > 0 ? cars - nearest : nearest + 1));
  const byColour = weight[PAINT] > 0;
  const range = min(room, byColour ? MAX_RANGE : MAX_PARTNERS);
  // Ranges may overhang both ends, so that the slots there are sampled as often as the others.
  const offset = range == room ? 0 : below(room + range - 1) - range + 1;
  const skipped = max(0, offset);
  const end = min(room, offset + range);
  const allowed = <i64>partWeight * threshold;
  const changes = byColour ? <i32>min<i64>(MAX_ADDED_CHANGES, allowed / weight[PAINT]) : MAX_ADDED_CHANGES;
  if (side > 0) findPartners(nearest + skipped, nearest + end, MAX_PARTNERS, changes);
  else findPartners(nearest + 1 - end, nearest + 1 - skipped, MAX_PARTNERS, changes);
  if (!takeWork(max(1, count))) return false;
  spend(40);
  filterByGapDelta(gainOutsideGaps ? allowed + partWeight : allowed);
  return tryPartners(allowed);
}
