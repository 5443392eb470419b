// Notices which files a module opens, since a file that it reads decides its behaviour as much as one that it imports.
import fs from 'node:fs';
import { syncBuiltinESMExports } from 'node:module';
import { resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { withoutSweepFiles } from '../folder/sweep-folder.js';
import { takeImported } from './loader.js';
import { packageOf } from './project.js';
import { isInside, isLocal, type SourceFile } from './sources.js';

const READERS = ['readFile', 'createReadStream'];
const WRITERS = ['writeFile', 'appendFile', 'createWriteStream'];

const read = new Set<string>();

function pathOf(file: unknown): string | undefined {
  if (file instanceof URL) return file.protocol === 'file:' ? fileURLToPath(file) : undefined;
  return typeof file === 'string' ? resolve(file) : undefined;
}

function note(call: string, [first, second]: readonly unknown[], beforeWrite: (path: string) => void): void {
  const path = pathOf(call === 'rename' ? second : first);
  const opensToRead =
    call === 'open' && [undefined, 'r', 0].includes(typeof second === 'function' ? undefined : (second as string));
  if (path === undefined) return;
  if (READERS.includes(call) || opensToRead) read.add(path);
  else beforeWrite(path);
}

/** From now on, in this thread. `beforeWrite` hears of each file before it is written. */
export function watchFileUse(beforeWrite: (path: string) => void = () => {}): void {
  for (const call of [...READERS, ...WRITERS, 'open', 'rename']) {
    for (const [owner, name] of [
      [fs, call],
      [fs, `${call}Sync`],
      [fs.promises, call],
    ] as [Record<string, unknown>, string][]) {
      if (typeof owner[name] !== 'function') continue;
      owner[name] = new Proxy(owner[name], {
        apply(target, self, args): unknown {
          note(call, args, beforeWrite);
          return Reflect.apply(target, self, args);
        },
      });
    }
  }
  syncBuiltinESMExports();
}

/**
 * The files that were imported or read since the last call; for a package, its package.json. One that changed after
 * `since` is left out, as the module's own scratch file.
 */
export function takeUsedFiles(
  homes: readonly string[],
  since: number,
  isKnown: (path: string) => boolean,
): Map<string, SourceFile['kind']> {
  const imported = takeImported();
  const data = [...read].filter((path) => isLocal(path) && homes.some((home) => isInside(home, path)));
  const packages = imported.flatMap((path) => (isKnown(path) ? [] : (packageOf(path) ?? [])));
  const isOlder = (path: string): boolean => {
    const stats = fs.statSync(path, { throwIfNoEntry: false });
    return !!stats?.isFile() && stats.ctimeMs < since;
  };
  const kept = (paths: string[]): string[] =>
    withoutSweepFiles(paths.filter((path) => !isKnown(path) && isOlder(path)));
  const used = new Map<string, SourceFile['kind']>([
    ...kept(data).map((path) => [path, 'data'] as const),
    ...kept(packages).map((path) => [path, 'package'] as const),
    ...kept(imported.filter(isLocal)).map((path) => [path, 'code'] as const),
  ]);
  read.clear();
  return used;
}
