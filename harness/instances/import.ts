// Takes public instances into the cache, from a download or a local copy.
import { basename, dirname } from 'node:path/posix';
import { unzipSync } from 'fflate';
import { InputError, messageOf, orElse } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { parseRoadef } from '../../solver/problem/formats/roadef.js';
import type { File } from '../../solver/problem/formats/sheet.js';
import { asStored, toStoredText } from '../../solver/problem/formats/stored.js';
import type { Instance } from '../../solver/problem/instance.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { isFolder, readInput, writeWhole } from '../system/files.js';
import { cachePath } from './cache.js';
import { PUBLIC_IDS } from './catalogue.js';
import { filesIn } from './find.js';
import { instanceId } from './id.js';
import { dayFileKind, readInstances, roadefFolder } from './read.js';

/** The production days that these files make up. Their paths have forward slashes. */
export function daysOf(files: readonly File[]): Instance[] {
  return [...new Set(files.map(({ file }) => dirname(file)))].map((folder) => {
    const own = files.filter(({ file }) => dirname(file) === folder).map((one) => [dayFileKind(one.file), one]);
    return parseRoadef(basename(folder), { folder, ...Object.fromEntries(own) }, () => {});
  });
}

/** The instances in a file or a zip archive. */
export function unpack(file: string, content: Uint8Array): Instance[] {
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
  const files = Object.entries(entries).map(([name, bytes]) => ({ file: `${file}/${name}`, content: bytes }));
  const ofDays = files.filter((one) => dayFileKind(one.file));
  // An archive of production days also holds notes and solutions, which are no instances.
  return ofDays.length > 0 ? daysOf(ofDays) : files.flatMap((one) => parseInstances(one.content, one.file));
}

/** Stores the instances whose numbers are those of a public instance, and returns their public names. */
export function storeKnown(instances: readonly Instance[]): string[] {
  return instances.map(asStored).flatMap((instance) => {
    const id = instanceId(instance);
    const names = Object.keys(PUBLIC_IDS).filter((name) => PUBLIC_IDS[name] === id);
    for (const name of names) writeWhole(cachePath(name), toStoredText(instance));
    return names;
  });
}

/** Stores the public instances in a file, a zip archive, or a folder with all its subfolders. Returns their names. */
export function importPath(path: string): string[] {
  const importOne = (one: string): string[] =>
    storeKnown(roadefFolder(one) ? readInstances(one) : unpack(one, readInput(one)));
  if (!isFolder(path)) return importOne(path);
  const found = new Set(filesIn(path, { deep: true }).map((file) => roadefFolder(file) ?? file));
  // A folder, such as a clone of a repository, may hold files that are no instances.
  return [...found].flatMap((one) =>
    orElse(
      () => importOne(one),
      () => [],
    ),
  );
}
