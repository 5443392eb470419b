// Makes planned runs on this machine, a few at a time, and appends each to the journal as it finishes.
import type { Notify } from '../../solver/warnings.js';
import type { Experiment } from '../experiment/experiment.js';
import { idOf, recipeOf, type PlannedRun } from '../experiment/recipe.js';
import type { JournalWriter } from '../store/journal.js';
import { thisMachine } from '../store/manifest.js';
import type { RunRecord } from '../store/record.js';
import type { Results } from '../store/results.js';
import { boundKey, proveBounds } from './bounds.js';
import { RunPool, type PoolOptions } from './pool.js';
import type { Runner } from './runner.js';

export interface Execution extends PoolOptions {
  readonly cores?: Experiment['cores'];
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
/** Other runs go ahead of a repeat for this long, since what disturbed a run often lasts a while. */
const REPEAT_AFTER_MS = 5000;

/** Gives the last of the first runs another instance, so that one bad instance does not look like all. */
function withVariedStart(runs: readonly PlannedRun[]): readonly PlannedRun[] {
  const place = EARLY_FAILURES - 1;
  const last = runs.at(place);
  if (last?.instance !== runs[0].instance) return runs;
  const other = runs.findIndex((run) => run.configuration === last.configuration && run.instance !== last.instance);
  return other < place ? runs : runs.with(place, runs[other]).with(other, last);
}

export class Executor implements Runner {
  readonly busy = new Set<string>();
  trouble?: string;
  private readonly cpu = thisMachine().cpu;
  private readonly halt = new AbortController();
  private readonly workers = new Map<number, Promise<void>>();
  private readonly lowerBounds: Map<string, number>;
  private queue: readonly PlannedRun[] = [];
  private next = 0;
  /** The disturbed runs that are to be made again. They stay busy. */
  private readonly repeats: { readonly run: PlannedRun; readonly due: number }[] = [];
  private pool?: RunPool;
  private closing?: Promise<void>;
  private fault?: unknown;
  /** Set until one of the first runs succeeds. */
  private earlyStop?: { failures: string[]; readonly ended: Promise<void>; readonly end: () => void };

  constructor(private readonly execution: Execution) {
    this.lowerBounds = new Map(execution.lowerBounds);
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
    this.pool ??= new RunPool(this.execution);
    const isFirst = this.queue.length === 0;
    [this.queue, this.next] = [isFirst ? withVariedStart(runs) : runs, 0];
    if (isFirst) this.armEarlyStop(runs);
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

  /** A repeat has no position in the queue. */
  private take(): { run: PlannedRun; position?: number } | undefined {
    const hasMore = this.next < this.queue.length;
    if (!hasMore || this.repeats[0]?.due <= performance.now()) return this.repeats.shift();
    return { run: this.queue[this.next], position: this.next++ };
  }

  private async work(worker: number): Promise<void> {
    const { journal, results, cores, onRun } = this.execution;
    const [{ signal }, pool] = [this.halt, this.pool as RunPool];
    for (let taken; !signal.aborted && (taken = this.take());) {
      const { run, position = Infinity } = taken;
      const [id, recipe] = [idOf(run), recipeOf(run.configuration)];
      const task = {
        instance: run.instance.id,
        seed: run.seed,
        lowerBound: recipe.bounds ? this.lowerBounds.get(boundKey(run)) : undefined,
        cores: cores?.[recipe.solver],
      };
      this.busy.add(id);
      if (position === Infinity) await pool.awaitRoom();
      const result = await pool.run({ recipe, ...task }, worker);
      if (signal.aborted) return;
      if ('halt' in result) {
        this.trouble = result.halt;
        return this.stop();
      }
      const record = { id, ...recipe, ...task, at: Date.now(), cpu: this.cpu, ...result };
      results.appended(record, journal.append(record));
      if (result.disturbed === undefined || results.settled.find(run)) {
        this.busy.delete(id);
        onRun?.(record);
      } else this.repeats.push({ run, due: performance.now() + REPEAT_AFTER_MS });
      await this.checkEarlyStop(position, result.error);
    }
  }
}
