// Tabu search: swap a most violating car with the car that gives the best change.
import { none, reserve, zeros } from '../../kernel/assembly/memory';
import { cars, listCars, prepareReach } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { nextStep, startProgress, stopped, work } from '../../kernel/assembly/progress';
import { below, shuffle } from '../../kernel/assembly/random';
import { longestLine, offerOrder, prepareSpacing } from '../../kernel/assembly/spacing';
import { maxTenure, minTenure, randomSwaps, restartPeriod, stagnation } from './parameters';
import { blame, order, prepareViolations, priceSwaps, setCar, setOrder, violations } from './violations';

export { begin, setClass, setOption } from '../../kernel/assembly/model';
export { setObjective } from '../../kernel/assembly/objective';
export * from './parameters';

const FORBIDDEN: i32 = i32.MAX_VALUE;

let shuffled = none<u16>();
let line = none<u16>();
let prices = none<i32>();
let ties = none<i32>();
/** A ring of the last swaps: two slots, and the iteration until which they are tabu. */
let recent = none<i32>();
let fewestViolations: i32 = 0;

function restart(): void {
  shuffle(shuffled, cars);
  offerOrder(shuffled, line);
  setOrder(shuffled);
  recent.clear(3 * (maxTenure + 1));
}

function swap(i: i32, j: i32): void {
  const held = order[i];
  setCar(i, order[j]);
  setCar(j, held);
}

function mostViolating(): i32 {
  let most = 0;
  let count = 0;
  for (let slot = 0; slot < cars; slot++) {
    const own = blame(slot);
    if (own < most) continue;
    if (own > most) count = 0;
    most = own;
    ties[count++] = slot;
  }
  return ties[below(count)];
}

/** The best partner for slot `i` that is not tabu or beats `best`; -1 if there is none. */
function bestPartner(i: i32, iteration: i32, best: i32): i32 {
  priceSwaps(i, prices);
  for (let r = 0; r <= 3 * maxTenure; r += 3) {
    if (recent[r + 2] < iteration || (recent[r] != i && recent[r + 1] != i)) continue;
    const other = recent[r] ^ recent[r + 1] ^ i;
    if (prices[other] >= best - violations) prices[other] = FORBIDDEN;
  }
  let least = FORBIDDEN - 1;
  let count = 0;
  for (let j = 0; j < cars; j++) {
    if (prices[j] > least || order[j] == order[i]) continue;
    if (prices[j] < least) count = 0;
    least = prices[j];
    ties[count++] = j;
  }
  return count == 0 ? -1 : ties[below(count)];
}

function descend(): bool {
  let tenure = minTenure;
  let best = violations;
  for (let iteration = 1, idle = 0; iteration <= restartPeriod; iteration++) {
    if (!nextStep()) return false;
    const before = violations;
    const i = mostViolating();
    const j = bestPartner(i, iteration, best);
    if (stopped) return false;
    if (j >= 0) {
      swap(i, j);
      const entry = recent.from(3 * (iteration % (maxTenure + 1)));
      entry[0] = i;
      entry[1] = j;
      entry[2] = iteration + tenure;
    }
    tenure = violations < before ? max(minTenure, tenure - 1) : min(maxTenure, tenure + 1);
    // Fewer violations need not mean fewer stalls, so every order that ties the record is decoded too.
    if (violations < fewestViolations + i32(objective == STALLS)) {
      fewestViolations = violations;
      offerOrder(order, line);
    }
    if (violations < best) {
      best = violations;
      idle = 0;
    } else if (++idle >= stagnation) {
      for (let left = randomSwaps; left > 0 && !stopped; left--) swap(below(cars), below(cars));
      best = violations;
      idle = 0;
    }
  }
  return true;
}

export function search(workLimit: f64, target: i32, maxSlots: i32): f64 {
  startProgress(workLimit, target, maxSlots);
  prepareReach();
  prepareSpacing();
  prepareViolations();
  shuffled = reserve<u16>(cars);
  line = reserve<u16>(longestLine());
  prices = reserve<i32>(cars);
  ties = reserve<i32>(cars);
  recent = zeros<i32>(3 * (maxTenure + 1));
  fewestViolations = i32.MAX_VALUE - 1;
  listCars(shuffled);
  do restart();
  while (descend());
  return work;
}
