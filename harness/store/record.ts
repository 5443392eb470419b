// A run as the journal holds it: one line of JSON that ends with a checksum of what comes before.
import { crc32 } from 'node:zlib';
import type { Counters } from '../../solver/counters.js';
import { DEFAULT_OBJECTIVE, type Costs, type Objective } from '../../solver/problem/objective.js';
import { storedObjective, type Recipe } from '../experiment/recipe.js';

export type Status = 'solved' | 'optimal' | 'limit' | 'error';
/** Why a run's times cannot be trusted. */
export type Disturbance = 'starved' | 'suspended';
/** Seconds, work and cost. An outside program has no work. */
export type TracePoint = readonly [number, number | null, number];

/** What making a run yields. */
export interface RunResult {
  readonly status: Status;
  readonly seconds?: number;
  readonly cpuSeconds?: number;
  readonly work?: number;
  /** The share of its time for which it waited for a core or stood still, where the system tells. */
  readonly waited?: number;
  /** In bytes, on Linux: of a program, and of a module's process where it has a limit. */
  readonly peakMemory?: number;
  /** For a module: the id of the set of files that it read or looked for (modules/input-log.ts). */
  readonly inputs?: string;
  readonly disturbed?: Disturbance;
  readonly error?: string;
  /** What a user's solver did that may not be what its author meant. */
  readonly remark?: string;
  /** Absent where the solver has none. */
  readonly counters?: Counters;
  /** The improvements within the limits. */
  readonly trace: readonly TracePoint[];
  /** The best improvement past a limit, which does not count. */
  readonly late?: TracePoint;
  /** The sequence of the last improvement, unless a late one had replaced it. */
  readonly line?: string;
  /** What that sequence costs under each objective. */
  readonly costs?: Partial<Costs>;
}

/** A record describes itself, so that it can be replayed after the config file has changed. */
export interface RunRecord extends Recipe, RunResult {
  readonly id: string;
  readonly instance: string;
  readonly seed: number;
  readonly lowerBound?: number;
  /** Its share of the machine, if that is more than one core. */
  readonly cores?: number;
  /** When it finished, in milliseconds since 1970. */
  readonly at: number;
  readonly cpu: string;
}

const suffix = (body: string): string => `,"crc":"${crc32(body).toString(16).padStart(8, '0')}"}`;
const ENDING = /^,"crc":"([\da-f]{8})"\}$/;
const SUFFIX_LENGTH = suffix('').length;

export function encodeRecord(record: RunRecord): string {
  const body = JSON.stringify({ ...record, objective: storedObjective(record.objective) }).slice(0, -1);
  return `${body}${suffix(body)}\n`;
}

/** Undefined for a line that is torn or damaged. */
export function decodeRecord(bytes: Uint8Array): RunRecord | undefined {
  // The public types reach this file, and must not need those of Node.
  const line = bytes instanceof Buffer ? bytes : Buffer.from(bytes);
  // A copy in text mode may have added a byte-order mark or carriage returns.
  const start = line[0] === 0xef ? 3 : 0;
  const end = line.length - Number(line.at(-1) === 13);
  const cut = end - SUFFIX_LENGTH;
  const checksum = cut > start && ENDING.exec(line.toString('latin1', cut, end))?.[1];
  if (!checksum || parseInt(checksum, 16) !== crc32(line.subarray(start, cut))) return undefined;
  // Without the checksum: Node keeps each short string that it parses in a table, and a million of them slow it down.
  const record = JSON.parse(`${line.toString('utf8', start, cut)}}`) as RunRecord & { objective: Objective };
  record.objective ??= DEFAULT_OBJECTIVE;
  return record;
}
