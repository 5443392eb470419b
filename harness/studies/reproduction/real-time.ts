// How long steps take on the machine that made the runs.
import { sum } from 'simple-statistics';
import type { Run } from '../../store/run-table.js';

/** Without the time for which a run waited for a core. Undefined if the runs did no work. */
export function secondsPerStep(runs: readonly Run[]): number | undefined {
  const usable = runs.filter(({ status, disturbed }) => status !== 'error' && disturbed !== 'suspended');
  const steps = sum(usable.map(({ work = 0 }) => work));
  return steps > 0 ? sum(usable.map(({ seconds = 0, waited = 0 }) => seconds * (1 - waited))) / steps : undefined;
}
