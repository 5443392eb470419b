// Runs without their traces and lines, packed into typed arrays: a million objects would take 400 MB.
import { getOrMake } from '../system/maps.js';
import type { Place } from './journal.js';
import type { Disturbance } from './record.js';
import type { Status } from './status.js';
import type { Summary } from './summary.js';

/** What many runs have in common. */
interface Shared {
  readonly status: Status;
  readonly lowerBound: number | undefined;
  readonly disturbed: Disturbance | undefined;
  readonly error: string | undefined;
  readonly remark: string | undefined;
  readonly cpu: string;
  readonly file: string;
}

export interface Run extends Place, Shared {
  /** Higher for a run that is taken after a folder was first read. */
  readonly serial: number;
  /** The best line's cost under each objective; undefined after an error, or where a user's solver gave no line. */
  readonly stalls: number | undefined;
  readonly windows: number | undefined;
  readonly excess: number | undefined;
  readonly secondsToBest: number | undefined;
  readonly workToBest: number | undefined;
  readonly seconds: number | undefined;
  readonly cpuSeconds: number | undefined;
  readonly work: number | undefined;
  readonly waited: number | undefined;
  readonly paceSeconds: number | undefined;
  readonly at: number;
}

const WIDTH = 14;
const CHUNK = 4096;

class RunView implements Run {
  constructor(
    readonly serial: number,
    private readonly chunk: Float64Array,
    private readonly start: number,
    private readonly shared: Shared,
  ) {}

  private figure(column: number): number | undefined {
    const value = this.chunk[this.start + column];
    return Number.isNaN(value) ? undefined : value;
  }
  get stalls(): number | undefined {
    return this.figure(0);
  }
  get secondsToBest(): number | undefined {
    return this.figure(1);
  }
  get workToBest(): number | undefined {
    return this.figure(2);
  }
  get seconds(): number | undefined {
    return this.figure(3);
  }
  get cpuSeconds(): number | undefined {
    return this.figure(4);
  }
  get work(): number | undefined {
    return this.figure(5);
  }
  get at(): number {
    return this.chunk[this.start + 6];
  }
  get offset(): number {
    return this.chunk[this.start + 7];
  }
  get length(): number {
    return this.chunk[this.start + 8];
  }
  get windows(): number | undefined {
    return this.figure(9);
  }

  get excess(): number | undefined {
    return this.figure(10);
  }

  get waited(): number | undefined {
    return this.figure(11);
  }
  get paceSeconds(): number | undefined {
    return this.figure(12);
  }

  get status(): Status {
    return this.shared.status;
  }
  get lowerBound(): number | undefined {
    return this.shared.lowerBound;
  }
  get disturbed(): Disturbance | undefined {
    return this.shared.disturbed;
  }
  get error(): string | undefined {
    return this.shared.error;
  }
  get remark(): string | undefined {
    return this.shared.remark;
  }
  get cpu(): string {
    return this.shared.cpu;
  }
  get file(): string {
    return this.shared.file;
  }
}

export class RunTable {
  size = 0;
  private readonly chunks: Float64Array[] = [];

  private readonly shared: Shared[] = [];
  private readonly sharedIndices = new Map<string, number>();

  private sharedIndexOf({ status, lowerBound, disturbed, error, remark, cpu }: Summary, file: string): number {
    const isIt = (one: Shared): boolean =>
      one.status === status &&
      one.lowerBound === lowerBound &&
      one.cpu === cpu &&
      one.file === file &&
      one.disturbed === disturbed &&
      one.error === error &&
      one.remark === remark;
    // Most runs are like one of the last few, and comparing is quicker than making a key.
    for (let i = this.shared.length - 1; i >= 0 && i >= this.shared.length - 4; i--) if (isIt(this.shared[i])) return i;
    return getOrMake(
      this.sharedIndices,
      `${status} ${lowerBound} ${disturbed} ${cpu}\n${file}\n${error}\n${remark}`,
      () => this.shared.push({ status, lowerBound, disturbed, error, remark, cpu, file }) - 1,
    );
  }

  /** Returns the serial number. */
  add(summary: Summary, { file, offset, length }: Place): number {
    if (this.size % CHUNK === 0) this.chunks.push(new Float64Array(CHUNK * WIDTH));
    const chunk = this.chunks[this.chunks.length - 1];
    const start = (this.size % CHUNK) * WIDTH;
    chunk[start] = summary.stalls ?? NaN;
    chunk[start + 1] = summary.secondsToBest ?? NaN;
    chunk[start + 2] = summary.workToBest ?? NaN;
    chunk[start + 3] = summary.seconds ?? NaN;
    chunk[start + 4] = summary.cpuSeconds ?? NaN;
    chunk[start + 5] = summary.work ?? NaN;
    chunk[start + 6] = summary.at;
    chunk[start + 7] = offset;
    chunk[start + 8] = length;
    chunk[start + 9] = summary.windows ?? NaN;
    chunk[start + 10] = summary.excess ?? NaN;
    chunk[start + 11] = summary.waited ?? NaN;
    chunk[start + 12] = summary.paceSeconds ?? NaN;
    chunk[start + 13] = this.sharedIndexOf(summary, file);
    return this.size++;
  }

  at(serial: number): Run {
    const [chunk, start] = [this.chunks[Math.floor(serial / CHUNK)], (serial % CHUNK) * WIDTH];
    return new RunView(serial, chunk, start, this.shared[chunk[start + WIDTH - 1]]);
  }

  /** Gives each run the serial number that stands at its present one, or for -1 a later one. It uses up the array. */
  renumber(serials: Int32Array): void {
    let next = serials.reduce((most, serial) => Math.max(most, serial + 1), 0);
    for (let from = 0; from < this.size; from++) if (serials[from] < 0) serials[from] = next++;
    for (let from = 0; from < this.size; from++) {
      for (let to = serials[from]; to !== from; to = serials[from]) {
        this.swap(from, to);
        serials[from] = serials[to];
        serials[to] = to;
      }
    }
  }

  private swap(a: number, b: number): void {
    const [first, second] = [this.chunks[Math.floor(a / CHUNK)], this.chunks[Math.floor(b / CHUNK)]];
    for (let i = (a % CHUNK) * WIDTH, j = (b % CHUNK) * WIDTH, end = i + WIDTH; i < end; i++, j++) {
      const held = first[i];
      first[i] = second[j];
      second[j] = held;
    }
  }
}
