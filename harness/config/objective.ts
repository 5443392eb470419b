// A config file sets the objective as it sets a parameter, so grids, `rows`, exclusions and tuning need no special
// case.
import type { Value } from '../../solver/parameters.js';
import { parseObjective, type Objective } from '../../solver/problem/objective.js';
import { assertSupports, rulesFor } from '../../solver/registry.js';
import { splitObjective, type ObjectiveRule } from '../experiment/objectives.js';
import type { Branch } from '../experiment/space.js';
import type { GridContext } from './axes.js';
import { atPath } from './document.js';
import { isShared } from './ownership.js';
import type { Config } from './schema.js';
import type { SolverEntry } from './solvers.js';

/** False where "objective" is a parameter of a user's solver, which then keeps the name for itself. */
export function objectiveIsAxis(config: Config, solvers: ReadonlyMap<string, SolverEntry>): boolean {
  const owners = [...solvers.values()].filter(({ names }) => names.includes('objective'));
  return !owners.some(
    ({ module, presets }) => module !== undefined || !isShared(config, 'objective') || 'objective' in presets,
  );
}

export function withObjective(
  solvers: ReadonlyMap<string, SolverEntry>,
  rule: ObjectiveRule,
): ReadonlyMap<string, SolverEntry> {
  const extend = (solver: SolverEntry): SolverEntry => ({
    ...solver,
    names: [...new Set([...solver.names, 'objective'])],
    defaults: { ...solver.defaults, objective: rule.usual },
    read: (name, value) => (name === 'objective' ? parseObjective(value) : solver.read(name, value)),
  });
  return rule.isAxis ? new Map([...solvers].map(([name, solver]) => [name, extend(solver)])) : solvers;
}

function objectivesOf({ fixed, axes }: Pick<Branch, 'fixed' | 'axes'>, rule: ObjectiveRule): Objective[] {
  const values = axes.find(({ name }) => name === 'objective')?.parts;
  const choices = values?.map((objective) => ({ objective: objective as Value })) ?? [fixed];
  return choices.map((given) => splitObjective(given, rule).objective);
}

/** Those that the configurations of these branches may have. */
export function objectivesIn(branches: readonly Pick<Branch, 'fixed' | 'axes'>[], rule: ObjectiveRule): Objective[] {
  return branches.flatMap((branch) => objectivesOf(branch, rule));
}

/** Refuses a built-in solver or a portfolio that cannot minimise the objective. */
export function checkSupport({ document, pathOf, solvers }: GridContext, name: string, objective: Objective): void {
  const rules = rulesFor({ solver: name, kind: (solvers.get(name) as SolverEntry).kind });
  if (rules) atPath(document, pathOf('solver'), () => assertSupports({ ...rules, name }, objective));
}

/** `--objective` stands for one objective, so it cannot replace those that tell configurations apart. */
export function refuseRowObjectives({ document, table: { grid, rows = [] }, pathOf }: GridContext): void {
  const row = rows.findIndex(({ objective, parameters }) => objective ?? parameters?.objective);
  if (grid?.objective === undefined && row < 0) return;
  throw document.fault(
    row < 0 ? [...pathOf('grid'), 'objective'] : [...pathOf('rows'), row],
    'the configurations set their own objective, so --objective cannot; to compare them by one cost, use compareBy',
  );
}
