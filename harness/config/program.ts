// An outside program's placeholders and identity.
import { realpathSync } from 'node:fs';
import { delimiter, dirname, extname, join, resolve } from 'node:path';
import which from 'which';
import type { Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import type { Program } from '../experiment/experiment.js';
import { isFile } from '../system/files.js';
import { restoreHome, expandHome, markHome } from '../system/home.js';
import { sha256 } from '../system/hash.js';
import { revealed, type Environment } from '../folder/environment.js';
import { getOrMake } from '../system/maps.js';
import { filesUnder, hashOf, hashUnder } from './covered.js';
import { sourcesAround } from './scripts.js';

/** `{{name}}` stands for the text {name}. */
const PLACEHOLDER = /\{\{([A-Za-z]\w*)\}\}|\{([A-Za-z]\w*)\}/g;
/** What may stand around a path inside an argument or a variable. */
const SEPARATORS = /[\s=,;:'"<>|()]+/;
export const SUPPLIED = ['instance', 'instanceDzn', 'seed', 'timeLimit', 'timeLimitMs', 'scratch'];

/** The placeholders that parameters have to fill. */
export function ownPlaceholders(command: readonly string[]): string[] {
  const names = command.flatMap((argument) => [...argument.matchAll(PLACEHOLDER)].flatMap((match) => match[2] ?? []));
  return [...new Set(names)].filter((name) => !SUPPLIED.includes(name));
}

const environments = new WeakMap<Program, Environment>();

/** With its real values, also where the program was read from a folder of results. */
export const environmentOf = (program: Program): Environment =>
  getOrMake(environments, program, () => revealed(program.env ?? {}, program));

export function fillPlaceholders(argument: string, valueOf: (name: string) => string): string {
  return argument.replace(PLACEHOLDER, (_, literal?: string, name?: string) => (name ? valueOf(name) : `{${literal}}`));
}

/** The command's arguments, without each one that has a placeholder whose value is the empty list. */
export function argumentsFor({ command }: Program, parameters: Parameters): string[] {
  const isLeftOut = (name: string): boolean => typeof parameters[name] === 'object';
  return command.slice(1).filter((argument) => !ownPlaceholders([argument]).some(isLeftOut));
}

export function findExecutable(program: Program): string {
  const name = expandHome(program.command[0]);
  const isPath = /[/\\]/.test(name);
  const wanted = isPath ? resolve(program.folder, name) : name;
  const path = environmentOf(program).PATH?.split(delimiter).map(expandHome).join(delimiter);
  const found = which.sync(wanted, { path, nothrow: true });
  if (found) return resolve(found);
  if (isPath && isFile(wanted)) throw new InputError(`the program ${wanted} is not executable`);
  const hint = /\s/.test(name) ? '; each argument is an item of its own, since no shell is involved' : '';
  throw new InputError(
    `the program ${isPath ? `${wanted} does not exist` : `${name} is not on the PATH; write ./${name} for one beside the config`}${hint}`,
  );
}

const valueOf = (parameters: Parameters, name: string): string => restoreHome(String(parameters[name] ?? `{${name}}`));

/** The executable, and whatever each argument would name if it were a path. */
function namedPaths(program: Program, parameters: Parameters): string[] {
  const paths = program.command
    .slice(1)
    .map((argument) => restoreHome(fillPlaceholders(argument, (name) => valueOf(parameters, name))))
    .map((argument) => resolve(program.folder, argument.replace(/^--?[\w-]+=/, '')));
  return [findExecutable(program), ...paths];
}

/**
 * The other files that parameters name: in `env`, or in a part of an argument such as `model={model}.txt`. Text without
 * a parameter is left out, since it may as well name a log.
 */
function embeddedFiles(program: Program, parameters: Parameters): string[] {
  const texts = [...program.command.slice(1), ...Object.values(environmentOf(program))];
  const candidates = texts.flatMap((text) => {
    const names = ownPlaceholders([text]).filter((name) => Object.hasOwn(parameters, name));
    if (names.length === 0) return [];
    const fill = (part: string): string => fillPlaceholders(part, (name) => valueOf(parameters, name));
    const parts = [text, ...text.split(SEPARATORS)].filter((part) => names.some((name) => part.includes(`{${name}}`)));
    const values = [...parts.map(fill), ...names.map((name) => String(parameters[name]))];
    return values.flatMap((value) => [value, value.replace(/^(@|-\w|[\w.-]+=)/, ''), ...value.split(SEPARATORS)]);
  });
  const paths = [...new Set(candidates)].map((one) => resolve(program.folder, expandHome(one))).filter(isFile);
  const named = paths.length > 0 ? namedPaths(program, parameters) : [];
  return [...new Set(paths)].filter((path) => !named.includes(path) && path !== program.config);
}

const sources = new WeakMap<Program, Map<string, string[]>>();

/** The sources around each script that the command names, also inside an argument or as `python -m NAME`. */
function scriptSources(program: Program, parameters: Parameters): string[] {
  const { command, folder } = program;
  const words = command.flatMap((word) =>
    restoreHome(fillPlaceholders(word, (name) => valueOf(parameters, name))).split(SEPARATORS),
  );
  const [executable, ...named] = namedPaths(program, parameters);
  // An installed program's folder is the system's.
  const own = /[/\\]/.test(command[0]) && !(process.env.PATH ?? '').split(delimiter).includes(dirname(executable));
  const inner = words.map((word) => resolve(folder, word)).filter((path) => extname(path) !== '');
  const scripts = [...(own ? [executable] : []), ...named, ...inner].filter(isFile).map((path) => realpathSync(path));
  const hasModule = words.some((word, w) => word === '-m' && words.slice(0, w).some((one) => /python|pypy/.test(one)));
  // Each run checks the revision, and a folder is listed only once.
  const listed = getOrMake(sources, program, () => new Map<string, string[]>());
  const all = [...scripts, ...(hasModule ? [join(folder, '__main__.py')] : [])];
  return [...new Set(all.flatMap((script) => getOrMake(listed, script, () => sourcesAround(script))))];
}

export function programFiles(program: Program, parameters: Parameters): string[] {
  const { files, folder, config } = program;
  return [
    ...namedPaths(program, parameters).filter(isFile),
    ...embeddedFiles(program, parameters),
    ...scriptSources(program, parameters),
    ...files.flatMap((entry) => filesUnder(entry, folder, config)),
  ];
}

/** Changes with the command, its environment and cores, and the content of its files. */
export function programRevision(program: Program, parameters: Parameters): string {
  const { command, files, folder, config, cores = [] } = program;
  const named = [...namedPaths(program, parameters), ...embeddedFiles(program, parameters)];
  const imported = scriptSources(program, parameters).filter((path) => !named.includes(path));
  const listed = files.map((entry) => hashUnder(entry, folder, config));
  const contents = [...named, ...imported].map(hashOf).concat(listed);
  const variables = Object.entries(environmentOf(program)).sort();
  return sha256(JSON.stringify([command.map(markHome), contents, ...variables, ...[cores].flat()])).slice(0, 16);
}
