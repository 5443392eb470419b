// The tables over all seeds: each configuration by itself, and each against the reference.
import { mean } from 'simple-statistics';
import { isRelative } from '../../../solver/problem/objective.js';
import { distancesToBest, figuresByInstance } from '../../analysis/by-instance.js';
import { toTheBest } from '../../analysis/leaders.js';
import type { Verdict } from '../../analysis/rule.js';
import type { RowStatistics } from '../../analysis/statistics.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { isOutside } from '../../experiment/recipe.js';
import { DEFAULT_MARGIN } from '../../experiment/table.js';
import {
  firstFew,
  formatAmount,
  formatCount,
  formatEffect,
  formatNumber,
  formatP,
  formatPercent,
  NO_FIGURE,
  orNone,
  plural,
  quantityOf,
  unitOf,
} from '../../text/numbers.js';
import { nameOf, type ReportTable, type Section } from '../model.js';
import { describeRatio, describeVerdict, formatCostDifference, formatRatio } from '../prose/verdicts.js';
import { inOrderOf } from '../views/sorting.js';
import { caveatsOf } from './caveats.js';
import { LARGE, rowLabels } from './row-labels.js';

/** By heading, a configuration's figure. */
type Columns = Record<string, (one: RowStatistics, place: number) => string>;

function gridOf({ data, statistics, bestFirst }: Section, columns: Columns): Omit<ReportTable, 'title' | 'notes'> {
  const { header, cells } = rowLabels(data);
  const rows = statistics.map((one, s) => [...cells(one.row), ...Object.values(columns).map((cell) => cell(one, s))]);
  return { bestFirst, labels: header.length, header: [...header, ...Object.keys(columns)], rows };
}

const RELATIVE_NOTE =
  "The score is a geometric mean over the runs. The gap is the mean above the best configuration on each instance, and the rank is the share of the table's runs on the same instance that are ahead.";

/** Per configuration, the mean over the instances; undefined where one of its runs has no sequence. */
function relativeGaps(data: TableRuns, statistics: readonly RowStatistics[]): (number | undefined)[] {
  const figures = statistics.map(({ row }) => figuresByInstance(data, row, 'cost'));
  return distancesToBest(figures, 'cost', true).map((own, r) =>
    own.length === figures[r].length ? mean(own) : undefined,
  );
}

/** The most of any run of an outside program, in MiB. */
function peakMemoryOf({ row }: RowStatistics): number | undefined {
  let peak = 0;
  for (const seed of isOutside(row.configuration) ? row.seeds : []) {
    for (const { peakMemory = 0 } of seed.runs()) peak = Math.max(peak, peakMemory);
  }
  return peak / 2 ** 20 || undefined;
}

export function overAllSeeds(section: Section, notes: readonly string[]): ReportTable {
  const { data, statistics, leaders } = section;
  const { table, instances } = data;
  const gaps = isRelative(table.compareBy) && relativeGaps(data, statistics);
  const peaks = statistics.map(peakMemoryOf);
  const shared = `On the ${plural(instances.length, 'instance')} and ${plural(table.seeds.length, 'seed')} of the pool that all configurations share.`;
  const columns: Columns = {
    solved: ({ solved, runs }) => `${solved}/${runs}`,
    'share (95% CI)': ({ solved, runs, interval: { low, high } }) =>
      `${formatPercent(solved / runs)} (${formatPercent(low).slice(0, -1)}–${formatPercent(high).slice(0, -1)})`,
    'solved per seed': ({ spread }) => `${spread.min}–${spread.max}`,
    [`PAR-2 (${unitOf(table.budget)})`]: ({ par2 }) => formatAmount(par2, table.budget),
    [`PAR-10 (${unitOf(table.budget)})`]: ({ par10 }) => formatAmount(par10, table.budget),
    [table.compareBy ?? 'own cost']: ({ row, meanCost }) =>
      orNone(meanCost, (cost) => formatNumber(cost) + (table.compareBy ? '' : ` ${row.configuration.objective}`)),
  };
  if (gaps) columns['gap (%)'] = (_, s) => orNone(gaps[s], formatNumber);
  if (gaps) columns['rank (%)'] = ({ meanRank }) => formatNumber(100 * meanRank);
  if (peaks.some(Boolean)) columns['peak memory (MiB)'] = (_, s) => orNone(peaks[s], formatNumber);
  if (leaders && table.rows.length > 4) columns['against the best'] = (one) => toTheBest(leaders, one);
  return {
    ...gridOf(section, columns),
    title: `${table.name}, over all seeds`,
    notes: [
      ...(statistics.some(({ solved }) => solved > 0)
        ? [`PAR-k is the mean ${quantityOf(table.budget)} to solve, with k times the limit for an unsolved run.`]
        : []),
      ...(table.pool ? [shared] : []),
      ...(gaps ? [RELATIVE_NOTE] : []),
      ...notes,
      ...caveatsOf(section.compared),
    ],
  };
}

/** A sentence per configuration; of many configurations, on the best ones. */
function comparisonSentences({ data: { table }, statistics, ranked }: Section): string[] {
  const compared = statistics.filter(({ againstReference }) => againstReference);
  const shown = compared.length > LARGE ? inOrderOf(ranked, compared).slice(0, 3) : compared;
  const sentences = shown.map(({ row, againstReference }) =>
    describeVerdict(nameOf(row), againstReference as Verdict, table),
  );
  const rest = compared.length - shown.length;
  return rest > 0
    ? [...sentences, `Those are the best configurations; the table has ${formatCount(rest)} more.`]
    : sentences;
}

export function againstReference(section: Section): ReportTable {
  const { table, reference } = section.data;
  const objective = table.compareBy;
  const column =
    (text: (verdict: Verdict) => string): Columns[string] =>
    ({ row, againstReference: verdict }) =>
      row === reference ? '' : orNone(verdict, text);
  const byClock = section.statistics.flatMap(({ row, againstReference: verdict }) =>
    verdict?.inWork && verdict.clock ? `${row.label} is ${describeRatio(verdict.clock)}` : [],
  );
  const size = column(({ instances, seeds }) => orNone(instances, () => `${instances} x ${seeds}`));
  return {
    ...gridOf(section, {
      [`${quantityOf(table.budget)} ratio (95% CI)`]: column(({ ratio }) => orNone(ratio, formatRatio)),
      ...(objective && { [`${objective} (95% CI)`]: column(({ values }) => orNone(values, formatCostDifference)) }),
      ...(table.pool && { 'instances x seeds': size }),
      effect: column(({ effect }) => orNone(effect, formatEffect)),
      [table.pool ? 'adjusted p' : 'Holm p']: column(({ pHolm }) => orNone(pHolm, formatP)),
      result: ({ row, open, againstReference: verdict }) =>
        row === reference ? 'reference' : (verdict?.outcome ?? NO_FIGURE) + (open && table.pool ? ' (open)' : ''),
    }),
    title: `${table.name}, against ${reference.label}`,
    lead: comparisonSentences(section),
    notes: [
      `A ratio under 1 is ${table.budget.unit === 'work' ? 'less work' : 'faster'}, and its margin is a factor of ${table.margin ?? DEFAULT_MARGIN}. The effect is the mean of Cliff's delta, from -1 (always behind) to +1 (always ahead).`,
      ...(objective
        ? []
        : [
            'The configurations have different objectives, so only their time to cost 0 is compared. "compareBy" in the config file, or "report --objective", names a cost for all.',
          ]),
      ...(byClock.length > 0
        ? [`Mixed, since the time on the clock disagrees with the work: ${firstFew(byClock, LARGE).join('; ')}.`]
        : []),
      ...caveatsOf(section.compared),
      ...section.notes,
    ],
  };
}
