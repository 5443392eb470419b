// A folder of results points to files of its project. When the two are moved or copied together, so must those paths.
import { existsSync } from 'node:fs';
import { relative, resolve } from 'node:path';

/** Where `path` is now, if it went along when the folder `from` became `to`. */
export function movedAlong(path: string, from: string, to: string): string {
  const moved = resolve(to, relative(from, path));
  return existsSync(moved) ? moved : path;
}
