// The replay check. No hash sees what a module gets from child processes, workers, native code or the environment. But a
// module is deterministic by contract, so a resumed sweep replays a few stored runs. Where one differs, it is replayed
// again. Two equal replays prove a change, and the stored runs no longer count. Two different ones prove nothing but
// that the module is not deterministic.
import { warn, type Notify } from '../../solver/warnings.js';
import { moduleRevisions, type Experiment } from '../experiment/experiment.js';
import { InputLog } from '../modules/input-log.js';
import { RunPool } from '../run/pool.js';
import { differenceOf, replayTask, traceDifference } from '../run/replay.js';
import { recordAt } from '../store/journal.js';
import type { RunRecord, RunResult } from '../store/record.js';
import type { Results } from '../store/results.js';
import { WARNINGS } from '../text/warnings.js';

/** Of search, per module. Loading it is not counted. */
const CHECK_SECONDS = 1.5;
const RUNS_PER_MODULE = 12;
/** Of a run that is too long, only the start is replayed. */
const PREFIX_SECONDS = 0.3;

type Replayed = RunResult & { readonly isWhole: boolean };

async function replayFor(pool: RunPool, record: RunRecord, timeLimit: number): Promise<Replayed> {
  const task = replayTask(record);
  const again = await pool.run({ ...task, unstored: { ...task.unstored, timeLimit } }, 0);
  if ('halt' in again) return { status: 'error', error: again.halt, trace: [], isWhole: false };
  return { ...again, isWhole: again.error === undefined && (again.seconds ?? 0) < timeLimit };
}

/** Up to where both got. What a search reports once it is told to stop has no counterpart in the other. */
function differenceSoFar(record: RunRecord, first: Replayed, second: Replayed): string | undefined {
  if (first.isWhole && second.isWhole) return differenceOf({ ...record, ...first }, second);
  const reached = Math.min(...[first, second].map(({ isWhole, work = 0 }) => (isWhole ? Infinity : work)));
  const [a, b] = [first, second].map(({ trace }) => trace.filter(([, work]) => (work ?? 0) < reached));
  return traceDifference(record, a, b);
}

/** Returns whether the stored runs of a revision are stale. */
async function isStale(pool: RunPool, records: readonly RunRecord[], notify: Notify): Promise<boolean> {
  const [{ solver }] = records;
  let [left, wholeReplays, obstacle] = [CHECK_SECONDS, 0, 'its runs are too long to replay whole'];
  for (const record of records) {
    const timeLimit = 1.5 * (record.seconds ?? 0) < left ? Math.max(left, PREFIX_SECONDS) : PREFIX_SECONDS;
    const first = await replayFor(pool, record, timeLimit);
    const difference = differenceSoFar(record, { ...record, isWhole: true }, first);
    const second = difference === undefined ? undefined : await replayFor(pool, record, timeLimit);
    const error = first.error ?? second?.error;
    if (error !== undefined) {
      [wholeReplays, obstacle] = [0, error];
      break;
    }
    if (second && difference !== undefined) {
      const isSteady =
        differenceSoFar(record, first, second) === undefined &&
        differenceSoFar(record, { ...record, isWhole: true }, second) !== undefined;
      if (isSteady) {
        notify(
          `${solver} has changed in a way that no hash sees: in two replays of ${record.id}, ${difference}. Its stored runs no longer count.`,
        );
      } else warn(notify, WARNINGS.notDeterministic(solver, record.id));
      return isSteady;
    }
    if (first.isWhole) wholeReplays++;
    if ((left -= first.seconds ?? 0) < PREFIX_SECONDS) break;
  }
  if (wholeReplays === 0) warn(notify, WARNINGS.replayUnfinished(solver, obstacle));
  return false;
}

/** Marks the stale revisions in the folder, and returns whether there were any. */
export async function checkByReplay(
  folder: string,
  experiment: Experiment,
  results: Results,
  { threads, signal, notify = () => {} }: { threads: number; signal?: AbortSignal; notify?: Notify },
): Promise<boolean> {
  const samples = moduleRevisions(experiment)
    .map((revision) => results.sampleOf(revision, RUNS_PER_MODULE))
    .filter((sample) => sample.length > 0)
    .map((sample) => sample.sort((a, b) => (a.seconds ?? 0) - (b.seconds ?? 0)).map(recordAt));
  if (samples.length === 0 || signal?.aborted) return false;
  const pool = new RunPool({ folder, threads, programs: {} });
  const end = (): void => void pool.close();
  signal?.addEventListener('abort', end);
  let lastRunAt = 0;
  for (const { at } of results.all()) lastRunAt = Math.max(lastRunAt, at);
  let found = false;
  const work = async (): Promise<void> => {
    for (let records; !signal?.aborted && (records = samples.shift());) {
      if (!(await isStale(pool, records, (...said) => void (signal?.aborted || notify(...said))))) continue;
      new InputLog(folder, String(records[0].revision)).markStale(lastRunAt);
      found = true;
    }
  };
  try {
    await Promise.all(Array.from({ length: threads }, work));
    return found;
  } finally {
    signal?.removeEventListener('abort', end);
    await pool.close();
  }
}
