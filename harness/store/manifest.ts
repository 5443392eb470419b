// What makes a folder stand alone: its format, experiment, configs, instances, versions and machine.
import { existsSync, readFileSync } from 'node:fs';
import { cpus, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import type { Experiment, Materials } from '../experiment/experiment.js';
import { hasViolations } from '../experiment/objectives.js';
import { instanceId } from '../instances/id.js';
import { readInstance } from '../instances/read.js';
import { usableCores } from '../system/cores.js';
import { isFolder, makeFolder, restore, writeWhole } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { VERSION } from '../system/package.js';
import { isSweepFolder } from '../system/sweep-folder.js';

const FORMAT = 2;

/** A reader of format 1 would take violations for stalls. Any other folder stays open to it. */
const formatOf = (experiment: Experiment): number => (hasViolations(experiment) ? FORMAT : 1);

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
  readonly versions: { readonly carseq: string; readonly node: string };
  readonly machine: Machine;
  readonly threads: number;
  readonly command?: string;
  readonly configs: Materials['configs'];
  readonly experiment: Experiment;
}

export function thisMachine(): Machine {
  return {
    cpu: cpus()[0]?.model.trim() || 'unknown',
    cores: usableCores(),
    memoryGiB: Math.round(totalmem() / 2 ** 30),
    system: `${process.platform} ${release()} ${process.arch}`,
  };
}

const manifestPath = (folder: string): string => join(folder, 'manifest.json');
export const instancePath = (folder: string, id: string): string => join(folder, 'instances', `${id}.txt`);

export const modulePath = (folder: string, revision: string): string => join(folder, 'modules', `${revision}.mjs`);

export function readManifest(folder: string): Manifest {
  const path = manifestPath(folder);
  if (!existsSync(path)) {
    throw InputError.at(
      folder,
      undefined,
      isFolder(folder) ? 'this is not the folder of a sweep: it has no manifest.json' : 'no such folder',
    );
  }
  let manifest: Manifest;
  try {
    manifest = JSON.parse(readFileSync(path, 'utf8').replace(/^\ufeff/, '')) as Manifest;
  } catch (error) {
    throw InputError.at(
      path,
      undefined,
      isSweepFolder(folder)
        ? `damaged (${messageOf(error)}); delete it and run the config again, which keeps the stored runs`
        : 'this is not the manifest of a sweep',
    );
  }
  if (manifest?.format > FORMAT) {
    throw InputError.at(
      path,
      undefined,
      `format ${manifest.format} is from a later carseq; this one reads up to ${FORMAT}`,
    );
  }
  if (![1, FORMAT].includes(manifest?.format) || !manifest.experiment?.tables) {
    throw InputError.at(path, undefined, 'this is not the manifest of a sweep');
  }
  return manifest;
}

export function existingManifest(folder: string): Manifest | undefined {
  return existsSync(manifestPath(folder)) ? readManifest(folder) : undefined;
}

/** Names the runs and tables of an experiment, wherever its instances and outside programs lie. */
export function experimentId(experiment: Experiment): string {
  const instances = experiment.instances.map((entry) => ({ ...entry, set: undefined }));
  return sha256(JSON.stringify({ ...experiment, instances, programs: undefined })).slice(0, 12);
}

/** An earlier, different experiment moves to history/. Its runs stay in the journal. */
export function saveManifest(folder: string, manifest: Manifest): void {
  const earlier = existingManifest(folder);
  const same = earlier && experimentId(earlier.experiment) === experimentId(manifest.experiment);
  if (earlier && !same) {
    writeWhole(join(folder, 'history', `${experimentId(earlier.experiment)}.json`), JSON.stringify(earlier), true);
  }
  // A resumed sweep keeps the date and machine of its start.
  const { configs, experiment } = manifest;
  const current = { ...(same ? earlier : manifest), format: formatOf(experiment), configs, experiment };
  if (JSON.stringify(current) !== JSON.stringify(earlier)) {
    writeWhole(manifestPath(folder), `${JSON.stringify(current)}\n`, true);
  }
}

export function prepareFolder(
  folder: string,
  { experiment, instances, modules, configs }: Materials,
  threads: number,
  command?: string,
): void {
  for (const [id, instance] of instances) restore(instancePath(folder, id), toCsplib(instance));
  // Runs use this copy, so a module can be edited while its sweep goes on, and an old run can be replayed.
  for (const [revision, code] of modules) restore(modulePath(folder, revision), code);
  // On a shared disk, tasks that each make it would race, and may not see each other's.
  makeFolder(join(folder, 'journal'));
  const versions = { carseq: VERSION, node: process.versions.node };
  saveManifest(folder, {
    format: FORMAT,
    started: new Date().toISOString(),
    versions,
    machine: thisMachine(),
    threads,
    command,
    configs,
    experiment,
  });
}

const recent = new Map<string, Instance>();

export function storedInstance(folder: string, id: string): Instance {
  const path = instancePath(folder, id);
  const instance = recent.get(path) ?? readInstance(path);
  if (recent.has(path)) return instance;
  if (instanceId(instance) !== id) {
    throw InputError.at(path, undefined, 'this copy was changed; running the config again restores it');
  }
  if (recent.size >= 1000) recent.clear();
  recent.set(path, instance);
  return instance;
}
