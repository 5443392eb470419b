// Merging copies files and rewrites nothing: journal files have unique names, and all others are named by content.
import { constants, readFileSync, renameSync, rmSync } from 'node:fs';
import { copyFile } from 'node:fs/promises';
import { dirname, join, parse } from 'node:path';
import { globSync } from 'tinyglobby';
import { InputError } from '../../solver/problem/errors.js';
import type { Notify } from '../../solver/warnings.js';
import { moduleRevisions } from '../experiment/experiment.js';
import { causeOf, isPresent, makeFolder, temporaryName } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { lockFolder } from './lock.js';
import { existingManifest, experimentId, readManifest, saveManifest } from './manifest.js';
import { keepOnlyInputSets, mergedInputSets, pointToProjects } from './module-inputs.js';
import { removeSecrets, rewriteFolder } from './rewrite.js';

const PARTS = ['instances', 'bounds', 'logs', 'history', 'modules', 'journal'];

const CONCURRENT_COPIES = 4;

async function copy(from: string, to: string): Promise<void> {
  const temporary = temporaryName(to);
  makeFolder(dirname(to));
  try {
    await copyFile(from, temporary, constants.COPYFILE_FICLONE);
    renameSync(temporary, to);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw new Error(`cannot copy ${from} to ${to}: ${causeOf(error)}`);
  }
}

/** A journal file that has grown replaces its earlier copy. One that differs otherwise is kept beside it. */
async function updateJournal(from: string, to: string): Promise<void> {
  const [source, target] = [readFileSync(from), readFileSync(to)];
  const common = Math.min(source.length, target.length);
  const { dir, name } = parse(to);
  if (!source.subarray(0, common).equals(target.subarray(0, common))) {
    await copy(from, join(dir, `${name}-${sha256(source).slice(0, 8)}.jsonl`));
  } else if (source.length > target.length) await copy(from, to);
}

async function mergeFile(from: string, to: string): Promise<void> {
  if (!isPresent(to)) await copy(from, to);
  else if (/-[\da-f]{8,12}\.jsonl$/.test(to)) await updateJournal(from, to);
}

/** Adds what the target lacks of some parts of other folders, such as their modules. */
export async function copyParts(sources: readonly string[], target: string, parts: readonly string[]): Promise<void> {
  makeFolder(target);
  const patterns = parts.map((part) => `${part}/**`);
  for (const source of sources) {
    pointToProjects(source, target);
    const names = globSync(patterns, { cwd: source, dot: true, ignore: '**/*.tmp' }).values();
    const copier = async (): Promise<void> => {
      for (const name of names) await mergeFile(join(source, name), join(target, name));
    };
    const ends = await Promise.allSettled(Array.from({ length: CONCURRENT_COPIES }, copier));
    for (const end of ends) if (end.status === 'rejected') throw end.reason;
  }
}

/** The target keeps its own experiment, if it has one. Otherwise the sources have to agree on theirs. */
export async function mergeFolders(sources: readonly string[], target: string, notify?: Notify): Promise<void> {
  const manifest = existingManifest(target) ?? readManifest(sources[0]);
  const id = experimentId(manifest.experiment);
  const hasOwn = existingManifest(target) !== undefined;
  for (const source of sources) {
    if (experimentId(readManifest(source).experiment) !== id && !hasOwn) {
      throw new InputError(
        `${source} holds another experiment than ${sources[0]}; to pool their runs, give one of them as --out, whose tables then apply`,
      );
    }
  }
  const unlock = await lockFolder(target, id);
  try {
    rewriteFolder(target, notify);
    const inputSets = mergedInputSets(sources, target, moduleRevisions(manifest.experiment));
    saveManifest(target, manifest);
    await copyParts(sources, target, PARTS);
    removeSecrets(target, sources, notify);
    keepOnlyInputSets(target, inputSets);
  } finally {
    unlock();
  }
}
