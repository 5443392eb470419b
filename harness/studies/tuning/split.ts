// The split into training instances, on which the race runs, and held-out test instances, on which its winner is
// validated.
import type { Experiment } from '../../experiment/experiment.js';
import type { Split } from '../../store/race-record.js';
import { sha256 } from '../../system/hash.js';
import type { Tuning } from './tuning.js';

/** Fewer instances than this cannot give a 95% interval. */
const FEWEST_TEST = 6;
const FEWEST_TRAINING = 3;
export const FEWEST_TO_HOLD_BACK = FEWEST_TEST + FEWEST_TRAINING;
/** Beyond any seed that a race reaches. */
const FRESH_SEEDS = 2_000_000_000;

/** By the hashes of the instances, so that the order in the config plays no part. */
export function splitOf({ instances }: Experiment, { table, seed }: Tuning): Split {
  const byHash = new Map(table.instances.map((index) => [sha256(`${seed} ${instances[index].id}`), index]));
  const all = [...byHash].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, index]) => index);
  if (all.length < FEWEST_TO_HOLD_BACK) {
    return {
      training: all,
      test: all,
      testSeeds: table.seeds.map((_, s) => FRESH_SEEDS + s + 1),
      heldBack: false,
    };
  }
  const held = Math.max(FEWEST_TEST, Math.round(all.length / 3));
  return { training: all.slice(held), test: all.slice(0, held), testSeeds: table.seeds, heldBack: true };
}
