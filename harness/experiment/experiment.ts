// An experiment is a config file with everything resolved. It is plain data, which the manifest stores.
import type { Parameters } from '../../solver/parameters.js';
import type { Instance } from '../../solver/problem/instance.js';
import type { ModuleSources } from '../modules/sources.js';
import { isModule, type Configuration, type InstanceEntry, type PlannedRun } from './recipe.js';
import type { PublishedResults } from './published.js';
import type { SearchSpace } from './space.js';
import type { Table } from './table.js';

/** An outside solver. */
export interface Program {
  readonly command: readonly string[];
  /** Further files, folders and globs whose content is part of its revision. */
  readonly files: readonly string[];
  /** Those besides 0 that are no error. */
  readonly exitCodes?: readonly number[];
  readonly env?: Readonly<Record<string, string>>;
  readonly cores?: number;
  /** Where it runs: the config file's folder. */
  readonly folder: string;
  /** The config's file, which no folder or glob in `files` covers. */
  readonly config?: string;
}

export interface Experiment {
  readonly name: string;
  readonly instances: readonly InstanceEntry[];
  readonly configurations: readonly Configuration[];
  readonly tables: readonly Table[];
  /** Per solver, the values of the parameters that a configuration leaves out. */
  readonly defaults: Readonly<Record<string, Parameters>>;
  readonly programs: Readonly<Record<string, Program>>;
  /** The cores of each run, for the solvers that have more than one. Their revisions cover this. */
  readonly cores?: Readonly<Record<string, number>>;
  /** Absent in a plain sweep. */
  readonly study?: StudyRecord;
  /** Runs that belong to no table. */
  readonly runs?: readonly PlannedRun[];
}

/** What an experiment keeps of its study. Only the study's own folder gives the kind a meaning. */
export interface StudyRecord {
  readonly kind: string;
  /** For a study that searches the grid. The manifest's record of its race has its configurations and runs. */
  readonly space?: SearchSpace;
}

/** The revisions of its modules. */
export function moduleRevisions({ configurations, study }: Experiment): string[] {
  const solvers = [...configurations, ...(study?.space?.branches ?? [])];
  return [...new Set(solvers.filter(isModule).map(({ revision }) => String(revision)))];
}

/** Whether a module or program of it has a memory limit. */
export function hasMemoryLimit({ configurations, study }: Experiment): boolean {
  const { branches = [], table } = study?.space ?? {};
  return [...configurations, ...branches.map(({ kind }) => ({ kind, budget: table?.budget }))].some(
    ({ kind, budget }) => kind !== 'built-in' && budget?.memory !== undefined,
  );
}

/** Whether any of its runs has a time limit. */
export const isTimed = ({ configurations, study }: Experiment): boolean =>
  [...configurations, study?.space?.table].some((limited) => limited?.budget.unit === 'seconds');

export const kindOf = ({ study }: Experiment): string => study?.kind ?? 'sweep';

/** An experiment with all that its folder needs to stand alone. */
export interface Materials {
  readonly experiment: Experiment;
  /** By instance id. */
  readonly instances: ReadonlyMap<string, Instance>;
  /** The users' modules, by revision. */
  readonly modules: ReadonlyMap<string, ModuleSources>;
  readonly configs: readonly { readonly file: string; readonly text: string }[];
  readonly published?: readonly PublishedResults[];
}
