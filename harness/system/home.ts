// The user's home folder. Its path names the user, so no file that may be published holds it.
import { realpathSync } from 'node:fs';
import { homedir } from 'node:os';
import { dirname, join, relative, resolve, sep } from 'node:path';
import { pathToFileURL } from 'node:url';
import { isFolder } from './files.js';
import { getOrMake } from './maps.js';

/** Stands for the home folder inside a longer text, where a `~` could be the user's own. */
const MARK = '<home>';

const patterns = new Map<string, RegExp>();

/** Matches the home folder as it is named, as its links resolve, and as JSON and a file URL spell it. */
function homePattern(): RegExp {
  return getOrMake(patterns, homedir(), () => {
    const paths = [resolve(homedir()), ...(isFolder(homedir()) ? [realpathSync(homedir())] : [])];
    const spellings = paths
      .filter((path) => path !== dirname(path))
      .flatMap((path) => [
        path,
        path.replaceAll(sep, '/'),
        JSON.stringify(path).slice(1, -1),
        pathToFileURL(path).pathname,
      ])
      .sort((a, b) => b.length - a.length)
      .map((path) => path.replace(/[^\w/]/g, '\\$&'));
    return new RegExp(`(?:${spellings.join('|') || '(?!)'})(?![\\w-]|\\.\\w)`, 'g');
  });
}

/** For a text that people read, such as an error message. */
export const withoutHome = (text: string): string => text.replace(homePattern(), '~');

/** The parts of a text before, between and after the home folder's path. */
export const splitAtHome = (text: string): string[] => text.split(homePattern());

/** For a value that a solver will be given. `restoreHome` undoes it. */
export function markHome(value: string): string {
  return value.replace(homePattern(), (home: string, at: number) =>
    at === 0 && /[/\\]/.test(value[home.length] ?? '') ? '~' : MARK,
  );
}

/** Also expands a `~` that the user wrote, at the start or after `--option=`, as a shell would. */
export function restoreHome(value: string): string {
  return value.replace(/(?<=^|^--?[\w-]+=)~(?=[/\\])/, MARK).replaceAll(MARK, () => homedir());
}

/** A shell leaves the ~ of `--out=~/results` alone, and a config has no shell. */
export function expandHome(path: string): string {
  return path.replace(/^~(?=$|[/\\])/, MARK).replaceAll(MARK, () => homedir());
}

/**
 * How a file in `folder` names a path: relative to it or, where that would spell out the home folder, starting at `~`.
 * `resolveStored` undoes it.
 */
export function storedPath(folder: string, path: string): string {
  const isAtHome = (one: string): boolean => withoutHome(resolve(one)).startsWith('~');
  const name = isAtHome(path) && !isAtHome(folder) ? withoutHome(resolve(path)) : markHome(relative(folder, path));
  return name.replaceAll(sep, '/') || '.';
}

export const resolveStored = (folder: string, stored: string): string => resolve(folder, expandHome(stored));

/** A part of the user's cache. */
export function cacheFolder(part: 'instances' | 'generated' | 'private' | 'reports'): string {
  const { CARSEQ_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(CARSEQ_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'carseq'), part);
}
