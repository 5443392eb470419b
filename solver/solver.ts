import type { Declarations, Parameters } from './parameters.js';
import type { Model } from './problem/model.js';
import type { Objective } from './problem/objective.js';

/** A search's only link to the world. The clock is behind `expired`, so it can stop a search but never steer one. */
export interface Monitor {
  readonly workLimit: number;
  /** The search ends once its sequence costs this little. */
  readonly target: number;
  expired(): boolean;
  /** Takes a better sequence, as group indices that are valid only during the call. */
  improved(slots: Uint16Array, work: number, cost: number): void;
  /** Adds to a counter of the run. */
  count?(name: string, amount: number): void;
}

export interface Solver<Declared extends Declarations = Declarations> {
  readonly name: string;
  /** Raised whenever a seed leads to another trajectory, so that old results are not reused. */
  readonly revision: number;
  /** What a work limit counts. */
  readonly workUnit: string;
  /** What it counts instead under these parameters, if anything. Solvers that name the same unit can be compared in it. */
  otherWorkUnit?(parameters: Parameters): string | undefined;
  /** What it can minimise. */
  readonly objectives: readonly Objective[];
  readonly parameters: Declared;
  /** Pairs of parameters of which the first may not exceed the second. */
  readonly ranges: readonly (readonly [string, string])[];
  /** The parameters that cannot act under these settings. */
  idle?(parameters: Parameters): string[];
  /** The parameters under which it follows the trajectory of an earlier revision on this model, if there are any. */
  emulate?(this: void, revision: number, model: Model): Parameters | undefined;
  /** Reports at least one sequence, and returns the work done. `start` is an order of the cars, as group indices. */
  search(model: Model, parameters: Parameters, seed: number, monitor: Monitor, start?: Uint16Array): number;
}
