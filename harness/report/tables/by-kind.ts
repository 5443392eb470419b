// The main table of a section, by its kind. All but the costs show each configuration's median seed, as the paper does.
import { boundShown, timeToBest } from '../../analysis/measures.js';
import { columnSteps, solvedBy } from '../../analysis/solved-by-time.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { groupsOf, timeRanges } from '../../analysis/time-ranges.js';
import { shownBy } from '../../experiment/objectives.js';
import type { Budget } from '../../experiment/recipe.js';
import type { Table } from '../../experiment/table.js';
import { formatAmount, formatBudget, formatNumber, NO_FIGURE, quantityOf } from '../../text/numbers.js';
import { nameOf, type Cell, type ReportTable, type Section } from '../model.js';
import { caveatsOf } from './caveats.js';
import { groupedHeader } from './column-groups.js';
import { costsTable } from './costs.js';
import { rowLabels } from './row-labels.js';
import { fewerSteps, stepHeadings, timeHeading } from './steps.js';

export function titleOf({ name, title }: Table): string {
  return title === undefined ? name : `${name}: ${title}`;
}

/** The limit as it is shown, and the conversion of a run's time or work to that unit. */
interface TimeScale {
  readonly budget: Budget;
  convert(this: void, amount: number): number;
}

function timeScale({ budget }: Table, limitInSeconds: number | undefined): TimeScale {
  if (limitInSeconds === undefined) return { budget, convert: (amount) => amount };
  return {
    budget: { unit: 'seconds', limit: limitInSeconds },
    convert: (amount) => (amount * limitInSeconds) / budget.limit,
  };
}

function medianSeeds({ table, rows }: TableRuns): string {
  const seeds = rows.map(({ label, median }) => `${median?.seed ?? 'none'} for ${label}`);
  return `Median seed of ${table.seeds.length}: ${seeds.join('; ')}. Limit ${formatBudget(table.budget)}.`;
}

function solvedByTimeTable({ data, columns, bestFirst }: Section, scale: TimeScale): Omit<ReportTable, 'title'> {
  const { table, instances } = data;
  const labels = rowLabels(data);
  const steps = columnSteps({ ...table, columns });
  const rows = data.rows.map((row): Cell[] => [
    ...labels.cells(row),
    ...(row.median
      ? solvedBy(row.median, steps).map((solved) => ({ text: String(solved), shade: solved / instances.length }))
      : steps.map(() => NO_FIGURE)),
    String(row.median?.seed ?? NO_FIGURE),
  ]);
  const goal = table.goal === 'optimal' ? 'solved to a proved optimum' : 'solved';
  const unit = scale.budget.unit === 'seconds' ? 'time' : 'amount of work (steps)';
  const headings = stepHeadings(steps.map(scale.convert), scale.budget, typeof columns !== 'number');
  return {
    header: [...labels.header, ...headings, 'seed'],
    labels: labels.header.length,
    bestFirst,
    narrower: fewerSteps(steps.length).map((kept) => [
      ...labels.header.keys(),
      ...kept.map((c) => labels.header.length + c),
    ]),
    rows,
    notes: [
      `Instances ${goal}, of ${instances.length}, by each ${unit}, in each configuration's median seed (of ${table.seeds.length}, by instances solved).${table.goal === 'optimal' ? '' : ' Solved means cost 0.'}`,
    ],
  };
}

function timeRangesTable({ data }: Section, { budget, convert }: TimeScale): Omit<ReportTable, 'title'> {
  const ranges = data.rows.map((row) => timeRanges(data, row));
  const rows = [...groupsOf(data).keys()].map((group, g) => [
    group,
    ...ranges.flatMap((range) => {
      if (range.length === 0) return [NO_FIGURE, NO_FIGURE];
      const { least, most, solved, instances } = range[g];
      const span =
        least === undefined || most === undefined
          ? NO_FIGURE
          : `${formatAmount(convert(least), budget)}–${formatAmount(convert(most), budget)}`;
      return [span, { text: `${solved}/${instances}`, shade: solved / instances }];
    }),
  ]);
  const groups = data.rows.map((row) => ({ name: nameOf(row), headings: [timeHeading(budget), 'solved'] }));
  return {
    ...groupedHeader(['group'], groups),
    rows,
    notes: [
      `Least and most ${quantityOf(budget)} to solve, over the solved instances of each group.`,
      medianSeeds(data),
    ],
  };
}

function perInstanceTable({ data }: Section, { budget, convert }: TimeScale): Omit<ReportTable, 'title'> {
  const { table } = data;
  const bounded = data.rows.some(({ configuration }) => configuration.bounds);
  const medians = data.rows.map(({ median }) => median?.runs());
  const rows = data.instances.map(({ name }, i) => {
    const runs = medians.map((own) => own?.[i]);
    const bounds = runs.map((run, r) => run && boundShown(run, table, data.rows[r].configuration));
    const bound = table.compareBy && bounds.find((one) => one !== undefined);
    const figures = runs.flatMap((run, r) => {
      const [cost, own] = [run?.[shownBy(table, data.rows[r].configuration)], table.compareBy ? bound : bounds[r]];
      const gap = cost === undefined || own === undefined ? undefined : cost - own;
      const time = run && timeToBest(run, table);
      return [
        run?.status === 'error' ? 'error' : cost,
        ...(bounded ? [gap] : []),
        time && formatAmount(convert(time), budget),
      ];
    });
    return [
      name,
      ...[...(bounded ? [bound] : []), ...figures].map((value) =>
        typeof value === 'number' ? formatNumber(value) : (value ?? NO_FIGURE),
      ),
    ];
  });
  const groups = data.rows.map((row) => ({
    name: nameOf(row),
    headings: [shownBy(table, row.configuration), ...(bounded ? ['gap'] : []), timeHeading(budget)],
  }));
  return {
    ...groupedHeader(['instance', ...(bounded ? ['bound'] : [])], groups),
    rows,
    notes: [
      `${table.compareBy === 'stalls' ? 'Stalls' : 'The cost'} of the best sequence and the ${quantityOf(budget)} to find it${bounded ? '; the gap is to the proved lower bound' : ''}.`,
      medianSeeds(data),
    ],
  };
}

const BY_KIND = {
  'solved-by-time': solvedByTimeTable,
  'time-ranges': timeRangesTable,
  'per-instance': perInstanceTable,
  costs: costsTable,
};

/** The table of the section's kind, with a costs table or the paper's own beside it. The first has the section's title. */
export function mainTables(section: Section): ReportTable[] {
  const { data, costs, presentation } = section;
  const { name, kind } = data.table;
  const scale = timeScale(data.table, presentation?.limitInSeconds);
  const make = (wanted: Table['kind'], title: string): ReportTable => {
    const table = BY_KIND[wanted](section, scale);
    return { ...table, title, notes: [...table.notes, ...caveatsOf(section.compared), ...section.notes] };
  };
  if (costs === 'instead' || costs === 'before') {
    const own = { ...make(kind, `${name}, ${kind.replaceAll('-', ' ')}`), empty: costs === 'instead' };
    return [{ ...make('costs', titleOf(data.table)), file: 'costs' }, own];
  }
  const own = make(kind, titleOf(data.table));
  return [
    ...(presentation?.annotate(own, data) ?? [own]),
    ...(costs === 'after' ? [{ ...make('costs', `${name}, costs`), file: 'costs' }] : []),
  ];
}
