// What a replay needs but a published folder must not hold. The folder has its hash, and the user's cache the content.
import { mkdirSync } from 'node:fs';
import { basename, join } from 'node:path';
import { isFile, writeWhole } from '../system/files.js';
import { cacheFolder } from '../system/home.js';

/** A hash may come from someone else's folder, and must not lead out of the cache. */
const pathOf = (hash: string): string => join(cacheFolder('private'), basename(hash));

export function keepPrivately(hash: string, content: string | Uint8Array): void {
  mkdirSync(cacheFolder('private'), { recursive: true, mode: 0o700 });
  if (!isFile(pathOf(hash))) writeWhole(pathOf(hash), content, true);
}

/** The path of the content with this hash, if the cache has it. */
export function privateCopy(hash: string): string | undefined {
  return isFile(pathOf(hash)) ? pathOf(hash) : undefined;
}
