// What defines a run, and its id.
import type { Parameters } from '../../solver/parameters.js';
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import type { NamedSolver } from '../../solver/registry.js';
import { sha256 } from '../system/hash.js';

export interface Budget {
  readonly unit: 'seconds' | 'work';
  readonly limit: number;
  /** The memory limit in bytes. It applies to modules and programs. */
  readonly memory?: number;
}

/** All that defines a run, except the instance and the seed. */
export interface Recipe extends NamedSolver {
  /** A built-in solver's revision, or a hash of a module or an outside program. */
  readonly revision: number | string;
  /** Only those that differ from the defaults, so that a new parameter leaves the ids of old runs unchanged. */
  readonly parameters: Parameters;
  readonly budget: Budget;
  /** Whether a run stops at the instance's proved lower bound. */
  readonly bounds: boolean;
  readonly objective: Objective;
}

export interface Configuration extends Recipe {
  readonly id: string;
  /** Unique in the experiment: the `config` column of the CSV files. */
  readonly label: string;
  /** In a comparison of folders, the one that holds its runs. */
  readonly origin?: string;
}

export interface InstanceEntry {
  readonly id: string;
  readonly name: string;
  readonly cars: number;
  /** For one that is not public: the name of its folder, or "generated". */
  readonly set?: string;
  /** Whether it is a production day with all that `roadef` needs. */
  readonly whole?: boolean;
}

export interface PlannedRun {
  readonly configuration: Configuration;
  readonly instance: InstanceEntry;
  readonly seed: number;
}

/** Ids, records and the names of files leave out the default objective. */
export function storedObjective(objective: Objective): Objective | undefined {
  return objective === DEFAULT_OBJECTIVE ? undefined : objective;
}

export function configurationId({ solver, kind, revision, parameters, budget, bounds, objective }: Recipe): string {
  const sorted = Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1));
  return sha256(
    JSON.stringify([
      solver,
      revision,
      sorted,
      budget.unit,
      budget.limit,
      bounds,
      ...(storedObjective(objective) ? [objective] : []),
      ...(budget.memory && kind !== 'built-in' ? [budget.memory] : []),
    ]),
  ).slice(0, 16);
}

/** A run's id is a hash of its content, which makes resuming, extending, sharing and merging one mechanism. */
export function runId(configuration: string, instance: string, seed: number): string {
  return `${configuration}-${instance}-${seed}`;
}

export function recipeOf({ solver, kind, revision, parameters, budget, bounds, objective }: Recipe): Recipe {
  return { solver, kind, revision, parameters, budget, bounds, objective };
}

export const isModule = ({ kind }: Pick<Recipe, 'kind'>): boolean => kind === 'module' || kind === 'portfolio';

export const isOutside = ({ kind }: Pick<Recipe, 'kind'>): boolean => kind === 'program';

export function idOf({ configuration, instance, seed }: PlannedRun): string {
  return runId(configuration.id, instance.id, seed);
}
