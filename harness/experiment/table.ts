// A table of an experiment: its rows, one per configuration, and what they are run on.
import type { Objective } from '../../solver/problem/objective.js';
import type { Budget } from './recipe.js';

export const TABLE_KINDS = ['solved-by-time', 'time-ranges', 'per-instance', 'costs'] as const;

export interface Row {
  readonly label: string;
  /** Where a report shows the row under another name: its label in the experiment, which the CSV files keep. */
  readonly storedLabel?: string;
  /** An index into the experiment's configurations. */
  readonly configuration: number;
  /** The row's value on each axis of its table; `null` where its solver has no such parameter, or it is inactive. */
  readonly values: readonly (string | null)[];
}

export interface Table {
  readonly name: string;
  readonly title?: string;
  readonly kind: (typeof TABLE_KINDS)[number];
  /** Indices into the experiment's instances. */
  readonly instances: readonly number[];
  readonly seeds: readonly number[];
  readonly budget: Budget;
  readonly axes: readonly string[];
  readonly rows: readonly Row[];
  /** The row with which the others are compared. */
  readonly reference: number;
  /** A number of equal steps up to the limit, or the steps themselves. */
  readonly columns: number | readonly number[];
  /** What a run must reach to count: no cost, or its proved bound. */
  readonly goal: 'solved' | 'optimal';
  /** The cost by which unsolved runs are compared. Undefined where the configurations share no objective. */
  readonly compareBy: Objective | undefined;
  /** Configurations within this factor of the reference's time are equivalent. */
  readonly margin?: number;
  /**
   * Whether the instances and seeds are an instance pool, from which a group-sequential test draws until it is decided.
   */
  readonly pool?: boolean;
}

export const DEFAULT_MARGIN = 1.2;
export const DEFAULT_COLUMNS = 12;
