// A run as the journal holds it: one line of JSON that ends with a checksum of what comes before.
import { crc32 } from 'node:zlib';
import { costsOfOrder } from '../../solver/problem/checker.js';
import { formatLine } from '../../solver/problem/formats/line-text.js';
import type { Instance, Line } from '../../solver/problem/instance.js';
import { hasStalls, type Costs, type Objective } from '../../solver/problem/objective.js';
import type { Budget, Recipe } from '../experiment/experiment.js';

export type Status = 'solved' | 'optimal' | 'limit' | 'error';
/** Why a run's times cannot be trusted. */
export type Disturbance = 'starved' | 'suspended';
/** Seconds, work and cost. An outside program has no work. */
export type TracePoint = readonly [number, number | null, number];

/** What making a run yields. */
export interface Outcome {
  readonly status: Status;
  readonly seconds?: number;
  readonly cpuSeconds?: number;
  readonly work?: number;
  readonly disturbed?: Disturbance;
  readonly error?: string;
  /** What a user's solver did that may not be what its author meant. */
  readonly remark?: string;
  readonly trace: readonly TracePoint[];
  /** The line of the last improvement. */
  readonly line?: string;
  /** What that line costs under each objective. Where it is absent, the line tells. */
  readonly costs?: Costs;
}

/** A record describes itself, so that it can be replayed after the config has moved on. */
export interface RunRecord extends Recipe, Outcome {
  readonly id: string;
  readonly instance: string;
  readonly seed: number;
  readonly lowerBound?: number;
  /** When it finished, in milliseconds since 1970. */
  readonly at: number;
  readonly cpu: string;
}

export function statusOf(cost: number | undefined, lowerBound: number | undefined): Status {
  if (cost === 0) return 'solved';
  return cost !== undefined && cost === lowerBound ? 'optimal' : 'limit';
}

/** A line that comes just after a time limit shows what the solver had, but cannot make the run a success. */
export function statusWithin(trace: readonly TracePoint[], budget: Budget, lowerBound: number | undefined): Status {
  return statusOf(trace.findLast(([seconds]) => budget.unit === 'work' || seconds <= budget.limit)?.[2], lowerBound);
}

const suffix = (body: string | Uint8Array): string => `,"crc":"${crc32(body).toString(16).padStart(8, '0')}"}`;
const SUFFIX_LENGTH = suffix('').length;

export function encodeRecord(record: RunRecord): string {
  const body = JSON.stringify(record).slice(0, -1);
  return `${body}${suffix(body)}\n`;
}

/** A record's JSON without its closing brace; undefined for a line that is torn or damaged. */
export function checkedText(bytes: Uint8Array): string | undefined {
  // The public types reach this file, and must not need those of Node.
  const line = bytes instanceof Buffer ? bytes : Buffer.from(bytes);
  // A copy in text mode may have added a byte-order mark or carriage returns.
  const start = line[0] === 0xef ? 3 : 0;
  const end = line.length - Number(line.at(-1) === 13);
  const cut = end - SUFFIX_LENGTH;
  if (cut <= start || line.toString('latin1', cut, end) !== suffix(line.subarray(start, cut))) return undefined;
  return line.toString('utf8', start, cut);
}

export function decodeRecord(bytes: Uint8Array): RunRecord | undefined {
  const text = checkedText(bytes);
  return text === undefined ? undefined : (JSON.parse(`${text}}`) as RunRecord);
}

// Parsing the traces takes most of the time of a large report. Within a JSON string a quote is escaped, so this is a key.
const TRACE = ',"trace":[[';

export function traceOf(text: string): string {
  const from = text.indexOf(TRACE);
  if (from >= 0) return text.slice(from + TRACE.length, text.indexOf(']]', from));
  return JSON.stringify((JSON.parse(`${text}}`) as RunRecord).trace).slice(2, -2);
}

/** A record with only the last point of its trace. */
export function decodeSummary(bytes: Uint8Array): RunRecord | undefined {
  const text = checkedText(bytes);
  if (text === undefined) return undefined;
  const from = text.indexOf(TRACE);
  const last = text.lastIndexOf('[', text.indexOf(']]', from));
  return JSON.parse(
    from < 0 ? `${text}}` : `${text.slice(0, from + TRACE.length)}${text.slice(last + 1)}}`,
  ) as RunRecord;
}

/** What a record keeps of a valid line. */
export function keptOf(instance: Instance, line: Line, objective: Objective): Pick<Outcome, 'line' | 'costs'> {
  const stalls = hasStalls(objective) && { stalls: line.length - instance.cars };
  return { line: formatLine(line), costs: { ...costsOfOrder(instance, line), ...stalls } };
}
