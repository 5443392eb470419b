// Which objective a run minimises, and by which one a table compares its rows.
import type { Parameters } from '../../solver/parameters.js';
import type { Objective } from '../../solver/problem/objective.js';
import type { Experiment, Recipe, Table } from './experiment.js';

export const objectiveOf = ({ objective }: Pick<Recipe, 'objective'>): Objective => objective ?? 'stalls';

/** Whether any row minimises violations. */
export const hasViolations = ({ setups }: Experiment): boolean => setups.some(({ objective }) => objective);

/** How a table's rows get their objective. */
export interface ObjectiveRule {
  readonly usual: Objective;
  /** False where "objective" is the name of a parameter of the user's solver. */
  readonly isAxis: boolean;
}

/** In a config the objective is set like a parameter. In a recipe it stands apart. */
export function splitObjective(given: Parameters, rule?: ObjectiveRule): Pick<Recipe, 'parameters' | 'objective'> {
  const { objective: chosen = rule?.usual, ...parameters } = given;
  const objective = (rule?.isAxis ? chosen : rule?.usual) as Objective | undefined;
  return { parameters: rule?.isAxis ? parameters : given, objective: objective === 'stalls' ? undefined : objective };
}

/** Undefined where the rows are compared only by their time to cost 0. */
export function comparedBy({ compareBy = 'stalls' }: Pick<Table, 'compareBy'>): Objective | undefined {
  return compareBy === 'none' ? undefined : compareBy;
}

/** What a table shows of a row's lines. */
export function shownBy(table: Pick<Table, 'compareBy'>, recipe: Pick<Recipe, 'objective'>): Objective {
  return comparedBy(table) ?? objectiveOf(recipe);
}

/** Rows with different objectives share neither a cost, unless one is named, nor an optimum. */
export function commonGround(
  objectives: readonly Objective[],
  goal: Table['goal'],
  named?: Objective,
): Pick<Table, 'goal' | 'compareBy'> {
  const mixed = new Set(objectives).size > 1;
  const compareBy = named ?? (mixed ? 'none' : objectives[0]);
  return { goal: mixed ? 'solved' : goal, compareBy: compareBy === 'stalls' ? undefined : compareBy };
}
