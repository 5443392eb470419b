// Finds a recorded configuration in the space. The record has values, and the surrogate model needs their places.
import { formatValue, type Parameters } from '../../../../solver/parameters.js';
import { isRange, valueAt } from '../../../experiment/ranges.js';
import { isOrdered, type Branch } from '../../../experiment/space.js';
import type { RaceRecord } from '../../../store/race-record.js';
import { candidateAt, keyOf, nearestIndex, type Candidate } from '../space/candidates.js';
import type { Tuning } from '../tuning.js';

/** Per axis, the index of the value that is nearest to the given one, or else to the default. */
export function indicesNear({ defaults, axes }: Branch, given: Parameters): number[] {
  return axes.map((axis) => {
    const value = given[axis.name] ?? defaults[axis.name];
    if (isOrdered(axis) && typeof value === 'number') {
      return nearestIndex(axis, (at) => valueAt(axis.parts, at) as number, value);
    }
    const index = axis.parts.findIndex((part) => !isRange(part) && formatValue(part) === formatValue(value));
    return Math.max(0, index);
  });
}

export function candidateFor(
  { branches, objectives }: Tuning,
  entered: RaceRecord['configurations'][number],
): Candidate {
  const { solver, kind, revision, objective } = entered;
  const isUsual = objective === (objectives?.usual ?? objective);
  const parameters: Parameters = isUsual ? entered.parameters : { ...entered.parameters, objective };
  const settings = { solver, kind, revision, parameters, given: parameters };
  // The value of an inactive parameter is not recorded, and its default may be excluded.
  const unrestricted = branches.map((branch) => ({ ...branch, exclusions: [] }));
  const near = branches.flatMap((branch, b) =>
    branch.solver === solver && branch.revision === revision
      ? (candidateAt(unrestricted, { branch: b, indices: indicesNear(branch, parameters) }) ?? [])
      : [],
  );
  const exact = near.find((one) => keyOf(one) === keyOf(settings));
  if (exact) return exact;
  // The values count, also if ranges are one day divided in another way.
  const values = Object.entries(parameters).map(([name, value]) => `${name}=${formatValue(value)}`);
  return { ...near[0], ...settings, given: { ...near[0].given, ...parameters }, label: values.join(', ') };
}
