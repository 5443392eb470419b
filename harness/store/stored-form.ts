// The manifest, and the form in which a folder holds it. A folder gets published, so that form has no absolute path and
// no value of `env`.
import { realpathSync } from 'node:fs';
import type { Experiment, Materials, Program } from '../experiment/experiment.js';
import { hiddenEnvironment, withHiddenValues } from '../folder/environment.js';
import { isPresent } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { markHome, resolveStored, storedPath, withoutHome } from '../system/home.js';
import { getOrMake, mapValues } from '../system/maps.js';
import type { RaceRecord } from './race-record.js';

export const FORMAT = 5;

export interface Machine {
  readonly cpu: string;
  readonly cores: number;
  readonly memoryGiB: number;
  readonly system: string;
}

export interface Manifest {
  readonly format: number;
  readonly started: string;
  /** From when to when the folder held another experiment. */
  readonly pauses?: readonly (readonly [string, string])[];
  /** For a manifest in history/: when another took its place. */
  readonly replaced?: string;
  readonly versions: { readonly carseq: string; readonly node: string };
  readonly machine: Machine;
  readonly threads: number;
  readonly command?: string;
  readonly configs: Materials['configs'];
  readonly published?: Materials['published'];
  readonly experiment: Experiment;
  readonly race?: RaceRecord;
}

type Programs = Experiment['programs'];

/** `..` starts where a folder really lies, so links are resolved first. */
const real = (path: string): string => (isPresent(path) ? realpathSync(path) : path);

export const pathFrom = (folder: string, path: string): string => storedPath(real(folder), real(path));

export function toStoredPrograms(folder: string, programs: Programs): Programs {
  return mapValues(programs, (program): Program => {
    const { command, files, env, config } = program;
    return {
      ...program,
      command: command.map(markHome),
      files: files.map(markHome),
      env: env && hiddenEnvironment(env),
      folder: pathFrom(folder, program.folder),
      config: config && pathFrom(folder, config),
    };
  });
}

export function fromStoredPrograms(folder: string, programs: Programs): Programs {
  const from = (path: string): string => resolveStored(real(folder), path);
  return mapValues(programs, (program) => ({
    ...program,
    folder: from(program.folder),
    config: program.config && from(program.config),
  }));
}

function withProject(experiment: Experiment, change: (path: string) => string): Experiment {
  const { study } = experiment;
  if (!study?.space) return experiment;
  return { ...experiment, study: { ...study, space: { ...study.space, home: change(study.space.home) } } };
}

export const publishableConfig = (text: string): string => markHome(withHiddenValues(text));

export function toStoredText(folder: string, manifest: Manifest): string {
  const { experiment, configs } = manifest;
  const stored: Manifest = {
    ...manifest,
    format: FORMAT,
    configs: configs.map(({ file, text }) => ({ file, text: publishableConfig(text) })),
    experiment: {
      ...withProject(experiment, (path) => pathFrom(folder, path)),
      programs: toStoredPrograms(folder, experiment.programs),
    },
  };
  return `${withoutHome(JSON.stringify(stored))}\n`;
}

export function fromStoredForm(folder: string, stored: Manifest): Manifest {
  const experiment = withProject(stored.experiment, (path) => resolveStored(real(folder), path));
  return { ...stored, experiment: { ...experiment, programs: fromStoredPrograms(folder, experiment.programs) } };
}

const withSortedKeys = (_: string, value: unknown): unknown =>
  value instanceof Object && !Array.isArray(value)
    ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)))
    : value;

const ids = new WeakMap<Experiment, string>();

/**
 * Names the runs and tables of an experiment, wherever its project and its instances lie. Defaults and programs are left
 * out, since the solvers' revisions cover them, and a new parameter of a built-in solver changes no run.
 */
export function experimentId(experiment: Experiment): string {
  return getOrMake(ids, experiment, () => {
    const { name, instances, configurations, tables, study } = experiment;
    const branches = study?.space?.branches.map((branch) => ({ ...branch, defaults: undefined }));
    const parts = [
      name,
      instances.map((entry) => [entry.id, entry.name]),
      configurations.map(({ id, label }) => [id, label]),
      tables,
      study?.kind,
      { ...study?.space, branches, home: undefined },
    ];
    return sha256(withoutHome(JSON.stringify(parts, withSortedKeys))).slice(0, 12);
  });
}
