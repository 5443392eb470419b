// Finds a recorded configuration in the space. The record has values, and the surrogate model needs their places.
import { formatValue, type Parameters } from '../../../../solver/parameters.js';
import type { RaceRecord } from '../../../store/race-record.js';
import { candidateAt, keyOf, type Candidate } from '../space/candidates.js';
import { indicesNear } from '../space/sampling.js';
import type { Tuning } from '../tuning.js';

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
