// What a reader has to know of tables whose configurations come from different folders.
import { formatBudget, plural } from '../../text/numbers.js';
import type { Aligned, Side } from './align.js';
import { DRIFT_ALLOWANCE } from './paired-runs.js';

export function alignmentNotes(sides: readonly Side[], { budget, instances, seeds }: Aligned): string[] {
  const limits = sides.map(({ data }) => formatBudget(data.table.budget));
  const isPart = sides.some(
    ({ data }) => data.instances.length > instances.length || data.table.seeds.length > seeds.length,
  );
  return [
    new Set(limits).size > 1 &&
      `Since the limits differ (${limits.join(', ')}), every run counts only up to ${formatBudget(budget)}.`,
    isPart &&
      `The table has only the ${plural(instances.length, 'instance')} and ${plural(seeds.length, 'seed')} that every folder has finished.`,
    'Between folders, runs are paired by instance and seed, so a result holds for these instances only.',
    budget.unit === 'seconds' && `A ratio within ${DRIFT_ALLOWANCE} counts as drift in the machine's speed.`,
  ].filter((note) => note !== false);
}
