// The table of the literature: per instance, each configuration's final costs beside the best known and published ones.
import { PARTS } from '../../../solver/problem/instance.js';
import { DEFINITIONS, isRelative } from '../../../solver/problem/objective.js';
import { parseChoice } from '../../../solver/spelling.js';
import type { Table } from '../../experiment/table.js';
import {
  formatAmount,
  formatBudget,
  formatCount,
  formatNumber,
  orNone,
  plural,
  quantityOf,
} from '../../text/numbers.js';
import { COST_FIGURES, nameOf, type Cell, type CostFigure, type ReportTable, type Section } from '../model.js';
import { groupedHeader } from './column-groups.js';
import { costRows, type CostRow, type OwnCosts } from './cost-rows.js';
import { LARGE } from './row-labels.js';
import { timeHeading } from './steps.js';

export function parseFigures(text: string): CostFigure[] {
  const names = text.trim().split(/[\s,]+/);
  const chosen = names.map((name) => parseChoice(name, [...COST_FIGURES, 'all'] as const, 'figure'));
  return [...new Set(chosen.flatMap((name) => (name === 'all' ? COST_FIGURES : [name])))];
}

const PUBLISHED_MARK = '†';
const BELOW_MARK = '§';

/** Enough digits to tell a mean from the best, however large the cost. */
const meanText = (value: number | undefined): string => orNone(value, (cost) => cost.toFixed(cost < 1e4 ? 2 : 1));
const costText = (value: number | undefined): string => (Number.isInteger(value) ? String(value) : meanText(value));

interface Column {
  readonly heading: string;
  readonly cell: (row: CostRow) => Cell;
  /** For a column of costs, which the last row counts. */
  readonly cost?: (row: CostRow) => number | undefined;
}

function costColumn(heading: string, cost: NonNullable<Column['cost']>): Column {
  return { heading, cost, cell: (row) => costText(cost(row)) };
}

function ownColumns(
  figure: CostFigure,
  index: number,
  { compareBy, budget, seeds }: Table,
  marksBest: boolean,
): Column[] {
  // A column of means has the same decimals throughout, so that its points line up.
  const format = figure === 'best' || seeds.length === 1 ? costText : meanText;
  const column = (heading: string, text: (own: OwnCosts) => string): Column => ({
    heading,
    cell: ({ own }) => text(own[index]),
  });
  switch (figure) {
    case 'best':
    case 'mean': {
      const cost = ({ own }: CostRow): number | undefined => own[index][figure];
      const cell = (row: CostRow): Cell => ({
        text: format(cost(row)),
        best: marksBest && cost(row) === row.lowest[figure],
      });
      return [{ heading: figure, cell, cost }];
    }
    case 'parts':
      return isRelative(compareBy) ? PARTS.map((part) => column(part, ({ parts }) => costText(parts?.[part]))) : [];
    case 'sd':
      return [column('sd', ({ deviation }) => format(deviation))];
    case 'time':
      return [
        column(timeHeading(budget), ({ timeToBest }) => orNone(timeToBest, (time) => formatAmount(time, budget))),
      ];
    case 'gap':
      return [
        isRelative(compareBy)
          ? column('gap (%)', ({ gap }) => orNone(gap, formatNumber))
          : column('gap', ({ gap }) => format(gap)),
      ];
  }
}

const isBelow = (cost: number | undefined, { bestKnown }: CostRow): boolean => (cost ?? Infinity) < (bestKnown ?? 0);

function publishedColumns(index: number, rows: readonly CostRow[], withTimes: boolean): Column[] {
  const seconds = ({ published }: CostRow): number | undefined => published[index].seconds;
  const time: Column = { heading: 'time (s)', cell: (row) => orNone(seconds(row), formatNumber) };
  const hasTimes = withTimes && rows.some((row) => seconds(row) !== undefined);
  const cost = ({ published }: CostRow): number | undefined => published[index].cost;
  const cell = (row: CostRow): Cell => costText(cost(row)) + (isBelow(cost(row), row) ? BELOW_MARK : '');
  return [{ heading: 'cost', cost, cell }, ...(hasTimes ? [time] : [])];
}

const isProved = ({ bestKnown, bound = 0 }: CostRow): boolean => bestKnown === bound;

/** Counts the optima in each column of costs or, where none is known, the best known costs. */
function countRow(rows: readonly CostRow[], columns: readonly Column[]): { cells: string[]; note: string } {
  const proved = rows.filter(isProved);
  const counted = proved.length > 0 ? proved : rows.filter(({ bestKnown }) => bestKnown !== undefined);
  const counts = columns.map(({ cost }) =>
    cost ? String(counted.filter((row) => cost(row) === row.bestKnown || isBelow(cost(row), row)).length) : '',
  );
  if (proved.length === 0) {
    return {
      cells: ['at best known', ...counts],
      note: 'No optimum is known, so the last row counts the best known costs.',
    };
  }
  const known =
    proved.length < rows.length
      ? `, which is known for ${formatCount(proved.length)} of ${formatCount(rows.length)}`
      : '';
  return { cells: ['optimal', ...counts], note: `The last row counts the instances at the optimum${known}.` };
}

function describeFigures({ compareBy, budget, seeds }: Table, figures: readonly CostFigure[]): string[] {
  const what = compareBy ? `The ${DEFINITIONS[compareBy].many}` : "Each configuration's own cost";
  const meanings: Partial<Record<CostFigure, string>> = {
    parts: isRelative(compareBy) ? 'The parts are those of the best sequence.' : undefined,
    time: `The ${quantityOf(budget)} is the mean to a run's best sequence.`,
    gap: 'The gap is the mean above the best known.',
  };
  return [
    `${what} left after ${formatBudget(budget)}, over ${plural(seeds.length, 'seed')}.`,
    ...figures.flatMap((figure) => meanings[figure] ?? []),
  ];
}

export function costsTable({ data, compared, show, published }: Section): Omit<ReportTable, 'title'> {
  const { table } = data;
  const shown = data.rows.slice(0, LARGE);
  const { instances, mean } = costRows(compared, shown, published);
  // The parts of a score take three columns, so they are shown unasked only where there is room.
  const figures = show ?? (shown.length <= 2 ? (['best', 'parts', 'mean'] as const) : (['best', 'mean'] as const));
  const marksBest = table.compareBy !== undefined && compared.rows.length > 1;

  const hasBounds = instances.some(({ bound }) => bound !== undefined);
  // For a lone configuration without bounds, the best known would repeat its best.
  const hasBestKnown = hasBounds || marksBest || published.length > 0;
  const common: Column[] = [
    ...(hasBounds && !instances.every(isProved)
      ? [{ heading: 'bound', cell: ({ bound }: CostRow) => costText(bound) }]
      : []),
    ...(hasBestKnown ? [costColumn('best known', ({ bestKnown }) => bestKnown)] : []),
  ];
  const groups = [
    ...shown.map((row, r) => ({
      name: nameOf(row),
      columns: figures.flatMap((figure) => ownColumns(figure, r, table, marksBest)),
    })),
    ...published.map(({ name }, p) => ({
      name,
      mark: PUBLISHED_MARK,
      columns: publishedColumns(p, instances, show?.includes('time') ?? true),
    })),
  ].map((group) => ({ ...group, headings: group.columns.map(({ heading }) => heading) }));
  const columns = [...common, ...groups.flatMap((group) => group.columns)];
  const first = ['instance', ...common.map(({ heading }) => heading)];
  const isAlone = compared.rows.length === 1 && published.length === 0;
  const head = isAlone ? { header: [...first, ...groups[0].headings] } : groupedHeader(first, groups, true);

  const cellsOf = (row: CostRow): Cell[] => [row.label, ...columns.map(({ cell }) => cell(row))];
  const counts = hasBestKnown ? countRow(instances, columns) : undefined;
  const summary = instances.length > 1 ? [cellsOf(mean), ...(counts ? [counts.cells] : [])] : [];
  // A narrow screen gets one figure per group, and then ever fewer groups.
  const means = head.groups?.map((group) => group.first + Math.max(0, group.headings.indexOf('mean')));
  const hidden = data.rows.length - shown.length;
  return {
    ...head,
    rows: [...instances.map(cellsOf), ...summary],
    summaryRows: summary.length,
    narrower: means?.map((_, g) => [...first.keys(), ...means.slice(0, means.length - g)]),
    notes: [
      ...(head.legend ? [head.legend] : []),
      ...describeFigures(table, figures),
      ...(hasBestKnown && !instances.every(isProved)
        ? ['The best known is the optimum, or else the least cost of any run.']
        : []),
      ...(counts && summary.length > 0 ? [counts.note] : []),
      ...(marksBest && shown.length < compared.rows.length
        ? [`A figure is marked only if it is the best of all ${formatCount(compared.rows.length)} configurations.`]
        : []),
      ...(hidden > 0 ? [`per-instance.csv has the other ${plural(hidden, 'configuration')}.`] : []),
      ...(published.length > 0 ? [`${PUBLISHED_MARK} As published, and not checked by us.`] : []),
      ...(instances.some((row) => row.published.some(({ cost }) => isBelow(cost, row)))
        ? [`${BELOW_MARK} Below the best known, and counted as reaching it.`]
        : []),
    ],
  };
}
