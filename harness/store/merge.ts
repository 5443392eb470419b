// Merging copies files and rewrites nothing: journal files have unique names, and all others are named by content.
import { constants, copyFileSync, existsSync, readdirSync, readFileSync, renameSync, rmSync, statSync } from 'node:fs';
import { join, parse } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { causeOf, isFile, isPresent, makeFolder, temporaryName } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { lockFolder } from './lock.js';
import { existingManifest, experimentId, readManifest, saveManifest } from './manifest.js';

const PARTS = ['instances', 'bounds', 'logs', 'history', 'modules', 'journal'];

function copy(from: string, to: string): void {
  const temporary = temporaryName(to);
  try {
    copyFileSync(from, temporary, constants.COPYFILE_FICLONE);
    renameSync(temporary, to);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw new Error(`cannot copy ${from} to ${to}: ${causeOf(error)}`);
  }
}

/** A journal file that has grown replaces its earlier copy. One that differs otherwise is kept beside it. */
function updateJournal(from: string, to: string): void {
  const [source, target] = [readFileSync(from), readFileSync(to)];
  const common = Math.min(source.length, target.length);
  const { dir, name } = parse(to);
  if (!source.subarray(0, common).equals(target.subarray(0, common))) {
    copy(from, join(dir, `${name}-${sha256(source).slice(0, 8)}.jsonl`));
  } else if (source.length > target.length) copy(from, to);
}

/** The target keeps its own experiment, if it has one. Otherwise the sources have to agree on theirs. */
export async function mergeFolders(sources: readonly string[], target: string): Promise<void> {
  const manifest = existingManifest(target) ?? readManifest(sources[0]);
  const id = experimentId(manifest.experiment);
  const settled = existingManifest(target) !== undefined;
  for (const source of sources) {
    if (experimentId(readManifest(source).experiment) !== id && !settled) {
      throw new InputError(
        `${source} holds another experiment than ${sources[0]}; to pool their runs, give one of them as --out, whose tables then apply`,
      );
    }
  }
  const unlock = await lockFolder(target, id);
  try {
    saveManifest(target, manifest);
    for (const part of PARTS) {
      for (const folder of sources.map((source) => join(source, part)).filter((path) => existsSync(path))) {
        makeFolder(join(target, part));
        for (const name of readdirSync(folder).filter((file) => !file.endsWith('.tmp') && isFile(join(folder, file)))) {
          const [from, to] = [join(folder, name), join(target, part, name)];
          if (!isPresent(to)) copy(from, to);
          else if (part === 'journal' && /-[\da-f]{8,12}\.jsonl$/.test(name) && statSync(from).size > 0) {
            updateJournal(from, to);
          }
        }
      }
    }
  } finally {
    unlock();
  }
}
