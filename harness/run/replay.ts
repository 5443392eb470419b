// Runs a stored run again. A time limit becomes the work after which the run found its best sequence, so any machine gets there.
import { costsOfSequence } from '../../solver/problem/checker.js';
import { InputError, quote } from '../../solver/problem/errors.js';
import { formatSequence, parseSequence } from '../../solver/problem/formats/sequence-text.js';
import { formatCost, OBJECTIVES } from '../../solver/problem/objective.js';
import { findSolver } from '../../solver/registry.js';
import type { Experiment } from '../experiment/experiment.js';
import { isModule, isOutside, recipeOf } from '../experiment/recipe.js';
import { recordAt } from '../store/journal.js';
import { storedInstance } from '../store/instances.js';
import type { RunRecord, RunResult } from '../store/record.js';
import { Results } from '../store/results.js';
import { sharedCounters, withThreads, type RunJob } from './background.js';
import { runProgram } from './outside/run-program.js';
import { RunPool } from './pool.js';
import { type Task } from './task.js';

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

type Repeated = Pick<RunResult, 'trace' | 'line' | 'error' | 'work'>;

/** Returns how the new run differs, or undefined if it made the same improvements and ended in the same sequence. */
type Replay = (record: RunRecord, worker: number) => Promise<string | undefined>;

async function builtInAgain(folder: string, record: RunRecord, run: RunJob): Promise<Repeated> {
  const { solver, revision, parameters, objective, seed, trace } = record;
  if (findSolver(solver).revision !== revision) {
    throw new Error(
      `the run was made by revision ${revision} of ${solver}, and this carseq has revision ${findSolver(solver).revision}`,
    );
  }
  const [, work, cost] = trace[trace.length - 1];
  const options = { solver, parameters, objective, seed, workLimit: work ?? 0, target: cost };
  const instance = storedInstance(folder, record.instance, objective);
  const { improvements, sequence } = await run('solve', { instance, options, stop: sharedCounters(1) });
  return {
    trace: improvements.map((point) => [point.seconds, point.work, point.cost]),
    line: formatSequence(sequence),
  };
}

/**
 * A module gets its work limit again, or the work at which the clock stopped it. One that ended by itself gets a step
 * more, which shows whether it would now go on.
 */
export function moduleReplayTask(record: RunRecord, timeLimit?: number): Task {
  const { budget, instance, seed, lowerBound, work = 0, seconds = 0 } = record;
  const limit = budget.unit === 'work' ? budget.limit : work + Number(seconds < budget.limit);
  const recipe = { ...recipeOf(record), budget: { ...budget, unit: 'work', limit } } as const;
  return { recipe, instance, seed, lowerBound, replay: { timeLimit } };
}

type Original = Repeated & Pick<RunRecord, 'objective'> & Partial<Pick<RunRecord, 'budget' | 'seconds'>>;

/** The clock stops a portfolio in the middle of its last step. A replay finishes that step, and so may find more. */
function wentOnInLastStep({ budget, seconds = 0, work, trace }: Original, again: Repeated): boolean {
  return budget?.unit === 'seconds' && seconds >= budget.limit && again.trace[trace.length]?.[1] === work;
}

export function differenceOf(record: Original, again: Repeated): string | undefined {
  if (again.error !== undefined) return again.error;
  if (record.work !== undefined && wentOnInLastStep(record, again)) {
    return differenceOf(
      { objective: record.objective, trace: record.trace },
      { trace: again.trace.slice(0, record.trace.length) },
    );
  }
  const [before, after] = [record, again].map(({ trace }) =>
    trace.map(([, work, cost]) => `${formatCost(cost, record.objective)}${work === null ? '' : ` at work ${work}`}`),
  );
  const at = [...Array(Math.max(before.length, after.length)).keys()].find((i) => before[i] !== after[i]);
  if (at !== undefined) {
    return `improvement ${at + 1} was ${before[at] ?? 'absent'}, and is now ${after[at] ?? 'absent'}`;
  }
  if (again.line !== record.line) return 'the sequence differs';
  const isSameWork = again.work === undefined || again.work === record.work;
  return isSameWork ? undefined : `the search ended at work ${record.work}, and now at ${again.work}`;
}

/** The reports take a run's costs from its record, so they have to be those of its sequence. */
function miscountIn(folder: string, { instance, line, costs, objective }: RunRecord): string | undefined {
  if (line === undefined || !costs) return undefined;
  const counted = costsOfSequence(storedInstance(folder, instance, objective), parseSequence(line), objective);
  const wrong = OBJECTIVES.find((one) => counted[one] !== costs[one]);
  return wrong && `its sequence has ${formatCost(counted[wrong] ?? NaN, wrong)}, and its record says ${costs[wrong]}`;
}

/** Calls `use` with a function that replays runs of a folder, one at a time in each of `threads` workers. */
export async function withReplays<T>(
  {
    folder,
    programs,
    threads,
    signal,
  }: { folder: string; programs: Experiment['programs']; threads: number; signal: AbortSignal },
  use: (replay: Replay) => Promise<T>,
): Promise<T> {
  const pool = new RunPool({ folder, threads });
  signal.addEventListener('abort', () => void pool.close());
  const runAgain = async (record: RunRecord, worker: number, run: RunJob): Promise<Repeated> => {
    if (isOutside(record)) {
      const program = programs[record.solver];
      if (!program) throw new Error(`the current config file of ${folder} no longer has the program ${record.solver}`);
      return runProgram(program, { ...record, recipe: record }, { folder, id: `${record.id}-replay`, signal });
    }
    if (!isModule(record)) return builtInAgain(folder, record, run);
    const result = await pool.run(moduleReplayTask(record), worker);
    if ('halt' in result) throw new InputError(result.halt);
    return result;
  };
  return withThreads(threads, signal, (run) =>
    use(async (record, worker) => {
      if (record.status === 'error') {
        throw new InputError(
          `the run ${record.id} ended in an error, so it has no sequence to replay: ${record.error}`,
        );
      }
      const again = await runAgain(record, worker, run);
      signal.throwIfAborted();
      return differenceOf(record, again) ?? miscountIn(folder, record);
    }),
  ).finally(() => pool.close());
}
