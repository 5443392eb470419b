// Bit-parallel candidate filtering for block swapping, our own. Sets of blocks are bit sets by rank, stored in pairs of
// words. One operation answers for 128 blocks, and a search resumes where the last one for the same context ended,
// which keeps a call on a long sequence from growing with the square of its length.
//
// Head set (option, before, offset) holds the blocks that have more than `before` cars with the option up to `offset`.
// They overload the window that ends at that offset, if the slots before the block leave room for only `before` cars.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, MAX_OPTIONS, maxWindow, optionMask, options } from '../../kernel/assembly/model';

/** Where the last search for a context ended. Until a block is unplaced, the next search can resume there. */
@unmanaged
export class Memo {
  key: u64 = 0;
  epoch: u32 = 0;
  resumeAt: i32 = 0;
}

const MEMO_BITS: i32 = 11;
/** The default of `maxBlockSize`. Under longer windows, the head sets miss what lies further inside a block. */
const MAX_HEAD: i32 = 10;

export let setWords: i32 = 0;
let unplaced = none<u64>();
/** Per rank within a pair of words, the set of that block alone. */
const singletons = changetype<List<v128>>(memory.data(16 * 128, 16));
/** Per pair of words, `headSetCount` sets: a row of `headLength()` offsets for each option and `before`. */
let headSets = none<v128>();
let headSetCount: i32 = 0;
let firstRow = none<i32>();
const carsSeen = reserve<i32>(MAX_OPTIONS);
let memos = none<v128>();
/** Changes whenever a block is unplaced, which outdates every memo. */
let epoch: u32 = 0;

export function pairs(): i32 {
  return (setWords + 1) >> 1;
}

export function maxPairs(): i32 {
  return (cars >> 7) + 1;
}

export function unplacedIn(pair: i32): v128 {
  return changetype<List<v128>>(unplaced)[pair];
}

/** The lowest member of a pair of words, which must have one. */
export function lowest(set: v128): i32 {
  const low = i64x2.extract_lane(set, 0);
  return select(<i32>ctz(low), 64 + <i32>ctz(i64x2.extract_lane(set, 1)), low != 0);
}

export function withoutLowest(set: v128): v128 {
  const borrow = v128.shuffle<i64>(i64x2.splat(-1), i64x2.eq(set, i64x2.splat(0)), 0, 2);
  return v128.and(set, i64x2.add(set, borrow));
}

/** The slots at the start of a block that the head sets describe. */
export function headLength(): i32 {
  return WINDOW > 0 ? maxWindow() - 1 : min(maxWindow() - 1, MAX_HEAD);
}

/** The index of a head set. A block that is overloaded in itself has its surplus cars in the option's last row. */
export function headSet(option: i32, before: i32, offset: i32): i32 {
  return min(firstRow[option] + before, firstRow[option + 1] - 1) * headLength() + offset;
}

export function headSetsOf(pair: i32): List<v128> {
  return headSets.from(pair * headSetCount);
}

export function prepareBlockSets(): void {
  firstRow = zeros<i32>(options + 1);
  for (let o = 0; o < options; o++) firstRow[o + 1] = firstRow[o] + min(capacity[o], headLength());
  headSetCount = firstRow[options] * headLength();
  headSets = reserve<v128>(maxPairs() * headSetCount);
  for (let rank = 0; rank < 128; rank++) changetype<List<u64>>(singletons.from(rank))[rank >> 6] = (<u64>1) << rank;
  unplaced = reserve<u64>(2 * maxPairs());
  memos = zeros<v128>(maxPairs() > 1 ? 1 << MEMO_BITS : 0);
  epoch = 0;
}

/** Marks all blocks as unplaced. The caller then adds their heads one by one, and calls `closeHeadSets`. */
export function resetBlockSets(count: i32): void {
  setWords = (count + 63) >> 6;
  outdateMemos();
  unplaced[2 * pairs() - 1] = 0;
  for (let word = 0; word < setWords; word++) unplaced[word] = -1;
  unplaced[setWords - 1] = (<u64>-1) >> (64 * setWords - count);
  headSets.clear(headSetCount * pairs());
}

export function addToHeadSet(rank: i32, set: i32): void {
  const words = changetype<List<u64>>(headSetsOf(rank >> 7)).from((rank >> 6) & 1);
  words[2 * set] |= (<u64>1) << rank;
}

export function addHead(rank: i32, run: List<u16>, size: i32, tracked: u64): void {
  for (let mask = tracked; mask; mask &= mask - 1) carsSeen[<i32>ctz(mask)] = 0;
  for (let offset = 0; offset < min(size, headLength()); offset++) {
    for (let mask = optionMask[run[offset]] & tracked; mask; mask &= mask - 1) {
      const o = <i32>ctz(mask);
      addToHeadSet(rank, headSet(o, carsSeen[o], offset));
      carsSeen[o] += 1;
    }
  }
}

/** Completes the head sets: a block that was added at one offset belongs to all later offsets too. */
export function closeHeadSets(): void {
  const sets = headSets;
  const length = headLength();
  for (let row = 0, end = pairs() * headSetCount; row < end; row += length) {
    let soFar = sets[row];
    for (let at = row + 1; at < row + length; at++) {
      soFar = v128.or(soFar, sets[at]);
      sets[at] = soFar;
    }
  }
}

/** One pair of words is searched faster than a memo is found. */
export function usesMemos(): bool {
  return setWords > 2;
}

function outdateMemos(): void {
  if (usesMemos() && ++epoch == 0) memos.clear(1 << MEMO_BITS);
}

/** The memo of a context, which is known by a hash of 64 bits. A new memo resumes at 0. */
export function memoFor(key: u64): Memo {
  const memo = changetype<Memo>(memos.address(<i32>((key * 0x9e3779b97f4a7c15) >> (64 - MEMO_BITS))));
  memo.resumeAt = memo.key == key && memo.epoch == epoch ? memo.resumeAt : 0;
  memo.key = key;
  memo.epoch = epoch;
  return memo;
}

/** Writes the whole pair of words, since reading it next would stall after a write to half of it. */
export function flipUnplaced(rank: i32): void {
  changetype<List<v128>>(unplaced)[rank >> 7] = v128.xor(unplacedIn(rank >> 7), singletons[rank & 127]);
}

export function markUnplaced(rank: i32): void {
  flipUnplaced(rank);
  outdateMemos();
}
