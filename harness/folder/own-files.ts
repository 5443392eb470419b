// Tells the files that carseq wrote into a folder from those that someone else wrote, or has edited since.
import {
  appendFileSync,
  existsSync,
  lstatSync,
  readdirSync,
  readFileSync,
  renameSync,
  rmdirSync,
  rmSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { crc32 } from 'node:zlib';
import { chunksOf, isFile, isPresent, makeFolder, writeWhole, type FileContent } from '../system/files.js';
import { piecesOf } from '../system/hash.js';

/** A line per file and content. It only grows, so writers at the same time cannot lose each other's entries. */
const LEDGER = '.carseq-written';
/** In place of a size and checksum, it marks a file that is not to be removed until it has been written again. */
const KEPT = 'kept';

const nameIn = (entry: string): string => entry.slice(entry.indexOf(' ') + 1);

/** A ledger that came with someone else's folder must not reach outside it. */
const isInFolder = (name: string): boolean => /^((plots|tables)\/)?\w[\w.-]*$/.test(name);

function checksumOf(path: string): string {
  let [size, crc] = [0, 0];
  for (const piece of piecesOf(path)) [size, crc] = [size + piece.length, crc32(piece, crc)];
  return `${size}-${crc}`;
}

/** A folder under history/ that is named for this second. */
export const historyFolder = (folder: string, kind: string): string =>
  join(folder, 'history', `${kind}-${new Date().toISOString().replace(/\D/g, '').slice(0, 14)}`);

export class OwnFiles {
  private readonly ledger: string;
  /** The files that were moved to `history`, since replacing or removing them would have lost an edit. */
  readonly edited: string[] = [];
  readonly history: string;

  constructor(private readonly folder: string) {
    this.ledger = join(folder, LEDGER);
    this.history = historyFolder(folder, 'edited');
  }

  get exists(): boolean {
    return existsSync(this.ledger);
  }

  private entries(): string[] {
    return this.exists ? readFileSync(this.ledger, 'utf8').split(/\r?\n/).filter(Boolean) : [];
  }

  names(): Set<string> {
    return new Set(this.entries().map(nameIn));
  }

  /** The last entry of each name. */
  private latest(): Set<string> {
    return new Set(new Map(this.entries().map((entry) => [nameIn(entry), entry])).values());
  }

  /** Marks the files that are there now as not `removable`, and returns their names. */
  keepAll(): string[] {
    const present = [...this.names()].filter((name) => isInFolder(name) && isFile(join(this.folder, name)));
    this.note(present.map((name) => `${KEPT} ${name}`));
    return present;
  }

  private note(entries: readonly string[]): void {
    const known = this.latest();
    appendFileSync(this.ledger, entries.flatMap((entry) => (known.has(entry) ? [] : `${entry}\n`)).join(''));
  }

  /** Starts the ledger, with these files as carseq's own. A file of `unknown` content counts as edited. */
  adopt(names: readonly string[], content?: 'unknown'): void {
    makeFolder(this.folder);
    this.note(names.map((name) => `${content ?? checksumOf(join(this.folder, name))} ${name}`));
  }

  /** Whether this name can be overwritten without losing a user's file. A power cut may leave a file empty. */
  isFree(name: string): boolean {
    const path = join(this.folder, name);
    if (!isFile(path)) return !isPresent(path);
    const checksum = checksumOf(path);
    return this.entries().some(
      (entry) => entry.endsWith(` ${name}`) && (checksum === '0-0' || entry === `${checksum} ${name}`),
    );
  }

  private saveEdit(name: string): void {
    if (this.isFree(name)) return;
    let target = join(this.history, name);
    while (isPresent(target)) target += '~';
    makeFolder(dirname(target));
    renameSync(join(this.folder, name), target);
    this.edited.push(name);
  }

  write(name: string, content: FileContent): void {
    // A link is written through, so its edit is saved at once. A file's can wait: the new content may be the same.
    const isPlain = lstatSync(join(this.folder, name), { throwIfNoEntry: false })?.isFile() === true;
    if (!isPlain) this.saveEdit(name);
    writeWhole(join(this.folder, name), this.withLedgerEntry(name, content, isPlain));
  }

  /** The entry is made before the file takes its name, so that a kill between the two cannot make it look like the user's. */
  private *withLedgerEntry(name: string, content: FileContent, savesEdit: boolean): Generator<Uint8Array> {
    let [size, crc] = [0, 0];
    for (const piece of chunksOf(content)) {
      size += piece.length;
      // Node's checksum of nothing is 0, wherever it starts.
      if (piece.length > 0) crc = crc32(piece, crc);
      yield piece;
    }
    this.note([`${size}-${crc} ${name}`]);
    if (savesEdit) this.saveEdit(name);
  }

  /** The ledger's files that are there. Of those that are kept for another study, only the `outdated` count. */
  removable(outdated: readonly string[] = []): string[] {
    const latest = this.latest();
    return [...this.names()].filter(
      (name) =>
        isInFolder(name) &&
        isFile(join(this.folder, name)) &&
        (!latest.has(`${KEPT} ${name}`) || outdated.includes(name)),
    );
  }

  /** A subfolder goes with its last file, unless the user made it a link. */
  remove(name: string): void {
    const path = join(this.folder, name);
    this.saveEdit(name);
    rmSync(path, { force: true });
    if (lstatSync(dirname(path)).isDirectory() && readdirSync(dirname(path)).length === 0) rmdirSync(dirname(path));
  }
}
