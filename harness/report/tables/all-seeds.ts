// The tables over all seeds: each configuration by itself, and each against the reference.
import { mean } from 'simple-statistics';
import { isRelative } from '../../../solver/problem/objective.js';
import { distancesToBest, figuresByInstance } from '../../analysis/by-instance.js';
import { toTheBest } from '../../analysis/leaders.js';
import { isKnown } from '../../analysis/ratio.js';
import type { Verdict } from '../../analysis/rule.js';
import type { RowStatistics } from '../../analysis/statistics.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { isOutside } from '../../experiment/recipe.js';
import { DEFAULT_MARGIN } from '../../experiment/table.js';
import {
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
import { describeVerdict, formatCostDifference, formatRatio } from '../prose/verdicts.js';
import { inOrderOf } from '../views/sorting.js';
import { LARGE, rowLabels, type RowLabels } from './row-labels.js';

/** The places of the first columns of figures. */
const after = ({ header }: RowLabels, count: number): number[] =>
  Array.from({ length: count }, (_, c) => header.length + c);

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

export function overAllSeeds({ data, statistics, leaders, bestFirst }: Section, notes: readonly string[]): ReportTable {
  const { table, instances } = data;
  const labels = rowLabels(data);
  const gaps = isRelative(table.compareBy) && relativeGaps(data, statistics);
  const peaks = statistics.map(peakMemoryOf);
  const hasPeaks = peaks.some((peak) => peak !== undefined);
  const manyRows = table.rows.length > 4;
  const unit = unitOf(table.budget);
  const shared = `On the ${plural(instances.length, 'instance')} and ${plural(table.seeds.length, 'seed')} of the pool that all configurations share.`;
  return {
    title: `${table.name}, over all seeds`,
    bestFirst,
    labels: labels.header.length,
    header: [
      ...labels.header,
      'solved',
      'share (95% CI)',
      'solved per seed',
      `PAR-2 (${unit})`,
      `PAR-10 (${unit})`,
      table.compareBy ?? 'own cost',
      ...(gaps ? ['gap (%)', 'rank (%)'] : []),
      ...(hasPeaks ? ['peak memory (MiB)'] : []),
      ...(leaders && manyRows ? ['against the best'] : []),
    ],
    rows: statistics.map(({ row, runs, solved, interval, spread, par2, par10, meanCost, meanRank }, s) => [
      ...labels.cells(row),
      `${solved}/${runs}`,
      `${formatPercent(solved / runs)} (${formatPercent(interval.low).slice(0, -1)}–${formatPercent(interval.high).slice(0, -1)})`,
      `${spread.min}–${spread.max}`,
      formatAmount(par2, table.budget),
      formatAmount(par10, table.budget),
      orNone(meanCost, (cost) => formatNumber(cost) + (table.compareBy ? '' : ` ${row.configuration.objective}`)),
      ...(gaps ? [orNone(gaps[s], formatNumber), formatNumber(100 * meanRank)] : []),
      ...(hasPeaks ? [orNone(peaks[s], formatNumber)] : []),
      ...(leaders && manyRows ? [toTheBest(leaders, statistics[s])] : []),
    ]),
    // Where nothing is solved, the counts are zeros and the times are the penalty.
    blank: statistics.every(({ solved }) => solved === 0) ? after(labels, 5) : [],
    notes: [
      ...(statistics.some(({ solved }) => solved > 0)
        ? [`PAR-k is the mean ${quantityOf(table.budget)} to solve, with k times the limit for an unsolved run.`]
        : []),
      ...(table.pool ? [shared] : []),
      ...(gaps ? [RELATIVE_NOTE] : []),
      ...notes,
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
  const { data, statistics, bestFirst } = section;
  const { table, reference } = data;
  const [labels, objective] = [rowLabels(data), table.compareBy];
  const lines = statistics.map(({ row, open, againstReference: against }) => {
    const figures = [
      orNone(against?.ratio, formatRatio),
      ...(objective ? [orNone(against?.values, formatCostDifference)] : []),
      ...(table.pool ? [orNone(against?.instances, (instances) => `${instances} x ${against?.seeds}`)] : []),
      orNone(against?.effect, formatEffect),
      orNone(against?.pHolm, formatP),
    ];
    if (row === reference) return [...labels.cells(row), ...figures.map(() => ''), 'reference'];
    return [...labels.cells(row), ...figures, (against?.outcome ?? NO_FIGURE) + (open && table.pool ? ' (open)' : '')];
  });
  return {
    title: `${table.name}, against ${reference.label}`,
    lead: comparisonSentences(section),
    bestFirst,
    labels: labels.header.length,
    header: [
      ...labels.header,
      `${quantityOf(table.budget)} ratio (95% CI)`,
      ...(objective ? [`${objective} (95% CI)`] : []),
      ...(table.pool ? ['instances x seeds'] : []),
      'effect',
      table.pool ? 'adjusted p' : 'Holm p',
      'result',
    ],
    rows: lines,
    blank: statistics.some(({ againstReference: against }) => against?.ratio && isKnown(against.ratio))
      ? []
      : after(labels, 1),
    notes: [
      `A ratio under 1 is faster, and its margin is a factor of ${table.margin ?? DEFAULT_MARGIN}. The effect is the mean of Cliff's delta, from -1 (always behind) to +1 (always ahead).`,
      ...(objective
        ? []
        : [
            'The configurations have different objectives, so only their time to cost 0 is compared. "compareBy" in the config file, or "report --objective", names a cost for all.',
          ]),
    ],
  };
}
