// From a file, folder or glob to the paths of instances.
import { existsSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { globSync, isDynamicPattern } from 'tinyglobby';
import { InputError } from '../../solver/problem/errors.js';
import { unknownName } from '../../solver/spelling.js';
import { withoutSweepFiles } from '../folder/sweep-folder.js';
import { isFolder } from '../system/files.js';
import { expandHome } from '../system/home.js';
import { PUBLIC_IDS, SET_NAMES, suggestPublic } from './catalogue.js';
import { roadefFolder, splitSelector } from './read.js';

/** What lies beside instances in a folder without being one. */
const NOT_INSTANCES = /^(readme|licen[cs]e|thumbs\.db|desktop\.ini)|(\.(md|csv|ya?ml|zip|gz|pdf|html|mzn|bak)|~)$/i;

function naturalOrder(a: string, b: string): number {
  const [left, right] = [a, b].map((text) => text.replace(/\d+/g, (digits) => digits.padStart(16, '0')) + text);
  return left < right ? -1 : Number(left > right);
}

/** The files in a folder that may be instances; with `deep`, also those in subfolders, and zip archives. */
export function filesIn(folder: string, { deep = false } = {}): string[] {
  return globSync(deep ? '**/*' : '*', { cwd: folder, expandDirectories: false })
    .filter((file) => !NOT_INSTANCES.test(file.replace(/^.*\//, '')) || (deep && file.endsWith('.zip')))
    .sort(naturalOrder)
    .map((file) => join(folder, file));
}

/** A ROADEF folder is one instance, however many of its files match. */
function instancesAmong(paths: readonly string[], entry: string): string[] {
  const found = [...new Set(paths.flatMap((path) => roadefFolder(resolve(path)) ?? (isFolder(path) ? [] : path)))];
  const others = withoutSweepFiles(found).sort(naturalOrder);
  // A sweep's copies of its instances count only where they are asked for.
  return others.length === 0 && /(^|[/\\])(instances|inputs)([/\\][^/\\]*)?$/.test(entry)
    ? found.sort(naturalOrder)
    : others;
}

export function findInstances(entry: string, folder: string): string[] {
  const spelt = expandHome(entry);
  const portable = spelt.replaceAll('\\', '/');
  const path = [spelt, portable].map((one) => resolve(folder, one)).find((one) => existsSync(splitSelector(one).file));
  if (path !== undefined && (!isFolder(path) || roadefFolder(path))) return [roadefFolder(path) ?? path];
  const meant = path === undefined && portable.includes('#') ? suggestPublic(entry) : undefined;
  if (meant) throw InputError.at(entry, undefined, `no such file or set; did you mean "${meant}"?`);
  if (path === undefined && !isDynamicPattern(portable)) {
    const hint = /[./]/.test(portable)
      ? ''
      : `, and an ${unknownName('set or public instance', entry, /\d/.test(entry) && !entry.startsWith('hard') ? Object.keys(PUBLIC_IDS) : SET_NAMES)}`;
    throw new InputError(`${resolve(folder, portable)}: no such file or folder${hint}`);
  }
  const options = { absolute: true, expandDirectories: false };
  const matches = path
    ? [...filesIn(path), ...globSync('*', { ...options, cwd: path, onlyDirectories: true })]
    : globSync(portable, { ...options, cwd: folder, onlyFiles: false });
  const files = instancesAmong(matches, entry);
  if (files.length === 0) {
    throw new InputError(path ? `the folder ${path} holds no instance` : `no file matches ${entry} in ${folder}`);
  }
  return files;
}
