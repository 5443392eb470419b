// Makes runs on a Slurm cluster: submits those that are not queued yet, and waits for the tasks.
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../../solver/problem/errors.js';
import type { Instance } from '../../../solver/problem/instance.js';
import type { LoadedExperiment } from '../../config/load.js';
import type { SlurmConfig } from '../../config/schema.js';
import { isTimed } from '../../experiment/experiment.js';
import { idOf, type PlannedRun } from '../../experiment/recipe.js';
import { lockFolder } from '../../store/lock.js';
import { experimentId } from '../../store/manifest.js';
import type { Results } from '../../store/results.js';
import { shellQuote } from '../../system/shell.js';
import { proveBounds, type BoundsOptions } from '../bounds.js';
import type { Runner } from '../runner.js';
import { describeQueue, parseArrayLimit, parseTimeLimit, queuedTasks, slurm, type QueuedTask } from './client.js';
import { partitionOf, sbatchArguments } from './sbatch.js';
import { secondsPerWork, sizeTasks, type Sizing } from './sizing.js';
import { readTask, submissionNames, writeSubmission } from './submission.js';

/** Slurm's manual asks programs not to call squeue in a tight loop. */
const POLL_MS = { first: 1000, longest: 30_000 };
const MOST_FAILURES = 20;

export interface Submission extends Sizing {
  /** The runs that tasks in the queue already have. */
  readonly queued: number;
}

export interface ClusterOptions extends BoundsOptions {
  readonly folder: string;
  readonly hangTimeout?: number;
  readonly onSubmit?: (submission: Submission) => void;
  /** Gets the runs of the batch that are done, and the state of the queue. */
  readonly onPoll?: (done: number, queue: string) => void;
}

export class Cluster implements Runner {
  /** Always empty, since `wait` lasts until every task has ended. */
  readonly busy = new Set<string>();
  trouble?: string;
  private batch: readonly PlannedRun[] = [];
  private since = 0;

  constructor(
    private readonly loaded: LoadedExperiment,
    private readonly results: Results,
    private readonly options: ClusterOptions,
  ) {}

  /** A run that is tried again has a record already, and is done only once that is replaced. */
  private isOpen(run: PlannedRun): boolean {
    return (this.results.find(run)?.serial ?? -1) < this.since;
  }

  /** A task needs the `cores` of its largest run, and under a time limit physical ones, unless the user's options decide. */
  private request(): { config: SlurmConfig & { cpus: number }; cores: number } {
    const { experiment, slurm: config } = this.loaded;
    const { cpus = 1, options = [] } = config;
    const cores = Math.max(1, ...Object.values(experiment.cores ?? {}));
    const isOpen =
      isTimed(experiment) && !options.some((option) => /^(--hint|--\w+-per-core|-B|--extra-node)/.test(option));
    return {
      config: {
        ...config,
        cpus: Math.max(cpus, cores),
        options: isOpen ? ['--hint=nomultithread', ...options] : options,
      },
      cores,
    };
  }

  /** Changes nothing on the disk or the cluster. */
  plan(runs: readonly PlannedRun[]): Submission {
    const { folder } = this.options;
    const { instances } = this.loaded;
    const { config, cores } = this.request();
    [this.batch, this.since] = [runs, this.results.nextSerial];
    // The queue comes first: a task that ends between the two queries is then in at least one of them.
    const inQueue = new Set(
      queuedTasks(submissionNames(folder)).flatMap(({ name, index }) => readTask(folder, name, index).runs.map(idOf)),
    );
    this.results.update(folder);
    const todo = runs.filter((run) => this.isOpen(run) && (inQueue.size === 0 || !inQueue.has(idOf(run))));
    const limit = parseTimeLimit(slurm('sinfo', ['--noheader', '--all', '--format=%P|%l']), partitionOf(config));
    const perWork = config.runTime === undefined ? secondsPerWork(todo, (id) => instances.get(id) as Instance) : 0;
    return {
      queued: runs.length - todo.length,
      ...sizeTasks(todo, { ...config, cpus: Math.floor(config.cpus / cores) }, perWork, limit),
    };
  }

  async add(runs: readonly PlannedRun[]): Promise<void> {
    const { folder, signal, onSubmit } = this.options;
    const unlock = await lockFolder(folder, experimentId(this.loaded.experiment));
    try {
      const submission = this.plan(runs);
      const lowerBounds = await proveBounds(folder, submission.tasks.flat(), this.options);
      if (signal?.aborted) return;
      onSubmit?.(submission);
      this.submit(submission, lowerBounds);
    } finally {
      unlock();
    }
  }

  private submit({ tasks, minutes }: Submission, lowerBounds: ReadonlyMap<string, number>): void {
    const { folder, hangTimeout, notify } = this.options;
    const { experiment } = this.loaded;
    const { config } = this.request();
    const settings = {
      programs: experiment.programs,
      cores: experiment.cores,
      lowerBounds,
      threads: config.cpus,
      hangTimeout,
      cwd: process.cwd(),
    };
    const size = Math.min(config.maxArraySize ?? Infinity, parseArrayLimit(slurm('scontrol', ['show', 'config'])));
    const jobs: string[] = [];
    try {
      for (let first = 0; first < tasks.length; first += size) {
        const array = tasks.slice(first, first + size).map((runs) => ({ runs, ...settings }));
        const name = writeSubmission(folder, array);
        const answer = slurm('sbatch', sbatchArguments(config, folder, name, array.length, minutes));
        // A site's wrapper may print more than the number.
        jobs.push(/^\d+(?=;|$)/m.exec(answer)?.[0] ?? answer.trim());
        notify?.(`Submitted job array ${jobs.at(-1)}.`);
      }
    } catch (error) {
      if (jobs.length === 0) throw error;
      throw new Error(
        `${messageOf(error)}. Queued before that, and going on: job ${jobs.join(', ')}. The same command submits the rest, and "carseq cancel ${shellQuote(folder)}" stops them`,
        { cause: error },
      );
    }
  }

  async wait(): Promise<void> {
    const { folder, signal, onPoll } = this.options;
    let open = this.batch;
    for (let pause = POLL_MS.first, failures = 0; !signal?.aborted; pause = Math.min(POLL_MS.longest, pause * 1.15)) {
      let queue: QueuedTask[] | string;
      try {
        queue = queuedTasks(submissionNames(folder));
        failures = 0;
      } catch (error) {
        // A busy controller times out now and then.
        if (++failures === MOST_FAILURES) throw error;
        queue = messageOf(error);
      }
      this.results.update(folder);
      open = open.filter((run) => this.isOpen(run));
      onPoll?.(this.batch.length - open.length, typeof queue === 'string' ? queue : describeQueue(queue));
      if (queue.length === 0) break;
      await sleep(pause, undefined, { signal }).catch(() => {});
    }
    if (!signal?.aborted && open.some((run) => !this.results.settled.find(run))) {
      this.trouble = `The tasks have ended, but not every run finished; see their logs under ${join(folder, 'slurm')}. The same command submits what is missing.`;
    }
  }
}
