// How a kind of study plugs into the core. The kinds are listed in studies/registry.ts, which the core may not import.
import type { Health } from '../analysis/health.js';
import type { Experiment } from '../experiment/experiment.js';
import type { Additions } from '../report/model.js';
import type { Remedies } from '../report/prose/warnings.js';
import type { Manifest } from '../store/manifest.js';
import type { Results } from '../store/results.js';
import type { Limits, Stage } from './loop.js';

export interface StoredFolder {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly results: Results;
  /** Whether another command is making its runs now, for a study whose runs do not show when it has ended. */
  readonly running?: boolean;
}

/** A folder as its study reads it. The manifest lists the runs that the study has chosen. */
export interface OpenedFolder extends StoredFolder {
  readonly health: () => Health;
  readonly additions: () => Additions;
  readonly remedies: Remedies;
}

export interface Study {
  /** Which runs to make, stage by stage. */
  stages(experiment: Experiment, stored: Omit<StoredFolder, 'manifest'>, limits: Limits): Iterable<Stage>;
  /** What the stored runs come to. */
  open(stored: StoredFolder): OpenedFolder;
  /** The files that its chapters write, which may not replace a user's. */
  readonly files?: readonly string[];
  /** Whether it is meant to spend its whole budget, and to meet configurations that fail. */
  readonly exploratory?: boolean;
  /** Why its folder cannot be run again without a config file, or cannot be filtered before it has a table. */
  readonly refusals?: { readonly rerun: string; readonly view: string };
}
