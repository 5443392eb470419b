// The inputs of a module's run: the files that it read or looked for, each with what it found. A stored run counts while
// its inputs hold. These are the verifying traces of Shake (Mokhov, Mitchell and Peyton Jones, "Build Systems à la
// Carte", 2018), and of ccache's direct mode.
import { readdirSync, readlinkSync } from 'node:fs';
import { dirname, join, parse, sep } from 'node:path';
import { isFile, isFolder, isPresent } from '../system/files.js';
import { resolveStored, storedPath, withoutHome } from '../system/home.js';
import { concealedFinding, revealed } from './concealed.js';
import { ABSENT, hashOfFile, stampOf, type ModuleSources, type SourceFile } from './sources.js';

/** An `import` is a read that runs the file, which makes a script part of the module's source. */
export type Access = 'read' | 'import' | 'exists' | 'list' | 'link';

export interface Input {
  readonly access: Access;
  /** A path from the module's root, from `~` or, after `cwd:`, from the working folder; or an absolute one. */
  readonly name: string;
  /** The hash of a file, of each entry of a listed folder, or of a link's target; or else what kind of thing is there. */
  readonly found: string;
}

/** The files of a revision, as if a run had read them. */
export const sourceInputs = (files: ModuleSources['files'] = {}): (Input & SourceFile)[] =>
  Object.entries(files).map(([name, file]) => ({ ...file, access: 'read', name, found: file.hash }));

export const keyOf = ({ access, name }: Input): string => `${access} ${name}`;

export const FROM_CWD = 'cwd:';
export const displayName = (name: string): string => revealed(name.replace(FROM_CWD, ''));

export function pathOfInput(root: string, name: string, cwd = process.cwd()): string {
  return revealed(resolveStored(name.startsWith(FROM_CWD) ? cwd : root, name.replace(FROM_CWD, '')));
}

/** A file that shares no folder with the module, such as /etc/hosts, does not move with its project. */
export function nameOfInput(root: string, path: string): string {
  const topOf = (one: string): string => join(parse(one).root, one.slice(parse(one).root.length).split(sep)[0]);
  return topOf(root) === topOf(path) || withoutHome(path) !== path ? storedPath(root, path) : path;
}

const LISTING = 'folder/';
/** Editors keep such files beside one that is open. */
const EDITOR_FILE = /^[.#]|~$/;

/** Undefined unless it is a symbolic link. */
function targetOf(path: string): string | undefined {
  try {
    return `link ${readlinkSync(path)}`;
  } catch {
    return undefined;
  }
}

/** What is read through a path depends on each symbolic link on the way to it. */
export function linksOn(path: string): string[] {
  if (path === dirname(path)) return [];
  return [...(targetOf(path) === undefined ? [] : [path]), ...linksOn(dirname(path))];
}

function look(access: Access, path: string): string {
  if (isFile(path)) return access === 'read' || access === 'import' ? hashOfFile(path) : 'file';
  if (!isFolder(path)) return isPresent(path) ? 'other' : ABSENT;
  try {
    const entries = access === 'list' ? readdirSync(path).filter((entry) => !EDITOR_FILE.test(entry)) : [];
    return concealedFinding(LISTING + entries.join('/'));
  } catch {
    return 'other';
  }
}

/** What the disk holds now. A file's stamp only saves hashing it again, and never decides whether it has changed. */
export class Observer {
  private readonly seen = new Map<string, { stamp: string; found: string }>();

  observe(access: Access, path: string): string {
    if (access === 'link') return concealedFinding(targetOf(path) ?? 'no link');
    const [key, stamp] = [`${access} ${path}`, stampOf(path)];
    const seen = this.seen.get(key);
    if (seen?.stamp === stamp) return seen.found;
    const found = look(access, path);
    this.seen.set(key, { stamp, found });
    return found;
  }

  forget(path: string): void {
    for (const access of ['read', 'import', 'exists', 'list']) this.seen.delete(`${access} ${path}`);
  }
}

/** The names of the files in which two observations of an input differ. */
function differingNames({ name, found }: Input, other: string): string[] {
  if (!found.startsWith(LISTING) || !other.startsWith(LISTING)) return [name];
  const [before, after] = [found, other].map((listing) => new Set(listing.split('/').filter(Boolean)));
  return [...before, ...after]
    .filter((entry) => before.has(entry) !== after.has(entry))
    .map((entry) => `${name}/${entry}`);
}

/**
 * The one check behind resuming, edits during a sweep, and merging: the name of the first input that `elsewhere`, the
 * disk or other runs, has found otherwise. A file that the module writes itself is no input.
 */
export function firstChanged<One extends Input>(
  inputs: Iterable<One>,
  elsewhere: (input: One) => string | undefined,
  isOutput: (name: string) => boolean,
): string | undefined {
  for (const input of inputs) {
    const other = elsewhere(input) ?? input.found;
    const changed = other === input.found ? undefined : differingNames(input, other).find((name) => !isOutput(name));
    if (changed !== undefined) return changed;
  }
  return undefined;
}
