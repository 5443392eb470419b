// The CSV files that summarise the tables. Each has fixed columns and is always written.
import { levels, sweptAxes } from '../analysis/effects.js';
import { columnSteps, solvedBy } from '../analysis/solved-by-time.js';
import { costToBest, type RowRuns } from '../analysis/table-runs.js';
import { timeRanges } from '../analysis/time-ranges.js';
import { csvFile, type Field } from './csv.js';
import type { Report, Section } from './model.js';

/** A file with some lines for each row that has a finished seed. */
function perRow(
  header: string,
  linesOf: (row: RowRuns, seed: NonNullable<RowRuns['median']>, section: Section) => Field[][],
) {
  return ({ sections }: Report): string =>
    csvFile(
      ['table', 'config', 'row', ...header.split(' '), 'unit', 'partial'],
      sections.flatMap((section) => {
        const { table, rows } = section.data;
        return rows.flatMap((row) =>
          (row.median ? linesOf(row, row.median, section) : []).map((fields) => [
            table.name,
            row.setup.label,
            row.label,
            ...fields,
            table.budget.unit,
            row.seeds.length < table.seeds.length,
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
    'geometric_mean mean_stalls reference instances effect p p_holm result unit partial';
  const lines = sections.flatMap(({ data: { table, rows }, statistics }) =>
    statistics.map(({ row, runs, solved, interval, spread, againstReference: against, ...means }) => [
      ...[
        table.name,
        row.setup.label,
        row.label,
        row.seeds.length,
        runs,
        solved,
        solved / runs,
        interval.low,
        interval.high,
      ],
      ...[
        spread.min,
        spread.median,
        spread.max,
        spread.deviation,
        means.par2,
        means.par10,
        means.geometricMean,
        means.meanStalls,
      ],
      ...[rows[table.reference].setup.label, table.instances.length, against?.effect, against?.p, against?.pHolm],
      ...[
        row === rows[table.reference] ? 'reference' : against?.outcome,
        table.budget.unit,
        row.seeds.length < table.seeds.length,
      ],
    ]),
  );
  return csvFile(header.split(' '), lines);
}

function effects({ sections }: Report): string {
  const lines = sections.flatMap(({ data }) =>
    sweptAxes(data).flatMap((axis) =>
      levels(data, [axis]).map(({ values: [value], seeds, par2, interval }) => [
        ...[data.table.name, data.table.axes[axis], String(Number(value)) === value ? Number(value) : value],
        ...[seeds, par2, interval?.low, interval?.high, data.table.budget.unit],
      ]),
    ),
  );
  return csvFile(['table', 'parameter', 'value', 'seeds', 'par2', 'par2_low', 'par2_high', 'unit'], lines);
}

export function verdictsCsv({ verdicts }: Report): string {
  return csvFile(
    ['claim', 'section', 'verdict', 'figures'],
    verdicts.map(({ claim, section, verdict, figures }) => [claim, section, verdict, figures]),
  );
}

export const SUMMARY_FILES: Readonly<Record<string, (report: Report) => string>> = {
  'solved-by-time.csv': solvedByTime,
  'statistics.csv': statistics,
  'effects.csv': effects,
  'per-instance.csv': perInstance,
  'time-ranges.csv': ranges,
};
