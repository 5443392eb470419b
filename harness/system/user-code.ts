// Loads a user's bundled module, and traces its errors back to the user's own files.
import { readFileSync } from 'node:fs';
import { isAbsolute, sep } from 'node:path';
import { fileURLToPath, pathToFileURL } from 'node:url';
import { messageOf } from '../../solver/problem/errors.js';
import { packageFile } from './package.js';

/** The global under which a bundle finds carseq's API, so that it names no place where carseq is installed. */
export const API_GLOBAL = '__carseqApi';

export async function loadApi(): Promise<object> {
  return (await import(pathToFileURL(packageFile('dist/harness/index.js')).href)) as object;
}

/** Returns the default export. */
export async function importBundle(path: string): Promise<unknown> {
  process.setSourceMapsEnabled(true);
  // Standard output is kept for results.
  globalThis.console = new console.Console(process.stderr);
  if (readFileSync(path, 'utf8').includes(API_GLOBAL)) Object.assign(globalThis, { [API_GLOBAL]: await loadApi() });
  return ((await import(pathToFileURL(path).href)) as { default?: unknown }).default;
}

/** The message, after the innermost place that is neither carseq's, Node's nor a library's. */
export function describeUserError(error: unknown): string {
  const frames = (error instanceof Error ? (error.stack ?? '') : '').matchAll(
    /^ +at (?:.*? \(|async )?(.+?):(\d+):\d+\)?$/gm,
  );
  const places = [...frames].map(
    ([, file, line]) => `${file.startsWith('file:') ? fileURLToPath(file) : file}:${line}`,
  );
  const own = places.find(
    (place) =>
      isAbsolute(place) && !place.startsWith(packageFile('dist')) && !place.includes(`${sep}node_modules${sep}`),
  );
  return own ? `${own}: ${messageOf(error)}` : messageOf(error);
}
