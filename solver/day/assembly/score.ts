// The objective of the current annealing chain: the weighted sum of the active parts, which are those down to its rank.
import { List, reserve } from '../../kernel/assembly/memory';
import { cars, options } from '../../kernel/assembly/model';
import { spend } from '../../kernel/assembly/progress';
import { recount } from './prefix-sums';
import { PAINT, partOf, ranking } from './day';
import { firstGroup, rebuildGaps, gapOptions } from './gaps';
import { setSequence } from './sequence';

export let score: f64 = 0;
/** Per part; 0 for an inactive part. */
export const weight = reserve<i32>(PAINT + 1);
/** A bitmask of the options of the active parts. */
export let activeOptions: u64 = 0;
/** By rank, the score over the parts down to that rank, for the order that `loadOrder` got last. */
export const scoreDownTo = reserve<f64>(PAINT + 1);

/** Makes `order` the sequence, and from then on keeps the parts down to this rank up to date. */
export function loadOrder(order: List<u16>, rank: i32): void {
  const paint = setSequence(order);
  weight.clear(PAINT + 1);
  activeOptions = 0;
  score = 0;
  for (let r = 0, factor = 1_000_000; r <= rank; r++, factor /= 1000) {
    const part = ranking[r];
    weight[part] = factor;
    if (part == PAINT) score += <f64>factor * <f64>paint;
    for (let o = 0; o < options; o++) {
      if (partOf[o] != part) continue;
      activeOptions |= (<u64>1) << o;
      score += <f64>factor * <f64>recount(o);
    }
    for (let group = firstGroup[part]; group < firstGroup[part + 1]; group++) rebuildGaps(group);
    scoreDownTo[r] = score;
  }
  spend(2 * cars);
}

/** The active options that are evaluated by prefix sums, because gaps.ts cannot represent them. */
export function prefixSumOptions(): u64 {
  return activeOptions & ~gapOptions;
}

export function addToScore(delta: i64): void {
  score += <f64>delta;
}
