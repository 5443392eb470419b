// The instances and seeds of a round. Its configurations share them, as in a randomised block design.
import { max, sum } from 'simple-statistics';
import { MAX_SEED } from '../../../../solver/solve.js';
import type { Settings } from '../space/candidates.js';
import type { Assignment, RecordedRace } from './recorded-race.js';

/** The runs of the next round, which takes so many pairs of an instance and a seed. */
export function schedule(
  race: RecordedRace,
  entrants: readonly Settings[],
  pairs: number,
): Omit<Assignment, 'limit'>[] {
  const { rounds, split, ignoresSeed } = race.record;
  const { training } = split;
  const { seeds } = race.tuning.table;
  const used = sum(rounds.map((round) => round.pairs));
  if (ignoresSeed) {
    // Each configuration skips the instances that it has run on.
    const inTurn = training.map((_, i) => training[(used + i) % training.length]);
    return entrants.flatMap((settings) =>
      inTurn
        .filter((instance) => !race.instancesOf(settings).has(race.experiment.instances[instance]))
        .slice(0, pairs)
        .map((instance) => ({ settings, instance, seed: seeds[0] })),
    );
  }
  // Each pass through the instances has another seed: first those of the config file, and then further ones.
  return Array.from({ length: pairs }, (_, pair) => {
    const pass = Math.floor((used + pair) / training.length);
    const seed = seeds[pass] ?? (max([...seeds]) + pass - seeds.length + 1) % (MAX_SEED + 1);
    return entrants.map((settings) => ({ settings, instance: training[(used + pair) % training.length], seed }));
  }).flat();
}
