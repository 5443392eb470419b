// Runs without their traces and sequences, packed into typed arrays: a million objects would take 400 MB.
import type { Parts } from '../../solver/problem/instance.js';
import { OBJECTIVES, type Costs } from '../../solver/problem/objective.js';
import { getOrMake } from '../system/maps.js';
import type { Place } from './journal.js';
import type { RunRecord } from './record.js';

/** The numbers of a record that are kept as they are. */
const RECORDED = ['at', 'seconds', 'cpuSeconds', 'work', 'waited', 'lowerBound', 'peakMemory'] as const;
/** What many runs have in common, and is kept once. */
const SHARED = ['status', 'disturbed', 'error', 'remark', 'late', 'cpu', 'file', 'hasCounters'] as const;
const FIGURES = [...RECORDED, ...OBJECTIVES, 'secondsToBest', 'workToBest', 'offset', 'length'] as const;

/** It has its best sequence's cost under each objective, except after an error or where a user's solver gave none. */
export interface Run
  extends
    Place,
    Partial<Costs>,
    Pick<RunRecord, Exclude<(typeof RECORDED | typeof SHARED)[number], 'late'> & keyof RunRecord> {
  /** Counts the runs in the order in which they were read or made. */
  readonly serial: number;
  readonly secondsToBest?: number;
  readonly workToBest?: number;
  /** Whether it gave a better sequence past its limit, which does not count. */
  readonly late?: boolean;
  /** Whether its record has any; undefined if they were not kept. */
  readonly hasCounters?: boolean;
}

type Shared = Pick<Run, (typeof SHARED)[number]>;

/** The last column is the place of the run's shared part. */
const WIDTH = FIGURES.length + 1;
const CHUNK = 4096;

/** A run, read from its table when a field is asked for. */
class RunView {
  constructor(
    readonly serial: number,
    readonly chunk: Float64Array,
    readonly start: number,
    readonly shared: Shared,
    readonly parts: Parts | undefined,
  ) {}
}

FIGURES.forEach((name, column) => {
  Object.defineProperty(RunView.prototype, name, {
    get(this: RunView): number | undefined {
      const value = this.chunk[this.start + column];
      return Number.isNaN(value) ? undefined : value;
    },
  });
});
for (const name of SHARED) {
  Object.defineProperty(RunView.prototype, name, {
    get(this: RunView): unknown {
      return this.shared[name];
    },
  });
}

export class RunTable {
  size = 0;
  private readonly chunks: Float64Array[] = [];
  private readonly shared: Shared[] = [];
  /** By serial number. Only runs under `roadef` have them. */
  private readonly parts = new Map<number, Parts>();
  private readonly sharedIndices = new Map<string, number>();

  private sharedIndexOf(record: RunRecord, file: string): number {
    const { status, disturbed, error, remark, cpu, counters } = record;
    const late = record.late !== undefined;
    const hasCounters = counters && Object.keys(counters).length > 0;
    const key = `${status} ${disturbed} ${late} ${hasCounters} ${cpu}\n${file}\n${error}\n${remark}`;
    return getOrMake(
      this.sharedIndices,
      key,
      () => this.shared.push({ status, disturbed, error, remark, late, cpu, file, hasCounters }) - 1,
    );
  }

  /** Returns the serial number. */
  add(record: RunRecord, { file, offset, length }: Place): number {
    if (this.size % CHUNK === 0) this.chunks.push(new Float64Array(CHUNK * WIDTH));
    const chunk = this.chunks[this.chunks.length - 1];
    let at = (this.size % CHUNK) * WIDTH;
    const [secondsToBest, workToBest] = record.trace.at(-1) ?? [];
    // In the order of FIGURES.
    for (const name of RECORDED) chunk[at++] = record[name] ?? NaN;
    for (const name of OBJECTIVES) chunk[at++] = record.costs?.[name] ?? NaN;
    chunk.set([secondsToBest ?? NaN, workToBest ?? NaN, offset, length, this.sharedIndexOf(record, file)], at);
    if (record.costs?.parts) this.parts.set(this.size, record.costs.parts);
    return this.size++;
  }

  at(serial: number): Run {
    const [chunk, start] = [this.chunks[Math.floor(serial / CHUNK)], (serial % CHUNK) * WIDTH];
    const shared = this.shared[chunk[start + WIDTH - 1]];
    return new RunView(serial, chunk, start, shared, this.parts.get(serial)) as unknown as Run;
  }
}
