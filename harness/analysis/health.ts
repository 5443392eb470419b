// Whether a sweep's numbers can be taken as they stand.
import type { Experiment } from '../experiment.js';
import { idOf, plannedRuns, type PlannedRun } from '../run/plan.js';
import type { Run } from '../store/results.js';

export interface Health {
  readonly total: number;
  readonly finished: number;
  readonly missing: number;
  readonly errors: readonly (PlannedRun & { readonly run: Run })[];
  /** Finished runs in which an outside program printed no line. */
  readonly lineless: number;
  readonly starved: number;
  readonly suspended: number;
  /** The number of time-limited runs per CPU model. */
  readonly timedCpus: ReadonlyMap<string, number>;
}

export function assessHealth(experiment: Experiment, stored: ReadonlyMap<string, Run>): Health {
  const errors: Health['errors'][number][] = [];
  const health = {
    total: 0,
    finished: 0,
    missing: 0,
    lineless: 0,
    starved: 0,
    suspended: 0,
    errors,
    timedCpus: new Map<string, number>(),
  };
  for (const planned of plannedRuns(experiment)) {
    const run = stored.get(idOf(planned));
    health.total++;
    if (!run) health.missing++;
    else if (run.status === 'error') errors.push({ ...planned, run });
    else {
      health.finished++;
      if (run.stalls === undefined) health.lineless++;
      if (run.disturbed) health[run.disturbed]++;
      if (planned.setup.budget.unit === 'seconds') {
        health.timedCpus.set(run.cpu, (health.timedCpus.get(run.cpu) ?? 0) + 1);
      }
    }
  }
  return health;
}
