// A few seconds of a sweep's runs, each cut short, in a temporary folder.
import { mkdtempSync, statSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import type { Instance } from '../../solver/problem/instance.js';
import type { Materials } from '../experiment/experiment.js';
import { idOf, recipeOf, type PlannedRun } from '../experiment/recipe.js';
import { ModuleCopy } from '../modules/copy.js';
import { withThreads } from '../run/background.js';
import { RunPool } from '../run/pool.js';
import { storeInstance } from '../store/instances.js';
import { thisMachine } from '../store/manifest.js';
import { encodeRecord, type RunRecord } from '../store/record.js';
import { removeTemporary } from '../system/files.js';
import { getOrMake } from '../system/maps.js';

interface PilotOptions {
  readonly threads: number;
  readonly seconds: number;
  readonly signal?: AbortSignal;
}

export interface PilotRun extends PlannedRun {
  readonly stratum: string;
  readonly lowerBound?: number;
  /** Whether its goal is known to be out of reach. */
  readonly endless: boolean;
}

interface Proof {
  readonly bound: number;
  readonly seconds: number;
  readonly ended: boolean;
}

export interface Measured {
  readonly record: RunRecord;
  /** Whether it came to an end before any limit or cap. */
  readonly ended: boolean;
  /** In the journal and the logs. */
  readonly bytes: number;
  /** The harness's seconds around the search, where they were measured. */
  readonly overhead?: number;
}

/** A module or program may also give up, or prove its sequence optimal. */
export function hasEnded({ status, budget, seconds = 0, work = 0 }: RunRecord, cap = Infinity): boolean {
  if (status === 'solved' || status === 'optimal') return true;
  return seconds < 0.95 * cap && (budget.unit === 'work' ? work : seconds) < 0.95 * budget.limit;
}

/** The first cap, and the last, as shares of the pilot's time. */
const CAP = { first: 1 / 32, last: 1 / 2 };

/** Calls `next` on each thread until it has no more to do, or the time is up. */
async function onThreads(
  { threads, seconds, signal }: PilotOptions,
  next: (thread: number, left: number) => Promise<void> | undefined,
): Promise<void> {
  const end = performance.now() / 1000 + seconds;
  const work = async (thread: number): Promise<void> => {
    while (!signal?.aborted) {
      const left = end - performance.now() / 1000;
      const step = left > 0 ? next(thread, left) : undefined;
      if (!step) return;
      await step;
    }
  };
  await Promise.all(Array.from({ length: threads }, (_, thread) => work(thread)));
}

/** Proves the bounds of the first of these runs. A proof that is cut short gives a weaker bound. */
export async function pilotProofs(
  runs: readonly PlannedRun[],
  { instances }: Materials,
  options: PilotOptions,
): Promise<Map<PlannedRun, Proof>> {
  const proofs = new Map<PlannedRun, Proof>();
  const queue = runs.toReversed();
  if (queue.length === 0) return proofs;
  await withThreads(Math.min(options.threads, queue.length), options.signal, (job) => {
    const prove = async (run: PlannedRun, timeLimit: number): Promise<void> => {
      const [start, instance] = [performance.now(), instances.get(run.instance.id) as Instance];
      const { lowerBound } = await job('bound', {
        instance,
        options: { objective: run.configuration.objective, timeLimit },
      });
      const seconds = (performance.now() - start) / 1000;
      proofs.set(run, { bound: lowerBound, seconds, ended: seconds < timeLimit });
    };
    return onThreads(options, (_, left) => (queue.length > 0 ? prove(queue.pop() as PlannedRun, left) : undefined));
  }).catch((error: unknown) => {
    if (!options.signal?.aborted) throw error;
  });
  return proofs;
}

/**
 * Makes runs in their order within each stratum. A stratum's cap doubles whenever it cuts a run short. Time goes to the
 * early strata, so that some runs are long however many strata there are, and to those with few whole runs.
 */
export async function pilotRuns(
  runs: readonly PilotRun[],
  { experiment, instances, modules }: Materials,
  options: PilotOptions,
): Promise<Measured[]> {
  if (runs.length === 0) return [];
  const byName = new Map<string, PilotRun[]>();
  for (const run of runs) getOrMake(byName, run.stratum, () => []).push(run);
  // A run that is sure to reach its limit only has to show its speed and its size.
  const isBrief = (run: PilotRun): boolean => run.endless && run.configuration.kind === 'built-in';
  const strata = [...byName.values()].map((queue, rank) => ({
    queue: queue.reverse(),
    weight: rank + 4,
    spent: 0,
    whole: 0,
    // Under a work limit the speed decides, and the first steps of a run are its slowest.
    cap:
      CAP.first * options.seconds * (queue[0].configuration.budget.unit === 'work' ? 2 : isBrief(queue[0]) ? 1 / 4 : 1),
  }));
  const priority = ({ spent, cap, weight, whole }: (typeof strata)[number]): number =>
    (spent + cap) * weight * (1 + whole);
  const folder = mkdtempSync(join(tmpdir(), 'carseq-'));
  const pool = new RunPool({ folder, threads: options.threads, programs: experiment.programs });
  const [{ cpu }, warm, measured] = [thisMachine(), new Set<string>(), [] as Measured[]];

  const measure = async (stratum: (typeof strata)[number], thread: number, left: number): Promise<void> => {
    const run = stratum.queue.pop() as PilotRun;
    const recipe = recipeOf(run.configuration);
    const task = {
      instance: run.instance.id,
      seed: run.seed,
      lowerBound: run.lowerBound,
      cores: experiment.cores?.[recipe.solver],
    };
    const limit = recipe.budget.unit === 'seconds' ? recipe.budget.limit : Infinity;
    const timeLimit = Math.min(stratum.cap, limit, Math.max(left, CAP.first * options.seconds));
    stratum.spent += timeLimit;
    storeInstance(folder, task.instance, instances.get(task.instance) as Instance);
    // Only a run that could be stored warms its solver up.
    if (recipe.kind !== 'program' && warm.size < warm.add(`${thread} ${recipe.solver}`).size) {
      await pool.run({ ...task, recipe: { ...recipe, budget: { unit: 'seconds', limit: 0.01 } } }, thread);
    }
    const start = performance.now();
    const result = await pool.run({ ...task, recipe, unstored: { timeLimit } }, thread);
    if ('halt' in result || result.seconds === undefined) return;
    const record = { id: idOf(run), ...recipe, ...task, at: Date.now(), cpu, ...result };
    measured.push({
      record,
      ended: hasEnded(record, timeLimit),
      bytes: encodeRecord(record).length,
      overhead: (performance.now() - start) / 1000 - result.seconds,
    });
    stratum.spent += result.seconds - timeLimit;
    if (isBrief(run) || result.seconds < timeLimit || timeLimit === limit) stratum.whole++;
    else stratum.cap = Math.min(2 * stratum.cap, CAP.last * options.seconds);
  };
  try {
    for (const [revision, sources] of modules) new ModuleCopy(folder, revision).store(sources);
    await onThreads(options, (thread, left) => {
      const open = strata.filter(({ queue }) => queue.length > 0);
      return open.length > 0
        ? measure(
            open.reduce((a, b) => (priority(b) < priority(a) ? b : a)),
            thread,
            left,
          )
        : undefined;
    });
    const logBytes = (id: string): number =>
      statSync(join(folder, 'logs', `${id}-replay.log`), { throwIfNoEntry: false })?.size ?? 0;
    return measured.map((one) => ({ ...one, bytes: one.bytes + logBytes(one.record.id) }));
  } finally {
    await pool.close();
    removeTemporary(folder);
  }
}
