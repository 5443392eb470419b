// An outside program's placeholders and identity.
import { accessSync, constants, readFileSync, statSync, type Stats } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import type { Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { sha256, type Program } from '../experiment.js';

/** `{{name}}` stands for the text {name}. */
const PLACEHOLDER = /\{\{([A-Za-z]\w*)\}\}|\{([A-Za-z]\w*)\}/g;
export const SUPPLIED = ['instance', 'instanceDzn', 'seed', 'timeLimit', 'timeLimitMs'];

/** The placeholders that parameters have to fill. */
export function ownPlaceholders(command: readonly string[]): string[] {
  const names = command.flatMap((argument) => [...argument.matchAll(PLACEHOLDER)].flatMap((match) => match[2] ?? []));
  return [...new Set(names)].filter((name) => !SUPPLIED.includes(name));
}

export function fillPlaceholders(argument: string, valueOf: (name: string) => string): string {
  return argument.replace(PLACEHOLDER, (_, literal?: string, name?: string) => (name ? valueOf(name) : `{${literal}}`));
}

function fileStats(path: string): Stats | undefined {
  try {
    const stats = statSync(path);
    return stats.isFile() ? stats : undefined;
  } catch {
    return undefined;
  }
}

export function findExecutable({ command: [name], folder }: Program): string {
  const isPath = /[/\\]/.test(name);
  const places = isPath
    ? [resolve(folder, name)]
    : (process.env.PATH ?? '').split(delimiter).map((entry) => resolve(join(entry, name)));
  const files = places
    .flatMap((place) => (process.platform === 'win32' ? [place, `${place}.exe`] : place))
    .filter(fileStats);
  for (const file of files) {
    try {
      accessSync(file, constants.X_OK);
      return file;
    } catch {
      continue;
    }
  }
  if (files.length > 0) throw new InputError(`the program ${files[0]} is not executable`);
  const hint = /\s/.test(name) ? '; each argument is an item of its own, since no shell is involved' : '';
  throw new InputError(
    `the program ${isPath ? `${places[0]} does not exist` : `${name} is not on the PATH; write ./${name} for one beside the config`}${hint}`,
  );
}

const hashes = new Map<string, { stamp: string; hash: string }>();

function hashOf(path: string): string | undefined {
  const stats = fileStats(path);
  if (!stats) return undefined;
  const stamp = `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs}`;
  if (hashes.get(path)?.stamp !== stamp) hashes.set(path, { stamp, hash: sha256(readFileSync(path)) });
  return hashes.get(path)?.hash;
}

/** Changes with the command, the program, and any script or model that an argument, a parameter or `files` names. */
export function programRevision(program: Program, parameters: Parameters): string {
  const { command, files, folder } = program;
  const absent = files.find((file) => !fileStats(resolve(folder, file)));
  if (absent !== undefined) throw new InputError(`${resolve(folder, absent)}: no such file`);
  const filled = command
    .slice(1)
    .map((argument) => fillPlaceholders(argument, (name) => String(parameters[name] ?? `{${name}}`)));
  const named = [...filled.map((argument) => argument.replace(/^--?[\w-]+=/, '')), ...files];
  const contents = [findExecutable(program), ...named.map((name) => resolve(folder, name))].map(hashOf);
  return sha256(JSON.stringify([command, contents])).slice(0, 16);
}
