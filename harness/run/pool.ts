// The piscina pool, and the watchdog that ends a run which shows no sign of life.
import { pathToFileURL } from 'node:url';
import { Piscina } from 'piscina';
import { messageOf } from '../../solver/problem/errors.js';
import { formatNumber } from '../experiment/numbers.js';
import type { Outcome } from '../store/record.js';
import { packageFile } from '../system/package.js';
import type { Task, WorkerData } from './worker.js';

export interface PoolOptions {
  readonly folder: string;
  readonly threads: number;
  /** Seconds without a sign of life, or past the time limit, after which a run counts as hung. */
  readonly hangTimeout?: number;
  /** Another worker module, for tests of faults. */
  readonly workerFile?: string;
}

interface Watch {
  readonly controller: AbortController;
  readonly timeLimit: number;
  readonly solver: string;
  pulse: number;
  /** The count of a module's searches, and whether one has started in this run. */
  starts: number;
  searching: boolean;
  silence: number;
  age: number;
}

/** A module is the user's code, where an endless loop is common, so it gets less time past its limit. */
const MODULE_GRACE = { seconds: 3, share: 0.2 };
const TICK_SECONDS = 0.25;
/** Counters lie a cache line apart, or the threads would slow each other down. */
const SPACING = 16;

export function failure(error: unknown): Outcome {
  return { status: 'error', error: messageOf(error).slice(0, 1000), trace: [] };
}

export class RunPool {
  private readonly piscina: Piscina;
  private readonly url: string;
  private readonly pulses: Int32Array;
  private readonly watches = new Map<number, Watch>();
  private readonly timer: NodeJS.Timeout;

  /** Starts no more threads than there are first runs; the rest follow on demand. */
  constructor({ folder, threads, hangTimeout = 60, workerFile }: PoolOptions, firstRuns: number) {
    this.url = pathToFileURL(workerFile ?? packageFile('dist/harness/run/worker.js')).href;
    this.pulses = new Int32Array(new SharedArrayBuffer(4 * SPACING * threads));
    this.piscina = new Piscina({
      filename: packageFile('dist/harness/run/thread.cjs'),
      // Piscina's default of 1.5 threads per core would distort every timing.
      minThreads: Math.min(threads, firstRuns),
      maxThreads: threads,
      idleTimeout: Infinity,
      recordTiming: false,
      // Flags of the calling program, such as --input-type, may be invalid for a thread.
      execArgv: [],
      workerData: { folder, pulses: this.pulses } satisfies WorkerData,
    });
    // A worker that dies between two runs is replaced, and no run is affected.
    this.piscina.on('error', () => {});
    // The watchdog counts its own ticks, so time that the whole machine slept through is not held against a run.
    this.timer = setInterval(() => this.tick(hangTimeout), TICK_SECONDS * 1000);
  }

  private tick(hangTimeout: number): void {
    for (const [lane, watch] of this.watches) {
      const pulse = Atomics.load(this.pulses, lane);
      watch.silence = pulse === watch.pulse ? watch.silence + TICK_SECONDS : 0;
      watch.pulse = pulse;
      watch.age += TICK_SECONDS;
      const starts = Atomics.load(this.pulses, lane + 1);
      if (starts !== watch.starts) Object.assign(watch, { starts, searching: true, age: 0 });
      const grace = Math.min(
        hangTimeout,
        watch.searching ? MODULE_GRACE.seconds + MODULE_GRACE.share * watch.timeLimit : Infinity,
      );
      const hung = (how: string): void =>
        watch.controller.abort(
          watch.searching
            ? `${watch.solver} hung: ${how}; does every loop end when run.step() is false?`
            : `the worker hung: ${how}`,
        );
      if (watch.silence > hangTimeout) hung(`no sign of life for ${hangTimeout} s`);
      else if (watch.age > watch.timeLimit + grace) hung(`${formatNumber(grace, 2)} s past its time limit`);
    }
  }

  /** Never rejects: a worker that throws, dies or hangs gives an error outcome. A lane has one run at a time. */
  async run(task: Task, laneNumber: number): Promise<Outcome> {
    const lane = laneNumber * SPACING;
    const controller = new AbortController();
    const { unit, limit } = task.recipe.budget;
    this.watches.set(lane, {
      controller,
      timeLimit: unit === 'seconds' ? limit : Infinity,
      solver: task.recipe.solver,
      pulse: 0,
      starts: Atomics.load(this.pulses, lane + 1),
      searching: false,
      silence: 0,
      age: 0,
    });
    try {
      return (await this.piscina.run(
        { url: this.url, input: { ...task, lane } },
        { signal: controller.signal },
      )) as Outcome;
    } catch (error) {
      return failure(controller.signal.reason ?? error);
    } finally {
      this.watches.delete(lane);
    }
  }

  async close(): Promise<void> {
    clearInterval(this.timer);
    await this.piscina.destroy();
  }
}
