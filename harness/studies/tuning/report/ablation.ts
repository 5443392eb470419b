// Leave-one-out ablation of a tuning's winner: each parameter that differs from the defaults is put back, one at a time.
// This is the first step of the ablation path of Fawcett and Hoos (2016), taken from the winner. We stop there, so that
// one sweep gives the whole table.
import { formatValue, type Parameters } from '../../../../solver/parameters.js';

import { isExcluded } from '../../../experiment/ranges.js';
import { conflictFor, type Branch } from '../../../experiment/space.js';
import type { Winner } from '../outcome.js';
import { activeValues, firstValues, keyOf, settingsFor, type Settings } from '../space/candidates.js';
import type { Tuning } from '../tuning.js';
import { DEFAULTS_LABEL } from '../validation.js';

interface Ablation {
  /** No two are the same. */
  readonly configurations: readonly { readonly label: string; readonly settings: Settings }[];
  /** The label of the one with which the others are compared. */
  readonly reference: string;
  /** Why a change has no configuration of its own. */
  readonly notes: readonly string[];
}

const WINNER_LABEL = 'winner';

/** What the config file sets for this solver before any tuning, inactive parameters included. */
function untunedValues({ branches, baseline }: Tuning, solver: string, fixedNames: readonly string[]): Parameters {
  const { defaults, axes, fixed } = branches.find((branch) => branch.solver === solver) as Branch;
  // A branch's fixed values also hold those of its entry of `rows`, which are changes where there is a default.
  const common = Object.entries(fixed).filter(([name]) => fixedNames.includes(name) || !Object.hasOwn(defaults, name));
  return {
    ...firstValues(axes.filter(({ name }) => !Object.hasOwn(defaults, name))),
    ...Object.fromEntries(common),
    ...(solver === baseline.solver && baseline.given),
  };
}

/** `fixedNames` are the parameters that the config file sets for all configurations of the winner's solver. */
export function ablationOf(tuning: Tuning, winner: Winner, fixedNames: readonly string[]): Ablation {
  const { baseline } = tuning;
  const configurations = [{ label: DEFAULTS_LABEL, settings: baseline }];
  if (keyOf(winner) === keyOf(baseline)) {
    return {
      configurations,
      reference: DEFAULTS_LABEL,
      notes: ['The defaults won, so there is no change to put back.'],
    };
  }
  configurations.push({ label: WINNER_LABEL, settings: winner });

  const branch = tuning.branches[winner.branch];
  const untuned = untunedValues(tuning, winner.solver, fixedNames);
  const [before, after] = [{ ...branch.defaults, ...untuned }, activeValues(branch, winner)];
  const changed = Object.keys(after).filter(
    (name) => Object.hasOwn(before, name) && formatValue(before[name]) !== formatValue(after[name]),
  );
  // Parameters that become active take their untuned values, and those that become inactive drop out.
  const valuesWith = (names: readonly string[]): Parameters => ({
    ...untuned,
    ...Object.fromEntries(Object.entries(after).filter(([name]) => name in winner.given || name in untuned)),
    ...Object.fromEntries(names.map((name) => [name, before[name]])),
  });
  const isAllowed = (names: readonly string[]): boolean => {
    const all = { ...branch.defaults, ...valuesWith(names) };
    const active = { ...branch.defaults, ...settingsFor(branch, all).given };
    return !isExcluded(branch.exclusions, all) && !conflictFor(branch, active);
  };

  const notes: string[] = [];
  // A program's revision follows from its parameters.
  const sameAs = (settings: Settings): string | undefined =>
    configurations.find((one) => keyOf({ ...one.settings, revision: 0 }) === keyOf({ ...settings, revision: 0 }))
      ?.label;
  const add = (label: string, settings: Settings): void => {
    const twin = sameAs(settings);
    if (twin === undefined) configurations.push({ label, settings });
    else if (twin !== label) notes.push(`"${label}" is the same as "${twin}".`);
  };

  if (winner.solver !== baseline.solver && changed.length > 0) {
    add(`${winner.solver} defaults`, settingsFor(branch, untuned));
  }
  for (const name of changed) {
    // Such as the two ends of a range, which may only go back together.
    const pairs = changed
      .filter((other) => other !== name)
      .map((other) => changed.filter((one) => one === name || one === other));
    const names = [[name], ...pairs].find(isAllowed);
    if (!names) {
      notes.push(`${name} cannot be put back: that configuration is excluded or impossible.`);
      continue;
    }
    const values = names.map((one) => `${one}=${formatValue(before[one])}`);
    add(`${WINNER_LABEL} with ${values.join(' and ')}`, settingsFor(branch, valuesWith(names)));
  }
  return { configurations, reference: WINNER_LABEL, notes };
}
