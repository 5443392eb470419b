// An experiment is a config with everything resolved. It is plain data, and the manifest stores it as it is.
import type { Parameters } from '../../solver/parameters.js';
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import { MODULE_PREFIX, type ModuleSources } from '../modules/sources.js';
import { sha256 } from '../system/hash.js';
import type { PlannedRun } from './plan.js';
import type { Tuning } from './space.js';

export interface Budget {
  readonly unit: 'seconds' | 'work';
  readonly limit: number;
}

/** An outside solver. */
export interface Program {
  readonly command: readonly string[];
  /** Further files, folders and globs whose content is part of its revision. */
  readonly files: readonly string[];
  /** Those besides 0 that are no error. */
  readonly exitCodes?: readonly number[];
  readonly env?: Readonly<Record<string, string>>;
  /** Where it runs: the config's folder. */
  readonly folder: string;
  /** The config's file, which no folder or glob in `files` covers. */
  readonly config?: string;
}

/** All that defines a run, except the instance and the seed. */
export interface Recipe {
  readonly solver: string;
  /** A built-in solver's revision, or a hash of a module or an outside program. */
  readonly revision: number | string;
  /** Only those that differ from the defaults, so that a new parameter leaves old runs their names. */
  readonly parameters: Parameters;
  readonly budget: Budget;
  /** Whether a run stops at the instance's proved lower bound. */
  readonly bounds: boolean;
  readonly objective: Objective;
}

export interface Setup extends Recipe {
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
}

export const TABLE_KINDS = ['solved-by-time', 'time-ranges', 'per-instance'] as const;

export interface Row {
  readonly label: string;
  /** An index into the experiment's setups. */
  readonly setup: number;
  /** The row's value on each axis of its table; `null` where its solver has no such parameter. */
  readonly values: readonly (string | null)[];
}

export interface Table {
  readonly name: string;
  readonly title?: string;
  readonly kind: (typeof TABLE_KINDS)[number];
  /** Indices into the experiment's instances. */
  readonly instances: readonly number[];
  readonly seeds: readonly number[];
  readonly budget: Budget;
  readonly axes: readonly string[];
  readonly rows: readonly Row[];
  /** The row with which the others are compared. */
  readonly reference: number;
  /** A number of equal steps up to the limit, or the steps themselves. */
  readonly columns: number | readonly number[];
  /** What a run must reach to count: no cost, or its proved bound. */
  readonly goal: 'solved' | 'optimal';
  /** The cost by which unsolved runs are compared. Undefined where the rows share no objective. */
  readonly compareBy: Objective | undefined;
  /** Rows within this factor of the reference's time are equivalent. */
  readonly margin?: number;
  /** Whether the instances and seeds are a pool, of which a row uses only as much as deciding it takes. */
  readonly pool?: boolean;
}

export const DEFAULT_MARGIN = 1.2;

export interface Experiment {
  readonly name: string;
  readonly instances: readonly InstanceEntry[];
  readonly setups: readonly Setup[];
  readonly tables: readonly Table[];
  /** Per solver, the values of the parameters that a setup leaves out. */
  readonly defaults: Readonly<Record<string, Parameters>>;
  readonly programs: Readonly<Record<string, Program>>;
  /** Whether reports compare the tables with the paper's. */
  readonly reproduction?: boolean;
  /** Whether its rows are those of several folders. */
  readonly comparison?: boolean;
  /** A search of the grid. Its setups, runs and table follow from the stored runs, so the manifest has none. */
  readonly tuning?: Tuning;
  /** Runs that belong to no table. */
  readonly runs?: readonly PlannedRun[];
}

export type StudyKind = 'sweep' | 'reproduction' | 'tuning' | 'comparison';

export function kindOf({ tuning, reproduction, comparison }: Experiment): StudyKind {
  return tuning ? 'tuning' : reproduction ? 'reproduction' : comparison ? 'comparison' : 'sweep';
}

/** An experiment with all that its folder needs to stand alone. */
export interface Materials {
  readonly experiment: Experiment;
  /** By instance id. */
  readonly instances: ReadonlyMap<string, Instance>;
  /** The users' modules, by revision. */
  readonly modules: ReadonlyMap<string, ModuleSources>;
  readonly configs: readonly { readonly file: string; readonly text: string }[];
  /** The real path of the first config, if it is a file. */
  readonly configPath?: string;
}

/** Names and files leave out the default objective, as they did when it was the only one. */
export function storedObjective(objective: Objective): Objective | undefined {
  return objective === DEFAULT_OBJECTIVE ? undefined : objective;
}

export function setupId({ solver, revision, parameters, budget, bounds, objective }: Recipe): string {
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
    ]),
  ).slice(0, 16);
}

/** A run is named by its content, which makes resuming, extending, sharing and merging one mechanism. */
export function runId(setup: string, instance: string, seed: number): string {
  return `${setup}-${instance}-${seed}`;
}

export function recipeOf({ solver, revision, parameters, budget, bounds, objective }: Recipe): Recipe {
  return { solver, revision, parameters, budget, bounds, objective };
}

export function isModule({ revision }: Pick<Recipe, 'revision'>): boolean {
  return typeof revision === 'string' && revision.startsWith(MODULE_PREFIX);
}

export function isOutside(recipe: Pick<Recipe, 'revision'>): boolean {
  return typeof recipe.revision === 'string' && !isModule(recipe);
}
