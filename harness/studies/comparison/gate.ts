// What `compare --fail-on-slowdown` checks: each configuration against its counterpart in the first folder, on every
// run that both have. So it also sees a table that is unfinished.
import { isRevisionOf, settingsKey, testSettingsOf, unlikeUnits, type Comparison } from '../../analysis/comparison.js';
import { timeToBest } from '../../analysis/measures.js';
import { mayMatter, type Verdict } from '../../analysis/rule.js';
import { observe } from '../../analysis/sample.js';
import type { RowRuns } from '../../analysis/table-runs.js';
import { judgeTogether, NO_VERDICT } from '../../analysis/verdicts.js';
import type { InstanceEntry } from '../../experiment/recipe.js';
import { DEFAULT_MARGIN, type Table } from '../../experiment/table.js';
import type { Run } from '../../store/run-table.js';
import { censoredAt, type Side } from './align.js';
import type { Change } from './chapter.js';
import { compareAcrossFolders } from './paired-runs.js';

type Criteria = Pick<Table, 'budget' | 'goal' | 'compareBy' | 'margin'>;

/** The configuration with the same settings, or else the same label; for a reference, the reference. */
function counterpartFinder({ data: first }: Side): (row: RowRuns, side: Side) => RowRuns | undefined {
  const byKey = new Map(first.rows.map((row) => [settingsKey(row.configuration), row]));
  const byLabel = new Map(first.rows.map((row) => [row.label, row]));
  return (row, { data }) =>
    byKey.get(settingsKey(row.configuration)) ??
    byLabel.get(row.label) ??
    (row === data.reference ? first.reference : undefined);
}

/** By instance and seed, the stored runs of a configuration. */
function runsOf(
  { opened, data: { evidence } }: Side,
  { configuration }: RowRuns,
  { budget }: Criteria,
): Map<string, Map<number, Run>> {
  const ofInstance = (instance: InstanceEntry): Map<number, Run> =>
    new Map(
      evidence.table.seeds.flatMap((seed) => {
        const run = opened.results.find({ configuration, instance, seed });
        return run ? [[seed, censoredAt(run, configuration, budget)]] : [];
      }),
    );
  return new Map(evidence.instances.map((instance) => [instance.id, ofInstance(instance)]));
}

const flat = (runs: Map<string, Map<number, Run>>): Run[] => [...runs.values()].flatMap((seeds) => [...seeds.values()]);
const failedAmong = (runs: readonly Run[]): Run[] => runs.filter(({ status }) => status === 'error');

/** Whether two runs agree in all that a verdict reads. Under a time limit that includes their times. */
function isSameResult(a: Run, b: Run, { budget, compareBy }: Criteria): boolean {
  return (
    a.status === b.status &&
    timeToBest(a, { budget }) === timeToBest(b, { budget }) &&
    (compareBy === undefined || a[compareBy] === b[compareBy])
  );
}

type Checked = Omit<Change, 'verdict' | 'fails'> & { readonly comparison?: Comparison; readonly unlike?: boolean };

function check(
  side: Side,
  row: RowRuns,
  counterpart: { side: Side; row: RowRuns } | undefined,
  criteria: Criteria,
): Checked {
  const own = runsOf(side, row, criteria);
  const other = counterpart ? runsOf(counterpart.side, counterpart.row, criteria) : new Map<string, Map<number, Run>>();
  const pairs = [...own]
    .map(([id, seeds]) =>
      [...seeds].flatMap(([seed, run]) => (other.get(id)?.has(seed) ? [[run, other.get(id)?.get(seed) as Run]] : [])),
    )
    .filter(({ length }) => length > 0);
  const [ownShared, otherShared] = [0, 1].map((at) => pairs.flat().map((pair) => pair[at]));
  // Beside a counterpart that fails too, only the same runs make a fair count.
  const failed = failedAmong(failedAmong(flat(other)).length > 0 ? ownShared : flat(own));
  const before = failedAmong(otherShared).length;
  const facts = {
    table: side.data.table.name,
    row: { label: row.label, folder: side.opened.name },
    counterpart: counterpart && { label: counterpart.row.label, folder: counterpart.side.opened.name },
    compareBy: criteria.compareBy,
    moreErrors: failed.length > before ? { now: failed.length, before, example: failed[0].error ?? '' } : undefined,
    identical: pairs.length > 0 && pairs.flat().every(([a, b]) => isSameResult(a, b, criteria)),
    compared: ownShared.length,
    lacking: flat(other).length - otherShared.length,
  };
  if (!counterpart || pairs.length === 0) return facts;
  if (criteria.budget.unit === 'work' && unlikeUnits(row.configuration, counterpart.row.configuration)) {
    return { ...facts, unlike: true };
  }
  const [a, b] = [0, 1].map((at) => pairs.map((seeds) => seeds.map((pair) => observe(pair[at], criteria, true))));
  const revised = isRevisionOf(row.configuration, counterpart.row.configuration);
  return { ...facts, comparison: { ...compareAcrossFolders(a, b, testSettingsOf(criteria)), revised } };
}

/** An unclear verdict fails too if it is only open whether the configuration is worse or mixed. */
function isRegression({ outcome, shown = [] }: Verdict): boolean {
  return outcome === 'mixed' || shown.some((one) => one.direction < 0 && mayMatter(one));
}

/** Of one table. Without `first`, the first folder has no such table. */
export function changesIn(first: Side | undefined, later: readonly Side[], criteria: Criteria): Change[] {
  const counterpartOf = first && counterpartFinder(first);
  const checked = later.flatMap((side) =>
    side.data.rows.map((row) => {
      const found = counterpartOf?.(row, side);
      return check(side, row, first && found && { side: first, row: found }, criteria);
    }),
  );
  const verdicts = judgeTogether(
    checked.flatMap(({ comparison }) => comparison ?? []),
    criteria.margin ?? DEFAULT_MARGIN,
  ).values();
  return checked.map(({ comparison, unlike, ...facts }) => {
    const verdict = unlike ? NO_VERDICT : comparison && verdicts.next().value;
    return { ...facts, verdict, fails: facts.moreErrors !== undefined || (!!verdict && isRegression(verdict)) };
  });
}

/** The labels of the first folder's configurations that are no configuration's counterpart. */
export function withoutSuccessor(first: Side, changes: readonly Change[]): string[] {
  const matched = new Set(changes.map(({ counterpart }) => counterpart?.label));
  return first.data.rows.map(({ label }) => label).filter((label) => !matched.has(label));
}
