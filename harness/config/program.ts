// An outside program's placeholders and identity.
import { accessSync, constants } from 'node:fs';
import { delimiter, extname, join, resolve } from 'node:path';
import type { Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import type { Program } from '../experiment/experiment.js';
import { expandArgument, expandHome, isFile } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { filesUnder, hashOf, hashUnder } from './covered.js';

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

/** Windows runs a file by its ending, which a command may leave out. */
function spellingsOf(path: string): string[] {
  if (process.platform !== 'win32') return [path];
  return [...(extname(path) ? [path] : []), ...['.exe', '.com', '.bat', '.cmd'].map((ending) => path + ending), path];
}

export function findExecutable({ command, folder, env }: Program): string {
  const name = expandHome(command[0]);
  const isPath = /[/\\]/.test(name);
  const places = isPath
    ? [resolve(folder, name)]
    : (env?.PATH ?? process.env.PATH ?? '').split(delimiter).map((entry) => resolve(join(expandHome(entry), name)));
  const files = places.flatMap(spellingsOf).filter(isFile);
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

/** The executable, and whatever each argument would name if it were a path. */
function namedPaths(program: Program, parameters: Parameters): string[] {
  const paths = program.command
    .slice(1)
    .map((argument) => expandArgument(fillPlaceholders(argument, (name) => String(parameters[name] ?? `{${name}}`))))
    .map((argument) => resolve(program.folder, argument.replace(/^--?[\w-]+=/, '')));
  return [findExecutable(program), ...paths];
}

export function programFiles(program: Program, parameters: Parameters): string[] {
  const { files, folder, config } = program;
  return [
    ...namedPaths(program, parameters).filter(isFile),
    ...files.flatMap((entry) => filesUnder(entry, folder, config)),
  ];
}

/** Changes with the command, its environment, and the content of its files. */
export function programRevision(program: Program, parameters: Parameters): string {
  const { command, files, folder, config, env = {} } = program;
  const listed = files.map((entry) => hashUnder(entry, folder, config));
  const contents = [...namedPaths(program, parameters).map(hashOf), ...listed];
  const variables = Object.entries(env).sort();
  return sha256(JSON.stringify([command, contents, ...variables])).slice(0, 16);
}
