// The files whose content is part of a solver's revision.
import { statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { InputError } from '../../solver/problem/errors.js';
import { withoutSweepFiles } from '../folder/sweep-folder.js';
import { isFile, isFolder } from '../system/files.js';
import { expandHome } from '../system/home.js';
import { sha256, sha256OfFile } from '../system/hash.js';
import { firstFew } from '../text/numbers.js';

const hashes = new Map<string, { stamp: string; hash: string }>();

/** Undefined for anything but a file. */
export function hashOf(path: string): string | undefined {
  if (!isFile(path)) return undefined;
  const { size, mtimeMs, ctimeMs } = statSync(path);
  const stamp = `${size} ${mtimeMs} ${ctimeMs}`;
  if (hashes.get(path)?.stamp !== stamp) hashes.set(path, { stamp, hash: sha256OfFile(path) });
  return hashes.get(path)?.hash;
}

/** What running or editing a program leaves beside it. */
const BY_PRODUCTS = ['**/__pycache__/**', '**/*~'];

/**
 * The files of an entry of `files`. A config file may lie among them, and editing its grid must not make runs stale.
 */
export function filesUnder(entry: string, folder: string, config?: string): string[] {
  const path = resolve(folder, expandHome(entry));
  if (isFile(path)) return [path];
  const [pattern, cwd] = isFolder(path) ? ['**', path] : [expandHome(entry).replaceAll('\\', '/'), folder];
  if (!isDynamicPattern(pattern)) throw new InputError(`${path}: no such file or folder`);
  const found = globSync(pattern, { cwd, absolute: true, ignore: BY_PRODUCTS })
    .sort()
    .map((file) => resolve(file));
  const files = withoutSweepFiles(found).filter((file) => file !== config);
  if (files.length === 0) throw new InputError(`no file matches ${entry} in ${folder}`);
  return files;
}

/** A file that is named by itself counts by its content alone; those of a folder or glob also by their names. */
export function hashUnder(entry: string, folder: string, config?: string): string | undefined {
  const named = (file: string): unknown => [relative(folder, file).replaceAll(sep, '/'), hashOf(file)];
  return (
    hashOf(resolve(folder, expandHome(entry))) ?? sha256(JSON.stringify(filesUnder(entry, folder, config).map(named)))
  );
}

export function describeCovered(solver: string, files: Iterable<string>, folder: string, isModule: boolean): string {
  const names = [...new Set(files)].map((file) =>
    relative(folder, file).startsWith('..') ? file : relative(folder, file),
  );
  const unseen = isModule
    ? 'any file that only its child processes, workers or native code read'
    : 'any other file that it reads';
  return `The revision of ${solver} covers ${firstFew(names, 12).join(', ')}. List ${unseen} under "files", so that a change to it makes old runs stale.`;
}
