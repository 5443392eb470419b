// The files that make up a user's module, and how each is told from an edited one.
import { readFileSync, realpathSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { isAbsolute, relative, sep } from 'node:path';
import { decodeText } from '../../solver/problem/formats/decode.js';
import { isFolder } from '../system/files.js';
import { sha256, sha256OfFile } from '../system/hash.js';
import { resolveStored, storedPath, withoutHome } from '../system/home.js';
import { packageFile } from '../system/package.js';

/** What a file needs in order to load where plain Node would refuse it. */
export interface Syntax {
  readonly format?: 'esm' | 'cjs';
  /** Whether an ES module calls `require`. */
  readonly usesRequire?: boolean;
}

export interface SourceFile extends Syntax {
  readonly hash: string;
  /**
   * `code` is imported, or a tsconfig. A `scope` is the package.json of such code, and a `package` that of a dependency.
   * A `listed` file is named under `files` in the config file.
   */
  readonly kind: 'code' | 'scope' | 'listed' | 'package';
  /** By specifier, the name of each file of its own that it imports. */
  readonly imports?: Readonly<Record<string, string>>;
  /** Of a `scope`: the fields that decide how code loads. The others may hold secrets. */
  readonly settings?: object;
}

/** All names start at `root`, as `storedPath` gives them. */
export interface ModuleSources {
  readonly root: string;
  readonly entry: string;
  readonly files: Readonly<Record<string, SourceFile>>;
  /** The module's folder and the config file's, which make up the project. */
  readonly homes: readonly string[];
}

export const nameFrom = (folder: string, path: string): string => relative(folder, path).replaceAll(sep, '/');

export function isInside(folder: string, path: string): boolean {
  const name = nameFrom(folder, path);
  return name !== '..' && !name.startsWith('../') && !isAbsolute(name);
}

export const realHome = (): string => (isFolder(homedir()) ? realpathSync(homedir()) : homedir());

/** Names all files from `sources.root` or, since names from above it would spell out its path, from the home folder. */
export function withStoredNames({ root: given, entry, files, homes }: ModuleSources): ModuleSources {
  const root = isInside(realHome(), resolveStored(given, entry)) && isInside(given, realHome()) ? realHome() : given;
  const nameOf = (name: string): string => storedPath(root, resolveStored(given, name));
  const named = Object.entries(files).map(([name, { format, usesRequire, kind, hash, settings, imports = {} }]) => {
    const targets = Object.entries(imports).map(([specifier, target]) => [withoutHome(specifier), nameOf(target)]);
    return [nameOf(name), { format, usesRequire, kind, hash, settings, imports: Object.fromEntries(targets) }];
  });
  return { root, entry: nameOf(entry), files: Object.fromEntries(named), homes: homes.map(nameOf) };
}

export const isInPackage = (path: string): boolean => path.includes(`${sep}node_modules${sep}`);

/** Whether a file is the user's own: neither an installed package's nor carseq's. */
export const isLocal = (path: string): boolean =>
  isAbsolute(path) && !isInPackage(path) && !isInside(packageFile('dist'), path);

export const SCRIPT = /\.([cm]?[jt]s|[jt]sx)$/;

/** Changes whenever the file is written. */
export function stampOf(path: string): string {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    return stats ? `${stats.size} ${stats.mtimeMs} ${stats.ctimeMs} ${stats.ino}` : ABSENT;
  } catch {
    return ABSENT;
  }
}

export const ABSENT = 'absent';

/** A script or JSON file has the same hash in any encoding and with any line ends. */
export function hashOfFile(path: string): string {
  try {
    if (SCRIPT.test(path) || path.endsWith('.json')) return sha256(decodeText(path, readFileSync(path)));
  } catch {
    // It is no text, and its bytes count.
  }
  try {
    return sha256OfFile(path);
  } catch {
    return ABSENT;
  }
}

/** As Node reads it, unless it is no UTF-8. */
export function textOfFile(path: string): string {
  const bytes = readFileSync(path);
  try {
    return new TextDecoder('utf-8', { fatal: true }).decode(bytes);
  } catch {
    return decodeText(path, bytes);
  }
}

/** What a module's revision starts with. */
export const MODULE_PREFIX = 'module-';
