// Submits the runs that are neither stored nor queued.
import { join } from 'node:path';
import type { LoadedExperiment } from '../config/load.js';
import type { SlurmConfig } from '../config/schema.js';
import { proveBounds } from '../run/bounds.js';
import { idOf, planSweep, type PlannedRun } from '../run/plan.js';
import type { SweepOptions } from '../run/sweep.js';
import { lockFolder } from '../store/lock.js';
import { experimentId, prepareFolder } from '../store/manifest.js';
import { Results } from '../store/results.js';
import type { Instance } from '../../solver/problem/instance.js';
import { parseArrayLimit, parseTimeLimit, queuedTasks, slurm } from './client.js';
import { secondsPerWork, sizeTasks, type Sizing } from './sizing.js';
import { readTask, submissionFolder, submissionNames, writeSubmission } from './submission.js';

export interface SlurmPlan extends Sizing {
  readonly total: number;
  /** The runs that are not stored, queued ones included. */
  readonly todo: readonly PlannedRun[];
  readonly queued: number;
  readonly arraySize: number;
  readonly results: Results;
}

/** Changes nothing. */
export function planSubmission(
  { experiment, instances, slurm: config }: LoadedExperiment,
  options: SweepOptions,
): SlurmPlan {
  const { folder } = options;
  // The queue comes first: a task that ends between the two looks is then in at least one of them.
  const inQueue = new Set(
    queuedTasks(submissionNames(folder)).flatMap(({ name, index }) => readTask(folder, name, index).runs.map(idOf)),
  );
  const results = new Results().update(folder);
  const { total, todo } = planSweep(experiment, results, options);
  const runs = inQueue.size === 0 ? todo : todo.filter((run) => !inQueue.has(idOf(run)));
  const arraySize = Math.min(config.maxArraySize ?? Infinity, parseArrayLimit(slurm('scontrol', ['show', 'config'])));
  const partitionLimit = parseTimeLimit(slurm('sinfo', ['--noheader', '--all', '--format=%P|%l']), config.partition);
  const perWork = config.runTime === undefined ? secondsPerWork(runs, (id) => instances.get(id) as Instance) : 0;
  return {
    total,
    todo,
    queued: todo.length - runs.length,
    arraySize,
    results,
    ...sizeTasks(runs, config, perWork, partitionLimit),
  };
}

function sbatchArguments(config: SlurmConfig, folder: string, name: string, tasks: number, minutes: number): string[] {
  const { partition, account, memory: mem, cpus = 1, maxRunning, options = [] } = config;
  const given = Object.entries({ partition, account, mem }).flatMap(([option, value]) =>
    value === undefined ? [] : `--${option}=${value}`,
  );
  const home = submissionFolder(folder, name);
  // The last of two equal options wins: the user's may replace the first few, but not those that we depend on.
  return [
    ...[
      '--nodes=1',
      '--ntasks=1',
      `--cpus-per-task=${cpus}`,
      `--time=${minutes}`,
      '--open-mode=append',
      `--output=${home.replaceAll('%', '%%')}/task-%a.log`,
    ],
    ...given,
    ...options,
    ...[
      '--parsable',
      `--job-name=${name}`,
      `--array=0-${tasks - 1}${maxRunning ? `%${maxRunning}` : ''}`,
      `--chdir=${home}`,
      join(home, 'job.sh'),
    ],
  ];
}

export async function submit(
  loaded: LoadedExperiment,
  options: SweepOptions & { threads: number },
): Promise<SlurmPlan & { jobs: string[] }> {
  const { experiment, slurm: config } = loaded;
  const { folder, hangTimeout, signal } = options;
  const unlock = await lockFolder(folder, experimentId(experiment));
  try {
    const plan = planSubmission(loaded, options);
    const threads = config.cpus ?? 1;
    prepareFolder(folder, loaded, threads, options.command);
    const lowerBounds = await proveBounds(folder, plan.tasks.flat(), options);
    signal?.throwIfAborted();
    const jobs: string[] = [];
    for (let first = 0; first < plan.tasks.length; first += plan.arraySize) {
      const tasks = plan.tasks
        .slice(first, first + plan.arraySize)
        .map((runs) => ({ runs, programs: experiment.programs, lowerBounds, threads, hangTimeout }));
      const name = writeSubmission(folder, tasks);
      jobs.push(
        slurm('sbatch', sbatchArguments(config, folder, name, tasks.length, plan.minutes))
          .trim()
          .split(';')[0],
      );
    }
    return { ...plan, jobs };
  } finally {
    unlock();
  }
}
