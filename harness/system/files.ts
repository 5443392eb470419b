// File access with errors that a user can act on.
import {
  closeSync,
  fstatSync,
  fsyncSync,
  lstatSync,
  mkdirSync,
  openSync,
  readdirSync,
  readFileSync,
  readSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
  type Stats,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { randomHex } from './hash.js';

const CAUSES: Readonly<Record<string, string>> = {
  ENOENT: 'no such file or folder',
  EISDIR: 'this is a folder, not a file',
  ENOTDIR: 'a part of this path is not a folder',
  EEXIST: 'this is a file, not a folder',
  EACCES: 'permission denied',
  EPERM: 'not permitted, or another program has it open',
  EBUSY: 'another program has it open',
  EROFS: 'the disk is read-only',
  ENOSPC: 'the disk is full',
  EDQUOT: 'the disk quota is used up',
  EFBIG: 'the file is as large as the system allows',
};

export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

export function causeOf(error: unknown): string {
  return CAUSES[codeOf(error) ?? ''] ?? messageOf(error);
}

/** Reads a user's file, which may be a pipe or "-" for standard input, but never more than the limit. */
export function readInput(path: string, limit: number = LIMITS.fileBytes): Uint8Array {
  let descriptor: number | undefined;
  try {
    descriptor = path === '-' ? 0 : openSync(path, 'r');
    const stats = fstatSync(descriptor);
    if (stats.size <= limit) {
      const buffer = Buffer.allocUnsafe(((stats.isFile() && stats.size) || limit) + 1);
      let size = 0;
      for (let read = 1; read > 0 && size < buffer.length; size += read) {
        read = readSync(descriptor, buffer, size, buffer.length - size, null);
      }
      if (size <= limit) return buffer.subarray(0, size);
    }
  } catch (error) {
    throw InputError.at(path, undefined, causeOf(error));
  } finally {
    if (descriptor) closeSync(descriptor);
  }
  throw InputError.at(path, undefined, `the file is over the limit of ${limit / 2 ** 20} MB`);
}

export function makeFolder(path: string): void {
  try {
    mkdirSync(path, { recursive: true });
  } catch (error) {
    const Fault = ['EEXIST', 'ENOTDIR'].includes(codeOf(error) ?? '') ? InputError : Error;
    throw new Fault(`${path}: ${causeOf(error)}`);
  }
}

const TEMPORARY = /\.carseq-[\da-f]{8}\.tmp$/;
export const temporaryName = (path: string): string => `${path}.carseq-${randomHex(4)}.tmp`;

export type FileContent = string | Uint8Array | Iterable<string | Uint8Array>;

/** An atomic write, by renaming a temporary file. `durable` adds an fsync, for files that cannot be derived again. */
export function writeWhole(path: string, content: FileContent, durable = false): void {
  makeFolder(dirname(path));
  const temporary = temporaryName(path);
  try {
    // A link or a device, such as /dev/stdout, is written through and not replaced.
    const inPlace = lstatSync(path, { throwIfNoEntry: false })?.isFile() === false;
    const descriptor = openSync(inPlace ? path : temporary, 'w');
    try {
      for (const chunk of chunksOf(content)) writeFileSync(descriptor, chunk);
      if (durable) fsyncSync(descriptor);
    } finally {
      closeSync(descriptor);
    }
    if (!inPlace) renameSync(temporary, path);
  } catch (error) {
    rmSync(temporary, { force: true });
    throw codeOf(error) ? new Error(`cannot write ${path}: ${causeOf(error)}`, { cause: error }) : error;
  }
}

/** Writes a copy that is named by its content, unless it is there and unchanged. */
export function writeIfChanged(path: string, text: string): void {
  if (!isFile(path) || readFileSync(path, 'utf8') !== text) writeWhole(path, text);
}

/** For files whose names carseq chose: whatever else has such a name may be the user's. */
export function refuseToReplace(files: readonly { readonly path: string; readonly text: string }[]): void {
  const taken = files.filter(
    ({ path, text }) => isPresent(path) && !(isFile(path) && readFileSync(path, 'utf8') === text),
  );
  if (taken.length === 0) return;
  throw new InputError(
    `${taken.map(({ path }) => path).join(', ')}: already there, with other content; move it, or choose another --out`,
  );
}

/** Removes what `writeWhole` left in a folder when its process was killed. A recent file may still have a writer. */
export function removeLeftovers(folder: string): void {
  for (const name of readdirSync(folder).filter((file) => TEMPORARY.test(file))) {
    const modified = statSync(join(folder, name), { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
    if (Date.now() - modified > 600_000) rmSync(join(folder, name), { force: true });
  }
}

/** For a folder that carseq made for a run. Failing to remove it must not cost the run. */
export function removeTemporary(folder: string): void {
  try {
    rmSync(folder, { recursive: true, force: true, maxRetries: 2 });
  } catch {
    // A program may have made it read-only, or still holds it open on Windows.
  }
}

/** As bytes, with short texts joined, since each write costs a call to the system. */
export function* chunksOf(content: FileContent): Generator<Uint8Array> {
  let batch = '';
  for (const piece of typeof content === 'string' || content instanceof Uint8Array ? [content] : content) {
    if (typeof piece === 'string') batch += piece;
    if (typeof piece === 'string' && batch.length < 1 << 16) continue;
    if (batch !== '') yield Buffer.from(batch);
    batch = '';
    if (typeof piece !== 'string') yield piece;
  }
  if (batch !== '') yield Buffer.from(batch);
}

function statsOf(path: string, stat = statSync): Stats | undefined {
  try {
    return stat(path);
  } catch {
    return undefined;
  }
}

export const isFolder = (path: string): boolean => statsOf(path)?.isDirectory() ?? false;
export const isFile = (path: string): boolean => statsOf(path)?.isFile() ?? false;
/** Also true of a link that leads nowhere. */
export const isPresent = (path: string): boolean => statsOf(path, lstatSync) !== undefined;
