// What a pool thread does: one timed run of a built-in solver at a time.
import { workerData } from 'piscina';
import { solve } from '../../solver/solve.js';
import { storedInstance } from '../store/instances.js';
import type { Observation } from '../store/referee.js';
import { searchOptions, type Task, type WorkerData } from './task.js';
import { timed } from './timed.js';
import { warmUpBuiltIn } from './warm-up.js';

/** `offset` is the place of this run's count in `heartbeats`. */
export default function run({ offset, ...task }: Task & { offset: number }): Promise<Observation> {
  const { folder, heartbeats } = workerData as WorkerData;
  const heartbeat = (): void => void Atomics.add(heartbeats, offset, 1);
  const instance = storedInstance(folder, task.instance, task.recipe.objective);
  const options = { solver: task.recipe.solver, ...searchOptions(task, heartbeat), onPulse: heartbeat };
  if (!task.unstored) warmUpBuiltIn(instance, options);
  return timed(task, () => solve(instance, options));
}
