// Makes planned runs on this machine, a few at a time, and appends each to the journal as it finishes.
import { setMaxListeners } from 'node:events';
import type { Notify } from '../../solver/warnings.js';
import type { Experiment } from '../experiment/experiment.js';
import { idOf, isOutside, recipeOf, type PlannedRun } from '../experiment/recipe.js';
import type { JournalWriter } from '../store/journal.js';
import { thisMachine } from '../store/manifest.js';
import type { RunRecord } from '../store/record.js';
import type { Results } from '../store/results.js';
import { withoutHome } from '../system/home.js';
import { boundKey, proveBounds } from './bounds.js';
import { runProgram } from './outside/run-program.js';
import { RunPool, type PoolOptions } from './pool.js';
import type { Runner } from './runner.js';
import { failure } from './task.js';

export interface Execution extends PoolOptions {
  readonly programs: Experiment['programs'];
  /** Proved lower bounds, by `boundKey`. Those that it lacks are proved as they are needed. */
  readonly lowerBounds?: ReadonlyMap<string, number>;
  readonly journal: JournalWriter;
  readonly results: Results;
  /** Runs that are under way when it comes are dropped, never stored. */
  readonly signal?: AbortSignal;
  readonly notify?: Notify;
  readonly onRun?: (record: RunRecord) => void;
}

/** If this many first runs all fail, the sweep stops early. */
const EARLY_FAILURES = 8;

export class Executor implements Runner {
  readonly busy = new Set<string>();
  trouble?: string;
  private readonly cpu = thisMachine().cpu;
  private readonly halt = new AbortController();
  private readonly workers = new Map<number, Promise<void>>();
  private readonly lowerBounds: Map<string, number>;
  private queue: readonly PlannedRun[] = [];
  private next = 0;
  private pool?: RunPool;
  private closing?: Promise<void>;
  private fault?: unknown;
  /** Set until one of the first runs succeeds. */
  private earlyStop?: { failures: string[]; readonly ended: Promise<void>; readonly end: () => void };

  constructor(private readonly execution: Execution) {
    this.lowerBounds = new Map(execution.lowerBounds);
    setMaxListeners(0, this.halt.signal);
    execution.signal?.addEventListener('abort', this.stop);
    if (execution.signal?.aborted) this.stop();
  }

  private readonly stop = (): void => {
    this.halt.abort();
    this.earlyStop?.end();
    this.closing ??= this.pool?.close();
  };

  async add(runs: readonly PlannedRun[]): Promise<void> {
    const lacksBound = (run: PlannedRun): boolean => run.configuration.bounds && !this.lowerBounds.has(boundKey(run));
    const first = runs.findIndex(lacksBound);
    if (first < 0) return this.enqueue(runs);
    // The runs ahead of it need not wait for a proof, if they are enough to tell whether to stop early.
    const ready = first > EARLY_FAILURES ? first : 0;
    this.enqueue(runs.slice(0, ready));
    // Proving must not compete with timed runs.
    await this.wait(true);
    if (this.halt.signal.aborted) return;
    const proved = await proveBounds(this.execution.folder, runs.filter(lacksBound), this.execution);
    for (const [id, bound] of proved) this.lowerBounds.set(id, bound);
    this.enqueue(runs.slice(ready));
  }

  private enqueue(runs: readonly PlannedRun[]): void {
    const { threads } = this.execution;
    if (this.halt.signal.aborted || runs.length === 0) return;
    if (runs.some(({ configuration }) => !isOutside(configuration))) this.pool ??= new RunPool(this.execution);
    if (this.queue.length === 0) this.armEarlyStop(runs);
    [this.queue, this.next] = [runs, 0];
    for (let worker = 0; worker < threads && this.next < this.queue.length; worker++) {
      if (this.workers.has(worker)) continue;
      const working = this.work(worker).catch((error: unknown) => {
        this.fault ??= error;
        this.stop();
      });
      this.workers.set(
        worker,
        working.then(() => void this.workers.delete(worker)),
      );
    }
  }

  async wait(all: boolean): Promise<void> {
    const workers = [...this.workers.values()];
    await (all || workers.length === 0 ? Promise.all(workers) : Promise.race(workers));
    if (this.fault) throw this.fault;
  }

  async close(): Promise<void> {
    this.execution.signal?.removeEventListener('abort', this.stop);
    this.stop();
    await Promise.allSettled([...this.workers.values(), this.closing]);
    this.execution.journal.close();
  }

  private armEarlyStop(runs: readonly PlannedRun[]): void {
    // Retries do not count towards stopping early.
    const retries = runs.slice(0, EARLY_FAILURES).some((run) => this.execution.results.find(run));
    if (runs.length <= EARLY_FAILURES || retries) return;
    let end = (): void => {};
    const ended = new Promise<void>((resolve) => (end = resolve));
    this.earlyStop = { failures: [], ended, end };
  }

  private async checkEarlyStop(position: number, error: string | undefined): Promise<void> {
    const { earlyStop } = this;
    if (!earlyStop) return;
    if (error === undefined) {
      this.earlyStop = undefined;
      earlyStop.end();
    } else if (position < EARLY_FAILURES && earlyStop.failures.push(error) === EARLY_FAILURES) {
      this.trouble = `Stopped early, because the first ${EARLY_FAILURES} runs all failed: ${earlyStop.failures[0]}`;
      this.stop();
    } else if (this.next >= EARLY_FAILURES) {
      // Failures finish first. Without the wait, they would use up the sweep while one of the first runs is under way.
      await earlyStop.ended;
    }
  }

  private async work(worker: number): Promise<void> {
    const { folder, programs, journal, results, onRun } = this.execution;
    const { signal } = this.halt;
    while (this.next < this.queue.length && !signal.aborted) {
      const position = this.next++;
      const run = this.queue[position];
      const [id, recipe] = [idOf(run), recipeOf(run.configuration)];
      const task = {
        instance: run.instance.id,
        seed: run.seed,
        lowerBound: recipe.bounds ? this.lowerBounds.get(boundKey(run)) : undefined,
      };
      this.busy.add(id);
      const result = await (this.pool && !isOutside(recipe)
        ? this.pool.run({ recipe, ...task }, worker)
        : runProgram(programs[recipe.solver], { recipe, ...task }, { folder, id, signal }).catch(failure));
      this.busy.delete(id);
      if (signal.aborted) return;
      if ('halt' in result) {
        this.trouble = result.halt;
        return this.stop();
      }
      const error = result.error && withoutHome(result.error);
      const record = { id, ...recipe, ...task, at: Date.now(), cpu: this.cpu, ...result, error };
      results.appended(record, journal.append(record));
      onRun?.(record);
      await this.checkEarlyStop(position, result.error);
    }
  }
}
