// Block swapping, section 4 of Perron and Shaw (2004): cut the sequence into blocks, and search for another order of
// them by slice-based search, a discrepancy-bounded depth-first search (Beck and Perron 2000).
//
// Where the paper is unclear we cut at every stall as well as at random, and let all blocks move. At each depth, the
// blocks that need the fewest stalls before them (their gap) come first, and the block order breaks ties. Under
// violations, a cut comes before each car that adds one, and what a block adds takes the place of its gap.
import { none, reserve } from '../../kernel/assembly/memory';
import { cars, classes, maxWindow, options, vectors } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import { between } from '../../kernel/assembly/random';
import { addedViolations, clearSpacing, popCar, pushCar } from '../../kernel/assembly/spacing';
import { prepareBounds } from './block-bounds';
import { nextChoice } from './block-choice';
import { addHeadAndTail, indexContexts, longOptions, prepareContexts, recede } from './block-contexts';
import {
  addHead,
  closeHeadSets,
  headLength,
  flipUnplaced,
  markUnplaced,
  prepareBlockSets,
  resetBlockSets,
  setWords,
} from './block-sets';
import {
  block,
  node,
  Node,
  prepareBlockState,
  RANK_BITS,
  RANK_MASK,
  setTracking,
  stacked,
  usesContexts,
} from './block-state';
import { adopt, cost, length, sequence, maxLength } from './sequence';
import { blockOrder, blockSearch, blockWalking, failLimit, minBlockSize, sliceWidth } from './parameters';
import { countFail } from './fails';

// Values of `blockSearch` and `blockOrder`.
const DEPTH_FIRST: i32 = 1;
const SMALLEST: i32 = 1;
const RANDOM: i32 = 2;

let blockCount: i32 = 0;
let fails: i32 = 0;
/** Whether the slice has left out a node with more discrepancies. */
let cutOff: bool = false;
let rebuilt = none<u16>();
let starts = none<i32>();
let order = none<i32>();
let firstOfSize = none<i32>();

export function prepareBlocks(): void {
  prepareBlockState();
  rebuilt = reserve<u16>(maxLength);
  starts = reserve<i32>(2 * cars);
  order = reserve<i32>(cars);
  firstOfSize = reserve<i32>(cars + 2);
  prepareBlockSets();
  prepareBounds();
  prepareContexts();
}

function sizeAt(place: i32): i32 {
  return starts[2 * place + 1];
}

function cut(longest: i32): void {
  blockCount = 0;
  if (objective != STALLS) clearSpacing();
  for (let slot = 0; slot < length;) {
    while (sequence[slot] == classes) slot++;
    const from = slot;
    const end = min(length, from + between(minBlockSize, longest));
    if (objective == STALLS) {
      while (slot < end && sequence[slot] != classes) slot++;
    } else {
      do pushCar(sequence[slot], slot);
      while (++slot < end && addedViolations(sequence[slot], slot) == 0);
    }
    starts[2 * blockCount] = from;
    starts[2 * blockCount + 1] = slot - from;
    order[blockCount] = blockCount;
    blockCount++;
  }
  spend(length);
}

function sortBySize(longest: i32): void {
  firstOfSize.clear(longest + 2);
  for (let place = 0; place < blockCount; place++) firstOfSize[sizeAt(place) + 1] += 1;
  for (let size = 1; size <= longest; size++) firstOfSize[size] += firstOfSize[size - 1];
  for (let place = 0; place < blockCount; place++) {
    order[firstOfSize[sizeAt(place)]] = place;
    firstOfSize[sizeAt(place)] += 1;
  }
}

function rankBlocks(longest: i32): void {
  if (blockOrder == SMALLEST) sortBySize(min(longest, cars));
  resetBlockSets(blockCount);
  for (let rank = 0; rank < blockCount; rank++) {
    if (blockOrder == RANDOM) order.swap(rank, between(rank, blockCount - 1));
    const b = block(rank);
    b.place = order[rank];
    b.from = starts[2 * b.place];
    b.size = sizeAt(b.place);
    if (usesContexts()) addHeadAndTail(rank, sequence.from(b.from), b.size, b.tail);
    if (WINDOW == 0) addHead(rank, sequence.from(b.from), b.size, stacked);
  }
  closeHeadSets();
  if (usesContexts()) indexContexts();
  spend(blockCount * vectors());
}

function gapOf(at: Node): i32 {
  return objective == STALLS ? at.choice >> RANK_BITS : 0;
}

/** Whether the search keeps the stacks of spacing.ts. */
function usesSpacing(): bool {
  return WINDOW == 0 || objective != STALLS;
}

function descend(depth: i32): void {
  const at = node(depth);
  const child = node(depth + 1);
  const b = block(at.choice & RANK_MASK);
  const gap = gapOf(at);
  flipUnplaced(at.choice & RANK_MASK);
  child.slot = at.slot + gap + b.size;
  child.spare = at.spare - (at.choice >> RANK_BITS);
  child.discrepancies = at.discrepancies++;
  child.choice = -1;
  child.untried = i64x2.splat(0);
  child.moved = at.moved || b.place != depth;
  for (let v = 0; usesContexts() && v < vectors(); v++) {
    child.context[v] = recede(at.context, v, gap + b.size) | b.tail[v];
    if (VECTORS == 1) break;
  }
  if (usesSpacing()) for (let i = 0; i < b.size; i++) pushCar(sequence[b.from + i], at.slot + gap + i, stacked);
}

function ascend(depth: i32): void {
  const rank = node(depth).choice & RANK_MASK;
  const b = block(rank);
  markUnplaced(rank);
  if (usesSpacing()) for (let i = 0; i < b.size; i++) popCar(sequence[b.from + i], stacked);
}

/** Searches the nodes with `least` to `most` discrepancies. Nodes with fewer were counted in earlier slices. */
function searchSlice(least: i32, most: i32, longest: i32): bool {
  const root = node(0);
  root.slot = root.discrepancies = 0;
  for (let v = 0; v < vectors(); v++) root.context[v] = 0;
  root.spare = cost - i32(!blockWalking);
  root.choice = -1;
  root.untried = i64x2.splat(0);
  root.moved = cutOff = false;
  for (let depth = 0; !stopped;) {
    const at = node(depth);
    spend(vectors() + setWords);
    if (depth == blockCount) {
      if (at.moved) return true;
    } else if (at.discrepancies > most && cutOff) {
      // Whether this node has another choice no longer matters.
    } else {
      const choice = inline.always(nextChoice(at, blockCount - depth, longest));
      if (choice >= 0 && at.discrepancies <= most) {
        at.choice = choice;
        descend(depth++);
        continue;
      }
      if (choice >= 0) {
        cutOff = true;
      } else if (at.choice < 0 && at.discrepancies >= least) {
        countFail();
        if (--fails == 0) return false;
      }
    }
    if (--depth < 0) break;
    ascend(depth);
  }
  return false;
}

function adoptOrder(): void {
  let slot = 0;
  for (let depth = 0; depth < blockCount; depth++) {
    const b = block(node(depth).choice & RANK_MASK);
    for (let gap = gapOf(node(depth)); gap > 0; gap--) rebuilt[slot++] = <u16>classes;
    for (let i = 0; i < b.size; i++) rebuilt[slot++] = sequence[b.from + i];
  }
  adopt(rebuilt, slot, length);
}

/** Contexts decide alone for short windows under stalls, if the head sets are exact for the long windows beside them. */
function chooseTracking(longest: i32): void {
  const all: u64 = options < 64 ? ((<u64>1) << options) - 1 : -1;
  if (objective == STALLS && min(longest, maxWindow() - 1) <= headLength()) setTracking(true, longOptions);
  else setTracking(false, all);
}

export function swapBlocks(longest: i32): bool {
  chooseTracking(longest);
  cut(longest);
  rankBlocks(longest);
  if (usesSpacing()) clearSpacing();
  fails = failLimit;
  const width = blockSearch == DEPTH_FIRST ? i32.MAX_VALUE : sliceWidth;
  for (let least = 0; !searchSlice(least, least + width - 1, longest); least += width) {
    if (fails == 0 || !cutOff || stopped) return false;
  }
  adoptOrder();
  return true;
}
