// The blocks of one call of block swapping, and the nodes on the path of its tree search.
import { List, reserve } from '../../kernel/assembly/memory';
import { cars, vectors } from '../../kernel/assembly/model';

/** A choice is `cost << RANK_BITS | rank`, so that choices are tried in numeric order. The cost is a gap, or violations. */
export const RANK_BITS: i32 = 17;
export const RANK_MASK: i32 = (1 << RANK_BITS) - 1;

const BLOCK_BYTES: i32 = 16;
const NODE_BYTES: i32 = 56;

/** Blocks are stored by rank in the block order. */
@unmanaged
export class Block {
  from: i32 = 0;
  size: i32 = 0;
  /** Its position among the blocks of the current sequence. */
  place: i32 = 0;

  /** The context that the block leaves behind it (see block-contexts.ts). */
  @inline get tail(): List<u64> {
    return changetype<List<u64>>(changetype<usize>(this) + BLOCK_BYTES);
  }
}

/** The search state before the block at one depth is chosen. */
@unmanaged
export class Node {
  /** The untried blocks that share the last choice's gap and pair of words. */
  untried: v128 = i64x2.splat(0);
  /** Where one pair of words holds all blocks: the blocks that need a longer gap. */
  later: v128 = i64x2.splat(0);
  slot: i32 = 0;
  /** The stalls or violations that the bound still allows. */
  spare: i32 = 0;
  /** The discrepancies that the next choice here would have. */
  discrepancies: i32 = 0;
  /** The last choice made here, or -1. */
  choice: i32 = 0;
  /** Whether the blocks so far differ from the current order, which does not count as a solution. */
  moved: bool = false;

  @inline get context(): List<u64> {
    return changetype<List<u64>>(changetype<usize>(this) + NODE_BYTES);
  }
}

/** The options for which this call keeps the stacks of spacing.ts. */
export let stacked: u64 = 0;
/** Whether this call keeps contexts, which cover the options with short windows. */
let contextsKept: bool = false;
let blocks: usize = 0;
let nodes: usize = 0;

function contextBytes(): i32 {
  return 8 * vectors();
}

export function prepareBlockState(): void {
  blocks = reserve<u8>(cars * (BLOCK_BYTES + contextBytes())).address(0);
  nodes = reserve<u8>((cars + 1) * (NODE_BYTES + contextBytes())).address(0);
}

export function setTracking(withContexts: bool, stackedOptions: u64): void {
  contextsKept = withContexts;
  stacked = stackedOptions;
}

export function usesContexts(): bool {
  return WINDOW > 0 || contextsKept;
}

export function block(rank: i32): Block {
  return changetype<Block>(blocks + rank * (BLOCK_BYTES + contextBytes()));
}

export function node(depth: i32): Node {
  return changetype<Node>(nodes + depth * (NODE_BYTES + contextBytes()));
}
