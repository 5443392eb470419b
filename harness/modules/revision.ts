// A module's revision: a hash of what is known before it runs, which is its imports, the config file's `files` and the
// versions of its packages. It is the same wherever the project lies. What its runs read is in inputs.ts.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError } from '../../solver/problem/errors.js';
import { isFile } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { packageFile } from '../system/package.js';
import type { Probe } from './probe.js';
import { findUpwards, readJson, scopeSettings, tsconfigsOf, withDependencies } from './project.js';
import {
  hashOfFile,
  isInside,
  MODULE_PREFIX,
  nameFrom,
  SCRIPT,
  withStoredNames,
  type ModuleSources,
  type SourceFile,
} from './sources.js';

interface Revision {
  readonly revision: string;
  readonly sources: ModuleSources;
  /** The paths of the local files that it covers. */
  readonly covered: readonly string[];
}

/** The config file's `files`: their paths, and a hash per entry. */
interface Listed {
  readonly paths: readonly string[];
  readonly hashes: readonly unknown[];
}

const LOAD_SECONDS = 60;

export function probeModule(entry: string): Probe {
  if (!isFile(entry)) throw new InputError(`${entry}: no such file`);
  const { error, output } = spawnSync(process.execPath, [packageFile('dist/bundle/probe.js'), realpathSync(entry)], {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
    maxBuffer: Infinity,
    timeout: LOAD_SECONDS * 1000,
    killSignal: 'SIGKILL',
  });
  if (!output?.[3]?.length) {
    const how = error ? `did not finish loading within ${LOAD_SECONDS} s` : 'ended the process while it was loading';
    throw InputError.at(entry, undefined, `${how}; its work belongs in search()`);
  }
  const answer = JSON.parse(String(output[3])) as Probe | { error: string };
  if ('error' in answer) throw new InputError(answer.error);
  return answer;
}

function commonFolder([first, ...others]: readonly string[]): string {
  let folder = dirname(first);
  while (folder !== dirname(folder) && !others.every((path) => isInside(folder, path))) folder = dirname(folder);
  return folder;
}

/** `home` is the config file's folder. */
export function moduleRevision(file: string, home: string, probe: Probe, listed: Listed): Revision {
  const entry = realpathSync(file);
  const entriesOf = (paths: readonly string[], kind: SourceFile['kind']): [string, SourceFile][] =>
    paths.map((path) => [
      path,
      { kind, hash: hashOfFile(path), settings: kind === 'scope' ? scopeSettings(path) : undefined },
    ]);
  const local = Object.entries(probe.files).filter(([, { kind }]) => kind === 'code');
  const scripts = local.map(([path]) => path).filter((path) => SCRIPT.test(path));
  const code = new Map([...entriesOf(scripts.flatMap(tsconfigsOf), 'code'), ...local]);
  const packages = withDependencies(Object.keys(probe.files).filter((path) => probe.files[path].kind === 'package'));
  const scopes = [...new Set(scripts.flatMap((path) => findUpwards(dirname(path), 'package.json') ?? []))];

  const names = [...code].map(([path, { hash }]) => [path === entry ? '' : nameFrom(dirname(entry), path), hash]);
  const versions = packages.map(readJson).map(({ name, version }) => `${name}@${version}`);
  // Most edits of a project's package.json change nothing, so only its map of imports counts.
  const importMaps = scopes.flatMap((path) => readJson(path).imports ?? []);
  const hash = sha256(JSON.stringify([names.sort(), [...listed.hashes, ...versions.sort(), ...importMaps]]));

  const targets = [...new Set(listed.paths.map((path) => realpathSync(path)))];
  const root = commonFolder([entry, ...code.keys(), ...scopes, ...targets]);
  // A link in the project goes by its own name, since its target may be private.
  const listedPaths = listed.paths.map((path) =>
    isInside(home, path) ? join(realpathSync(home), nameFrom(home, path)) : realpathSync(path),
  );
  const files = Object.fromEntries([
    ...entriesOf(scopes, 'scope'),
    ...entriesOf(listedPaths, 'listed'),
    ...entriesOf(packages, 'package'),
    ...code,
  ]);
  return {
    revision: MODULE_PREFIX + hash.slice(0, 16),
    sources: withStoredNames({ root, entry, files, homes: [dirname(entry), realpathSync(home)] }),
    covered: [...[...code.keys()].sort(), ...targets],
  };
}
