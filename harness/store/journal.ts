// The journal: append-only JSON Lines, one new file per writer, so that no locking is needed, and a
// torn write can only be a file's last line.
import { closeSync, fdatasyncSync, openSync, readdirSync, readSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { causeOf, isFolder, makeFolder } from '../system/files.js';
import { randomHex } from '../system/hash.js';
import { getOrMake } from '../system/maps.js';
import { upgradeRecord } from './migrate.js';
import { decodeRecord, encodeRecord, type RunRecord } from './record.js';

/** Where a record is, so that its trace and sequence need not stay in memory. */
export interface Place {
  readonly file: string;
  readonly offset: number;
  readonly length: number;
}

const MOST_OPEN = 100;
const READ_AHEAD = 1 << 16;

const SYNC_EVERY_MS = 1000;

export class JournalWriter {
  readonly file: string;
  private descriptor?: number;
  private offset = 0;
  private timer?: NodeJS.Timeout;
  private failure?: Error;

  constructor(
    private readonly folder: string,
    prefix = new Date().toISOString().replace(/\D/g, '').slice(0, 14),
  ) {
    this.file = join(folder, 'journal', `${prefix}-${randomHex(6)}.jsonl`);
  }

  /** The record survives the death of this process once this returns, and a power cut a second later. */
  append(record: RunRecord): Place {
    const bytes = Buffer.from(encodeRecord(record));
    this.attempt(() => {
      if (this.descriptor === undefined) makeFolder(join(this.folder, 'journal'));
      writeFileSync((this.descriptor ??= openSync(this.file, 'ax')), bytes);
    });
    if (this.failure) throw this.failure;
    this.timer ??= setTimeout(() => this.sync(), SYNC_EVERY_MS).unref();
    const place = { file: this.file, offset: this.offset, length: bytes.length - 1 };
    this.offset += bytes.length;
    return place;
  }

  /** After one failure nothing more is written, since it would continue a torn line. */
  private attempt(write: () => void): void {
    try {
      if (!this.failure) write();
    } catch (error) {
      this.failure = new Error(
        `cannot write ${this.file}: ${causeOf(error)}. The stored runs are kept; the same command resumes`,
      );
    }
  }

  private sync(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    this.attempt(() => this.descriptor !== undefined && fdatasyncSync(this.descriptor));
  }

  close(): void {
    this.sync();
    if (this.descriptor !== undefined) closeSync(this.descriptor);
    this.descriptor = undefined;
    if (this.failure) throw this.failure;
  }
}

export function journalFiles(folder: string, prefix = ''): string[] {
  const journal = join(folder, 'journal');
  const names = isFolder(journal) ? readdirSync(journal) : [];
  return names
    .filter((name) => name.endsWith('.jsonl') && name.startsWith(prefix) && !name.startsWith('.'))
    .sort()
    .map((name) => join(journal, name));
}

export interface Cursor {
  offset: number;
  line: number;
}

/**
 * Reads a file from the cursor on, and moves the cursor past its whole lines.
 * An unfinished last line is no damage: its writer is still at work, or was killed.
 */
export function scanJournal(
  file: string,
  cursor: Cursor,
  onRecord: (record: RunRecord, place: Place) => void,
  onDamage?: (line: number) => void,
): void {
  const descriptor = openSync(file, 'r');
  try {
    for (let buffer = Buffer.allocUnsafe(1 << 18); ;) {
      const data = buffer.subarray(0, readSync(descriptor, buffer, 0, buffer.length, cursor.offset));
      const take = (from: number, to: number): boolean => {
        const record = decodeRecord(data.subarray(from, to));
        if (record) onRecord(upgradeRecord(record, file), { file, offset: cursor.offset + from, length: to - from });
        return record !== undefined || /^\s*$/.test(data.toString('latin1', from, to));
      };
      let from = 0;
      for (let to = data.indexOf(10); to >= 0; from = to + 1, to = data.indexOf(10, from), cursor.line++) {
        if (!take(from, to)) onDamage?.(cursor.line);
      }
      const atEnd = data.length < buffer.length;
      if (atEnd) take(from, data.length);
      cursor.offset += from;
      if (atEnd) return;
      if (from === 0) buffer = Buffer.allocUnsafe(2 * buffer.length);
    }
  } finally {
    closeSync(descriptor);
  }
}

/** Each try of each run, with its trace and sequence. */
export function allRecords(folder: string): RunRecord[] {
  const records: RunRecord[] = [];
  for (const file of journalFiles(folder)) scanJournal(file, { offset: 0, line: 1 }, (record) => records.push(record));
  return records;
}

/** Reads single records back, keeping a few files open. */
export class RecordReader {
  private readonly open = new Map<string, number>();
  private buffer = Buffer.allocUnsafe(4096);

  /** What the buffer holds. */
  private held: Place = { file: '', offset: 0, length: 0 };

  /** `upTo` is where the records end that are wanted next from the file, so that one call fetches several. */
  read({ file, offset, length }: Place, upTo = 0): RunRecord {
    const { held } = this;
    if (file !== held.file || offset < held.offset || offset + length > held.offset + held.length) {
      this.fetch({ file, offset, length: Math.max(length, Math.min(READ_AHEAD, upTo - offset)) });
    }
    const start = offset - this.held.offset;
    const record = decodeRecord(this.buffer.subarray(start, Math.min(start + length, this.held.length)));
    if (!record) throw new Error(`${file} changed while it was being read`);
    return upgradeRecord(record, file);
  }

  private fetch({ file, offset, length }: Place): void {
    if (!this.open.has(file)) {
      if (this.open.size >= MOST_OPEN) this.close();
      this.open.set(file, openSync(file, 'r'));
    }
    if (length > this.buffer.length) this.buffer = Buffer.allocUnsafe(2 * length);
    this.held = { file, offset, length: readSync(this.open.get(file) as number, this.buffer, 0, length, offset) };
  }

  close(): void {
    for (const descriptor of this.open.values()) closeSync(descriptor);
    this.open.clear();
  }
}

/** What `take` makes of each record, in the order given. They are read file by file, since shards interleave. */
export function mapRecords<T>(places: readonly Place[], take: (record: RunRecord, index: number) => T): T[] {
  const byFile = new Map<string, number[]>();
  places.forEach(({ file }, index) => getOrMake(byFile, file, () => []).push(index));
  const results = new Array<T>(places.length);
  const reader = new RecordReader();
  try {
    for (const indices of byFile.values()) {
      indices.sort((a, b) => places[a].offset - places[b].offset);
      const last = places[indices[indices.length - 1]];
      for (const index of indices) results[index] = take(reader.read(places[index], last.offset + last.length), index);
    }
  } finally {
    reader.close();
  }
  return results;
}

export function recordAt(place: Place): RunRecord {
  return mapRecords([place], (record) => record)[0];
}
