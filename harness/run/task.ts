// One run, as it is handed to a thread, a module's process or a program.
import type { ModuleOptions } from '../../solver/module.js';
import { messageOf } from '../../solver/problem/errors.js';
import type { Recipe } from '../experiment/recipe.js';
import type { RunResult } from '../store/record.js';
import { limitsOf, type Observation, type Terms } from '../store/referee.js';
import { restoreHome, withoutHome } from '../system/home.js';
import { mapValues } from '../system/maps.js';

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
  readonly cores?: number;
  /** For a run that is not stored, in a replay or in `solve`: it has no warm-up, and these replace its budget. */
  readonly unstored?: Partial<Pick<ModuleOptions, 'timeLimit' | 'workLimit' | 'target' | 'stopAt'>>;
}

export type Failure = RunResult & { readonly status: 'error' };

/** Instead of a run's outcome: why the whole sweep has to stop. */
export interface Halt {
  readonly halt: string;
}

export type Outcome = Observation | Failure | Halt;

export function termsOf({ recipe: { budget, objective }, lowerBound, cores = 1, unstored }: Task): Terms {
  return { ...limitsOf(budget), objective, cores, lowerBound, ...unstored };
}

export function searchOptions(task: Task, onPulse: ModuleOptions['onPulse']): ModuleOptions {
  const { objective, parameters, budget } = task.recipe;
  return {
    objective,
    parameters: mapValues(parameters, (value) => (typeof value === 'string' ? restoreHome(value) : value)),
    seed: task.seed,
    ...limitsOf(budget),
    target: task.lowerBound ?? 0,
    onPulse,
    ...task.unstored,
  };
}

export function failure(error: unknown): Failure {
  return { status: 'error', error: withoutHome(messageOf(error)).slice(0, 1000), trace: [] };
}
