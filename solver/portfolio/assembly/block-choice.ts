// The value order of block swapping: a node tries the cheapest blocks first, and among those the lowest rank.
import { cars, maxWindow, options, vectors } from '../../kernel/assembly/model';
import { objective, STALLS, WINDOWS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import { addedViolations, earliestStart, popCar, pushCar, violationsAcrossCut } from '../../kernel/assembly/spacing';
import { blocksPerBound, costlierThan, listWindows, LOW_COST } from './block-bounds';
import { clashesWith, CONTEXT_SLOTS, skipClashing } from './block-contexts';
import { lowest, memoFor, pairs, unplacedIn, usesMemos, withoutLowest } from './block-sets';
import { block, Block, Node, RANK_BITS, RANK_MASK, stacked, usesContexts } from './block-state';
import { sequence } from './sequence';

/** These limits keep a choice (see block-state.ts) within 31 bits. */
const MAX_GAP: i32 = 1000;
const MAX_VIOLATIONS: i32 = 16000;
/** Up to this many blocks are measured faster than the windows are listed. */
const FEW_BLOCKS: i32 = 3;

/** Blocks are cut before each car that adds a violation. Only in the last window can a car overload and add none. */
function mayBeOverloaded(b: Block): bool {
  return objective == WINDOWS && b.from + b.size > cars - maxWindow();
}

function violationsOf(b: Block, slot: i32): i32 {
  spend(b.size * vectors());
  if (!mayBeOverloaded(b)) return violationsAcrossCut(sequence.from(b.from), b.size, slot);
  let added = 0;
  for (let i = 0; i < b.size; i++) {
    added += addedViolations(sequence[b.from + i], slot + i);
    pushCar(sequence[b.from + i], slot + i);
  }
  for (let i = 0; i < b.size; i++) popCar(sequence[b.from + i]);
  return added;
}

/** A block's gap or violations at `slot`, or any number from `tooMuch` on if it has that many. */
function costOf(b: Block, slot: i32, tooMuch: i32): i32 {
  if (WINDOW > 0 || objective != STALLS) return min(violationsOf(b, slot), tooMuch);
  spend(1 + ((b.size * options) >> 3));
  return earliestStart(sequence.from(b.from), b.size, slot, slot + tooMuch, stacked) - slot;
}

/** Drops the `candidates` whose lower bound reaches `tooMuch`, unless measuring them all is faster than bounding. */
function withoutCostly(candidates: v128, pair: i32, tooMuch: i32): v128 {
  const count = <i32>(popcnt(i64x2.extract_lane(candidates, 0)) + popcnt(i64x2.extract_lane(candidates, 1)));
  // The pairs of a long sequence are passed again and again, so there even one block is worth a low bound.
  if (count <= (usesMemos() && tooMuch <= LOW_COST + 1 ? 0 : blocksPerBound(tooMuch - 1))) return candidates;
  return v128.andnot(candidates, costlierThan(pair, tooMuch - 1));
}

/**
 * The least choice from `least` on that costs less than `tooMuch`, among the pairs of words from `pair` on, or -1.
 * Invariant: `best` is the least so far, and as ranks rise, only a block that costs less than `tooMuch` can beat it.
 */
function scanBlocks(slot: i32, least: i32, tooMuch: i32, pair: i32, bounded: bool): i32 {
  let best = -1;
  for (; pair < pairs(); pair++) {
    let candidates = bounded ? withoutCostly(unplacedIn(pair), pair, tooMuch) : unplacedIn(pair);
    while (v128.any_true(candidates) && !stopped) {
      const rank = 128 * pair + lowest(candidates);
      candidates = withoutLowest(candidates);
      const cost = costOf(block(rank), slot, tooMuch);
      if (cost >= tooMuch || ((cost << RANK_BITS) | rank) < least) continue;
      best = (cost << RANK_BITS) | rank;
      if (cost == least >> RANK_BITS) return best;
      tooMuch = cost;
      if (bounded) candidates = withoutCostly(candidates, pair, tooMuch);
    }
  }
  return best;
}

/** Where bounding pays, each low cost gets a scan of its own, which measures no block in vain. Higher costs share one. */
function firstChoiceFrom(slot: i32, least: i32, tooMuch: i32, left: i32): i32 {
  for (let first = true; least >> RANK_BITS < tooMuch; first = false) {
    const cost = least >> RANK_BITS;
    const alone = usesMemos() ? first || cost <= LOW_COST : cost <= LOW_COST && left > 2 * blocksPerBound(cost);
    const upTo = alone ? cost + 1 : tooMuch;
    const choice = scanBlocks(slot, least, upTo, upTo == cost + 1 ? (least & RANK_MASK) >> 7 : 0, true);
    if (choice >= 0) return choice;
    least = upTo << RANK_BITS;
  }
  return -1;
}

/** For any build and objective: measures the blocks that their bounds do not rule out. No choice under `least` is left. */
function nextChoiceByBounds(at: Node, least: i32, left: i32, longest: i32): i32 {
  const tooMuch = min(at.spare, objective == STALLS ? MAX_GAP : MAX_VIOLATIONS) + 1;
  if (least >> RANK_BITS >= tooMuch) return -1;
  if (left <= FEW_BLOCKS + blocksPerBound(0)) return scanBlocks(at.slot, least, tooMuch, 0, false);
  const key = listWindows(at.slot, longest);
  const awayFromEnds = objective == STALLS || (at.slot >= maxWindow() && at.slot + longest + maxWindow() <= cars);
  if (at.choice >= 0 || !usesMemos() || !awayFromEnds) return firstChoiceFrom(at.slot, least, tooMuch, left);
  const memo = memoFor(key);
  const choice = firstChoiceFrom(at.slot, max(least, memo.resumeAt), tooMuch, left);
  if (choice >= 0) memo.resumeAt = choice;
  return choice;
}

/** The next block that clashes with nothing and adds no violation, or -1. */
function nextFreeBlock(at: Node): i32 {
  const least = at.choice + 1;
  for (let pair = max(least >> 7, usesMemos() ? skipClashing(at.context, 0) : 0); pair < pairs(); pair++) {
    let ranks = v128.andnot(unplacedIn(pair), clashesWith(at.context, 0, pair));
    for (; v128.any_true(ranks); ranks = withoutLowest(ranks)) {
      const rank = 128 * pair + lowest(ranks);
      if (rank < least) continue;
      const b = block(rank);
      if (!mayBeOverloaded(b) || violationsOf(b, at.slot) == 0) return rank;
    }
  }
  return -1;
}

/** `nextChoice` for the builds with short windows, under violations. */
function nextChoiceByViolations(at: Node, left: i32, longest: i32): i32 {
  if (at.spare < 0) return -1;
  // In the last window, which counts once, a block may clash and yet add nothing. The small build tries such a block
  // only after the others, and only with violations to spare; its trajectories depend on that.
  const clashesCost = objective != WINDOWS || at.slot <= cars - 2 * maxWindow();
  let least = at.choice + 1;
  if (at.choice >> RANK_BITS <= 0 && (SMALL || clashesCost)) {
    const rank = nextFreeBlock(at);
    if (rank >= 0 || at.spare == 0) return rank;
    if (clashesCost) least = 1 << RANK_BITS;
  }
  return nextChoiceByBounds(at, least, left, longest);
}

/** Takes the lowest of `ranks`, where `first` is the choice of their gap and pair's first rank. */
function takeLowest(at: Node, first: i32, ranks: v128): i32 {
  at.untried = withoutLowest(ranks);
  return first | lowest(ranks);
}

/** Under stalls: looks up the blocks of each gap up to `maxGap`. */
function nextChoiceInOnePair(at: Node, maxGap: i32): i32 {
  let later = at.choice < 0 ? unplacedIn(0) : at.later;
  // Invariant: `later` has the unplaced blocks that clash at every gap below this one.
  for (let gap = (at.choice >> RANK_BITS) + 1; gap <= maxGap && v128.any_true(later); gap++) {
    const ranks = v128.andnot(later, inline.always(clashesWith(at.context, gap, 0)));
    later = v128.xor(later, ranks);
    if (!v128.any_true(ranks)) continue;
    at.later = later;
    return takeLowest(at, gap << RANK_BITS, ranks);
  }
  if (WINDOW == 0) at.later = later;
  return -1;
}

/** Like `nextChoiceInOnePair`, for over 128 blocks. */
function nextChoiceInPairs(at: Node, maxGap: i32, longKey: u64): i32 {
  const fresh = at.choice < 0;
  let gap = at.choice >> RANK_BITS;
  let pair = fresh ? pairs() : ((at.choice & RANK_MASK) >> 7) + 1;
  while (true) {
    for (; pair < pairs(); pair++) {
      let ranks = v128.andnot(unplacedIn(pair), inline.always(clashesWith(at.context, gap, pair)));
      // The blocks that fit with one stall fewer were tried before.
      if (gap > 0 && !fresh) ranks = v128.and(ranks, clashesWith(at.context, gap - 1, pair));
      if (v128.any_true(ranks)) return takeLowest(at, (gap << RANK_BITS) | (128 * pair), ranks);
    }
    if (++gap > maxGap) return -1;
    pair = skipClashing(at.context, gap, longKey);
  }
}

/** The least choice above the node's last one that its spare cost allows, or -1. `left` blocks of up to `longest` cars wait. */
export function nextChoice(at: Node, left: i32, longest: i32): i32 {
  if (!usesContexts()) return nextChoiceByBounds(at, at.choice + 1, left, longest);
  if (WINDOW > 0 && objective != STALLS) return nextChoiceByViolations(at, left, longest);
  if (v128.any_true(at.untried)) return takeLowest(at, at.choice & ~127, at.untried);
  if (WINDOW > 0 || at.choice >> RANK_BITS <= CONTEXT_SLOTS) {
    const longKey: u64 = WINDOW > 0 ? 0 : listWindows(at.slot, longest);
    const maxGap = min(at.spare, CONTEXT_SLOTS);
    const choice =
      pairs() > 1
        ? nextChoiceInPairs(at, min(maxGap, maxWindow() - 1), longKey)
        : inline.always(nextChoiceInOnePair(at, maxGap));
    if (WINDOW > 0 || choice >= 0 || (pairs() == 1 && !v128.any_true(at.later))) return choice;
  }
  // Only a long window can ask for a longer gap.
  return nextChoiceByBounds(at, max(at.choice + 1, (CONTEXT_SLOTS + 1) << RANK_BITS), left, longest);
}
