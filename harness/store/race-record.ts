// The decisions of a tuning's race, as the manifest records them. Reports read these, and never decide again.
import type { Recipe } from '../experiment/recipe.js';

export interface Split {
  /** Indices into the experiment's instances. */
  readonly training: readonly number[];
  readonly test: readonly number[];
  readonly testSeeds: readonly number[];
  /** If not, the winner is validated on the training instances, with new seeds. */
  readonly heldBack: boolean;
}

/** The indices of its configuration and its instance, its seed, and its limit after capping. */
export type RecordedRun = readonly [configuration: number, instance: number, seed: number, limit: number];

export interface RecordedRound {
  readonly runs: readonly RecordedRun[];
  /** How many pairs of an instance and a seed it has used up. */
  readonly pairs: number;
  /** The index of the best configuration after this round; absent until the round is scored. */
  incumbent?: number;
}

export interface RaceRecord {
  readonly split: Split;
  /** In the order in which they entered. */
  readonly configurations: Omit<Recipe, 'budget' | 'bounds'>[];
  readonly rounds: RecordedRound[];
  ignoresSeed: boolean;
  /** Whether no configuration is left that may beat the incumbent. */
  decided: boolean;
  /** When the last run behind these decisions finished. A later one is a new try, and may change the incumbent. */
  lastRunAt: number;
}
