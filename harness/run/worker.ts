// What a pool thread does: one timed run at a time.
import { workerData } from 'piscina';
import { formatLine } from '../../solver/problem/formats/line-text.js';
import { solve } from '../../solver/solve.js';
import type { Recipe } from '../experiment.js';
import { storedInstance } from '../store/manifest.js';
import { statusOf, type Outcome } from '../store/record.js';
import { Stopwatch } from './clock.js';
import { warmUp } from './warm-up.js';

export interface WorkerData {
  readonly folder: string;
  /** A counter per lane, which a run raises to show that it is alive. */
  readonly pulses: Int32Array;
}

export interface Task {
  readonly recipe: Recipe;
  readonly instance: string;
  readonly seed: number;
  readonly lowerBound?: number;
}

export default function run({ recipe, instance: id, seed, lowerBound, lane }: Task & { lane: number }): Outcome {
  const { folder, pulses } = workerData as WorkerData;
  const { solver, parameters, budget } = recipe;
  const instance = storedInstance(folder, id);
  const alive = (): void => void Atomics.add(pulses, lane, 1);
  warmUp(instance, { solver, parameters, onPulse: alive });

  const stopwatch = new Stopwatch();
  const { stalls, sequence, seconds, work, improvements } = solve(instance, {
    solver,
    parameters,
    seed,
    target: lowerBound,
    [budget.unit === 'work' ? 'workLimit' : 'timeLimit']: budget.limit,
    onPulse: () => {
      stopwatch.pulse();
      alive();
    },
  });
  return {
    status: statusOf(stalls, lowerBound),
    seconds,
    work,
    ...stopwatch.stop(),
    trace: improvements.map((point) => [point.seconds, point.work, point.stalls]),
    line: formatLine(sequence),
  };
}
