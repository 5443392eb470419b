import type { Table } from '../experiment/experiment.js';
import type { Run } from '../store/run-table.js';

/** The time to the best line, or the work under a work limit. */
export function costToBest(run: Run, { budget }: Pick<Table, 'budget'>): number | undefined {
  return budget.unit === 'work' ? run.workToBest : run.secondsToBest;
}

export function costToGoal(run: Run, table: Pick<Table, 'budget' | 'goal'>): number {
  const reached = run.status === 'solved' || (run.status === 'optimal' && table.goal === 'optimal');
  const cost = costToBest(run, table) ?? Infinity;
  return reached && cost <= table.budget.limit ? cost : Infinity;
}
