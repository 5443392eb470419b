// The `fast` solver's kernel: first-improvement local search with sideways moves, over the swap, insertion and
// reflection neighbourhoods of Estellon, Gardi and Nouioua, "Two local search approaches for solving real-life car
// sequencing problems" (2008).
//
// We depart from it in three ways. A move fixes one end and scans many partners for the other. Some moves are focused
// on a violation and may, with a small probability (the noise), worsen the cost, as in WalkSAT (Selman, Kautz and
// Cohen, 1994). And stalls are minimised as a series of feasibility problems: remove one stall from the best sequence,
// search at that length until no window is overloaded, and repeat.
import { List, none, reserve } from '../../kernel/assembly/memory';
import { cars, classes, listCars } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { bestCost, nextStep, offer, startProgress, stopped, work } from '../../kernel/assembly/progress';
import { below, shuffle } from '../../kernel/assembly/random';
import { longestSequence, offerOrder, prepareSpacing } from '../../kernel/assembly/spacing';
import { takeStart } from '../../kernel/assembly/start';
import { buildGreedily } from './greedy';
import { prepareMoves, refresh, removeSlot, tryLocalMove, tryReflection, trySwap, violations } from './moves';
import { focus, moves, noise, start } from './parameters';
import { sequence, nextConflict, prepareState, setSequence, slots, totalConflicts } from './state';
import { costly, masks } from './tables';
import {
  COOLING_MOVES,
  FOCUS_DIVISOR,
  hasLongWindows,
  PEAK_NOISE_FACTOR,
  NOISE_FACTOR,
  STALL_SAMPLE_SIZE,
  updateWeights,
} from './long-windows';
import { removalDelta } from './general-delta';

export { begin, setClass, setOption } from '../../kernel/assembly/model';
export { setObjective } from '../../kernel/assembly/objective';
export { reserveStart } from '../../kernel/assembly/start';
export * from './parameters';

const SWAP: i32 = 1;
const REFLECTION: i32 = 2;
const RANDOM_START: i32 = 1;

function randomStall(): i32 {
  let slot = below(slots);
  while (sequence[slot] != classes) slot = slot + 1 == slots ? 0 : slot + 1;
  return slot;
}

/** Reports the feasible sequence, and removes a stall: a random one or, with long windows, the cheapest of a sample. */
function removeStall(): void {
  while (sequence[slots - 1] == classes && !stopped) removeSlot(slots - 1);
  if (!stopped) offer(sequence, slots, slots - cars);
  if (stopped) return;
  let slot = randomStall();
  let bestDelta = hasLongWindows() ? removalDelta(slot) : 0;
  for (let left = STALL_SAMPLE_SIZE; left > 0 && bestDelta > 0; left--) {
    const other = randomStall();
    const delta = removalDelta(other);
    if (delta >= bestDelta) continue;
    bestDelta = delta;
    slot = other;
  }
  removeSlot(slot);
}

/** Per million focused moves, how many may worsen the cost by 1. */
function currentNoise(): i32 {
  if (objective == STALLS) return noise * (hasLongWindows() ? NOISE_FACTOR : 1);
  // Focused moves are shared among all violations, so with many violations a new one survives longer: use less noise.
  if (!hasLongWindows()) return noise / (1 + bestCost);
  const left = max(0, 1 - <f64>(<i64>work % COOLING_MOVES) / (0.5 * COOLING_MOVES));
  return <i32>(left * left * PEAK_NOISE_FACTOR * noise);
}

function move(): void {
  const focused = below(hasLongWindows() ? 100 * FOCUS_DIVISOR : 100) < focus && totalConflicts > 0;
  const i = focused ? nextConflict(below(slots)) : below(slots);
  const maxDelta = i32(focused && below(1000000) < currentNoise());
  if (focused && hasLongWindows()) updateWeights(masks[i] & costly[i]);
  let kinds = moves;
  for (let skip = below(popcnt(moves)); skip > 0; skip--) kinds &= kinds - 1;
  if (kinds & SWAP) trySwap(i, maxDelta, focused);
  else if (kinds & REFLECTION) tryReflection(i + below(2), maxDelta, focused);
  else tryLocalMove(i, maxDelta);
}

function initialOrder(): List<u16> {
  const given = takeStart();
  if (given != none<u16>()) return given;
  const order = reserve<u16>(cars);
  if (start == RANDOM_START) {
    listCars(order);
    shuffle(order, cars);
  } else {
    buildGreedily(order);
  }
  return order;
}

export function search(workLimit: f64, target: i32, maxSlots: i32): f64 {
  startProgress(workLimit, target, maxSlots);
  prepareSpacing();
  const order = initialOrder();
  const first = objective == STALLS ? reserve<u16>(longestSequence()) : order;
  offerOrder(order, first);
  if (stopped) return 0;
  const length = objective == STALLS ? cars + bestCost : cars;
  prepareState(length);
  prepareMoves(length);
  setSequence(first, length);
  refresh(0, slots);
  while (nextStep()) {
    if (objective == STALLS && totalConflicts == 0) removeStall();
    else move();
    if (objective != STALLS && !stopped) offer(sequence, slots, violations);
  }
  return work;
}
