// Runs a stored run again. A time limit becomes the work after which the run found its line, so any machine gets there.
import { InputError, quote } from '../../solver/problem/errors.js';
import { formatLine } from '../../solver/problem/formats/line-text.js';
import { buildModel } from '../../solver/problem/model.js';
import { formatCost } from '../../solver/problem/objective.js';
import { findSolver } from '../../solver/registry.js';
import type { Experiment } from '../experiment/experiment.js';
import { isModule, isOutside, recipeOf } from '../experiment/recipe.js';
import { recordAt } from '../store/journal.js';
import { readManifest, storedInstance } from '../store/manifest.js';
import type { RunResult, RunRecord } from '../store/record.js';
import { Results } from '../store/results.js';
import { sharedCounters, withThreads } from './background.js';
import { runProgram } from './outside/run-program.js';
import { failure, RunPool } from './pool.js';

export function findRecord(folder: string, { setups, instances }: Experiment, results: Results, id: string): RunRecord {
  const [setupName, instanceName, seed] = /^(\w+)-(\w+)-(\d+)$/.exec(id)?.slice(1) ?? [];
  const setup = setups.find((one) => one.id === setupName);
  const instance = instances.find((one) => one.id === instanceName);
  // The name of a planned run may stand for a run that was made under another limit.
  const run =
    setup && instance
      ? results.find({ setup, instance, seed: Number(seed) })
      : results.named(setupName, instanceName, Number(seed));
  if (!run) {
    throw InputError.at(
      folder,
      undefined,
      `there is no stored run ${quote(id)}; the column "run" of runs.csv has the names`,
    );
  }
  return recordAt(run);
}

async function runAgain(
  folder: string,
  record: RunRecord,
  signal: AbortSignal,
): Promise<Pick<RunResult, 'trace' | 'line' | 'error'>> {
  const { solver, revision, objective, seed, trace } = record;
  if (isOutside(record)) {
    const program = readManifest(folder).experiment.programs[solver];
    if (!program) throw new Error(`the current config of ${folder} no longer has the program ${solver}`);
    return runProgram(program, { ...record, recipe: record }, { folder, id: `${record.id}-replay`, signal });
  }
  if (isModule(record)) {
    const pool = new RunPool({ folder, threads: 1 });
    signal.addEventListener('abort', () => void pool.close());
    const recipe = { ...recipeOf(record), budget: { unit: 'work', limit: record.work ?? 0 } } as const;
    const result = await pool.run({ ...record, recipe, replaying: true }, 0).finally(() => pool.close());
    return 'halt' in result ? failure(result.halt) : result;
  }
  const instance = storedInstance(folder, record.instance);
  const { revision: current, emulate } = findSolver(solver);
  const changes = current === revision ? {} : emulate?.(Number(revision), buildModel(instance));
  if (!changes) {
    throw new Error(`the run was made by revision ${revision} of ${solver}, and this carseq has revision ${current}`);
  }
  const [, work, cost] = trace[trace.length - 1];
  const options = {
    solver,
    parameters: { ...record.parameters, ...changes },
    objective,
    seed,
    workLimit: work ?? 0,
    target: cost,
  };
  const { improvements, sequence } = await withThreads(1, signal, (run) =>
    run('solve', { instance, options, stop: sharedCounters(1) }),
  );
  return { trace: improvements.map((point) => [point.seconds, point.work, point.cost]), line: formatLine(sequence) };
}

/** Returns how the new run differs, or undefined if it made the same improvements and ended in the same line. */
export async function replay(folder: string, record: RunRecord, signal: AbortSignal): Promise<string | undefined> {
  if (record.status === 'error') {
    throw new InputError(`the run ${record.id} ended in an error, so it has no line to replay: ${record.error}`);
  }
  const again = await runAgain(folder, record, signal);
  signal.throwIfAborted();
  if (again.error !== undefined) return again.error;
  const [before, after] = [record, again].map(({ trace }) =>
    trace.map(([, work, cost]) => `${formatCost(cost, record.objective)}${work === null ? '' : ` at work ${work}`}`),
  );
  const at = [...Array(Math.max(before.length, after.length)).keys()].find((i) => before[i] !== after[i]);
  if (at !== undefined) {
    return `improvement ${at + 1} was ${before[at] ?? 'absent'}, and is now ${after[at] ?? 'absent'}`;
  }
  return again.line === record.line ? undefined : 'the line is another';
}
