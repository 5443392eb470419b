// The referee. It decides a run's standing from what was observed of it, by one rule for built-in solvers, modules and
// programs, and for the stored runs of earlier formats. The record holds the decision, and no report takes it again.
import type { Costs, Objective } from '../../solver/problem/objective.js';
import { isWithin, type Limits } from '../../solver/timekeeper.js';
import type { Budget } from '../experiment/recipe.js';
import type { Usage } from '../system/cpu-meter.js';
import type { Disturbance, RunResult, Status, TracePoint } from './record.js';

/** A run that is disturbed under a time limit is made this often in all. */
export const MOST_TRIES = 3;
/** Less than this is the system's own housekeeping, which meets all runs alike. */
const LOST = { share: 0.1, seconds: 0.005 };
/** A runtime's helper threads, and the ticks in which CPU time is counted, make one thread look a little larger. */
const SPARE_CPU = { share: 0.1, seconds: 0.03 };

/** A run that ended without an error. */
export interface Observation extends Omit<RunResult, 'status' | 'late' | 'cpuSeconds' | 'waited' | 'disturbed'> {
  /** By the search's own clock, with the improvements past a limit. */
  readonly trace: readonly TracePoint[];
  readonly seconds: number;
  /** The wall time that `usage` covers, checking included. */
  readonly elapsed: number;
  readonly usage: Usage;
  /** How long a program's last sequence may have lain unread, and so untimed, while the harness stood still. */
  readonly unread?: number;
}

export interface Terms extends Limits {
  readonly objective: Objective;
  readonly cores: number;
  readonly lowerBound?: number;
}

export const limitsOf = ({ unit, limit }: Budget): Limits =>
  unit === 'work' ? { timeLimit: Infinity, workLimit: limit } : { timeLimit: limit, workLimit: Infinity };

export function statusOf(cost: number | undefined, lowerBound: number | undefined): Status {
  if (cost === 0) return 'solved';
  return cost !== undefined && cost === lowerBound ? 'optimal' : 'limit';
}

/** A run that got more than its cores is charged its CPU time: its clock runs so many times faster. */
function overuseOf({ usage: { cpu = 0 }, elapsed }: Observation, cores: number): number {
  return cpu / cores > (1 + SPARE_CPU.share) * elapsed + SPARE_CPU.seconds ? cpu / cores / elapsed : 1;
}

/** Only waiting for a core and standing still are losses. Sleeping, or waiting for a child, is a run's own time. */
function lossOf({ usage, elapsed, unread = 0 }: Observation, cores: number): { share: number; cause?: Disturbance } {
  const { cpu = 0, waited = 0, stopped = 0 } = usage;
  const lost = Math.max(unread, Math.min(elapsed - cpu / cores, waited + stopped));
  const isDisturbed = lost > Math.max(LOST.seconds, LOST.share * elapsed);
  const cause = waited > Math.max(stopped, unread) ? 'starved' : 'suspended';
  return { share: Math.min(1, lost / elapsed), cause: isDisturbed ? cause : undefined };
}

const rounded = (value: number, digits: number): number => Number(value.toFixed(digits));

export function judgeRun(observation: Observation, terms: Terms): RunResult {
  const { work, peakMemory, inputs, remark, counters, line, costs, usage } = observation;
  const overuse = overuseOf(observation, terms.cores);
  const charged = (seconds: number): number => (overuse === 1 ? seconds : rounded(overuse * seconds, 6));
  const all = observation.trace.map(([seconds, ...rest]): TracePoint => [charged(seconds), ...rest]);
  const trace = all.filter(([seconds, spent]) => isWithin(terms, seconds, spent));
  const cost = trace.at(-1)?.[2];
  // Where the kept sequence turns out to be late, the cost at the limit is known from the trace alone.
  const best =
    costs?.[terms.objective] === cost
      ? { line, costs }
      : cost !== undefined && { costs: { [terms.objective]: cost } as Partial<Costs> };
  const { share, cause } = lossOf(observation, terms.cores);
  return {
    status: statusOf(cost, terms.lowerBound),
    seconds: charged(observation.seconds),
    work,
    cpuSeconds: usage.cpu && rounded(usage.cpu, 6),
    waited: rounded(share, 3) || undefined,
    disturbed: cause,
    peakMemory,
    inputs,
    remark,
    counters,
    trace,
    late: all.length > trace.length ? all.at(-1) : undefined,
    ...best,
  };
}
