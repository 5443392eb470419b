// Slurm's own commands, and what their output means.
import { spawnSync } from 'node:child_process';
import { InputError } from '../../../solver/problem/errors.js';
import { codeOf } from '../../system/files.js';

export interface QueuedTask {
  /** The job name, which is the name of the submission. */
  readonly name: string;
  readonly job: string;
  readonly index: number;
  readonly state: string;
  /** Why it is pending. */
  readonly reason: string;
}

/** Any other state may still run, such as SUSPENDED or REQUEUE_HOLD, which squeue hides by default. */
const ENDED = [
  'BOOT_FAIL',
  'CANCELLED',
  'COMPLETED',
  'DEADLINE',
  'FAILED',
  'NODE_FAIL',
  'OUT_OF_MEMORY',
  'PREEMPTED',
  'REVOKED',
  'TIMEOUT',
];

/**
 * A user's defaults that would filter what we see, make sbatch wait, send it to another cluster, or take from a task its
 * environment, its log or its one process. Others, such as SBATCH_ACCOUNT, are what the user wants.
 */
const HARMFUL =
  /^(SQUEUE|SCANCEL|SINFO)_|^SBATCH_(EXPORT|GET_USER_ENV|INPUT|OUTPUT|ERROR|WAIT|CLUSTERS|ARRAY_INX|SIGNAL)$|^SLURM_(CLUSTERS|EXPORT_ENV)$/;

export function slurm(command: string, args: readonly string[]): string {
  const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !HARMFUL.test(name)));
  const { status, stdout, stderr, error } = spawnSync(command, args, {
    encoding: 'utf8',
    env,
    timeout: 120_000,
    maxBuffer: 2 ** 28,
  });
  if (codeOf(error) === 'ENOENT') {
    throw new InputError(`${command} is not on the PATH; run this on a machine that can submit Slurm jobs`);
  }
  if (status !== 0) throw new Error(`${command} failed: ${stderr?.trim() || error?.message || `exit code ${status}`}`);
  return stdout;
}

/** The tasks of these submissions that wait or run. */
export function queuedTasks(names: readonly string[]): QueuedTask[] {
  if (names.length === 0) return [];
  const lines = slurm('squeue', [
    '--noheader',
    '--all',
    '--array',
    '--states=all',
    `--name=${names.join(',')}`,
    '--format=%j|%F|%K|%T|%r',
  ]).split('\n');
  return lines
    .map((line) => line.trim().split('|'))
    .filter((fields) => fields.length >= 5 && !ENDED.includes(fields[3]))
    .map(([name, job, index, state, ...reason]) => ({
      name,
      job,
      index: Number(index),
      state,
      reason: reason.join('|'),
    }));
}

export function describeQueue(tasks: readonly QueuedTask[]): string {
  const states = tasks.map(({ state, reason }) =>
    state === 'PENDING' && reason !== 'None' ? `pending (${reason})` : state.toLowerCase(),
  );
  const counts = [...new Set(states)].sort().map((state) => `${states.filter((one) => one === state).length} ${state}`);
  return counts.join(', ') || 'no tasks';
}

/** Cancels the tasks of these submissions, and returns their number. */
export function cancelTasks(names: readonly string[]): number {
  const tasks = queuedTasks(names);
  if (tasks.length > 0) slurm('scancel', [...new Set(tasks.map(({ job }) => job))]);
  return tasks.length;
}

/** The most tasks in one array, from the output of `scontrol show config`. */
export function parseArrayLimit(config: string): number {
  const limits = [/^MaxArraySize\s*=\s*(\d+)/m, /max_array_tasks=(\d+)/]
    .flatMap((pattern) => pattern.exec(config)?.[1] ?? [])
    .map(Number);
  const limit = limits.length > 0 ? Math.min(...limits) : 1001;
  if (limit === 0) {
    throw new InputError(
      "this cluster has job arrays switched off; the manual's page on clusters shows how to split a sweep into shards",
    );
  }
  return limit;
}

/** A partition's time limit in seconds, from `sinfo --format=%P|%l`, where a star marks the default partition. */
export function parseTimeLimit(partitions: string, wanted: string | undefined): number {
  const rows = partitions
    .trim()
    .split('\n')
    .map((line) => line.trim().split('|'));
  const chosen = rows.filter(([name]) =>
    wanted === undefined ? name.endsWith('*') : wanted.split(',').includes(name.replace(/\*$/, '')),
  );
  const limits = chosen.map(([, time]) => {
    const match = /^(?:(\d+)-)?(?:(\d+):)?(\d+):(\d+)$/.exec(time);
    return match ? [86_400, 3600, 60, 1].reduce((sum, unit, i) => sum + unit * Number(match[i + 1] ?? 0), 0) : Infinity;
  });
  return Math.min(...limits);
}
