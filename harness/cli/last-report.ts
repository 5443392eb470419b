// Spares `report` its work where no file of the folder has changed since the same command, as make(1) does. What that
// command printed is kept in the user's cache, so nothing that comes with a stranger's folder can stand in for a report.
import { readFileSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { globSync } from 'tinyglobby';
import { reportsIn } from '../report/files/clashes.js';
import { isFile, writeWhole } from '../system/files.js';
import { sha256 } from '../system/hash.js';
import { cacheFolder } from '../system/home.js';
import { VERSION } from '../system/package.js';

export interface Printed {
  readonly messages: readonly string[];
  readonly tables: string;
}

/** As in Git's index, a file counts as unchanged while its inode, size and times are the same. */
function stateOf(folder: string, ignore: string[] = []): string {
  const states = globSync('**', { cwd: folder, ignore, expandDirectories: false }).map((name) => {
    const { ino, size, mtimeMs, ctimeMs } = statSync(join(folder, name), { throwIfNoEntry: false }) ?? {};
    return [name, ino, size, mtimeMs, ctimeMs].join();
  });
  return states.sort().join('\n');
}

/** `settings` are all that a report depends on, besides its folder and the build. Call it before the folder is read. */
export function lastReport(folder: string, settings: unknown): { printed?: Printed; keep(printed: Printed): void } {
  const file = join(cacheFolder('reports'), sha256(resolve(folder)));
  // The bundler names this module by a hash of its code and imports, which tells builds of one version apart.
  const key = (): string => sha256(JSON.stringify([VERSION, basename(import.meta.url), settings, stateOf(folder)]));
  const inputs = stateOf(folder, reportsIn(folder));
  const [keptKey, kept] = isFile(file) ? readFileSync(file, 'utf8').split('\n') : [];
  return {
    printed: keptKey === key() ? (JSON.parse(kept) as Printed) : undefined,
    keep(printed) {
      try {
        const text = `${key()}\n${JSON.stringify(printed)}`;
        if (stateOf(folder, reportsIn(folder)) === inputs) writeWhole(file, text, true);
      } catch {
        // Without a cache, the next report is only slower.
      }
    },
  };
}
