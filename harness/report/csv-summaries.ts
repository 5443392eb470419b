// The CSV files that summarise the tables. Each has fixed columns and is always written.
import { costToBest } from '../analysis/costs.js';
import { levels, sweptAxes, type Mean } from '../analysis/effects.js';
import { columnSteps, solvedBy } from '../analysis/solved-by-time.js';
import { ranked } from '../analysis/statistics.js';
import type { RowRuns } from '../analysis/table-runs.js';
import { timeRanges } from '../analysis/time-ranges.js';
import { DEFAULT_MARGIN, type Table } from '../experiment/experiment.js';
import { csvFile, ratioFields, type Field } from './csv.js';
import type { Report, Section } from './model.js';

const isPartial = ({ seeds, errors }: RowRuns, table: Table): boolean =>
  seeds.length < table.seeds.length || errors > 0;

/** A file with some lines for each row that has a finished seed. */
function perRow(
  header: string,
  linesOf: (row: RowRuns, seed: NonNullable<RowRuns['median']>, section: Section) => Field[][],
) {
  return ({ sections }: Report): string =>
    csvFile(
      ['table', 'config', 'row', ...header.split(' '), 'unit', 'partial', 'errors'],
      sections.flatMap((section) => {
        const { table, rows } = section.data;
        return rows.flatMap((row) =>
          (row.median ? linesOf(row, row.median, section) : []).map((fields) => [
            table.name,
            row.setup.label,
            row.label,
            ...fields,
            table.budget.unit,
            isPartial(row, table),
            row.errors,
          ]),
        );
      }),
    );
}

const solvedByTime = perRow('seed budget solved instances', (_, median, { data }) => {
  const steps = columnSteps(data.table);
  return solvedBy(median, steps).map((solved, i) => [median.seed, steps[i], solved, data.instances.length]);
});

const perInstance = perRow('seed instance status stalls lower_bound gap to_best', (_, { seed, runs }, { data }) =>
  runs.map((run, i) => {
    const gap = run.stalls === undefined || run.lowerBound === undefined ? undefined : run.stalls - run.lowerBound;
    return [seed, data.instances[i].name, run.status, run.stalls, run.lowerBound, gap, costToBest(run, data.table)];
  }),
);

const ranges = perRow('seed group instances solved least most', (row, { seed }, { data }) =>
  timeRanges(data, row).map(({ group, instances, solved, least, most }) => [
    seed,
    group,
    instances,
    solved,
    least,
    most,
  ]),
);

function statistics({ sections }: Report): string {
  const header =
    'table config row seeds runs solved share share_low share_high solved_min solved_median solved_max solved_sd par2 par10 ' +
    'geometric_mean mean_stalls reference instances effect p p_holm result unit partial errors ratio ratio_low ratio_high ' +
    'stalls_difference stalls_difference_low stalls_difference_high margin compared_instances compared_seeds reason more_instances rank';
  const lines = sections.flatMap(({ data: { table, rows }, statistics }) => {
    const ranks = new Map(ranked(statistics).map(({ row }, i) => [row, i + 1]));
    const reference = rows[table.reference];
    return statistics.map(({ row, runs, solved, interval, spread, againstReference: against, ...means }) => [
      ...[table.name, row.setup.label, row.label, row.seeds.length],
      ...[runs, solved, solved / runs, interval.low, interval.high],
      ...[spread.min, spread.median, spread.max, spread.deviation],
      ...[means.par2, means.par10, means.geometricMean, means.meanStalls],
      ...[reference.setup.label, table.instances.length, against?.effect, against?.p, against?.pHolm],
      ...[row === reference ? 'reference' : against?.outcome, table.budget.unit, isPartial(row, table), row.errors],
      ...ratioFields(against?.ratio),
      ...[against?.stalls?.difference, against?.stalls?.interval?.low, against?.stalls?.interval?.high],
      ...[table.margin ?? DEFAULT_MARGIN, against?.instances, against?.seeds, against?.reason, against?.moreInstances],
      ranks.get(row),
    ]);
  });
  return csvFile(header.split(' '), lines);
}

function effects({ sections }: Report): string {
  const fields = (measure?: Mean): Field[] => [measure?.mean, measure?.interval?.low, measure?.interval?.high];
  const lines = sections.flatMap(({ data }) =>
    sweptAxes(data).flatMap((axis) =>
      levels(data, [axis]).map(({ values: [value], seeds, par2, stalls, errors }) => [
        ...[data.table.name, data.table.axes[axis], String(Number(value)) === value ? Number(value) : value],
        ...[seeds, ...fields(par2), data.table.budget.unit, ...fields(stalls), errors],
      ]),
    ),
  );
  const header = 'table parameter value seeds par2 par2_low par2_high unit stalls stalls_low stalls_high errors';
  return csvFile(header.split(' '), lines);
}

export const SUMMARY_FILES: Readonly<Record<string, (report: Report) => string>> = {
  'solved-by-time.csv': solvedByTime,
  'statistics.csv': statistics,
  'effects.csv': effects,
  'per-instance.csv': perInstance,
  'time-ranges.csv': ranges,
};
