// The first order: at each slot, the class that fits and needs the options with the least room to spare.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, classes, demand, needs, optionMask, options, window } from '../../kernel/assembly/model';
import { below } from '../../kernel/assembly/random';
import { optionFreeAt, pushCar } from '../../kernel/assembly/spacing';

/** With thousands of classes, a sample of those that fit is enough. */
const CANDIDATES: i32 = 64;
/** A greedy order leaves its awkward cars to the end. In batches they are spread out, and local moves can mend them. */
const BATCH: i32 = 500;

let left = none<i32>();
let need = none<i32>();
let weight = none<f64>();

/** Each class's share of a batch. Classes round at different points, so that rare ones do not all come last. */
function deal(batch: i32, batches: i32): i32 {
  let size = 0;
  for (let k = 0; k < classes; k++) {
    const before = <i64>demand[k] * batch + (k % batches);
    left[k] = <i32>((before + demand[k]) / batches - before / batches);
    size += left[k];
    for (let o = 0; o < options && left[k] > 0; o++) need[o] += needs(k, o) * left[k];
  }
  return size;
}

/** The best class without a `full` option, or -1. */
function choose(full: u64): i32 {
  let best = -1;
  let bestScore: f64 = -1;
  for (
    let i = 0, k = below(classes), seen = 0;
    i < classes && seen < CANDIDATES;
    i++, k = k + 1 == classes ? 0 : k + 1
  ) {
    if (left[k] == 0 || optionMask[k] & full) continue;
    seen++;
    let score: f64 = 0;
    for (let mask = optionMask[k]; mask; mask &= mask - 1) score += weight[<i32>ctz(mask)];
    if (score <= bestScore) continue;
    best = k;
    bestScore = score;
  }
  return best;
}

export function buildGreedily(order: List<u16>): void {
  left = reserve<i32>(classes);
  need = zeros<i32>(options);
  weight = reserve<f64>(options);
  const batches = (cars + BATCH - 1) / BATCH;
  for (let placed = 0, slot = 0, batch = 0, dealt = 0; placed < cars;) {
    while (placed == dealt) dealt += deal(batch++, batches);
    let full: u64 = 0;
    let nextChange = i32.MAX_VALUE;
    for (let o = 0; o < options; o++) {
      // The eighth power of the use lets the tightest options decide.
      const use = (<f64>need[o] * window[o]) / capacity[o];
      const squared = use * use;
      weight[o] = squared * squared * squared * squared;
      if (optionFreeAt(o) <= slot) continue;
      full |= (<u64>1) << o;
      nextChange = min(nextChange, optionFreeAt(o));
    }
    const best = choose(full);
    if (best < 0) {
      slot = nextChange;
      continue;
    }
    left[best] -= 1;
    for (let mask = optionMask[best]; mask; mask &= mask - 1) need[<i32>ctz(mask)] -= 1;
    pushCar(best, slot++);
    order[placed++] = <u16>best;
  }
}
