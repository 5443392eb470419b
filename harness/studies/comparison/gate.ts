// What `compare --fail-on-slowdown` checks: each configuration against its counterpart in the first folder, on every
// run that both have. So it also sees a table that is unfinished.
import {
  isRevisionOf,
  settingsKey,
  testSettingsOf,
  unlikeUnits,
  workUnitOf,
  type Comparison,
} from '../../analysis/comparison.js';
import { timeToBest } from '../../analysis/measures.js';
import { isSlower } from '../../analysis/ratio.js';
import { mayMatter, type Verdict } from '../../analysis/rule.js';
import { observe } from '../../analysis/sample.js';
import type { RowRuns } from '../../analysis/table-runs.js';
import { judgeTogether, NO_VERDICT } from '../../analysis/verdicts.js';
import { DEFAULT_MARGIN, type Table } from '../../experiment/table.js';
import type { Run } from '../../store/run-table.js';
import { censoredAt, nameOf, type NamedFolder, type Side } from './align.js';
import { compareAcrossFolders } from './paired-runs.js';

type Criteria = Pick<Table, 'budget' | 'goal' | 'compareBy' | 'margin'>;

/** A configuration of a later folder against its counterpart in the first. Their names include their folders. */
export interface Change extends Pick<Table, 'compareBy'> {
  readonly name: string;
  readonly counterpart?: string;
  /** Undefined where the two share no run. */
  readonly verdict?: Verdict;
  readonly moreErrors?: { readonly now: number; readonly before: number; readonly example: string };
  /** Whether every run that both have gave the same result. */
  readonly identical: boolean;
  /** The runs that both have, and the runs that only the counterpart has. */
  readonly compared: number;
  readonly lacking: number;
  /** Whether it fails the gate. */
  readonly fails: boolean;
}

export interface TableChanges {
  readonly table: string;
  readonly changes: readonly Change[];
  /** The names of the first folder's configurations that no later folder has. */
  readonly dropped: readonly string[];
}

/** The configuration with the same settings, or else the same label; for a reference, the reference. */
function counterpartFinder({ data: first }: Side): (row: RowRuns, side: Side) => RowRuns | undefined {
  const byKey = new Map(first.rows.map((row) => [settingsKey(row.configuration), row]));
  const byLabel = new Map(first.rows.map((row) => [row.label, row]));
  return (row, { data }) =>
    byKey.get(settingsKey(row.configuration)) ??
    byLabel.get(row.label) ??
    (row === data.reference ? first.reference : undefined);
}

/** The stored runs of a configuration, by instance id and seed. */
function runsOf(
  { opened, data: { evidence } }: Side,
  { configuration }: RowRuns,
  { budget }: Criteria,
): Map<string, Run> {
  const runs = new Map<string, Run>();
  for (const instance of evidence.instances) {
    for (const seed of evidence.table.seeds) {
      const run = opened.results.find({ configuration, instance, seed });
      if (run) runs.set(`${instance.id} ${seed}`, censoredAt(run, configuration, budget));
    }
  }
  return runs;
}

const failedAmong = (runs: Iterable<Run>): Run[] => [...runs].filter(({ status }) => status === 'error');

/** Whether two runs agree in all that a verdict reads. Under a time limit that includes their times and CPU models. */
function isSameResult(a: Run, b: Run, { budget, compareBy }: Criteria): boolean {
  return (
    a.status === b.status &&
    (budget.unit === 'work' || (a.cpu === b.cpu && !a.disturbed && !b.disturbed)) &&
    timeToBest(a, { budget }) === timeToBest(b, { budget }) &&
    (compareBy === undefined || a[compareBy] === b[compareBy])
  );
}

type Checked = Omit<Change, 'verdict' | 'fails'> & { readonly comparison?: Comparison; readonly unlike?: boolean };

function check(side: Side, row: RowRuns, first: Side, counterpart: RowRuns | undefined, criteria: Criteria): Checked {
  const own = runsOf(side, row, criteria);
  const other = counterpart ? runsOf(first, counterpart, criteria) : new Map<string, Run>();
  const { instances, table } = side.data.evidence;
  const pairs = instances
    .map(({ id }) => table.seeds.map((seed) => [own, other].flatMap((runs) => runs.get(`${id} ${seed}`) ?? [])))
    .map((seeds) => seeds.filter(({ length }) => length === 2))
    .filter(({ length }) => length > 0);
  const [ownShared, otherShared] = [0, 1].map((at) => pairs.flat().map((pair) => pair[at]));
  // Beside a counterpart that fails too, only the same runs make a fair count.
  const failed = failedAmong(failedAmong(other.values()).length > 0 ? ownShared : own.values());
  const before = failedAmong(otherShared).length;
  const facts = {
    name: nameOf(side, row),
    counterpart: counterpart && nameOf(first, counterpart),
    compareBy: criteria.compareBy,
    moreErrors: failed.length > before ? { now: failed.length, before, example: failed[0].error ?? '' } : undefined,
    identical: pairs.length > 0 && pairs.flat().every(([a, b]) => isSameResult(a, b, criteria)),
    compared: ownShared.length,
    lacking: other.size - otherShared.length,
  };
  if (!counterpart || pairs.length === 0) return facts;
  if (criteria.budget.unit === 'work' && unlikeUnits(row.configuration, counterpart.configuration)) {
    return { ...facts, unlike: true };
  }
  const [a, b] = [0, 1].map((at) => pairs.map((seeds) => seeds.map((pair) => observe(pair[at], criteria, true))));
  const revised = isRevisionOf(row.configuration, counterpart.configuration);
  const workUnit = workUnitOf(row.configuration, criteria.budget);
  return { ...facts, comparison: { ...compareAcrossFolders(a, b, testSettingsOf(criteria)), revised, workUnit } };
}

/** An unclear verdict fails too if it is only open whether the configuration is worse or mixed. */
function isRegression({ outcome, inWork = outcome, clock, shown = [] }: Verdict): boolean {
  if (clock && isSlower(clock)) return true;
  return inWork === 'mixed' || shown.some((one) => one.direction < 0 && mayMatter(one));
}

/** `sides` are the folders that have the table, which the first folder may lack. */
export function changesIn(sides: readonly Side[], firstFolder: NamedFolder, criteria: Criteria): TableChanges {
  const [first] = sides;
  const counterpartOf = first.opened === firstFolder ? counterpartFinder(first) : undefined;
  const checked = sides
    .filter(({ opened }) => opened !== firstFolder)
    .flatMap((side) => side.data.rows.map((row) => check(side, row, first, counterpartOf?.(row, side), criteria)));
  const verdicts = judgeTogether(
    checked.flatMap(({ comparison }) => comparison ?? []),
    criteria.margin ?? DEFAULT_MARGIN,
  ).values();
  const changes = checked.map(({ comparison, unlike, ...facts }) => {
    const verdict = unlike ? NO_VERDICT : comparison && verdicts.next().value;
    return { ...facts, verdict, fails: facts.moreErrors !== undefined || (!!verdict && isRegression(verdict)) };
  });
  const matched = new Set(changes.map(({ counterpart }) => counterpart));
  const names = counterpartOf ? first.data.rows.map((row) => nameOf(first, row)) : [];
  return { table: first.data.table.name, changes, dropped: names.filter((name) => !matched.has(name)) };
}
