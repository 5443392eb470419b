// An outside program's placeholders and identity.
import { accessSync, constants } from 'node:fs';
import { delimiter, extname, join, resolve } from 'node:path';
import type { Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import type { Program } from '../experiment/experiment.js';
import { isFile } from '../system/files.js';
import { restoreHome, expandHome } from '../system/home.js';
import { sha256 } from '../system/hash.js';
import { filesUnder, hashOf, hashUnder } from './covered.js';

/** `{{name}}` stands for the text {name}. */
const PLACEHOLDER = /\{\{([A-Za-z]\w*)\}\}|\{([A-Za-z]\w*)\}/g;
/** What may stand around a path inside an argument or a variable. */
const SEPARATORS = /[\s=,;:'"<>|()]+/;
export const SUPPLIED = ['instance', 'instanceDzn', 'seed', 'timeLimit', 'timeLimitMs', 'scratch'];

/**
 * The placeholders that parameters have to fill. `scratch` came later, so a parameter that is `given` keeps that name.
 */
export function ownPlaceholders(command: readonly string[], given: readonly string[]): string[] {
  const names = command.flatMap((argument) => [...argument.matchAll(PLACEHOLDER)].flatMap((match) => match[2] ?? []));
  return [...new Set(names)].filter((name) => !SUPPLIED.includes(name) || (name === 'scratch' && given.includes(name)));
}

export function fillPlaceholders(argument: string, valueOf: (name: string) => string): string {
  return argument.replace(PLACEHOLDER, (_, literal?: string, name?: string) => (name ? valueOf(name) : `{${literal}}`));
}

/** The command's arguments, without each one that has a placeholder whose value is the empty list. */
export function argumentsFor({ command }: Program, parameters: Parameters): string[] {
  const isLeftOut = (name: string): boolean => typeof parameters[name] === 'object';
  return command.slice(1).filter((argument) => !ownPlaceholders([argument], Object.keys(parameters)).some(isLeftOut));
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
    .map((argument) => restoreHome(fillPlaceholders(argument, (name) => String(parameters[name] ?? `{${name}}`))))
    .map((argument) => resolve(program.folder, argument.replace(/^--?[\w-]+=/, '')));
  return [findExecutable(program), ...paths];
}

/**
 * The other files that parameters name: in `env`, or in a part of an argument such as `model={model}.txt`. Text without
 * a parameter is left out, since it may as well name a log.
 */
function embeddedFiles(program: Program, parameters: Parameters): string[] {
  const texts = [...program.command.slice(1), ...Object.values(program.env ?? {})];
  const candidates = texts.flatMap((text) => {
    const names = ownPlaceholders([text], Object.keys(parameters)).filter((name) => Object.hasOwn(parameters, name));
    if (names.length === 0) return [];
    const fill = (part: string): string => fillPlaceholders(part, (name) => String(parameters[name] ?? `{${name}}`));
    const parts = [text, ...text.split(SEPARATORS)].filter((part) => names.some((name) => part.includes(`{${name}}`)));
    const values = [...parts.map(fill), ...names.map((name) => String(parameters[name]))];
    return values.flatMap((value) => [value, value.replace(/^(@|-\w|[\w.-]+=)/, ''), ...value.split(SEPARATORS)]);
  });
  const paths = [...new Set(candidates)].map((one) => resolve(program.folder, expandHome(one))).filter(isFile);
  const named = paths.length > 0 ? namedPaths(program, parameters) : [];
  return [...new Set(paths)].filter((path) => !named.includes(path) && path !== program.config);
}

export function programFiles(program: Program, parameters: Parameters): string[] {
  const { files, folder, config } = program;
  return [
    ...namedPaths(program, parameters).filter(isFile),
    ...embeddedFiles(program, parameters),
    ...files.flatMap((entry) => filesUnder(entry, folder, config)),
  ];
}

/** Changes with the command, its environment, and the content of its files. */
export function programRevision(program: Program, parameters: Parameters): string {
  const { command, files, folder, config, env = {} } = program;
  const named = [...namedPaths(program, parameters), ...embeddedFiles(program, parameters)].map(hashOf);
  const listed = files.map((entry) => hashUnder(entry, folder, config));
  return sha256(JSON.stringify([command, [...named, ...listed], ...Object.entries(env).sort()])).slice(0, 16);
}
