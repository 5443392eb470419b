import { existsSync, readdirSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { parseRoadef } from '../../solver/problem/formats/roadef.js';
import type { Instance } from '../../solver/problem/instance.js';
import { unknownName } from '../../solver/spelling.js';
import { expandHome, isFile, isFolder, readInput } from '../system/files.js';
import { readSet } from './cache.js';
import { matcherOf, setPart, suggestPublic } from './catalogue.js';

/** `data.txt#4-72` is one instance of a file that holds several. */
export function splitSelector(path: string): { file: string; name?: string } {
  const at = path.lastIndexOf('#');
  return at < 0 || existsSync(path)
    ? { file: path }
    : { file: path.slice(0, at), name: path.slice(at + 1).replace(/[/\\]/g, '-') };
}

const ROADEF_FILES = /^(vehicles|ratios|paint_batch_limit|optimization_objectives)\.txt$/i;

function roadefFile(folder: string, name: string): string | undefined {
  const found = isFolder(folder) ? readdirSync(folder).find((one) => one.toLowerCase() === name) : undefined;
  return found && join(folder, found);
}

/** The folder of the ROADEF 2005 instance that a path is, or is a file of. */
export function roadefFolder(path: string): string | undefined {
  const folder = ROADEF_FILES.test(basename(path)) && isFile(path) ? dirname(path) : path;
  return roadefFile(folder, 'vehicles.txt') && roadefFile(folder, 'ratios.txt') && folder;
}

function readAll(path: string, notify: (message: string) => void = () => {}): Instance[] {
  const folder = roadefFolder(path);
  if (folder === undefined) {
    if (!roadefFile(path, 'vehicles.txt')) return parseInstances(readInput(path), path, notify);
    throw InputError.at(path, undefined, 'a ROADEF 2005 folder needs ratios.txt beside vehicles.txt');
  }
  const [ratios, vehicles] = ['ratios.txt', 'vehicles.txt']
    .map((name) => roadefFile(folder, name) as string)
    .map((file) => ({ file, content: readInput(file) }));
  return [parseRoadef(basename(resolve(folder)), ratios, vehicles, notify)];
}

/** Reads every instance in a file of any supported format or, if there is no such file, the public ones of that name.
 * `notify` hears of anything that had to be supplied. */
export function readInstances(path: string, notify?: (message: string) => void): Instance[] {
  const { file, name } = splitSelector(expandHome(path));
  const part = existsSync(file) ? undefined : setPart(path);
  if (part) return readSet(part.set, part.names);
  const meant = existsSync(file) || file === '-' ? undefined : suggestPublic(path);
  if (meant) throw InputError.at(path, undefined, `no such file or public instance; did you mean "${meant}"?`);
  const instances = readAll(file, notify);
  if (name === undefined) return instances;
  const chosen = instances.filter((instance) => matcherOf(name).test(instance.name));
  if (chosen.length > 0) return chosen;
  throw InputError.at(
    file,
    undefined,
    unknownName(
      'instance',
      name,
      instances.map((instance) => instance.name),
    ),
  );
}

/** Reads a file that holds one instance, or the one named as in `data.txt#4-72`. */
export function readInstance(path: string, notify?: (message: string) => void): Instance {
  const [first, ...others] = readInstances(path, notify);
  if (others.length === 0) return first;
  throw InputError.at(
    path,
    undefined,
    `this holds ${others.length + 1} instances; name one, as in "${splitSelector(path).file}#${first.name}"`,
  );
}
