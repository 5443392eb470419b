import type { Declarations, Parameters } from './parameters.js';
import type { Model } from './problem/model.js';
import type { Objective } from './problem/objective.js';

/** A search's only link to the world. The clock is behind `expired`, so it can stop a search but never steer one. */
export interface Monitor {
  readonly workLimit: number;
  /** The search ends at this cost. */
  readonly target: number;
  expired(): boolean;
  /** Takes a better sequence, as group indices that are valid only during the call. */
  improved(slots: Uint16Array, work: number, cost: number): void;
  /** Adds to a counter of the run. */
  count?(name: string, amount: number): void;
}

export interface Solver<Declared extends Declarations = Declarations> {
  readonly name: string;
  /** Raised whenever a seed leads to another trajectory, so that stored runs are not reused. */
  readonly revision: number;
  /** What a work limit counts. */
  readonly workUnit: string;
  /** The unit of work under these parameters, if not `workUnit`. Solvers with the same unit can share a work limit. */
  otherWorkUnit?(parameters: Parameters): string | undefined;
  /** What the solver can minimise. */
  readonly objectives: readonly Objective[];
  readonly parameters: Declared;
  /** Pairs of parameters of which the first may not exceed the second. */
  readonly ranges: readonly (readonly [string, string])[];
  /** The parameters that cannot act under these settings. */
  idle?(parameters: Parameters): string[];
  /** Reports at least one sequence, and returns the work done. `start` is an order of the cars, as group indices. */
  search(model: Model, parameters: Parameters, seed: number, monitor: Monitor, start?: Uint16Array): number;
}
