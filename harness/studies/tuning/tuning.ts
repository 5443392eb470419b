// What the manifest keeps of a tuning.
import type { Experiment } from '../../experiment/experiment.js';
import { type SearchSpace } from '../../experiment/space.js';
import { type Settings } from './space/candidates.js';

export interface Tuning extends SearchSpace {
  readonly seed: number;
  /** What the winner is measured against. */
  readonly baseline: Settings;
}

export const tuningOf = ({ study }: Experiment): Tuning => study?.space as Tuning;
