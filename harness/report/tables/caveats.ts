// The notes on runs that bear on a table's figures and verdicts. Each table carries them, since it may be printed alone.
import { sum } from 'simple-statistics';
import type { TableRuns } from '../../analysis/table-runs.js';
import { firstFew, formatCount, plural } from '../../text/numbers.js';

export function caveatsOf({ table, evidence, instances, rows, onSeveralCpus }: TableRuns): string[] {
  const short = rows
    .filter(({ seeds }) => seeds.length < table.seeds.length)
    .map(({ label, seeds, missing }) => `${label} has ${seeds.length} (${missing} missing)`);
  const disturbed = sum(rows.map((row) => row.disturbed));
  const copies = evidence.table.instances.length - evidence.instances.length;
  return [
    short.length > 0 &&
      `Partial: of ${plural(table.seeds.length, 'seed')}, only finished ones count. ${firstFew(short, 8).join('; ')}.`,
    rows.some(({ errors }) => errors > 0) && 'A run that ended in an error counts as unsolved.',
    disturbed > 0 &&
      `${plural(disturbed, 'run')} stayed disturbed (starved of CPU, or suspended). Figures are as measured, and a verdict holds whether such a run was the best or the worst.`,
    onSeveralCpus.size > 0 &&
      `On ${formatCount(onSeveralCpus.size)} of ${plural(instances.length, 'instance')} the runs come from different CPU models. Figures are as measured, and tests compare only runs of one model.`,
    copies > 0 && `Copies of an instance count once, which leaves out ${formatCount(copies)}.`,
  ].filter((note) => note !== false);
}
