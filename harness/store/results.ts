// The one run that counts under each name, without its trace and line.
import { journalFiles, scanJournal, type Cursor, type Place } from './journal.js';
import type { Disturbance, RunRecord, Status } from './record.js';

export interface Run extends Place {
  readonly id: string;
  readonly status: Status;
  /** Undefined after an error, or where an outside program printed no line. */
  readonly stalls: number | undefined;
  readonly secondsToBest: number | undefined;
  readonly workToBest: number | undefined;
  readonly seconds: number | undefined;
  readonly cpuSeconds: number | undefined;
  readonly work: number | undefined;
  readonly lowerBound: number | undefined;
  readonly disturbed: Disturbance | undefined;
  readonly error: string | undefined;
  readonly at: number;
  readonly cpu: string;
}

type Standing = Pick<Run, 'status' | 'at'> & { readonly disturbed?: Disturbance };

/**
 * A clean run beats a disturbed one, which beats an error. Of two clean runs the first stands, so that a published
 * number never changes; otherwise the last try does. The result itself plays no part, which would bias the tables.
 */
function replaces(candidate: Standing, held: Standing): boolean {
  const [a, b] = [candidate, held].map((run) => (run.status === 'error' ? 2 : Number(run.disturbed !== undefined)));
  if (a !== b) return a < b;
  return a === 0 ? candidate.at < held.at : candidate.at > held.at;
}

export class Results {
  readonly runs = new Map<string, Run>();
  /** The damaged lines, as "file:line". */
  readonly damage: string[] = [];
  private readonly cursors = new Map<string, Cursor>();
  private readonly cpus = new Map<string, string>();

  /** Reads what the journal has gained since the last call; with `prefix`, only from the files named so. */
  update(folder: string, prefix?: string): this {
    for (const file of journalFiles(folder, prefix)) {
      const cursor = this.cursorOf(file);
      scanJournal(
        file,
        cursor,
        (record, place) => this.add(record, place),
        (line) => this.damage.push(`${file}:${line}`),
      );
    }
    return this;
  }

  /** Takes a record that this process has just appended. */
  appended(record: RunRecord, place: Place): void {
    const cursor = this.cursorOf(place.file);
    cursor.offset = place.offset + place.length + 1;
    cursor.line++;
    this.add(record, place);
  }

  private cursorOf(file: string): Cursor {
    const cursor = this.cursors.get(file) ?? { offset: 0, line: 1 };
    this.cursors.set(file, cursor);
    return cursor;
  }

  private add(record: RunRecord, { file, offset, length }: Place): void {
    const held = this.runs.get(record.id);
    if (held && !replaces(record, held)) return;
    const { id, status, seconds, cpuSeconds, work, lowerBound, disturbed, error, at } = record;
    const best = record.trace.at(-1);
    // One string per CPU model, not per run.
    if (!this.cpus.has(record.cpu)) this.cpus.set(record.cpu, record.cpu);
    this.runs.set(id, {
      id,
      status,
      stalls: best?.[2],
      secondsToBest: best?.[0],
      workToBest: best?.[1] ?? undefined,
      seconds,
      cpuSeconds,
      work,
      lowerBound,
      disturbed,
      error,
      at,
      cpu: this.cpus.get(record.cpu) as string,
      file,
      offset,
      length,
    });
  }
}
