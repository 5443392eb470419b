// Shows our tables like the paper's: on its time scale, named as ours, and with its figures next to them.
import type { TableRuns } from '../../analysis/table-runs.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Table } from '../../experiment/table.js';
import { textOf, type Presentation, type ReportTable } from '../../report/model.js';
import { formatBudget, formatNumber } from '../../text/numbers.js';
import { PAPER_TIME_LIMIT, PUBLISHED, type Published } from './published.js';
import { describeReading, readingName, type Reading } from './readings.js';
import { secondsPerStep } from './real-time.js';

/** Beside published figures, the solver's name `paper` would read as the paper's own. */
const OURS: Readonly<Record<string, string>> = { paper: 'our portfolio', rcomet: 'our RComet' };

/** The tables whose limit stands for the paper's. */
const isScaled = ({ name }: Table): boolean => name in PUBLISHED || name === 'rcomet-race' || name === 'dropped-ideas';

/** Whether `reproduce` was asked for tables and nothing else. */
export const hasOnlyTables = ({ tables }: Experiment): boolean => tables.every(isScaled);

/** Equal steps are not equal time, so say how far the rows differ. */
function describeRealTime({ table: { budget }, rows }: TableRuns): string[] {
  if (budget.unit !== 'work') return [];
  const timed = rows
    .flatMap(({ label, seeds }) => {
      const pace = secondsPerStep(seeds.flatMap(({ runs }) => runs()));
      return pace ? { label, seconds: pace * budget.limit } : [];
    })
    .sort((a, b) => a.seconds - b.seconds)
    .map(({ label, seconds }) => `${formatNumber(seconds, 2)} s for ${label}`);
  if (timed.length === 0) return [];
  return [`In real time, that is ${timed.length === 1 ? timed[0] : `from ${timed[0]} to ${timed.at(-1)}`}.`];
}

const describeScale = ({ budget }: Table): string =>
  `Times are on the paper's scale: our limit of ${formatBudget(budget)} stands for its ${PAPER_TIME_LIMIT} s on a 1.4 GHz Pentium-M.`;

/** Short enough for all ten tables at once. */
function keyOf(table: Table): string[] {
  const { name, kind } = table;
  return [
    'The figures are ours, from the median seed; those in brackets are published.',
    describeScale(table),
    'Each table has its notes in report.html, and "carseq reproduce claims" tests what the paper concludes.',
    ...(kind === 'solved-by-time' ? ['A column headed by a time counts the instances solved by then.'] : []),
    ...(name in PUBLISHED ? [`${kind === 'solved-by-time' ? '' : `In ${name}: `}${PUBLISHED[name].instances}`] : []),
  ];
}

function captionOf(data: TableRuns, { defaults }: Experiment): string[] {
  const { table, rows } = data;
  const portfolio = rows.find(({ configuration }) => configuration.solver === 'paper')?.configuration;
  const weight = rows.map(({ configuration }) => configuration.parameters.stepsPerIteration).find(Boolean);
  const reading = portfolio && readingName({ ...defaults.paper, ...portfolio.parameters } as Reading);
  return [
    describeScale(table),
    ...describeRealTime(data),
    ...(weight ? [`An iteration of RComet counts as ${Number(weight)} steps.`] : []),
    ...(reading ? [`Our reading of the paper has ${describeReading(reading)}.`] : []),
  ];
}

/** The published column that goes with one of ours. A per-instance table of ours has further ones, such as the gap. */
function publishedColumn({ header }: ReportTable, published: Published, column: number): number {
  return published.kind === 'per-instance' ? published.header.indexOf(header[column].replace(/^our /, '')) : column;
}

function withBrackets(ours: ReportTable, published: Published): ReportTable['rows'] {
  return ours.rows.map((row) => {
    const figures = published.rows.find(([label]) => label === textOf(row[0]));
    return row.map((cell, c) => {
      const figure = c > 0 ? figures?.[publishedColumn(ours, published, c)] : undefined;
      return figure ? { ...(typeof cell === 'string' ? { text: cell } : cell), published: figure } : cell;
    });
  });
}

/** One table with the published figures in brackets where rows and columns match, and otherwise two. */
function besidePublished(ours: ReportTable, data: TableRuns, experiment: Experiment): ReportTable[] {
  const { name, kind, columns } = data.table;
  const published = PUBLISHED[name] as Published | undefined;
  const caption = captionOf(data, experiment);
  const sharesRows = published?.rows.some(([label]) => ours.rows.some((row) => textOf(row[0]) === label));
  if (sharesRows && kind === published?.kind && (kind !== 'solved-by-time' || columns === 12)) {
    const notes = ['The figures are ours, with the published ones in brackets.', ...ours.notes, ...caption];
    return [{ ...ours, rows: withBrackets(ours, published), notes: [...notes, published.instances] }];
  }
  const alone = { ...ours, notes: ['The figures are ours.', ...ours.notes, ...caption] };
  if (!published) return [alone];
  const { header, rows, instances } = published;
  return [alone, { title: `${name}, as published`, header, rows, notes: [instances] }];
}

export function paperPresentation(table: Table, experiment: Experiment): Presentation | undefined {
  if (!isScaled(table)) return undefined;
  return {
    limitInSeconds: PAPER_TIME_LIMIT,
    labels: OURS,
    key: hasOnlyTables(experiment) ? keyOf(table) : undefined,
    annotate: (ours, data) => besidePublished(ours, data, experiment),
  };
}
