import type { PlannedRun } from '../experiment/recipe.js';

/** Whatever makes planned runs and stores them: this machine, or a cluster. */
export interface Runner {
  /** The ids of the runs under way. */
  readonly busy: ReadonlySet<string>;
  /** Why it gave up, if it did. */
  readonly trouble?: string;
  /** Starts on more runs. Those given before have all been started. */
  add(runs: readonly PlannedRun[]): Promise<void>;
  /** Resolves when there is room for more runs or, with `all`, when none is under way. */
  wait(all: boolean): Promise<void>;
}
