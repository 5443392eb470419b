// Which objective a run minimises, and by which one a table compares its configurations.
import type { Parameters } from '../../solver/parameters.js';
import { InputError } from '../../solver/problem/errors.js';
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import type { InstanceEntry, Recipe } from './recipe.js';
import type { Table } from './table.js';

/** Whether any configuration minimises violations. */
export const hasViolations = ({ configurations }: { readonly configurations: readonly Recipe[] }): boolean =>
  configurations.some(({ objective }) => objective !== DEFAULT_OBJECTIVE);

/** Whether any configuration minimises `roadef`. */
export const hasDays = ({ instances }: { readonly instances: readonly InstanceEntry[] }): boolean =>
  instances.some(({ whole }) => whole);

/** How a table's configurations get their objective. */
export interface ObjectiveRule {
  readonly usual: Objective;
  /** False only in a stored tuning whose solver has a parameter named "objective", which config files cannot declare. */
  readonly isAxis: boolean;
}

/** In a config file the objective is set like a parameter. In a recipe it stands apart. */
export function splitObjective(given: Parameters, rule?: ObjectiveRule): Pick<Recipe, 'parameters' | 'objective'> {
  const { objective: chosen = rule?.usual, ...parameters } = given;
  const objective = (rule?.isAxis ? chosen : rule?.usual) as Objective | undefined;
  return { parameters: rule?.isAxis ? parameters : given, objective: objective ?? DEFAULT_OBJECTIVE };
}

/** What a table shows of a configuration's sequences. */
export function shownBy(table: Pick<Table, 'compareBy'>, recipe: Pick<Recipe, 'objective'>): Objective {
  return table.compareBy ?? recipe.objective;
}

/** Configurations with different objectives share neither a cost, unless one is named, nor an optimum. */
export function commonGround(
  objectives: readonly Objective[],
  goal: Table['goal'],
  named?: Objective,
): Pick<Table, 'goal' | 'compareBy'> {
  if (named === 'roadef' && objectives.some((objective) => objective !== named)) {
    throw new InputError(
      'only sequences that were made under roadef have its score, so it cannot compare the other configurations',
    );
  }
  const mixed = new Set(objectives).size > 1;
  return { goal: mixed ? 'solved' : goal, compareBy: named ?? (mixed ? undefined : objectives[0]) };
}
