// What a pool thread does: one timed run at a time.
import { resolve } from 'node:path';
import { workerData } from 'piscina';
import { solve } from '../../solver/solve.js';
import { isModule, type Recipe } from '../experiment/experiment.js';
import { objectiveOf } from '../experiment/objectives.js';
import { modulePath, storedInstance } from '../store/manifest.js';
import { keptOf, type Outcome, type TracePoint } from '../store/record.js';
import { statusOf, statusWithin } from '../store/status.js';
import { Stopwatch } from './clock.js';
import { pace } from './pace.js';
import { prepareModule } from './run-module.js';
import { warmUpBuiltIn } from './warm-up.js';

export interface WorkerData {
  readonly folder: string;
  /** Two counters per lane: a run raises the first to show that it is alive, and a module the second as it starts. */
  readonly pulses: Int32Array;
}

export interface Task {
  readonly recipe: Recipe;
  readonly instance: string;
  readonly seed: number;
  readonly lowerBound?: number;
}

export default async function run({
  recipe,
  instance: id,
  seed,
  lowerBound,
  lane,
}: Task & { lane: number }): Promise<Outcome> {
  const { folder, pulses } = workerData as WorkerData;
  const { solver, revision, parameters, budget } = recipe;
  const instance = storedInstance(folder, id);
  const alive = (): void => void Atomics.add(pulses, lane, 1);
  const [timeLimit, workLimit] = budget.unit === 'work' ? [Infinity, budget.limit] : [budget.limit, Infinity];
  const options = {
    solver,
    objective: objectiveOf(recipe),
    parameters,
    seed,
    timeLimit,
    workLimit,
    target: lowerBound ?? 0,
    onPulse: alive,
  };
  if (!isModule(recipe)) warmUpBuiltIn(instance, options);
  const search = isModule(recipe)
    ? await prepareModule(resolve(modulePath(folder, String(revision))), instance, options, () =>
        Atomics.add(pulses, lane + 1, 1),
      )
    : (onPulse: () => void) => solve(instance, { ...options, onPulse });

  const paceSeconds = budget.unit === 'seconds' ? pace() : undefined;
  const stopwatch = new Stopwatch();
  const { sequence, seconds, work, improvements } = await search(() => {
    stopwatch.pulse();
    alive();
  });
  const trace = improvements.map((point): TracePoint => [point.seconds, point.work, point.cost]);
  return {
    status: isModule(recipe) ? statusWithin(trace, budget, lowerBound) : statusOf(trace.at(-1)?.[2], lowerBound),
    seconds,
    work,
    ...stopwatch.stop(),
    paceSeconds,
    trace,
    ...(sequence && keptOf(instance, sequence, options.objective)),
  };
}
