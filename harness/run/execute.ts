// Makes planned runs, a few at a time, and appends each to the journal as it finishes.
import { setMaxListeners } from 'node:events';
import { isOutside, type Experiment, type Recipe } from '../experiment.js';
import { runProgram } from '../outside/run-program.js';
import type { JournalWriter } from '../store/journal.js';
import { thisMachine } from '../store/manifest.js';
import type { RunRecord } from '../store/record.js';
import type { Results } from '../store/results.js';
import { idOf, type PlannedRun } from './plan.js';
import { failure, RunPool, type PoolOptions } from './pool.js';

export interface Execution extends PoolOptions {
  readonly programs: Experiment['programs'];
  /** Proved lower bounds, by instance id. */
  readonly lowerBounds: ReadonlyMap<string, number>;
  readonly journal: JournalWriter;
  readonly results: Results;
  readonly signal?: AbortSignal;
  readonly onRun?: (record: RunRecord, run: PlannedRun) => void;
}

export type Ending = 'finished' | 'interrupted' | 'failing';

/** If this many first runs all fail, the rest would only burn the night. */
export const EARLY_FAILURES = 8;

/** Closes the journal. Runs that are under way when the signal comes are dropped, never stored. */
export async function executeRuns(runs: readonly PlannedRun[], execution: Execution): Promise<Ending> {
  const { folder, programs, lowerBounds, journal, results, signal } = execution;
  const threads = Math.min(execution.threads, runs.length);
  const { cpu } = thisMachine();
  const halt = new AbortController();
  setMaxListeners(0, halt.signal);
  const pool = runs.some(({ setup }) => !isOutside(setup)) ? new RunPool({ ...execution, threads }) : undefined;
  // A retry that fails is no news, so only new runs can stop a sweep.
  let onTrial =
    runs.length > EARLY_FAILURES && runs.slice(0, EARLY_FAILURES).every((run) => !results.runs.has(idOf(run)));
  let endTrial: () => void;
  const trial = new Promise<void>((resolve) => (endTrial = resolve));
  let closing: Promise<void> | undefined;
  const stop = (): void => {
    halt.abort();
    endTrial();
    closing ??= pool?.close();
  };
  signal?.addEventListener('abort', stop);
  if (signal?.aborted) stop();

  let next = 0;
  let failed = 0;
  const work = async (lane: number): Promise<void> => {
    while (next < runs.length && !halt.signal.aborted) {
      const position = next++;
      const run = runs[position];
      const { solver, revision, parameters, budget, bounds } = run.setup;
      const recipe: Recipe = { solver, revision, parameters, budget, bounds };
      const id = idOf(run);
      const task = {
        instance: run.instance.id,
        seed: run.seed,
        lowerBound: bounds ? lowerBounds.get(run.instance.id) : undefined,
      };
      const outcome = await (pool && !isOutside(recipe)
        ? pool.run({ recipe, ...task }, lane)
        : runProgram(programs[solver], { recipe, ...task }, { folder, id, signal: halt.signal }).catch(failure));
      if (halt.signal.aborted) return;
      const record = { id, ...recipe, ...task, at: Date.now(), cpu, ...outcome };
      results.appended(record, journal.append(record));
      execution.onRun?.(record, run);
      if (!onTrial) continue;
      if (outcome.status !== 'error') {
        onTrial = false;
        endTrial();
      } else if (position < EARLY_FAILURES && ++failed === EARLY_FAILURES) stop();
      // Failures finish first. Without the wait, they would use up the sweep while one of the first runs is under way.
      else if (next >= EARLY_FAILURES) await trial;
    }
  };
  const lanes = Array.from({ length: threads }, (_, lane) => work(lane));
  try {
    await Promise.all(lanes);
    return signal?.aborted ? 'interrupted' : halt.signal.aborted ? 'failing' : 'finished';
  } finally {
    signal?.removeEventListener('abort', stop);
    stop();
    await Promise.allSettled([...lanes, closing]);
    journal.close();
  }
}
