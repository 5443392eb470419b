// What a reader has to know of tables whose configurations come from different folders.
import { median } from 'simple-statistics';
import { labelled, type Warning } from '../../../solver/warnings.js';
import type { Budget, InstanceEntry } from '../../experiment/recipe.js';
import type { Run } from '../../store/run-table.js';
import { formatBudget, plural } from '../../text/numbers.js';
import { WARNINGS } from '../../text/warnings.js';
import type { Aligned, NamedFolder, Side } from './align.js';
import { DRIFT_ALLOWANCE, isNoticeable, relativeSpeed } from './drift.js';

/** How many times as fast the machine was for `side` as for `first`: the median over the runs of their references. */
function speedOf(side: Side, first: Side, { instances, seeds }: Aligned): number {
  const runOf = ({ opened, data }: Side, instance: InstanceEntry, seed: number): Run =>
    opened.results.find({ configuration: data.reference.configuration, instance, seed }) as Run;
  return median(
    seeds.flatMap((seed) => instances.map((one) => relativeSpeed(runOf(side, one, seed), runOf(first, one, seed)))),
  );
}

export function alignmentNotes(sides: readonly Side[], aligned: Aligned): string[] {
  const [first, ...later] = sides;
  const { budget, instances, seeds } = aligned;
  const limits = sides.map(({ data }) => formatBudget(data.table.budget));
  const isPart = sides.some(
    ({ data }) => data.instances.length > instances.length || data.table.seeds.length > seeds.length,
  );
  const drifts = (budget.unit === 'seconds' ? later : []).flatMap((side) => {
    const speed = speedOf(side, first, aligned);
    return isNoticeable(speed) ? WARNINGS.machineSpeed(speed, side.opened.name, first.opened.name) : [];
  });
  const warnings = [
    ...(new Set(limits).size > 1 ? [WARNINGS.limitsDiffer(limits, formatBudget(budget))] : []),
    ...(isPart ? [WARNINGS.partCompared(instances.length, seeds.length)] : []),
    ...drifts,
  ];
  const notes = [
    ...warnings.map(labelled),
    'Between folders, runs are paired by instance and seed, so a result holds for these instances only.',
    budget.unit === 'seconds' &&
      `Ratios and results are corrected for the machine's speed during each run, and a ratio within ${DRIFT_ALLOWANCE} counts as drift. The other figures are as measured.`,
  ];
  return notes.filter((note) => typeof note === 'string');
}

export function machineWarning(folders: readonly NamedFolder[], budgets: readonly Budget[]): Warning[] {
  // Work is the same on any machine.
  if (budgets.every(({ unit }) => unit === 'work')) return [];
  const machines = folders.map(
    ({ manifest: { machine, threads, versions } }) =>
      `${machine.cpu}, ${plural(threads, 'thread')} on ${plural(machine.cores, 'core')}, Node ${versions.node}`,
  );
  if (new Set(machines).size === 1) return [];
  return [WARNINGS.machinesDiffer(folders.map(({ name }, f) => `${name}: ${machines[f]}`))];
}
