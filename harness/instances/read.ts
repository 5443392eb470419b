import { existsSync } from 'node:fs';
import { InputError } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import type { Instance } from '../../solver/problem/instance.js';
import { unknownName } from '../../solver/spelling.js';
import { readInput } from '../files.js';

/** `data.txt#4-72` is one instance of a file that holds several. */
export function splitSelector(path: string): { file: string; name?: string } {
  const at = path.lastIndexOf('#');
  return at < 0 || existsSync(path)
    ? { file: path }
    : { file: path.slice(0, at), name: path.slice(at + 1).replace(/[/\\]/g, '-') };
}

/** Reads every instance in a file of any supported format. `notify` hears of anything that had to be supplied. */
export function readInstances(path: string, notify?: (message: string) => void): Instance[] {
  const { file, name } = splitSelector(path);
  const instances = parseInstances(readInput(file), file, notify);
  if (name === undefined) return instances;
  const chosen = instances.filter((instance) => instance.name === name);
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
    `the file holds ${others.length + 1} instances; name one, as in "${path}#${first.name}"`,
  );
}
