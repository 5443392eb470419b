// What makes a folder stand alone: its format, experiment, config files, instances, versions and machine.
import { existsSync, readFileSync } from 'node:fs';
import { cpus, release, totalmem } from 'node:os';
import { join } from 'node:path';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import type { Experiment, Materials } from '../experiment/experiment.js';
import { environmentValuesIn, keepValues } from '../folder/environment.js';
import { isSweepFolder } from '../folder/sweep-folder.js';
import { ModuleCopy } from '../modules/copy.js';
import { usableCores } from '../system/cores.js';
import { isFile, isFolder, makeFolder, writeWhole } from '../system/files.js';
import { VERSION } from '../system/package.js';
import { storeInstance } from './instances.js';
import { allRecords } from './journal.js';
import { upgradeManifest } from './migrate.js';
import type { RaceRecord } from './race-record.js';
import { experimentId, FORMAT, fromStoredForm, toStoredText, type Machine, type Manifest } from './stored-form.js';

export { experimentId, type Manifest };

export function thisMachine(): Machine {
  return {
    cpu: cpus()[0]?.model.trim() || 'unknown',
    cores: usableCores(),
    memoryGiB: Math.round(totalmem() / 2 ** 30),
    system: `${process.platform} ${release()} ${process.arch}`,
  };
}

export const manifestPath = (folder: string): string => join(folder, 'manifest.json');

export const historyPath = (folder: string, experiment: Experiment): string =>
  join(folder, 'history', `${experimentId(experiment)}.json`);

/** In the newest form, whatever its `format` says. `path` may name an earlier manifest in history/. */
export function readManifest(folder: string, path = manifestPath(folder)): Manifest {
  if (!existsSync(path)) {
    const cause = isFolder(folder) ? 'this is not the folder of a sweep: it has no manifest.json' : 'no such folder';
    throw InputError.at(folder, undefined, cause);
  }
  const fault = (cause = 'this is not the manifest of a sweep'): InputError => InputError.at(path, undefined, cause);
  let stored: Manifest;
  try {
    stored = JSON.parse(new TextDecoder().decode(readFileSync(path))) as Manifest;
  } catch (error) {
    if (!isSweepFolder(folder)) throw fault();
    throw fault(`damaged (${messageOf(error)}); delete it and run the config again, which keeps the stored runs`);
  }
  if (stored?.format > FORMAT) {
    throw fault(`format ${stored.format} is from a later carseq; this one reads up to ${FORMAT}`);
  }
  if (!(stored?.format >= 1) || !stored.experiment?.tables) throw fault();
  return stored.format === FORMAT
    ? fromStoredForm(folder, stored)
    : upgradeManifest(folder, stored, () => allRecords(folder));
}

export function existingManifest(folder: string): Manifest | undefined {
  return existsSync(manifestPath(folder)) ? readManifest(folder) : undefined;
}

export function writeManifest(folder: string, manifest: Manifest, path = manifestPath(folder)): void {
  const text = toStoredText(folder, manifest);
  if (!isFile(path) || readFileSync(path, 'utf8') !== text) writeWhole(path, text, true);
}

/** A tuning that returns to its folder goes on with its race, and the budget that it has spent still counts. */
function resumedFromHistory(folder: string, manifest: Manifest): Manifest {
  const path = historyPath(folder, manifest.experiment);
  if (!manifest.experiment.study?.space || !existsSync(path)) return manifest;
  const { replaced = manifest.started, ...earlier } = readManifest(folder, path);
  return { ...earlier, pauses: [...(earlier.pauses ?? []), [replaced, manifest.started]] };
}

/** An earlier, different experiment moves to history/. Its runs stay in the journal. */
export function saveManifest(folder: string, manifest: Manifest): void {
  const { configs, published, experiment } = manifest;
  const earlier = existingManifest(folder);
  const same = earlier && experimentId(earlier.experiment) === experimentId(experiment);
  if (earlier && !same) {
    writeManifest(folder, { ...earlier, replaced: new Date().toISOString() }, historyPath(folder, earlier.experiment));
  }
  // A resumed sweep keeps the date and machine of its start.
  writeManifest(folder, { ...(same ? earlier : resumedFromHistory(folder, manifest)), configs, published, experiment });
}

export function saveRace(folder: string, experiment: Experiment, race: RaceRecord): void {
  const current = readManifest(folder);
  if (experimentId(current.experiment) === experimentId(experiment)) return writeManifest(folder, { ...current, race });
  // While a tuning waits for a cluster, the folder is not locked, and another study may have taken it over.
  const path = historyPath(folder, experiment);
  writeManifest(folder, { ...readManifest(folder, path), race }, path);
}

export function prepareFolder(
  folder: string,
  { experiment, instances, modules, configs, published }: Materials,
  threads: number,
  command?: string,
): void {
  for (const [id, instance] of instances) storeInstance(folder, id, instance);
  // With this copy, a module can be edited while its sweep goes on, and an old run can be replayed.
  for (const [revision, sources] of modules) new ModuleCopy(folder, revision).store(sources);
  try {
    keepValues(configs.flatMap(({ text }) => environmentValuesIn(text)));
  } catch {
    // A cache that cannot be written to must not stop a sweep. The config file has the values too.
  }
  // On a shared disk, tasks that each make it would race, and may not see each other's.
  makeFolder(join(folder, 'journal'));
  saveManifest(folder, {
    format: FORMAT,
    started: new Date().toISOString(),
    versions: { carseq: VERSION, node: process.versions.node },
    machine: thisMachine(),
    threads,
    command,
    configs,
    published,
    experiment,
  });
}
