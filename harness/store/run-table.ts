// Runs without their traces and lines, packed into typed arrays: a million objects would take 400 MB.
import type { Costs } from '../../solver/problem/objective.js';
import { getOrMake } from '../system/maps.js';
import type { Place } from './journal.js';
import type { Disturbance, RunRecord, Status } from './record.js';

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
  /** Rises with each run that is read or stored. */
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
  readonly at: number;
}

const WIDTH = 12;
const CHUNK = 4096;

class RunView implements Run {
  constructor(
    readonly serial: number,
    private readonly chunk: Float64Array,
    private readonly shared: Shared,
  ) {}

  private get start(): number {
    return (this.serial % CHUNK) * WIDTH;
  }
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

  /** Returns the serial number. */
  add(record: RunRecord, costs: Partial<Costs>, { file, offset, length }: Place): number {
    const { status, lowerBound, disturbed, error, remark, cpu, seconds, cpuSeconds, work, at } = record;
    const shared = getOrMake(
      this.sharedIndices,
      `${status} ${lowerBound} ${disturbed} ${cpu}\n${file}\n${error}\n${remark}`,
      () => this.shared.push({ status, lowerBound, disturbed, error, remark, cpu, file }) - 1,
    );
    const { stalls, windows, excess } = costs;
    const [secondsToBest, workToBest] = record.trace.at(-1) ?? [];
    const figures = [
      stalls,
      secondsToBest,
      workToBest,
      seconds,
      cpuSeconds,
      work,
      at,
      offset,
      length,
      windows,
      excess,
      shared,
    ];
    if (this.size % CHUNK === 0) this.chunks.push(new Float64Array(CHUNK * WIDTH));
    const chunk = this.chunks[this.chunks.length - 1];
    figures.forEach((figure, column) => (chunk[(this.size % CHUNK) * WIDTH + column] = figure ?? NaN));
    return this.size++;
  }

  at(serial: number): Run {
    const chunk = this.chunks[Math.floor(serial / CHUNK)];
    return new RunView(serial, chunk, this.shared[chunk[(serial % CHUNK) * WIDTH + WIDTH - 1]]);
  }
}
