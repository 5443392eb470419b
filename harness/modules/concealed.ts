// The names in a listed folder and the targets of links are private, so a results folder has only a hash of each.
import { readdirSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { privateCopy } from '../folder/private.js';
import { isFolder } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { textOfFile } from './sources.js';

const HASH = /^#[\da-f]{16}$/;
/** By hash, the names that this process has seen. */
const seen = new Map<string, string>();

/** Leaves a hash as it is. */
export function concealed(name: string): string {
  if (name === '' || HASH.test(name)) return name;
  const hash = `#${sha256(name).slice(0, 16)}`;
  seen.set(hash, name);
  return hash;
}

/** For the `found` of an input. */
export function concealedFinding(found: string): string {
  return found
    .replace(/(?<=^folder\/).+/s, (names) => names.split('/').map(concealed).sort().join('/'))
    .replace(/(?<=^link ).+/s, concealed);
}

/** Conceals each step of an input's name that leaves a listed folder, since the module may have it from the listing. */
export function concealedName(name: string, listed: ReadonlySet<string>): string {
  return name.replace(/(?<=^cwd:|^(?!cwd:)|\/)[^/]+/g, (step, at: number) => {
    const folder = name
      .slice(0, at)
      .replace(/^(cwd:)?$/, '$&.')
      .replace(/(?<=.)\/$/, '');
    return listed.has(folder) && !['.', '..', '~'].includes(step) ? concealed(step) : step;
  });
}

/** The path with the names that its hashes stand for, where the disk or the user's cache has them. */
export function revealed(path: string): string {
  if (!/#[\da-f]{16}/.test(path) || path === dirname(path)) return path;
  const [folder, name] = [revealed(dirname(path)), basename(path)];
  if (HASH.test(name) && !seen.has(name)) {
    const cached = privateCopy(name);
    (cached ? [textOfFile(cached)] : isFolder(folder) ? readdirSync(folder) : []).forEach(concealed);
  }
  return join(folder, seen.get(name) ?? name);
}
