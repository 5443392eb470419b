// What the benchmarks of the solvers share.
import { readSet } from '../../harness/instances/cache.js';
import { findInstances } from '../../harness/instances/find.js';
import { instanceId } from '../../harness/instances/id.js';
import { knownOptimum } from '../../harness/instances/optima.js';
import { readInstances } from '../../harness/instances/read.js';
import { warmUpBuiltIn } from '../../harness/run/warm-up.js';
import type { Instance } from '../../solver/problem/instance.js';
import type { Objective } from '../../solver/problem/objective.js';
import { solve, type Solution, type SolveOptions } from '../../solver/solve.js';
import { geometricMean } from './measure.js';

export const LIMIT = 10;
/** A seed of the generator that played no part in tuning. */
export const FRESH_SEED = 77_001;

export const bestKnown = (instance: Instance, objective: Objective = 'stalls'): number =>
  knownOptimum(instanceId(instance), objective) as number;

export function hardSets(): Instance[] {
  return [...readSet('csplib-hard'), ...readSet('gagne')];
}

export function warmSolve(instance: Instance, options: SolveOptions): Solution {
  warmUpBuiltIn(instance, options);
  return solve(instance, { timeLimit: LIMIT, ...options });
}

/** Infinity where the target is missed. */
export function timeToTarget(instance: Instance, options: SolveOptions): number {
  const { cost, seconds } = warmSolve(instance, options);
  return cost <= (options.target ?? 0) ? seconds : Infinity;
}

/** The geometric mean, with censored runs counted at the limit. The floor is the clocks' resolution. */
export function meanTime(times: readonly number[]): number {
  return geometricMean(times.map((time) => Math.max(1e-6, Math.min(LIMIT, time))));
}

export function instancesIn(folders: readonly string[]): Instance[] {
  return folders.flatMap((folder) => findInstances(folder, '.')).flatMap((file) => readInstances(file));
}
