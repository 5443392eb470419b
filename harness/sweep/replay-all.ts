// Checks a whole folder: replays every run that can be replayed.
import { InputError } from '../../solver/problem/errors.js';
import type { Experiment } from '../experiment/experiment.js';
import { isModule, isOutside, type Configuration } from '../experiment/recipe.js';
import { withReplays } from '../run/replay.js';
import { recordAt } from '../store/journal.js';
import type { RunRecord } from '../store/record.js';
import { listedRuns, type StoredRuns } from '../store/results.js';
import { getOrMake } from '../system/maps.js';
import { revisionHere } from './from-folder.js';

interface Replayed {
  identical: number;
  /** By the run's id, how it differs. */
  readonly differing: Map<string, string>;
  /** By the reason, the number of runs that cannot be replayed. */
  readonly skipped: Map<string, number>;
}

function programObstacle(experiment: Experiment, configuration: Configuration): string | undefined {
  try {
    return revisionHere(experiment, configuration) === configuration.revision
      ? undefined
      : `the files of ${configuration.solver} are not those that made them`;
  } catch (error) {
    if (error instanceof InputError) return error.message;
    throw error;
  }
}

export async function replayAll(
  experiment: Experiment,
  stored: StoredRuns,
  options: { folder: string; threads: number; signal: AbortSignal },
): Promise<Replayed> {
  const outcome: Replayed = { identical: 0, differing: new Map(), skipped: new Map() };
  const ofPrograms = new Map<Configuration, string>();
  const obstacleTo = (record: RunRecord, configuration: Configuration): string | undefined => {
    if (record.status === 'error') return 'they ended in an error';
    if (isModule(record)) return undefined;
    if (!isOutside(record)) {
      return revisionHere(experiment, configuration) === record.revision
        ? undefined
        : `this carseq has another revision of ${record.solver}`;
    }
    if (record.status === 'limit') return `only the clock stopped ${record.solver}, whose work cannot be counted`;
    return getOrMake(ofPrograms, configuration, () => programObstacle(experiment, configuration) ?? '') || undefined;
  };
  const runs = listedRuns(experiment, stored);
  const seen = new Set<number>();
  await withReplays({ ...options, programs: experiment.programs }, (replay) => {
    const work = async (worker: number): Promise<void> => {
      for (const { run, configuration } of runs) {
        // Copies of an instance share their runs.
        if (seen.has(run.serial)) continue;
        seen.add(run.serial);
        const record = recordAt(run);
        const obstacle = obstacleTo(record, configuration);
        const difference = obstacle === undefined ? await replay(record, worker) : undefined;
        if (obstacle !== undefined) outcome.skipped.set(obstacle, (outcome.skipped.get(obstacle) ?? 0) + 1);
        else if (difference !== undefined) outcome.differing.set(record.id, difference);
        else outcome.identical++;
      }
    };
    return Promise.all(Array.from({ length: options.threads }, (_, worker) => work(worker)));
  });
  return outcome;
}
