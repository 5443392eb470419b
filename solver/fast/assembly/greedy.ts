// The first order: at each slot, the class that fits and needs the options with the least room to spare.
import { List, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, classes, demand, needs, optionMask, options, window } from '../../kernel/assembly/model';
import { below } from '../../kernel/assembly/random';
import { optionFreeAt, pushCar } from '../../kernel/assembly/spacing';
import { xc } from './parameters';

/** With thousands of classes, a sample of those that fit is enough. */
const CANDIDATES: i32 = 64;

export function buildGreedily(order: List<u16>): void {
  const left = reserve<i32>(classes);
  const need = zeros<i32>(options);
  const weight = reserve<f64>(options);
  left.copy(0, demand, 0, classes);
  for (let o = 0; o < options; o++) for (let k = 0; k < classes; k++) need[o] += needs(k, o) * demand[k];
  for (let placed = 0, slot = 0; placed < cars; ) {
    let full: u64 = 0;
    let nextChange = i32.MAX_VALUE;
    for (let o = 0; o < options; o++) {
      const use = (<f64>need[o] * window[o]) / capacity[o] / (cars - placed);
      weight[o] = use;
      for (let r = 0; r < xc; r++) weight[o] *= use;
      if (optionFreeAt(o) <= slot) continue;
      full |= (<u64>1) << o;
      nextChange = min(nextChange, optionFreeAt(o));
    }
    let best = -1;
    let bestScore: f64 = -1;
    for (let i = 0, k = below(classes), seen = 0; i < classes && seen < CANDIDATES; i++, k = k + 1 == classes ? 0 : k + 1) {
      if (left[k] == 0 || optionMask[k] & full) continue;
      seen++;
      let score: f64 = 0;
      for (let mask = optionMask[k]; mask; mask &= mask - 1) score += weight[<i32>ctz(mask)];
      if (score <= bestScore) continue;
      best = k;
      bestScore = score;
    }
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
