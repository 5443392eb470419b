// A bootstrap test (our own) of whether the rows of a published table differ by more than seed-to-seed variation. The
// statistic is the standard deviation between rows. Its null distribution is resampled from our runs of one
// configuration.
import seedrandom from 'seedrandom';
import { max, mean, min, quantile, sampleVariance, sum } from 'simple-statistics';
import { columnSteps, solvedBy } from '../../analysis/solved-by-time.js';
import { arrangeRuns, type RowRuns, type SeedRuns, type TableRuns } from '../../analysis/table-runs.js';
import type { Experiment } from '../../experiment/experiment.js';
import { csvFile } from '../../report/csv/fields.js';
import type { Bands, Chapter } from '../../report/model.js';
import type { StoredRuns } from '../../store/results.js';
import { NO_FIGURE } from '../../text/numbers.js';
import { PAPER_TIME_LIMIT, PUBLISHED } from './published.js';

const REPLICATES = 1000;
const FEWEST_SEEDS = 3;
/** The paper reports the median of some seeds, and does not say of how many. */
const MEDIAN_OF = 5;

/** Per column, the instances solved. */
type Counts = readonly number[];

/** The standard deviation between rows, over all columns. */
export function spreadOf(rows: readonly Counts[]): number {
  return Math.sqrt(mean(rows[0].map((_, c) => sampleVariance(rows.map((row) => row[c])))));
}

/** The 95th percentile of the spread if all rows are one configuration, each the median of `seeds` seeds. */
export function nullSpread(times: readonly (readonly number[])[], steps: Counts, rows: number, seeds: number): number {
  const random = seedrandom.alea('noise');
  // Runs are independent, so one run of each instance is as good as a new seed.
  const newSeed = (): Counts => {
    const drawn = times[0].map((_, i) => times[Math.floor(random() * times.length)][i]);
    return steps.map((step) => drawn.filter((time) => time <= step).length);
  };
  const last = steps.length - 1;
  const newRow = (): Counts =>
    Array.from({ length: seeds }, newSeed).sort((a, b) => b[last] - a[last] || sum([...b]) - sum([...a]))[seeds >> 1];
  const spreads = Array.from({ length: REPLICATES }, () => spreadOf(Array.from({ length: rows }, newRow)));
  // Bessel's correction: resampling from few seeds understates their variance.
  return quantile(spreads, 0.95) * Math.sqrt(times.length / (times.length - 1));
}

interface Noise {
  readonly published: number;
  readonly single?: number;
  readonly median?: number;
  readonly exceeds: string;
}

const countsOf = ({ table }: TableRuns): Map<string, Counts> =>
  new Map(PUBLISHED[table.name].rows.map(([label, ...counts]) => [label, counts.map(Number)]));

function noiseOf(data: TableRuns): Noise {
  const rows = [...countsOf(data).values()];
  const published = spreadOf(rows);
  const { seeds } = data.reference;
  if (seeds.length < FEWEST_SEEDS) return { published, exceeds: 'too few seeds' };
  const steps = columnSteps({ ...data.table, columns: rows[0].length });
  const times = seeds.map((seed) => seed.times);
  const [single, median] = [1, MEDIAN_OF].map((count) => nullSpread(times, steps, rows.length, count));
  if (single === 0) return { published, exceeds: 'our seeds do not vary' };
  return { published, single, median, exceeds: published > single ? 'yes' : published > median ? 'if medians' : 'no' };
}

function bandsOf(data: TableRuns): Bands {
  const { table, rows, instances } = data;
  const published = countsOf(data);
  const item = ({ label, seeds, median }: RowRuns): Bands['items'] => {
    const dots = published.get(label);
    if (!dots || !median) return [];
    const steps = columnSteps({ ...table, columns: dots.length });
    const counts = seeds.map((seed: SeedRuns) => solvedBy(seed, steps));
    const across = (pick: (values: number[]) => number): number[] =>
      steps.map((_, c) => pick(counts.map((own) => own[c])));
    return [{ label, dots, line: solvedBy(median, steps), low: across(min), high: across(max) }];
  };
  return {
    kind: 'bands',
    name: `noise-${table.name}`,
    caption: `${table.name}: each published row (dots) over our median seed (line) and the band from our worst seed to our best.`,
    x: { label: "The paper's time (s); ours is scaled to its limit", most: PAPER_TIME_LIMIT },
    y: { label: 'Instances solved', most: instances.length },
    items: rows.flatMap(item),
  };
}

export function noiseChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const tables = experiment.tables
    .filter(({ name, kind }) => PUBLISHED[name] && kind === 'solved-by-time')
    .map((table) => arrangeRuns(experiment, table, stored));
  if (tables.length === 0) return [];
  const noises = tables.map((data) => ({ name: data.table.name, ...noiseOf(data) }));
  const sentence = (answer: string, ending: string): string[] => {
    const numbers = noises.flatMap(({ name, exceeds }) => (exceeds === answer ? name.replace('table-', '') : []));
    return numbers.length > 0
      ? [`The published rows of Table${numbers.length > 1 ? 's' : ''} ${numbers.join(', ')} ${ending}.`]
      : [];
  };
  const figure = (spread?: number): string => spread?.toFixed(2) ?? NO_FIGURE;
  const rounded = (spread?: number): number | undefined => spread && Number(spread.toFixed(3));
  return [
    {
      id: 'noise',
      title: 'Noise in the published tables',
      lead: [
        ...sentence('no', 'differ by no more than seed-to-seed variation'),
        ...sentence('if medians', `differ by no more than single seeds do, but by more than medians of ${MEDIAN_OF}`),
        ...sentence('yes', 'differ by more than seed-to-seed variation'),
        ...sentence('too few seeds', `cannot be judged on fewer than ${FEWEST_SEEDS} seeds of ours`),
        ...sentence('our seeds do not vary', 'cannot be judged, since our seeds do not vary'),
      ],
      tables: [
        {
          title: 'The spread between rows, in instances',
          header: ['table', 'published', 'single seeds', `medians of ${MEDIAN_OF}`, 'exceeds seed variation'],
          rows: noises.map(({ name, published, single, median, exceeds }) => [
            name,
            ...[published, single, median].map(figure),
            exceeds,
          ]),
          notes: [
            'The spread is the standard deviation between rows, pooled over columns. The next two columns give its bootstrap 95th percentile if every row were our full portfolio with other seeds.',
            'This test takes the row of the defaults at face value; "carseq reproduce selection" allows for its selection.',
          ],
        },
      ],
      charts: tables.map(bandsOf),
      files: {
        'noise.csv': csvFile(
          ['table', 'published_spread', 'single_seed_spread', 'median_seed_spread', 'beyond_the_seed'],
          noises.map(({ name, published, single, median, exceeds }) => [
            name,
            ...[published, single, median].map(rounded),
            exceeds,
          ]),
        ),
      },
    },
  ];
}
