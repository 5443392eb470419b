// The CSV files that summarise the tables. Each has fixed columns and is always written.
import type { Part } from '../../../solver/problem/instance.js';
import { costsByInstance } from '../../analysis/costs.js';
import { levels, sweptAxes, type Mean } from '../../analysis/effects.js';
import { toTheBest } from '../../analysis/leaders.js';
import { timeToBest } from '../../analysis/measures.js';
import { primalIntegrals } from '../../analysis/primal-gap.js';
import { columnSteps, solvedBy } from '../../analysis/solved-by-time.js';
import type { RowRuns } from '../../analysis/table-runs.js';
import { timeRanges } from '../../analysis/time-ranges.js';
import type { Configuration } from '../../experiment/recipe.js';
import { DEFAULT_MARGIN, type Table } from '../../experiment/table.js';
import { knownOptimum } from '../../instances/optima.js';
import { getOrMake } from '../../system/maps.js';
import type { Report, Section } from '../model.js';
import {
  apartFrom,
  costFields,
  OTHER_COSTS,
  parameterFields,
  parameterNames,
  partColumns,
  partFields,
} from './columns.js';
import { csvFile, ratioFields, type Field } from './fields.js';
import { pairsCsv, ranksCsv } from './ranks.js';

const isPartial = ({ seeds, errors }: RowRuns, table: Table): boolean =>
  seeds.length < table.seeds.length || errors > 0;

/** A line of a file, and the configurations that it describes. */
interface Entry {
  readonly configurations: readonly Configuration[];
  readonly fields: readonly Field[];
  /** Those that follow the parameters. */
  readonly last?: readonly Field[];
}

/** Adds a column for the solver, the objective and each parameter. A field is empty where the line's configurations differ in it. */
function summaryFile(
  { manifest: { experiment } }: Report,
  columns: string,
  entries: readonly Entry[],
  lastColumns: readonly string[] = [],
): string {
  const header = [...columns.split(' '), 'solver', 'objective'];
  const { first, later, newest } = parameterNames(experiment);
  const names = [...first, ...later];
  const known = new Map<Configuration, Field[]>();
  const settingsOf = (configuration: Configuration): Field[] =>
    getOrMake(known, configuration, () => [
      configuration.solver,
      configuration.objective,
      ...parameterFields(experiment, configuration, [...names, ...newest]),
    ]);
  const lines = entries.map(({ configurations, fields, last = [] }) => {
    const settings = configurations
      .map(settingsOf)
      .reduce((a, b) => a.map((field, i) => (field === b[i] ? field : undefined)));
    return [...fields, ...settings.toSpliced(settings.length - newest.length, 0, ...last)];
  });
  const released = [...header, ...apartFrom(header, names, 'parameter')];
  return csvFile([...released, ...apartFrom(released, lastColumns, 'run'), ...newest], lines);
}

/** A file with some lines for each configuration that has a finished seed. The columns of `later` come after the common ones, and `last` after all. */
function perRow(
  header: string,
  linesOf: (row: RowRuns, seed: NonNullable<RowRuns['median']>, section: Section) => Field[][],
  later = '',
  last: readonly string[] = [],
) {
  const count = header.split(' ').length;
  return (report: Report): string =>
    summaryFile(
      report,
      `table config row ${header} unit partial errors ${later}`.trim(),
      report.sections.flatMap((section) => {
        const { table, rows } = section.data;
        return rows.flatMap((row) =>
          (row.median ? linesOf(row, row.median, section) : []).map((own) => ({
            configurations: [row.configuration],
            fields: [
              table.name,
              row.configuration.label,
              row.storedLabel ?? row.label,
              ...own.slice(0, count),
              table.budget.unit,
              isPartial(row, table),
              row.errors,
              ...own.slice(count, own.length - last.length),
            ],
            last: own.slice(own.length - last.length),
          })),
        );
      }),
      last,
    );
}

const solvedByTime = perRow('seed budget solved instances', (_, median, { data }) => {
  const steps = columnSteps(data.table);
  return solvedBy(median, steps).map((solved, i) => [median.seed, steps[i], solved, data.instances.length]);
});

const perInstanceWith = (parts: readonly Part[]): ((report: Report) => string) =>
  perRow(
    'seed instance status stalls lower_bound gap to_best',
    (row, { seed, runs }, { data }) => {
      const { configuration } = row;
      const overSeeds = costsByInstance(data, row, configuration.objective);
      return runs().map((run, i) => {
        const cost = run[configuration.objective];
        const gap = cost === undefined || run.lowerBound === undefined ? undefined : cost - run.lowerBound;
        return [
          seed,
          data.instances[i].name,
          run.status,
          run.stalls,
          run.lowerBound,
          gap,
          timeToBest(run, data.table),
          cost,
          ...costFields(run),
          overSeeds[i].best,
          overSeeds[i].mean,
          overSeeds[i].deviation,
          knownOptimum(data.instances[i].id, configuration.objective),
          ...partFields(run, parts),
        ];
      });
    },
    ['cost', ...OTHER_COSTS].join(' '),
    ['best_cost', 'mean_cost', 'sd_cost', 'best_known', ...parts],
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

function statistics(report: Report): string {
  const header =
    'table config row seeds runs solved share share_low share_high solved_min solved_median solved_max solved_sd par2 par10 ' +
    'geometric_mean mean_stalls reference instances effect p p_holm result unit partial errors ratio ratio_low ratio_high ' +
    'stalls_difference stalls_difference_low stalls_difference_high margin compared_instances compared_seeds reason more_instances rank ' +
    'compared_by mean_cost cost_difference cost_difference_low cost_difference_high to_the_best';
  const entries = report.sections.flatMap(({ data, statistics, ranked, leaders }) => {
    const { table, reference } = data;
    const integrals = primalIntegrals(
      data,
      statistics.map(({ row }) => row),
    );
    const ranks = new Map(ranked.map(({ row }, i) => [row, i + 1]));
    return statistics.map(({ row, runs, solved, interval, spread, againstReference: against, ...means }, s) => {
      const difference = [against?.values?.difference, against?.values?.interval?.low, against?.values?.interval?.high];
      const fields = [
        table.name,
        row.configuration.label,
        row.storedLabel ?? row.label,
        row.seeds.length,
        runs,
        solved,
        solved / runs,
        interval.low,
        interval.high,
        spread.min,
        spread.median,
        spread.max,
        spread.deviation,
        means.par2,
        means.par10,
        means.geometricMean,
        means.meanStalls,
        reference.configuration.label,
        table.instances.length,
        against?.effect,
        against?.p,
        against?.pHolm,
        row === reference ? 'reference' : against?.outcome,
        table.budget.unit,
        isPartial(row, table),
        row.errors,
        ...ratioFields(against?.ratio),
        ...difference.map((figure) => (table.compareBy === 'stalls' ? figure : undefined)),
        table.margin ?? DEFAULT_MARGIN,
        against?.instances,
        against?.seeds,
        against?.reason,
        against?.moreInstances,
        ranks.get(row),
        table.compareBy,
        means.meanCost,
        ...difference,
        leaders && toTheBest(leaders, statistics[s]),
      ];
      return { configurations: [row.configuration], fields, last: [integrals[s]] };
    });
  });
  return summaryFile(report, header, entries, ['primal_integral']);
}

function effects(report: Report): string {
  const figures = (measure?: Mean): Field[] => [measure?.mean, measure?.interval?.low, measure?.interval?.high];
  const entries = report.sections.flatMap(({ compared: data }) =>
    sweptAxes(data).flatMap((axis) =>
      levels(data, [axis]).map(({ values: [value], seeds, par2, stalls, cost, errors }) => ({
        configurations: data.rows
          .filter(({ values }) => values[axis] === value)
          .map(({ configuration }) => configuration),
        fields: [
          data.table.name,
          data.table.axes[axis],
          String(Number(value)) === value ? Number(value) : value,
          seeds,
          ...figures(par2),
          data.table.budget.unit,
          ...figures(stalls),
          errors,
          data.table.compareBy,
          ...figures(cost),
        ],
      })),
    ),
  );
  const header =
    'table parameter value seeds par2 par2_low par2_high unit stalls stalls_low stalls_high errors compared_by cost cost_low cost_high';
  return summaryFile(report, header, entries);
}

export const SUMMARY_FILES: Readonly<Record<string, (report: Report) => string>> = {
  'solved-by-time.csv': solvedByTime,
  'statistics.csv': statistics,
  'effects.csv': effects,
  'per-instance.csv': (report) => perInstanceWith(partColumns(report.manifest.experiment))(report),
  'time-ranges.csv': ranges,
  'ranks.csv': ranksCsv,
  'pairs.csv': pairsCsv,
};
