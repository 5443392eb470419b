// The user's copies of the public instances, as clean CSPLib text.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { unzipSync } from 'fflate';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { writeWhole } from '../system/files.js';
import { SETS } from './catalogue.js';
import { INSTANCE_IDS } from './checksums.js';
import { instanceId } from './id.js';
import { readInstance } from './read.js';

export function cacheFolder(): string {
  const { CARSEQ_CACHE, XDG_CACHE_HOME, LOCALAPPDATA } = process.env;
  return join(CARSEQ_CACHE || join(XDG_CACHE_HOME || LOCALAPPDATA || join(homedir(), '.cache'), 'carseq'), 'instances');
}

export function cachePath(name: string): string {
  return join(cacheFolder(), `${name}.txt`);
}

/** A copy that was changed or damaged counts as absent. */
export function readCached(name: string): Instance | undefined {
  if (!existsSync(cachePath(name))) return undefined;
  try {
    const instance = readInstance(cachePath(name));
    return instanceId(instance) === INSTANCE_IDS[name] ? instance : undefined;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

export function readSet(set: string, names = SETS[set]): Instance[] {
  const instances = names.map(readCached).filter((instance) => instance !== undefined);
  if (instances.length === names.length) return instances;
  throw new InputError(
    `the set ${set} lacks ${names.length - instances.length} of its ${names.length} instances in ${cacheFolder()}; ` +
      `get them with "carseq instances fetch ${set}", or "carseq instances import PATH" for local copies`,
  );
}

function unpack(file: string, content: Uint8Array): Instance[] {
  if (content[0] !== 0x50 || content[1] !== 0x4b || content[2] !== 3) return parseInstances(content, file);
  let room: number = LIMITS.fileBytes;
  let entries: Record<string, Uint8Array>;
  try {
    entries = unzipSync(content, {
      filter: ({ name, originalSize }) => /(^|\/)[^./][^/]*\.txt$/.test(name) && (room -= originalSize) >= 0,
    });
  } catch (error) {
    throw InputError.at(file, undefined, `cannot unpack: ${messageOf(error)}`);
  }
  return Object.entries(entries).flatMap(([name, bytes]) => parseInstances(bytes, `${file}/${name}`));
}

/** Stores the public instances in a file or zip archive, which it knows by their numbers. Returns their names. */
export function storeKnown(file: string, content: Uint8Array): string[] {
  return unpack(file, content).flatMap((instance) => {
    const id = instanceId(instance);
    const names = Object.keys(INSTANCE_IDS).filter((name) => INSTANCE_IDS[name] === id);
    for (const name of names) writeWhole(cachePath(name), toCsplib(instance));
    return names;
  });
}
