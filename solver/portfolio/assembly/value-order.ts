// Value ordering for the tree search, after the greedy heuristics of Gottlieb, Puchta and Solnon (2003): static or
// dynamic highest utilisation (SHU, DHU), static or dynamic sum of utilisations (SSU, DSU), and dynamic even
// distribution (DED). The exact definitions are ours: each gives the options weights, and a class their sum.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, classes, demand, needs, optionMask, options, window } from '../../kernel/assembly/model';
import { spend } from '../../kernel/assembly/progress';
import { valueOrder, valueOrderIn } from './parameters';

const AT_RANDOM: i32 = 0;
const SHU: i32 = 1;
const DHU: i32 = 2;
const SSU: i32 = 3;
const DED: i32 = 5;

export const FIRST_SEQUENCE: i32 = 1;
export const REPAIRS: i32 = 2;

/** Whether a heuristic picks the classes in this phase of the run. */
export let guided: bool = false;

/** Per option, all cars that need it, and the unplaced cars that need it. */
let total = none<i32>();
let wanted = none<i32>();
let carsWaiting: i32 = 0;
let uses = none<f64>();
let weights = none<f64>();

export function prepareValueOrder(): void {
  total = zeros<i32>(options);
  wanted = zeros<i32>(options);
  uses = reserve<f64>(options);
  weights = reserve<f64>(options);
  carsWaiting = 0;
  for (let o = 0; o < options; o++) for (let k = 0; k < classes; k++) total[o] += needs(k, o) * demand[k];
  if (valueOrder == SHU || valueOrder == SSU) weighByUtilisation(total);
}

export function startPhase(phase: i32): void {
  guided = valueOrder != AT_RANDOM && (valueOrderIn & phase) != 0;
}

export function countWaiting(carClass: i32, change: i32): void {
  carsWaiting += change;
  for (let mask = optionMask[carClass]; mask; mask &= mask - 1) wanted[<i32>ctz(mask)] += change;
}

/** The number of slots is the same for all options, and so is left out of their utilisation. */
function weighByUtilisation(counts: List<i32>): void {
  for (let o = 0; o < options; o++) weights[o] = uses[o] = (<f64>counts[o] * window[o]) / capacity[o];
  if (valueOrder != SHU && valueOrder != DHU) return;
  // Powers of two, so that an option outweighs all less utilised options together.
  for (let o = 0; o < options; o++) {
    let rank = 0;
    for (let other = 0; other < options; other++) rank += i32(uses[other] < uses[o]);
    weights[o] = <f64>((<u64>1) << rank);
  }
}

function weighByDistribution(): void {
  for (let o = 0; o < options; o++) {
    weights[o] = <f64>(total[o] - wanted[o]) * cars < <f64>total[o] * (cars - carsWaiting) ? 1 : -1;
  }
}

/** Cuts a set of classes down to those that the heuristic likes best. */
export function keepPreferred(set: List<u64>, words: i32): void {
  if (valueOrder == DED) weighByDistribution();
  else if (valueOrder != SHU && valueOrder != SSU) weighByUtilisation(wanted);
  let best: f64 = -Infinity;
  for (let w = 0; w < words; w++) {
    let kept: u64 = 0;
    for (let bits = set[w]; bits; bits &= bits - 1) {
      let score: f64 = 0;
      for (let mask = optionMask[(w << 6) + <i32>ctz(bits)]; mask; mask &= mask - 1) score += weights[<i32>ctz(mask)];
      if (score < best) continue;
      if (score > best) {
        best = score;
        kept = 0;
        if (w > 0) set.clear(w);
      }
      kept |= bits & -bits;
    }
    set[w] = kept;
  }
  spend(words * options);
}
