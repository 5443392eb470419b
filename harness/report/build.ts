import { InputError } from '../../solver/problem/errors.js';
import { isRelative, type Objective } from '../../solver/problem/objective.js';
import { within } from '../../solver/spelling.js';
import { withKnownOptima } from '../analysis/costs.js';
import { byMeanRank, leadersOf } from '../analysis/leaders.js';
import { rankingOf } from '../analysis/ranking.js';
import { rowStatistics } from '../analysis/statistics.js';
import { arrangeRuns, type RowRuns, type TableRuns } from '../analysis/table-runs.js';
import { type Experiment } from '../experiment/experiment.js';
import { commonGround } from '../experiment/objectives.js';
import { publishedIn, type PublishedResults } from '../experiment/published.js';
import { DEFAULT_COLUMNS, type Table } from '../experiment/table.js';
import { knownOptimum } from '../instances/optima.js';
import { formatBudget, plural } from '../text/numbers.js';
import { WARNINGS } from '../text/warnings.js';
import type { Additions, Presentation, Report, ReportTable, Section } from './model.js';
import { answerOf, headlineOf } from './prose/answer.js';
import { publishedWarnings } from './prose/published.js';
import { warningsOf } from './prose/warnings.js';
import { workNotes } from './prose/work-unit.js';
import { statisticsTables } from './tables/all-seeds.js';
import { tableOfKind } from './tables/by-kind.js';
import type { CostFigure } from './tables/costs.js';
import { counterPart } from './tables/counters.js';
import { rankTables } from './tables/ranks.js';
import { LARGE, rowLabels } from './tables/row-labels.js';
import { logSteps } from './tables/steps.js';
import { withReference } from './views/reference.js';
import { parseSort, sortRows } from './views/sorting.js';

/** Another view of the same runs. */
export type ViewOptions = Partial<Pick<Table, 'columns' | 'kind' | 'goal'>> & {
  readonly compareBy?: Objective;
  /** The label of a configuration, or "best". */
  readonly reference?: string;
  readonly sort?: string;
  /** Show only this many configurations. They are still compared among all. */
  readonly top?: number;
  /** The figures of the costs table, which then leads. */
  readonly show?: readonly CostFigure[];
};

function tableAsAsked({ configurations }: Experiment, table: Table, options: ViewOptions): Table {
  const { columns = table.columns, kind = table.kind, goal = table.goal, compareBy = table.compareBy } = options;
  const past = typeof columns === 'number' ? undefined : columns.find((step) => step > table.budget.limit);
  if (past !== undefined) {
    throw new InputError(
      `the column ${past} is past the limit of ${table.name}, which is ${formatBudget(table.budget)}`,
    );
  }
  const objectives = table.rows.map(({ configuration }) => configurations[configuration].objective);
  return { ...table, columns, kind, ...commonGround(objectives, goal, compareBy) };
}

function relabelled(table: Table, { labels = {} }: Partial<Presentation> = {}): Table {
  const rows = table.rows.map((row) =>
    Object.hasOwn(labels, row.label) ? { ...row, label: labels[row.label], storedLabel: row.label } : row,
  );
  return { ...table, rows };
}

function sectionOf(
  experiment: Experiment,
  compared: TableRuns,
  published: readonly PublishedResults[],
  { sort, top, show, ...chosenView }: ViewOptions,
  { presentationOf, notes = {}, chapters = [] }: Additions,
): Section {
  const presentation = presentationOf?.(compared.table);
  const all = rowStatistics(compared);
  const leaders = leadersOf(compared, all);
  const ranked = leaders?.order ?? byMeanRank(all);
  const byRow = new Map(all.map((one) => [one.row, one]));
  const showing = (rows: readonly RowRuns[]): Pick<Section, 'data' | 'statistics'> => ({
    data: { ...compared, rows },
    statistics: rows.flatMap((row) => byRow.get(row) ?? []),
  });
  const asked = sort ?? (top === undefined ? undefined : 'rank');
  const chosen = showing(asked ? sortRows(compared, ranked, asked).slice(0, top) : compared.rows);
  // The CSV files keep the config file's order unless another is asked for.
  const bestFirst = !asked && compared.rows.length > LARGE && leaders !== undefined;
  const { data, statistics } = bestFirst ? showing(sortRows(compared, ranked, 'rank')) : chosen;

  const labels = rowLabels(compared);
  const answer = answerOf(compared, all, leaders);
  // A study that opens with a chapter has said it there.
  const headline = chapters.some(({ opens }) => opens) ? [] : headlineOf(compared, ranked);
  const { name, kind } = data.table;
  // Columns that were asked for, or that stand beside the paper's, stay as they are.
  const isFree = data.table.columns === DEFAULT_COLUMNS && !chosenView.columns && !presentation;
  const columns = (isFree && logSteps(compared)) || data.table.columns;
  const options = { compared, show, published, limitInSeconds: presentation?.limitInSeconds };
  const main = tableOfKind({ ...data, table: { ...data.table, columns } }, labels, options);
  const counters = counterPart(data);
  const remarks = [
    ...(data.rows.length < compared.rows.length
      ? [
          `Only the first ${data.rows.length} of ${plural(compared.rows.length, 'configuration')} by ${asked} are shown.`,
        ]
      : []),
    ...(bestFirst ? ['The best configurations come first.'] : []),
    ...(Object.hasOwn(notes, name) ? notes[name] : []),
    ...workNotes(data, experiment),
  ];
  const first = { ...main, bestFirst: bestFirst && kind === 'solved-by-time', notes: [...main.notes, ...remarks] };
  const unsolved = all.length > 0 && all.every(({ solved }) => solved === 0);
  // A table of zeros gives way to the costs, unless it was asked for or stands beside the paper's.
  const scored = isRelative(data.table.compareBy) && data.table.goal === 'solved';
  const givesWay = (unsolved || scored) && kind === 'solved-by-time' && !chosenView.kind && !presentation;
  const costsLead = givesWay || (show !== undefined && kind !== 'costs');
  const costsTable = (title: string): ReportTable => {
    const costs = tableOfKind(data, labels, options, 'costs');
    return { ...costs, title, file: 'costs', leads: true, notes: [...costs.notes, ...remarks] };
  };
  const leadsWithCosts = costsLead || kind === 'costs' || kind === 'per-instance';
  const ranking = rankingOf(compared, leadsWithCosts && data.table.compareBy ? 'cost' : 'par2');
  const tables = [
    ...(costsLead
      ? [costsTable(first.title), { ...first, title: `${name}, ${kind.replaceAll('-', ' ')}`, empty: givesWay }]
      : (presentation?.annotate(first, data) ?? [first])),
    // Published results stand in the costs table, but do not decide what a table leads with.
    ...(published.length > 0 && !costsLead && kind !== 'costs' ? [costsTable(`${name}, costs`)] : []),
    ...statisticsTables(data, statistics, labels, ranked, leaders).map((table, t) => ({
      ...table,
      bestFirst,
      notes: t === 0 ? [...table.notes, ...counters.notes] : table.notes,
    })),
    ...rankTables(ranking, data, labels),
    ...counters.tables,
  ];
  return { ...chosen, compared, ranked, leaders, answer, headline, ranking, counters: counters.summaries, tables };
}

function hasOptima({ configurations, instances }: Experiment): boolean {
  return configurations.some(
    ({ bounds, objective }) => bounds || instances.some(({ id }) => knownOptimum(id, objective) !== undefined),
  );
}

export function buildReport(
  sources: Pick<Report, 'folder' | 'manifest' | 'results' | 'health' | 'view'>,
  options: ViewOptions = {},
  additions: Additions = {},
): Report {
  const { manifest, results, health, view } = sources;
  const { experiment } = manifest;
  const { shows = () => true, chapters = [], warnings = [], remedies, testFor, presentationOf } = additions;
  if (options.goal === 'optimal' && !hasOptima(experiment)) {
    throw new InputError('the time to the optimum needs public instances, or a sweep that was run with bounds');
  }
  const arrange = (table: Table): TableRuns => arrangeRuns(experiment, table, withKnownOptima(results, table), testFor);
  const asked = experiment.tables.filter(shows).map((table) => tableAsAsked(experiment, table, options));
  const tables = options.reference === undefined ? asked : withReference(asked, options.reference, arrange);
  const sort =
    options.sort === undefined ? undefined : within('--sort', () => parseSort(options.sort as string, experiment));
  if (options.show?.every((figure) => figure === 'parts') && !tables.every(({ compareBy }) => isRelative(compareBy))) {
    throw new InputError('--show: only the scores of roadef have parts');
  }
  const { published = [] } = manifest;
  const sections = tables.map((table) => {
    const runs = arrange(relabelled(table, presentationOf?.(table)));
    return sectionOf(experiment, runs, publishedIn(table, published), { ...options, sort }, additions);
  });
  const marks = view === undefined ? [] : [WARNINGS.filteredView(view)];
  return {
    ...sources,
    warnings: [...marks, ...warningsOf(health, remedies), ...publishedWarnings(sections, published), ...warnings],
    sections,
    chapters,
  };
}
