// The values of a program's `env` may be secrets, so a folder of results knows them by their hashes alone.
import { readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { isAlias, isMap, isScalar, parseDocument, type Scalar } from 'yaml';
import { InputError } from '../../solver/problem/errors.js';
import { isFile } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { withoutHome } from '../system/home.js';
import { keepPrivately, privateCopy } from './private.js';
import type { Redact } from './redact-files.js';

export type Environment = Readonly<Record<string, string>>;

const PREFIX = 'hidden:';
const isHidden = (value: string): boolean => /^hidden:[\da-f]{32}$/.test(value);

/** What a folder holds in place of a value. A config file may use it too, as best.yaml does. */
const hidden = (value: string): string => (isHidden(value) ? value : PREFIX + sha256(value).slice(0, 32));

export const hiddenEnvironment = (env: Environment): Environment =>
  Object.fromEntries(Object.entries(env).map(([name, value]) => [name, hidden(value)]));

/** The values under each solver's `env` in the text of a config file, where aliases lead. */
function valuesIn(config: string): Scalar<string>[] {
  if (!config.includes('env')) return [];
  const document = parseDocument(config, { schema: 'failsafe', uniqueKeys: false });
  const valuesOf = (node: unknown, key?: string): unknown[] =>
    (isMap(node) ? node.items : []).flatMap((pair) => {
      const [name, value] = [String(pair.key), isAlias(pair.value) ? pair.value.resolve(document) : pair.value];
      if (name === '<<') return valuesOf(value, key);
      return key === undefined || name === key ? value : [];
    });
  const solvers = valuesOf(document.contents, 'solvers').flatMap((node) => valuesOf(node));
  const values = solvers.flatMap((solver) => valuesOf(solver, 'env')).flatMap((env) => valuesOf(env));
  return [...new Set(values)].filter((node) => isScalar<string>(node)).filter(({ value }) => value !== '');
}

export const environmentValuesIn = (config: string): string[] => valuesIn(config).map(({ value }) => value);

/** The text of a config file, with those values hidden. */
export function withHiddenValues(config: string): string {
  const lastFirst = valuesIn(config).sort((a, b) => (b.range?.[0] ?? 0) - (a.range?.[0] ?? 0));
  return lastFirst.reduce((text, { value, range }) => {
    const [start, end] = range ?? [0, 0];
    // A block scalar ends with its line.
    return `${text.slice(0, start)}"${hidden(value)}"${text.slice(text[end - 1] === '\n' ? end - 1 : end)}`;
  }, config);
}

/** For replays and a cluster's tasks, which have only the folder, also once the config file has changed. */
export function keepValues(values: readonly string[]): void {
  for (const value of values.filter((one) => !isHidden(one))) keepPrivately(hidden(value).slice(PREFIX.length), value);
}

/** Finds each hidden value by its hash: in the user's cache, the project's config files, or the environment. */
export function revealed(env: Environment, project: { folder: string; config?: string }): Environment {
  const inProject = (): string[] =>
    [project.config ?? '', ...globSync('*.{yaml,yml,json}', { cwd: project.folder, absolute: true })]
      .filter(isFile)
      .flatMap((file) => environmentValuesIn(readFileSync(file, 'utf8')));
  const reveal = (name: string, value: string): string => {
    if (!isHidden(value)) return value;
    const kept = privateCopy(value.slice(PREFIX.length));
    if (kept) return readFileSync(kept, 'utf8');
    const candidates = ['', process.env[name] ?? '', ...inProject()];
    const found = candidates.find((one) => !isHidden(one) && hidden(one) === value);
    if (found !== undefined) return found;
    throw new InputError(
      `the value of ${name} under "env" is known only by its hash, and no config file in ${project.folder} has it; set ${name} to that value in your environment`,
    );
  };
  return Object.fromEntries(Object.entries(env).map(([name, value]) => [name, reveal(name, value)]));
}

/** A shorter value, such as the 1 of OMP_NUM_THREADS, is no secret, and stands in any output by chance. */
const SHORTEST_SECRET = 6;

/** Gives the function that takes these values, and the home path, out of what a solver wrote. */
export function redactor(values: readonly string[]): Redact {
  const secrets = values
    .filter((value) => !isHidden(value))
    .flatMap((value) => value.split(/\{\w+\}/))
    .filter((part) => part.length >= SHORTEST_SECRET)
    .flatMap((value) => [value, JSON.stringify(value).slice(1, -1)])
    .sort((a, b) => b.length - a.length);
  return (text) => withoutHome(secrets.reduce((rest, secret) => rest.replaceAll(secret, '<env>'), text));
}
