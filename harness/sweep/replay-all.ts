// Checks a whole folder: replays every run that can be replayed.
import { InputError } from '../../solver/problem/errors.js';
import type { Experiment } from '../experiment/experiment.js';
import { isModule, isOutside, type Configuration } from '../experiment/recipe.js';
import { withReplays } from '../run/replay.js';
import { recordAt } from '../store/journal.js';
import type { RunRecord } from '../store/record.js';
import { listedRuns, type StoredRuns } from '../store/results.js';
import { revisionHere } from './from-folder.js';

interface Replayed {
  identical: number;
  /** By the run's id, how it differs. */
  readonly differing: Map<string, string>;
  /** Whether the folder's copy of a module, with the project and the cache, was not enough to replay it. */
  lacksInputs?: boolean;
  /** By the reason, the number of runs that cannot be replayed. */
  readonly skipped: Map<string, number>;
}

export async function replayAll(
  experiment: Experiment,
  stored: StoredRuns,
  options: { folder: string; threads: number; signal: AbortSignal },
): Promise<Replayed> {
  const outcome: Replayed = { identical: 0, differing: new Map(), skipped: new Map() };
  const refusals = new Map<Configuration, string>();
  /** Throws an InputError where a solver's files are missing. */
  const obstacleTo = (record: RunRecord, configuration: Configuration): string | undefined => {
    const { status, solver, revision } = record;
    if (status === 'error') return 'they ended in an error';
    if (isOutside(record) && status === 'limit') {
      return `only the clock stopped ${solver}, whose work cannot be counted`;
    }
    if (revisionHere(experiment, configuration) === revision) return refusals.get(configuration);
    return isOutside(record)
      ? `the files of ${solver} are not those that made them`
      : `this carseq has another revision of ${solver}`;
  };
  const skip = (reason: string): void => void outcome.skipped.set(reason, (outcome.skipped.get(reason) ?? 0) + 1);
  const runs = listedRuns(experiment, stored);
  const seen = new Set<number>();
  await withReplays({ ...options, programs: experiment.programs }, (replay) => {
    const work = async (worker: number): Promise<void> => {
      for (const { run, configuration } of runs) {
        // Copies of an instance share their runs.
        if (seen.has(run.serial)) continue;
        seen.add(run.serial);
        const record = recordAt(run);
        try {
          const obstacle = obstacleTo(record, configuration);
          const difference = obstacle === undefined ? await replay(record, worker) : undefined;
          if (obstacle !== undefined) skip(obstacle);
          else if (difference !== undefined) outcome.differing.set(record.id, difference);
          else outcome.identical++;
        } catch (error) {
          if (!(error instanceof InputError)) throw error;
          refusals.set(configuration, error.message);
          skip(error.message);
          outcome.lacksInputs ||= isModule(record);
        }
      }
    };
    return Promise.all(Array.from({ length: options.threads }, (_, worker) => work(worker)));
  });
  return outcome;
}
