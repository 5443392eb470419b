// The table of the literature: per instance, what each row's seeds leave, beside the best known.
import { mean, min } from 'simple-statistics';
import { DEFINITIONS } from '../../../solver/problem/objective.js';
import { costsByInstance, type InstanceCosts } from '../../analysis/costs.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { shownBy } from '../../experiment/objectives.js';
import { knownOptimum } from '../../instances/optima.js';
import { formatBudget, formatCount, formatNumber, NO_FIGURE, plural, unitOf } from '../../text/numbers.js';
import { nameOf, type Cell, type ReportTable } from '../model.js';
import { LARGE } from './row-labels.js';

/** A longer label would head five columns, so a letter stands for it. */
const LONGEST_HEADING = 10;

const figure = (value: number | undefined): string => (value === undefined ? NO_FIGURE : formatNumber(value));
/** Enough digits to tell a mean from the best, however large the cost. */
const meanFigure = (value: number | undefined): string =>
  value === undefined ? NO_FIGURE : String(Number(value.toFixed(2)));

export function costsTable(data: TableRuns): Omit<ReportTable, 'title'> {
  const { table, instances } = data;
  const objective = table.compareBy;
  const rows = data.rows.slice(0, LARGE);
  const costs = rows.map((row) => costsByInstance(data, row, shownBy(table, row.setup)));
  const known = instances.map(({ id }) => objective && knownOptimum(id, objective));
  const least = known.map(
    (optimum, i) => optimum ?? (objective && costs.map((own) => own[i].lowerBound).find((one) => one !== undefined)),
  );
  const hasGaps = least.some((one) => one !== undefined);
  const leastName = least.every((one, i) => one === known[i]) ? 'best known' : 'bound';

  const lineOf = (label: string, target: number | undefined, all: readonly InstanceCosts[]): Cell[] => {
    const marked = (own: InstanceCosts, key: 'best' | 'mean'): Cell => ({
      text: meanFigure(own[key]),
      best: !!objective && all.length > 1 && own[key] === min(all.map((one) => one[key] ?? Infinity)),
    });
    const gap = ({ mean: own }: InstanceCosts): string =>
      meanFigure(own === undefined || target === undefined ? undefined : own - target);
    const cells = all.flatMap((own) => [
      ...[marked(own, 'best'), marked(own, 'mean'), meanFigure(own.deviation), figure(own.timeToBest)],
      ...(hasGaps ? [gap(own)] : []),
    ]);
    return [label, ...(hasGaps ? [meanFigure(target)] : []), ...cells];
  };
  const average = (values: readonly (number | undefined)[]): number | undefined =>
    values.includes(undefined) ? undefined : mean(data.reference.distinct.map((i) => values[i] as number));
  const averages = costs.map((own): InstanceCosts =>
    Object.fromEntries(
      (['best', 'mean', 'deviation', 'timeToBest'] as const).map((key) => [key, average(own.map((one) => one[key]))]),
    ),
  );

  const lettered = rows.some((row) => nameOf(row).length > LONGEST_HEADING);
  const names = rows.map((row, r) =>
    rows.length === 1 ? '' : lettered ? `${String.fromCharCode(65 + r)} ` : `${nameOf(row)} `,
  );
  const parts = ['best', 'mean', 'sd', `time (${unitOf(table.budget)})`, ...(hasGaps ? ['gap'] : [])];
  const first = hasGaps ? [0, 1] : [0];
  const columnsOf = (wanted: readonly number[], count = rows.length): number[] => [
    ...first,
    ...rows.slice(0, count).flatMap((_, r) => wanted.map((part) => first.length + r * parts.length + part)),
  ];
  const what = objective ? `The ${DEFINITIONS[objective].many}` : "Each row's own cost";
  return {
    header: ['instance', ...(hasGaps ? [leastName] : []), ...names.flatMap((name) => parts.map((part) => name + part))],
    rows: [
      ...instances.map(({ name }, i) =>
        lineOf(
          name,
          least[i],
          costs.map((own) => own[i]),
        ),
      ),
      ...(instances.length > 1 ? [lineOf('mean', average(least), averages)] : []),
    ],
    narrower: [columnsOf([0, 1, 2]), columnsOf([0, 1]), ...rows.map((_, r) => columnsOf([1], rows.length - r))],
    notes: [
      ...(lettered && rows.length > 1
        ? [`${rows.map((row, r) => `${names[r].trim()}: ${nameOf(row)}`).join('; ')}.`]
        : []),
      `${what} left after ${formatBudget(table.budget)}, over ${plural(table.seeds.length, 'seed')}. The time is the mean to a run's best line${hasGaps ? `, and the gap is the mean above the ${leastName}` : ''}.`,
      ...(rows.length < data.rows.length
        ? [`per-instance.csv has the other ${formatCount(data.rows.length - rows.length)} rows.`]
        : []),
    ],
  };
}
