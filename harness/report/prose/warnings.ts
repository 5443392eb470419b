// Which warnings the runs of a report call for.
import type { Warning } from '../../../solver/warnings.js';
import type { Health } from '../../analysis/health.js';
import { MOST_LISTED, WARNINGS } from '../../text/warnings.js';

export function damageWarning(damage: readonly string[]): Warning[] {
  return damage.length === 0 ? [] : [WARNINGS.damagedJournal(damage)];
}

/** What a user can do about failed runs, and about disturbed ones. */
export interface Remedies {
  readonly errors?: string;
  readonly disturbed?: string;
}

export const resumingWith = (command: string): Remedies => ({
  errors: 'a resumed sweep tries them again',
  disturbed: `Add --rerun-disturbed to "${command}" to make them again.`,
});

export function warningsOf(health: Health, remedies: Remedies = {}): Warning[] {
  const { total, finished, missing, open, errors, remarks, disturbed } = health;
  const { starved, suspended } = disturbed;
  const failures = errors
    .slice(0, MOST_LISTED)
    .map(
      ({ configuration, instance, seed, run }) =>
        `${configuration.label} on ${instance.name}, seed ${seed}: ${run.error}`,
    );
  return [
    missing > 0 && WARNINGS.partial(finished, total, missing),
    open.length > 0 && WARNINGS.undecided(open),
    errors.length > 0 && WARNINGS.failedRuns(errors.length, failures, remedies.errors),
    ...[...remarks].slice(0, MOST_LISTED).map(([remark, count]) => WARNINGS.solverRemark(count, remark)),
    starved + suspended > 0 && WARNINGS.disturbedRuns(starved, suspended, remedies.disturbed),
  ].filter((warning) => warning !== false);
}
