// Observes the search of a built-in solver or a module, from its own thread.
import { formatSequence } from '../../solver/problem/formats/sequence-text.js';
import { costsIn, type Costs } from '../../solver/problem/objective.js';
import type { Searched } from '../../solver/solve.js';
import type { TracePoint } from '../store/record.js';
import type { Observation } from '../store/referee.js';
import { waitedForOthers, type Usage } from '../system/cpu-meter.js';
import { ownSchedulerTimes, type SchedulerTimes } from '../system/processes.js';
import type { Task } from './task.js';

const inSeconds = ({ user, system }: NodeJS.CpuUsage): number => (user + system) / 1e6;

interface Reading {
  readonly wall: number;
  readonly ofProcess: number;
  readonly ofThread?: Partial<SchedulerTimes>;
}

function read(): Reading {
  // This comes first, since it also makes Linux bring the thread's running time up to date.
  const ofProcess = inSeconds(process.cpuUsage());
  const { threadCpuUsage } = process as { threadCpuUsage?: () => NodeJS.CpuUsage };
  const ofThread = ownSchedulerTimes() ?? (threadCpuUsage && { running: inSeconds(threadCpuUsage()) });
  return { wall: performance.now() / 1000, ofProcess, ofThread };
}

/** A module has its process to itself. A built-in solver has one thread, and never sleeps. */
function usageBetween(before: Reading, after: Reading, { recipe, cores = 1 }: Task): Usage {
  const [running, waiting] = (['running', 'waiting'] as const).map(
    (time) => (after.ofThread?.[time] ?? NaN) - (before.ofThread?.[time] ?? NaN),
  );
  if (recipe.kind === 'built-in') {
    return Number.isNaN(running)
      ? {}
      : { cpu: running, waited: Number.isNaN(waiting) ? after.wall - before.wall - running : waiting };
  }
  const cpu = after.ofProcess - before.ofProcess;
  return { cpu, waited: waitedForOthers({ running, waiting }, cpu, cores) || 0 };
}

/** With the costs of its sequence, as the checker counts them. */
type Checked = Searched & Partial<Costs>;

export async function timed(task: Task, search: () => Checked | Promise<Checked>): Promise<Observation> {
  const before = read();
  const found = await search();
  const after = read();
  const { sequence, seconds, work, improvements, late, counters } = found;
  return {
    seconds,
    work,
    elapsed: after.wall - before.wall,
    usage: usageBetween(before, after, task),
    // That a module counted nothing is a result, unlike that a built-in solver has no counters.
    counters: task.recipe.kind !== 'built-in' || Object.keys(counters).length > 0 ? counters : undefined,
    trace: [...improvements, ...(late ? [late] : [])].map((point): TracePoint => [
      point.seconds,
      point.work,
      point.cost,
    ]),
    ...(sequence && { line: formatSequence(sequence), costs: costsIn(found) }),
  };
}
