// Makes single runs, and has the referee judge each: those of built-in solvers in piscina's threads, and those of
// modules and programs in processes.
import { setMaxListeners } from 'node:events';
import { pathToFileURL } from 'node:url';
import type { Piscina } from 'piscina';
import { InputError } from '../../solver/problem/errors.js';
import type { Experiment } from '../experiment/experiment.js';
import type { RunResult } from '../store/record.js';
import { judgeRun, type Observation } from '../store/referee.js';
import { packageFile } from '../system/package.js';
import { sharedCounters, startThreads } from './background.js';
import { CoreShare } from './core-share.js';
import { ModulePool } from './module/pool.js';
import { runProgram } from './outside/run-program.js';
import { failure, termsOf, type Halt, type Outcome, type Task, type WorkerData } from './task.js';
import { Watchdog } from './watchdog.js';

export interface PoolOptions {
  readonly folder: string;
  readonly threads: number;
  readonly programs: Experiment['programs'];
  /** Seconds without progress, or past the time limit, after which a run counts as hung. */
  readonly hangTimeout?: number;
  /** The working folder of modules. Default: that of this process. */
  readonly cwd?: string;
  /** Another worker module, for tests of faults. */
  readonly workerFile?: string;
}

/** The counts of heartbeats lie a cache line apart, or the threads would slow each other down. */
const SPACING = 16;

export class RunPool {
  private readonly url: string;
  private readonly heartbeats: Int32Array;
  private readonly watchdog: Watchdog;
  private readonly cores: CoreShare;
  private readonly modules: ModulePool;
  private readonly closing = new AbortController();
  private threads?: Piscina;

  constructor(private readonly options: PoolOptions) {
    const { folder, threads, hangTimeout, cwd, workerFile } = options;
    this.url = pathToFileURL(workerFile ?? packageFile('dist/bundle/worker.js')).href;
    this.heartbeats = sharedCounters(SPACING * threads);
    this.watchdog = new Watchdog(hangTimeout);
    this.cores = new CoreShare(threads);
    this.modules = new ModulePool(folder, this.watchdog, cwd);
    setMaxListeners(0, this.closing.signal);
  }

  /** Threads start as runs need them. */
  private threadPool(): Piscina {
    return (this.threads ??= startThreads({
      minThreads: 1,
      // Piscina's default of 1.5 threads per core would distort every timing.
      maxThreads: this.options.threads,
      idleTimeout: Infinity,
      recordTiming: false,
      workerData: { folder: this.options.folder, heartbeats: this.heartbeats } satisfies WorkerData,
      // A worker that dies between two runs is replaced, and no run is affected.
    }).on('error', () => {}));
  }

  private async runInThread(task: Task, offset: number): Promise<Outcome> {
    const controller = new AbortController();
    const watched = {
      timeLimit: termsOf(task).timeLimit,
      heartbeats: () => Atomics.load(this.heartbeats, offset),
      onHung: (how: string) => controller.abort(`the worker hung: ${how}`),
    };
    const call = this.threadPool().run({ url: this.url, input: { ...task, offset } }, { signal: controller.signal });
    return this.watchdog
      .during<Observation>(watched, call)
      .catch((error: unknown) => failure(controller.signal.reason ?? error));
  }

  private async observe(task: Task, worker: number, cpus: readonly number[]): Promise<Outcome> {
    const { folder, programs } = this.options;
    const { kind, solver } = task.recipe;
    const { signal } = this.closing;
    signal.throwIfAborted();
    if (kind === 'built-in') return this.runInThread(task, worker * SPACING);
    if (kind !== 'program') return this.modules.run(task, cpus);
    if (!programs[solver]) {
      throw new InputError(`the current config file of ${folder} no longer has the program ${solver}`);
    }
    return runProgram(programs[solver], task, { folder, cpus, signal, watchdog: this.watchdog });
  }

  /** Never rejects: a run that throws, dies or hangs gives an error result. A worker has one run at a time. */
  run(task: Task, worker: number): Promise<RunResult | Halt> {
    const terms = termsOf(task);
    // A built-in solver has a single thread wherever it runs. Under a work limit, more cores gain a run nothing.
    const pin = task.recipe.kind !== 'built-in' && task.recipe.budget.unit === 'seconds';
    return this.cores.use(terms.cores, pin, async (cpus) => {
      const before = this.watchdog.stoodStill;
      const outcome = await this.observe(task, worker, cpus).catch(failure);
      if (!('usage' in outcome)) return outcome;
      // What stops the harness stops its threads, and may have stopped the whole machine.
      const stopped = Math.max(outcome.usage.stopped ?? 0, this.watchdog.stoodStill - before);
      return judgeRun({ ...outcome, usage: { ...outcome.usage, stopped } }, terms);
    });
  }

  awaitRoom(): Promise<void> {
    return this.cores.awaitRoom(this.closing.signal);
  }

  async close(): Promise<void> {
    this.watchdog.close();
    this.closing.abort();
    await Promise.all([this.threads?.destroy(), this.modules.close()]);
  }
}
