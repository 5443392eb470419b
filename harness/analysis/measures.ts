// The figures of a single run, as a table measures them.
import { TIME_GRACE } from '../../solver/timekeeper.js';
import { shownBy } from '../experiment/objectives.js';
import type { Budget, Recipe } from '../experiment/recipe.js';
import type { Table } from '../experiment/table.js';
import type { Run } from '../store/run-table.js';

/** What a run found within the grace of a time limit counts as found at the limit. */
export function withoutGrace(amount: number, { unit, limit }: Budget): number {
  return unit === 'seconds' && amount <= (1 + TIME_GRACE) * limit ? Math.min(amount, limit) : amount;
}

/** The time to the best sequence, or the work under a work limit. */
export function timeToBest(run: Run, { budget }: Pick<Table, 'budget'>): number | undefined {
  const amount = budget.unit === 'work' ? run.workToBest : run.secondsToBest;
  return amount && withoutGrace(amount, budget);
}

/** Infinity for a run that is right-censored at the limit. */
export function timeToGoal(run: Run, table: Pick<Table, 'budget' | 'goal'>): number {
  const reached = run.status === 'solved' || (run.status === 'optimal' && table.goal === 'optimal');
  const time = timeToBest(run, table) ?? Infinity;
  return reached && time <= table.budget.limit ? time : Infinity;
}

/** A run's work and costs do not depend on the machine's load, so under a work limit no run counts as disturbed. */
export function isDisturbed(run: Run, { budget }: Pick<Table, 'budget'>): boolean {
  return budget.unit === 'seconds' && run.disturbed !== undefined;
}

/** What the run's best sequence costs under the objective by which the table compares its configurations. */
export function comparedCost(run: Run, table: Pick<Table, 'compareBy'>): number | undefined {
  return table.compareBy && run[table.compareBy];
}

/** A run's bound is on its own objective, and says nothing of another. */
export function boundShown(
  run: Run,
  table: Pick<Table, 'compareBy'>,
  configuration: Pick<Recipe, 'objective'>,
): number | undefined {
  return shownBy(table, configuration) === configuration.objective ? run.lowerBound : undefined;
}
