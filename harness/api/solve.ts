// Searching, bounding and generating, as a program calls them.
import { lowerBound as bound, type Bound, type BoundOptions } from '../../solver/bound/bound.js';
import type { Instance } from '../../solver/problem/instance.js';
import { solve as search, type Solution, type SolveOptions } from '../../solver/solve.js';
import { generate as series, type SeriesOptions } from '../instances/generated.js';
import { assertKnownOptions } from './options.js';

/** Searches on the calling thread. The sequence in the result has passed the checker. */
export function solve(instance: Instance, options: SolveOptions = {}): Solution {
  const stopping = ['timeLimit', 'workLimit', 'target', 'onPulse'] as const;
  assertKnownOptions('solve', options, ['solver', 'parameters', 'objective', 'seed', 'initial', ...stopping]);
  return search(instance, options);
}

/** The best lower bound that the budget allows, with a certificate. */
export async function lowerBound(instance: Instance, options: BoundOptions = {}): Promise<Bound> {
  assertKnownOptions('lowerBound', options, ['objective', 'maxStates', 'maxSubsets', 'timeLimit']);
  return bound(instance, options);
}

/** Instances by the recipe of the paper's section 6.3. The same options always give the same instances. */
export function generate(options: SeriesOptions): Instance[] {
  const recipe = ['cars', 'options', 'configurations', 'seed', 'threshold', 'utilisation', 'maxAttempts'] as const;
  assertKnownOptions('generate', options, [...recipe, 'count', 'numbers', 'feasible', 'feasibleWork', 'onProgress']);
  return series(options);
}
