// Counts the runs that make a sweep's figures doubtful: missing, failed or disturbed ones.
import type { Experiment } from '../experiment/experiment.js';
import { plannedRuns } from '../experiment/plan.js';
import type { PlannedRun } from '../experiment/recipe.js';
import type { StoredRuns } from '../store/results.js';
import type { Run } from '../store/run-table.js';

export interface Health {
  /** The runs that are stored or wanted. Of a pool, that is less than all. */
  readonly total: number;
  readonly finished: number;
  readonly missing: number;
  /** The questions that wait for runs. */
  readonly open: readonly string[];
  readonly errors: readonly (PlannedRun & { readonly run: Run })[];
  /** Per solver and remark, the number of runs. */
  readonly remarks: ReadonlyMap<string, number>;
  readonly starved: number;
  readonly suspended: number;
  /** The starved and suspended runs that have a time limit. */
  readonly disturbed: { readonly starved: number; readonly suspended: number };
  /** The number of time-limited runs per CPU model. */
  readonly timedCpus: ReadonlyMap<string, number>;
}

function tally(counts: Map<string, number>, key: string): void {
  counts.set(key, (counts.get(key) ?? 0) + 1);
}

/** With `whole`, every run of the experiment is wanted, which saves going through them twice. */
export function assessHealth(
  experiment: Experiment,
  stored: StoredRuns,
  {
    runs: wanted,
    open,
    whole,
  }: { readonly runs: Iterable<PlannedRun>; readonly open: readonly string[]; readonly whole?: boolean },
): Health {
  const errors: Health['errors'][number][] = [];
  const counts = { finished: 0, missing: 0, starved: 0, suspended: 0 };
  const disturbed = { starved: 0, suspended: 0 };
  const [remarks, timedCpus] = [new Map<string, number>(), new Map<string, number>()];
  for (const planned of whole ? [] : wanted) if (!stored.find(planned)) counts.missing++;
  for (const planned of plannedRuns(experiment)) {
    const run = stored.find(planned);
    if (!run && whole) counts.missing++;
    else if (run?.status === 'error') errors.push({ ...planned, run });
    else if (run) {
      counts.finished++;
      const remark =
        run.remark ?? (run[planned.configuration.objective] === undefined ? 'gave no sequence' : undefined);
      if (remark !== undefined) tally(remarks, `${planned.configuration.solver} ${remark}`);
      if (run.disturbed) counts[run.disturbed]++;
      if (planned.configuration.budget.unit === 'seconds') {
        tally(timedCpus, run.cpu);
        if (run.disturbed) disturbed[run.disturbed]++;
      }
    }
  }
  const total = counts.finished + errors.length + counts.missing;
  return { ...counts, total, open, errors, remarks, disturbed, timedCpus };
}
