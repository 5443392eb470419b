// Runs a stored run again. A time limit becomes the work that the run did, so that any machine gets as far.
import { costsOfSequence } from '../../solver/problem/checker.js';
import { InputError, quote } from '../../solver/problem/errors.js';
import { parseSequence } from '../../solver/problem/formats/sequence-text.js';
import { formatCost, OBJECTIVES } from '../../solver/problem/objective.js';
import { findSolver } from '../../solver/registry.js';
import { environmentOf } from '../config/program.js';
import type { Experiment } from '../experiment/experiment.js';
import { recipeOf } from '../experiment/recipe.js';
import { storedInstance } from '../store/instances.js';
import { recordAt } from '../store/journal.js';
import type { RunRecord, RunResult } from '../store/record.js';
import type { Results } from '../store/results.js';
import { RunPool, type PoolOptions } from './pool.js';
import type { Task } from './task.js';

export function findRecord(
  folder: string,
  { configurations, instances }: Experiment,
  results: Results,
  id: string,
): RunRecord {
  const [configurationName, instanceName, seed] = /^(\w+)-(\w+)-(\d+)$/.exec(id)?.slice(1) ?? [];
  const configuration = configurations.find((one) => one.id === configurationName);
  const instance = instances.find((one) => one.id === instanceName);
  // The name of a planned run may stand for a run that was made under another limit.
  const run =
    configuration && instance
      ? results.find({ configuration, instance, seed: Number(seed) })
      : results.named(configurationName, instanceName, Number(seed));
  if (!run) {
    throw InputError.at(
      folder,
      undefined,
      `there is no stored run ${quote(id)}; the column "run" of runs.csv has the names`,
    );
  }
  return recordAt(run);
}

/** A module's last step may be endless, so its replay gets a time limit too: enough for a far slower machine. */
const SLOWER = { factor: 20, seconds: 10 };

const wasStoppedByClock = ({ budget, seconds = 0 }: RunRecord): boolean =>
  budget.unit === 'seconds' && seconds >= budget.limit;

/** A program cannot be stopped by its work, and so gets its time limit again. */
function replayLimits(record: RunRecord): Task['unstored'] {
  const { kind, budget, trace, work = 0 } = record;
  const [, workToBest, cost = Infinity] = trace.at(-1) ?? [];
  if (kind === 'built-in') return { timeLimit: Infinity, workLimit: workToBest ?? 0, target: cost };
  if (kind === 'program' || budget.unit === 'work') return {};
  // A module that ended by itself gets a step more, which shows whether it would now go on.
  const stopAt = wasStoppedByClock(record) ? { work, cost } : { work: work + 1, cost: -Infinity };
  return { timeLimit: SLOWER.factor * budget.limit + SLOWER.seconds, stopAt };
}

export function replayTask(record: RunRecord): Task {
  const { instance, seed, lowerBound, cores } = record;
  return { recipe: recipeOf(record), instance, seed, lowerBound, cores, unstored: replayLimits(record) };
}

type Trace = RunResult['trace'];

export function traceDifference({ objective }: RunRecord, ...traces: [Trace, Trace]): string | undefined {
  const [before, after] = traces.map((trace) =>
    trace.map(([, work, cost]) => `${formatCost(cost, objective)}${work === null ? '' : ` at work ${work}`}`),
  );
  const at = [...Array(Math.max(before.length, after.length)).keys()].find((i) => before[i] !== after[i]);
  return at === undefined
    ? undefined
    : `improvement ${at + 1} was ${before[at] ?? 'absent'}, and is now ${after[at] ?? 'absent'}`;
}

/** Undefined if the replay made the same improvements, and ended in the same sequence. */
export function differenceOf(record: RunRecord, again: RunResult): string | undefined {
  if (again.error !== undefined) return again.error;
  const { kind, trace, late, line, work } = record;
  // The clock stops a search in the middle of its last step. A replay may get further in that step, and find more.
  const next = again.trace[trace.length];
  if (next && (late || (wasStoppedByClock(record) && next[1] === work))) {
    return traceDifference(record, trace, again.trace.slice(0, trace.length));
  }
  const isSameWork = kind === 'built-in' || again.work === work;
  return (
    traceDifference(record, trace, again.trace) ??
    (line !== undefined && again.line !== line ? 'the sequence differs' : undefined) ??
    (isSameWork ? undefined : `the search ended at work ${work}, and now at ${again.work}`)
  );
}

/** The reports take a run's costs from its record, so they have to be those of its sequence. */
function miscountIn(folder: string, { instance, line, costs, objective }: RunRecord): string | undefined {
  if (line === undefined || !costs) return undefined;
  const counted = costsOfSequence(storedInstance(folder, instance, objective), parseSequence(line), objective);
  const wrong = OBJECTIVES.find((one) => counted[one] !== costs[one]);
  return wrong && `its sequence has ${formatCost(counted[wrong] ?? NaN, wrong)}, and its record says ${costs[wrong]}`;
}

/** Gives how a run's replay differs, if it does. Throws an InputError for a run that cannot be replayed. */
type Replay = (record: RunRecord, worker: number) => Promise<string | undefined>;

/** Calls `use` with a function that replays runs of a folder, one at a time in each of `threads` workers. */
export async function withReplays<T>(
  options: PoolOptions & { readonly signal: AbortSignal },
  use: (replay: Replay) => Promise<T>,
): Promise<T> {
  const { folder, programs, signal } = options;
  const pool = new RunPool(options);
  signal.addEventListener('abort', () => void pool.close());
  const replay: Replay = async (record, worker) => {
    const { id, kind, solver, revision, error } = record;
    if (error !== undefined) {
      throw new InputError(`the run ${id} ended in an error, so it has no sequence to replay: ${error}`);
    }
    if (kind === 'built-in' && findSolver(solver).revision !== revision) {
      throw new Error(
        `the run was made by revision ${revision} of ${solver}, and this carseq has revision ${findSolver(solver).revision}`,
      );
    }
    // This names a value of `env` that is nowhere to be found.
    if (kind === 'program' && programs[solver]) environmentOf(programs[solver]);
    const again = await pool.run(replayTask(record), worker);
    signal.throwIfAborted();
    if ('halt' in again) throw new InputError(again.halt);
    return differenceOf(record, again) ?? miscountIn(folder, record);
  };
  return use(replay).finally(() => pool.close());
}
