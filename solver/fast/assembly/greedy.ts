// Greedy construction: each slot gets the class that fits and whose options have the highest dynamic utilisation. It is
// a variant of the DSU heuristic (dynamic sum of utilisations) of Gottlieb, Puchta and Solnon (2003). We sum eighth
// powers, sample the classes, release the cars in batches, and leave a stall where no class fits.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, classes, demand, needs, optionMask, options, window } from '../../kernel/assembly/model';
import { below } from '../../kernel/assembly/random';
import { optionFreeAt, pushCar } from '../../kernel/assembly/spacing';

/** With thousands of classes, a sample of the classes that fit is enough. */
const CANDIDATES: i32 = 64;
/** A greedy order leaves the hard cars to the end. Batches spread them out, so that local moves can repair them. */
const BATCH: i32 = 500;

let remaining = none<i32>();
let optionDemand = none<i32>();
let weight = none<f64>();

/** Releases each class's share of a batch, and returns the batch's size. Staggered rounding spreads rare classes. */
function addBatch(batch: i32, batches: i32): i32 {
  let size = 0;
  for (let k = 0; k < classes; k++) {
    const before = <i64>demand[k] * batch + (k % batches);
    remaining[k] = <i32>((before + demand[k]) / batches - before / batches);
    size += remaining[k];
    for (let o = 0; o < options && remaining[k] > 0; o++) optionDemand[o] += needs(k, o) * remaining[k];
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
    if (remaining[k] == 0 || optionMask[k] & full) continue;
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
  remaining = reserve<i32>(classes);
  optionDemand = zeros<i32>(options);
  weight = reserve<f64>(options);
  const batches = (cars + BATCH - 1) / BATCH;
  for (let placed = 0, slot = 0, batch = 0, released = 0; placed < cars;) {
    while (placed == released) released += addBatch(batch++, batches);
    let full: u64 = 0;
    let nextChange = i32.MAX_VALUE;
    for (let o = 0; o < options; o++) {
      // The eighth power lets the most utilised options dominate.
      const utilisation = (<f64>optionDemand[o] * window[o]) / capacity[o];
      const squared = utilisation * utilisation;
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
    remaining[best] -= 1;
    for (let mask = optionMask[best]; mask; mask &= mask - 1) optionDemand[<i32>ctz(mask)] -= 1;
    pushCar(best, slot++);
    order[placed++] = <u16>best;
  }
}
