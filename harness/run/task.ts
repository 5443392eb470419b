// One run, as it is handed to a thread, a module's process or a program.
import type { ModuleOptions, searchWith } from '../../solver/module.js';
import { messageOf } from '../../solver/problem/errors.js';
import type { Recipe } from '../experiment/recipe.js';
import type { RunResult } from '../store/record.js';
import { restoreHome, withoutHome } from '../system/home.js';
import { mapValues } from '../system/maps.js';
import { formatMemory } from '../text/numbers.js';

export interface WorkerData {
  readonly folder: string;
  /** A thread raises its count as its run goes on. */
  readonly heartbeats: Int32Array;
}

export interface Task {
  readonly recipe: Recipe;
  readonly instance: string;
  readonly seed: number;
  readonly lowerBound?: number;
  /** Set where a module's stored run is replayed. That happens under a work limit, and perhaps a time limit too. */
  readonly replay?: { readonly timeLimit?: number };
}

export type Search = (onPulse: () => void) => ReturnType<typeof searchWith>;

/** Instead of a run's outcome: why the whole sweep has to stop. */
export interface Halt {
  readonly halt: string;
}

export function timeLimitOf({ recipe: { budget }, replay }: Task): number {
  return budget.unit === 'seconds' ? budget.limit : (replay?.timeLimit ?? Infinity);
}

export function searchOptions(task: Task, onPulse: () => void): ModuleOptions {
  const { objective, parameters, budget } = task.recipe;
  return {
    objective,
    parameters: mapValues(parameters, (value) => (typeof value === 'string' ? restoreHome(value) : value)),
    seed: task.seed,
    timeLimit: timeLimitOf(task),
    workLimit: budget.unit === 'work' ? budget.limit : Infinity,
    target: task.lowerBound ?? 0,
    onPulse,
  };
}

export function failure(error: unknown): RunResult {
  return { status: 'error', error: withoutHome(messageOf(error)).slice(0, 1000), trace: [] };
}

export const overMemoryLimit = (solver: string, limit: number): string =>
  `${solver} used more memory than its memoryLimit of ${formatMemory(limit)}`;
