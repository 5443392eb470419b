// How the search adapts to windows longer than five slots. Slack in such an option travels along the sequence only by
// many small moves, so fewer moves are focused, and more are short.
//
// Under stalls it adds constraint weighting, as in the breakout method (Morris, 1993): an option that stays overloaded
// gains weight. Our weights are per option and not per window, rise at random focused moves and not at local minima,
// and decay.
import { reserve } from '../../kernel/assembly/memory';
import { MAX_OPTIONS, maxWindow, options } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { below } from '../../kernel/assembly/random';

export const FOCUS_DIVISOR: i32 = 6;
export const NOISE_FACTOR: i32 = 5;
/** Under violations, the noise restarts at this factor every COOLING_MOVES moves, and falls to 0 in half of them. */
export const PEAK_NOISE_FACTOR: f64 = 30;
export const COOLING_MOVES: i32 = 800_000;
export const SCAN_FACTOR: i32 = 4;
/** This percentage of the scans looks at the nearest places only. */
export const NEAR_SCAN_PERCENT: i32 = 30;
export const NEAR_SCAN_LENGTH: i32 = 16;
/** A scan ends after about this many partners were evaluated in full and rejected. */
export const MAX_FAILED_EVALUATIONS: i32 = 6;
/** How many stalls are sampled to find the cheapest to remove. */
export const STALL_SAMPLE_SIZE: i32 = 30;

const MOVES_PER_INCREASE: i32 = 20;
const INCREASES_PER_DECAY: i32 = 8;
const MAX_WEIGHT: i32 = 200;

export const weights = reserve<i32>(MAX_OPTIONS);

export function hasLongWindows(): bool {
  return maxWindow() > 5;
}

export function prepareWeights(): void {
  for (let o = 0; o < options; o++) weights[o] = 1;
}

/** Takes the violated options at a focused move's slot. Under violations the weights stay 1, as in the objective. */
export function updateWeights(violated: u64): void {
  if (objective != STALLS || below(MOVES_PER_INCREASE) > 0) return;
  for (; violated; violated &= violated - 1) {
    weights[<i32>ctz(violated)] = min(MAX_WEIGHT, weights[<i32>ctz(violated)] + 1);
  }
  if (below(INCREASES_PER_DECAY) == 0) for (let o = 0; o < options; o++) weights[o] = max(1, weights[o] - 1);
}
