// What a step of work is, for the solvers of a table under a work limit.
import { rulesFor } from '../../../solver/registry.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Configuration } from '../../experiment/recipe.js';

function unitOf({ solver, kind, parameters }: Configuration, { defaults }: Experiment): string {
  const values = { ...defaults[solver], ...parameters };
  const rules = rulesFor({ solver, kind });
  if (!rules) return 'calls of step()';
  return rules.otherWorkUnit?.(values) ?? rules.workUnit;
}

export function workNotes({ table, rows }: TableRuns, experiment: Experiment): string[] {
  if (table.budget.unit !== 'work' || rows.length === 0) return [];
  const units = rows.map(({ configuration }) => ({
    solver: configuration.solver,
    unit: unitOf(configuration, experiment),
  }));
  if (units.every(({ unit }) => unit === units[0].unit)) return [`Steps are ${units[0].unit}.`];
  return [`Steps are ${[...new Set(units.map(({ solver, unit }) => `${unit} in ${solver}`))].join('; ')}.`];
}
