// The CSV files that summarise the tables. Each is always written.
import { costsByInstance } from '../../analysis/costs.js';
import { levels, sweptAxes, type Mean } from '../../analysis/effects.js';
import { toTheBest } from '../../analysis/leaders.js';
import { timeToBest } from '../../analysis/measures.js';
import { primalIntegrals } from '../../analysis/primal-gap.js';
import { restrictedTo } from '../../analysis/ranking.js';
import type { Verdict } from '../../analysis/rule.js';
import { columnSteps, solvedBy } from '../../analysis/solved-by-time.js';
import type { RowRuns, SeedRuns, TableRuns } from '../../analysis/table-runs.js';
import { timeRanges } from '../../analysis/time-ranges.js';
import type { Configuration } from '../../experiment/recipe.js';
import { DEFAULT_MARGIN } from '../../experiment/table.js';
import { tidyNumber } from '../../experiment/tidy.js';
import { knownOptimum } from '../../instances/optima.js';
import type { Report } from '../model.js';
import { costColumns, parameterColumns } from './columns.js';
import { csvFile, csvOf, ratioFields, withInterval, type Columns, type Field } from './fields.js';

/** Adds the solver, the objective and each parameter. A field is empty where a line's configurations differ in it. */
function withSettings<Line>(
  { manifest: { experiment } }: Report,
  columns: Columns<Line>,
  configurationsOf: (line: Line) => readonly Configuration[],
): Columns<Line> {
  const own: Columns<Configuration> = { solver: ({ solver }) => solver, objective: ({ objective }) => objective };
  const { varying, constant } = parameterColumns(experiment, Object.keys({ ...columns, ...own }));
  const settings = Object.entries({ ...own, ...varying, ...constant }).map(([name, read]) => {
    const shared = (line: Line): Field => {
      const fields = configurationsOf(line).map(read);
      return fields.every((field) => field === fields[0]) ? fields[0] : undefined;
    };
    return [name, shared];
  });
  return { ...columns, ...Object.fromEntries(settings) };
}

interface InRow {
  readonly data: TableRuns;
  readonly row: RowRuns;
}

/** A file in which each line belongs to one row of a table. */
function rowFile<Line extends InRow>(report: Report, lines: readonly Line[], own: Columns<Line>): string {
  const columns: Columns<Line> = {
    table: ({ data }) => data.table.name,
    config: ({ row }) => row.configuration.label,
    row: ({ row }) => row.storedLabel ?? row.label,
    ...own,
    unit: ({ data }) => data.table.budget.unit,
    partial: ({ data, row }) => row.seeds.length < data.table.seeds.length || row.errors > 0,
    errors: ({ row }) => row.errors,
  };
  return csvOf(
    lines,
    withSettings(report, columns, ({ row }) => [row.configuration]),
  );
}

/** The rows that have a finished seed. */
const medianSeeds = ({ sections }: Report): (InRow & { median: SeedRuns })[] =>
  sections.flatMap(({ data }) => data.rows.flatMap((row) => (row.median ? { data, row, median: row.median } : [])));

function solvedByTime(report: Report): string {
  const lines = medianSeeds(report).flatMap((line) => {
    const steps = columnSteps(line.data.table);
    return solvedBy(line.median, steps).map((solved, s) => ({ ...line, solved, step: steps[s] }));
  });
  return rowFile(report, lines, {
    seed: ({ median }) => median.seed,
    budget: ({ step }) => step,
    solved: ({ solved }) => solved,
    instances: ({ data }) => data.instances.length,
  });
}

function perInstance(report: Report): string {
  const lines = medianSeeds(report).flatMap((line) => {
    const { data, row, median } = line;
    const { configuration } = row;
    const costs = costsByInstance(data, row, configuration.objective);
    return median.runs().map((run, i) => ({ ...line, configuration, run, instance: data.instances[i], ...costs[i] }));
  });
  return rowFile(report, lines, {
    seed: ({ median }) => median.seed,
    instance: ({ instance }) => instance.name,
    status: ({ run }) => run.status,
    ...costColumns(report.manifest.experiment),
    lower_bound: ({ run }) => run.lowerBound,
    gap: ({ run, configuration }) => {
      const cost = run[configuration.objective];
      return cost === undefined || run.lowerBound === undefined ? undefined : cost - run.lowerBound;
    },
    to_best: ({ run, data }) => timeToBest(run, data.table),
    best_cost: ({ best }) => best,
    mean_cost: ({ mean }) => mean,
    sd_cost: ({ deviation }) => deviation,
    best_known: ({ instance, configuration }) => knownOptimum(instance.id, configuration.objective),
  });
}

function ranges(report: Report): string {
  const lines = medianSeeds(report).flatMap((line) =>
    timeRanges(line.data, line.row).map((range) => ({ ...line, ...range })),
  );
  return rowFile(report, lines, {
    seed: ({ median }) => median.seed,
    group: ({ group }) => group,
    instances: ({ instances }) => instances,
    solved: ({ solved }) => solved,
    least: ({ least }) => least,
    most: ({ most }) => most,
  });
}

function statistics(report: Report): string {
  const lines = report.sections.flatMap(({ data, statistics: rows, ranked, leaders }) => {
    const integrals = primalIntegrals(
      data,
      rows.map(({ row }) => row),
    );
    const ranks = new Map(ranked.map((one, i) => [one, i + 1]));
    return rows.map((one, r) => ({
      ...one,
      data,
      verdict: one.againstReference,
      rank: ranks.get(one),
      standing: leaders && toTheBest(leaders, one),
      integral: integrals[r],
    }));
  });
  type Line = (typeof lines)[number];
  const difference = ({ values }: Partial<Verdict> = {}): Field[] => [
    values?.difference,
    values?.interval?.low,
    values?.interval?.high,
  ];
  return rowFile<Line>(report, lines, {
    rank: ({ rank }) => rank,
    to_the_best: ({ standing }) => standing,
    seeds: ({ row }) => row.seeds.length,
    instances: ({ data }) => data.instances.length,
    runs: ({ runs }) => runs,
    solved: ({ solved }) => solved,
    ...withInterval<Line>('share', ({ solved, runs, interval }) => [solved / runs, interval.low, interval.high]),
    solved_min: ({ spread }) => spread.min,
    solved_median: ({ spread }) => spread.median,
    solved_max: ({ spread }) => spread.max,
    solved_sd: ({ spread }) => spread.deviation,
    par2: ({ par2 }) => par2,
    par10: ({ par10 }) => par10,
    geometric_mean: ({ geometricMean }) => geometricMean,
    compared_by: ({ data }) => data.table.compareBy,
    mean_cost: ({ meanCost }) => meanCost,
    mean_stalls: ({ meanStalls }) => meanStalls,
    primal_integral: ({ integral }) => integral,
    reference: ({ data }) => data.reference.configuration.label,
    result: ({ data, row, verdict }) => (row === data.reference ? 'reference' : verdict?.outcome),
    reason: ({ verdict }) => verdict?.reason,
    open: ({ data, open }) => data.table.pool === true && open,
    disturbed: ({ row }) => row.disturbed,
    other_cpu: ({ verdict }) => verdict?.otherCpu,
    limit: ({ data }) => data.table.budget.limit,
    ...withInterval<Line>('ratio', ({ verdict }) => ratioFields(verdict?.ratio)),
    ...withInterval<Line>('cost_difference', ({ verdict }) => difference(verdict)),
    ...withInterval<Line>('stalls_difference', ({ data, verdict }) =>
      data.table.compareBy === 'stalls' ? difference(verdict) : [],
    ),
    effect: ({ verdict }) => verdict?.effect,
    p: ({ verdict }) => verdict?.p,
    p_holm: ({ verdict }) => verdict?.pHolm,
    margin: ({ data }) => data.table.margin ?? DEFAULT_MARGIN,
    compared_instances: ({ verdict }) => verdict?.instances,
    compared_seeds: ({ verdict }) => verdict?.seeds,
    more_instances: ({ verdict }) => verdict?.moreInstances,
  });
}

function effects(report: Report): string {
  const lines = report.sections.flatMap(({ compared }) =>
    sweptAxes(compared).flatMap((axis) =>
      levels(compared, [axis]).map((level) => ({ ...level, table: compared.table, axis })),
    ),
  );
  type Line = (typeof lines)[number];
  const figures = (measure?: Mean): Field[] => [measure?.mean, measure?.interval?.low, measure?.interval?.high];
  const columns: Columns<Line> = {
    table: ({ table }) => table.name,
    parameter: ({ table, axis }) => table.axes[axis],
    value: ({ values: [value] }) => (String(Number(value)) === value ? Number(value) : value),
    seeds: ({ seeds }) => seeds,
    ...withInterval<Line>('par2', ({ par2 }) => figures(par2)),
    unit: ({ table }) => table.budget.unit,
    compared_by: ({ table }) => table.compareBy,
    ...withInterval<Line>('cost', ({ cost }) => figures(cost)),
    ...withInterval<Line>('stalls', ({ stalls }) => figures(stalls)),
    errors: ({ errors }) => errors,
  };
  return csvOf(
    lines,
    withSettings(report, columns, ({ rows }) => rows.map((row) => row.configuration)),
  );
}

/** A table with fewer than three configurations has no ranking, and so no line here or in pairs.csv. */
function ranks({ sections }: Report): string {
  const lines = sections.flatMap(({ data: { table, rows }, ranking }) => {
    if (!ranking) return [];
    const p = tidyNumber(ranking.friedman.p);
    const { ranks: shown } = restrictedTo(ranking, rows);
    return shown.map(({ row, meanRank }) => [table.name, row.configuration.label, tidyNumber(meanRank), p]);
  });
  return csvFile(['table', 'config', 'mean_rank', 'friedman_p'], lines);
}

function pairs({ sections }: Report): string {
  const lines = sections.flatMap(({ data: { table, rows }, ranking }) => {
    if (!ranking) return [];
    return restrictedTo(ranking, rows).pairs.flatMap(({ row, other, wins, ties, losses, p, pHolm }) => {
      const [a, b] = [row.configuration.label, other.configuration.label];
      return [
        [table.name, a, b, wins, ties, losses, p, pHolm],
        [table.name, b, a, losses, ties, wins, p, pHolm],
      ];
    });
  });
  return csvFile(['table', 'config', 'other', 'wins', 'ties', 'losses', 'p', 'p_holm'], lines);
}

export const SUMMARY_FILES: Readonly<Record<string, (report: Report) => string>> = {
  'solved-by-time.csv': solvedByTime,
  'statistics.csv': statistics,
  'effects.csv': effects,
  'per-instance.csv': perInstance,
  'time-ranges.csv': ranges,
  'ranks.csv': ranks,
  'pairs.csv': pairs,
};
