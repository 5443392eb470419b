// What a tuning adds to its reports: its chapter, and the config files of its winner.
import { sizeOf } from '../../../experiment/families.js';
import type { Additions } from '../../../report/model.js';
import type { StoredFolder } from '../../../sweep/study.js';
import { tuningOutcome } from '../outcome.js';
import type { RecordedRace } from '../race/recorded-race.js';
import { ABLATION_CONFIG, BEST_CONFIG, describeSpace, leadOf, type SpaceFacts } from './chapter.js';
import { ablationConfig, bestConfig } from './config-files.js';
import { Estimates } from './estimates.js';
import { tuningMethods } from './methods.js';
import { raceParts } from './race-tables.js';

export function spaceFactsOf({ tuning, record }: RecordedRace): SpaceFacts {
  return { ...sizeOf(tuning.branches), ...record.split };
}

export function tuningAdditions(
  { folder, manifest, results, running = false }: StoredFolder,
  race: RecordedRace,
): Additions {
  const outcome = tuningOutcome(race, manifest.experiment, results);
  const { winner, rejected } = outcome;
  const estimates = winner && new Estimates(race, results);
  const lead = leadOf(outcome, describeSpace(spaceFactsOf(race)), estimates, running);
  const heading = { id: 'tuning', title: 'Tuning', opens: true, onScreen: true, chartsFirst: true, lead };
  if (!winner || !estimates) return { chapters: [heading] };

  const parts = raceParts(estimates, winner, running ? 'best so far' : rejected ? 'best of the race' : 'winner');
  const files = {
    [BEST_CONFIG]: bestConfig(folder, manifest, winner),
    [ABLATION_CONFIG]: ablationConfig(folder, manifest, winner),
    ...parts.files,
  };
  return { chapters: [{ ...heading, ...parts, methods: tuningMethods(outcome, estimates), files }] };
}
