// Takes public instances into the cache, from a download or a local copy.
import { unzipSync } from 'fflate';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { writeWhole } from '../system/files.js';
import { cachePath } from './cache.js';
import { INSTANCE_IDS } from './checksums.js';
import { instanceId } from './id.js';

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
