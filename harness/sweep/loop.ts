// The loop that every study shares: ask which runs are wanted, make those that the folder lacks, and ask again.
import { dealer, type Shard } from '../experiment/plan.js';
import { idOf, type PlannedRun } from '../experiment/recipe.js';
import type { Runner } from '../run/runner.js';
import type { Results, StoredRuns } from '../store/results.js';

export interface Batch {
  /** In the order in which to make them. Stored ones may be among them. */
  readonly runs: Iterable<PlannedRun>;
  /** Whether no result can call for further runs. */
  readonly last: boolean;
  /** The comparisons that these runs are to decide. */
  readonly open: readonly string[];
}

/** A function of the stored runs alone, so that resuming and clusters work for every study alike. */
export type NextBatch = (stored: StoredRuns) => Batch;

/** A part of a study, with its share of the budget. */
export interface Stage {
  readonly nextBatch: NextBatch;
  /** When it has to end, in seconds from the start of the command. */
  readonly seconds: () => number;
  readonly maxRuns?: number;
  /** Whether failed runs are left as they are, since an earlier stage has tried them again. */
  readonly keepErrors?: boolean;
}

export interface Limits {
  readonly budget?: number;
  readonly maxRuns?: number;
  readonly threads: number;
  readonly slurm?: unknown;
}

export interface Plan extends Omit<Batch, 'runs'> {
  /** The runs of the batch, or of its shard. */
  readonly total: number;
  /** Missing runs first, then those that are tried again. */
  readonly todo: readonly PlannedRun[];
}

export interface LoopOptions extends Pick<Stage, 'keepErrors'> {
  readonly shard?: Shard;
  readonly rerunDisturbed?: boolean;
  /** The most runs to start. */
  readonly maxRuns?: number;
  /** Return once the first batch is handed over. */
  readonly detach?: boolean;
  readonly signal?: AbortSignal;
  readonly onPlan?: (plan: Plan) => void;
}

export type Ending = 'finished' | 'detached' | 'spent' | 'interrupted' | 'failing';

/** Plans batch after batch. A run that failed, or stayed disturbed, is tried again once, and only if it was stored before. */
export function planner(
  nextBatch: NextBatch,
  results: Results,
  options: LoopOptions,
): (busy?: ReadonlySet<string>) => Plan {
  const { shard = { index: 1, count: 1 }, rerunDisturbed, keepErrors } = options;
  const firstNew = results.nextSerial;
  const retried = new Set<string>();
  return (busy) => {
    const { runs, ...rest } = nextBatch(results.settled);
    const missing: PlannedRun[] = [];
    const again: PlannedRun[] = [];
    const isOwn = dealer(shard);
    let total = 0;
    for (const run of runs) {
      if (!isOwn(run)) continue;
      total++;
      const stored = results.settled.find(run);
      if (!stored) {
        if (!busy?.size || !busy.has(idOf(run))) missing.push(run);
      } else if (
        stored.serial < firstNew &&
        (stored.status === 'error'
          ? !keepErrors
          : rerunDisturbed && stored.disturbed && run.configuration.budget.unit === 'seconds')
      ) {
        if (!retried.has(idOf(run))) again.push(run);
        retried.add(idOf(run));
      }
    }
    return { ...rest, total, todo: missing.concat(again) };
  };
}

export async function runBatches(
  nextBatch: NextBatch,
  results: Results,
  runner: Runner,
  options: LoopOptions,
): Promise<Ending> {
  const nextPlan = planner(nextBatch, results, options);
  for (let left = options.maxRuns ?? Infinity, first = true; ; first = false) {
    const plan = nextPlan(runner.busy);
    const overBudget = plan.todo.length > left;
    const todo = overBudget ? plan.todo.slice(0, left) : plan.todo;
    if (first || todo.length > 0) options.onPlan?.(plan);
    if (plan.todo.length === 0 && runner.busy.size === 0) return 'finished';
    if (options.signal?.aborted) return 'interrupted';
    left -= todo.length;
    await runner.add(todo);
    if (options.detach) return 'detached';
    // The next batch starts while the last runs of this one are under way, or cores would stand idle.
    await runner.wait(plan.last || overBudget);
    if (options.signal?.aborted) return 'interrupted';
    if (runner.trouble !== undefined) return 'failing';
    if (overBudget) return 'spent';
    if (plan.last) return 'finished';
  }
}
