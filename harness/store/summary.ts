// What is kept in memory of a record. Parsing JSON would take most of the time of a large report, so the records that
// look as this carseq writes them are read by a pattern. Any other gives the same result, only later.
import type { Costs } from '../../solver/problem/objective.js';
import { checkedText, type Outcome, type RunRecord } from './record.js';
import type { Status } from './status.js';

export interface Summary
  extends
    Pick<RunRecord, 'instance' | 'seed' | 'lowerBound' | 'at' | 'cpu'>,
    Omit<Outcome, 'trace' | 'costs'>,
    Partial<Costs> {
  /** The id of its setup. */
  readonly setup: string;
  readonly secondsToBest?: number;
  readonly workToBest?: number;
  /** The whole record, for the rare case that needs more. */
  readonly record: () => RunRecord;
}

export function summaryOf(record: RunRecord): Summary {
  const {
    id,
    instance,
    seed,
    lowerBound,
    at,
    cpu,
    status,
    seconds,
    work,
    cpuSeconds,
    waited,
    paceSeconds,
    disturbed,
    error,
    remark,
    trace,
    line,
  } = record;
  const [secondsToBest, workToBest, cost] = trace.at(-1) ?? [];
  const { stalls, windows, excess }: Partial<Costs> = record.costs ?? { stalls: cost };
  // prettier-ignore
  return {
    setup: id.slice(0, id.indexOf('-')), instance, seed, lowerBound, at, cpu, status, seconds, work, cpuSeconds, waited, paceSeconds, disturbed,
    error, remark, secondsToBest, workToBest: workToBest ?? undefined, line, stalls, windows, excess, record: () => record,
  };
}

const NUMBER = String.raw`([\d.e+-]+)`;
const USUAL = new RegExp(
  String.raw`,"instance":"(\w+)","seed":(\d+)(?:,"lowerBound":(\d+))?,"at":(\d+),"cpu":"([^"\\]*)","status":"(\w+)",` +
    String.raw`"seconds":${NUMBER},"work":(\d+)(?:,"cpuSeconds":${NUMBER})?,"trace":\[(?:\[[^\]]*\],){0,500}\[${NUMBER},(\d+),(\d+)\]\],` +
    String.raw`"line":"([^"\\]*)"(?:,"costs":\{"stalls":(\d+),"windows":(\d+),"excess":(\d+)\})?$`,
);

const figure = (text: string | undefined): number | undefined => (text === undefined ? undefined : +text);

/** Undefined for a line that is torn or damaged. */
export function decodeSummary(bytes: Uint8Array): Summary | undefined {
  const text = checkedText(bytes);
  if (text === undefined) return undefined;
  const record = (): RunRecord => JSON.parse(`${text}}`) as RunRecord;
  const found = text.startsWith('{"id":"') && USUAL.exec(text);
  if (!found) return summaryOf(record());
  // prettier-ignore
  return {
    setup: text.slice(7, text.indexOf('-')), instance: found[1], seed: +found[2],
    lowerBound: figure(found[3]), at: +found[4], cpu: found[5], status: found[6] as Status,
    seconds: +found[7], work: +found[8], cpuSeconds: figure(found[9]), disturbed: undefined,
    error: undefined, remark: undefined, secondsToBest: +found[10], workToBest: +found[11],
    line: found[13], stalls: +(found[14] ?? found[12]), windows: figure(found[15]), excess: figure(found[16]), record,
  };
}
