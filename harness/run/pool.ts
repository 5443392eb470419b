// The piscina pool, and the watchdog that ends a run which shows no sign of life.
import { Piscina } from 'piscina';
import { messageOf } from '../../solver/problem/errors.js';
import { packageFile } from '../package.js';
import type { Outcome } from '../store/record.js';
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
  pulse: number;
  silence: number;
  age: number;
}

const TICK_SECONDS = 0.25;
/** Counters lie a cache line apart, or the threads would slow each other down. */
const SPACING = 16;

export function failure(error: unknown): Outcome {
  return { status: 'error', error: messageOf(error).slice(0, 1000), trace: [] };
}

export class RunPool {
  private readonly piscina: Piscina;
  private readonly pulses: Int32Array;
  private readonly watches = new Map<number, Watch>();
  private readonly timer: NodeJS.Timeout;

  constructor({ folder, threads, hangTimeout = 60, workerFile }: PoolOptions) {
    this.pulses = new Int32Array(new SharedArrayBuffer(4 * SPACING * threads));
    this.piscina = new Piscina({
      filename: workerFile ?? packageFile('dist/harness/run/worker.js'),
      // Piscina's default of 1.5 threads per core would distort every timing.
      minThreads: threads,
      maxThreads: threads,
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
      if (watch.silence > hangTimeout) watch.controller.abort(`the worker hung: no sign of life for ${hangTimeout} s`);
      else if (watch.age > watch.timeLimit + hangTimeout) {
        watch.controller.abort(`the worker hung: ${hangTimeout} s past its time limit`);
      }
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
      pulse: 0,
      silence: 0,
      age: 0,
    });
    try {
      return (await this.piscina.run({ ...task, lane }, { signal: controller.signal })) as Outcome;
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
