// The report's chapter on how well each reading of the paper fits its published tables.
import type { Experiment } from '../../../experiment/experiment.js';
import { csvFile } from '../../../report/csv/fields.js';
import type { Chapter } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import { formatPercent, formatShort } from '../../../text/numbers.js';
import { FITTED_TABLES, raceReadings, type RankedReading } from './race.js';
import { errorOfTable, errorRange, RULED_OUT, type Fit } from './fit.js';
import { PAPER_TIME_LIMIT } from '../published.js';
import { mostDifferent, readingName } from '../readings.js';

const MOST_FOR_CLAIMS = 4;

const shortName = ({ reading }: RankedReading): string => `${reading.propagation}, s = ${reading.neighborhoodSize}`;
const resultOf = ({ allowed }: RankedReading): string => (allowed ? 'allowed' : 'ruled out');
const atLeast = ({ atLimit }: Fit): string => (atLimit ? '>=' : '');

/** The allowed readings. One that fits by steps goes first, since its tables come out the same on every machine. */
function inOrderOfUse(readings: readonly RankedReading[]): RankedReading[] {
  const allowed = readings.filter((one) => one.allowed);
  const bySteps = allowed.filter(({ fits }) => fits.work.error <= fits.seconds.error).slice(0, 1);
  return [...new Set([...bySteps, ...allowed])];
}

function describeScale({ chosen }: RankedReading): string {
  const scale =
    chosen.clock === 'work'
      ? `${formatShort(chosen.scale)} steps (countWork=calls-and-fails)`
      : `${chosen.scale} s on this machine`;
  return `where the paper's ${PAPER_TIME_LIMIT} s correspond to ${scale}${chosen.atLimit ? ', or more' : ''}`;
}

function leadOf(readings: readonly RankedReading[], forClaims: readonly RankedReading[]): string[] {
  const [[best], [forTables]] = [readings, forClaims];
  const list = (some: readonly RankedReading[]): string => some.map(shortName).join('; ') || 'none';
  const instead =
    forTables && forTables !== best
      ? ` They fit ${readingName(forTables.reading)} about as well, ${describeScale(forTables)}. Use that one for tables, since steps are the same on every machine.`
      : '';
  return [
    `The published tables fit ${readingName(best.reading)} best, ${describeScale(best)}.${instead}`,
    `Allowed: ${list(readings.filter(({ allowed }) => allowed))}. Ruled out: ${list(readings.filter(({ allowed }) => !allowed))}.`,
    `The most diverse allowed readings, for testing the claims: ${list(forClaims)}.`,
  ];
}

export function fitChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const { readings } = raceReadings(experiment, stored);
  if (readings.length === 0) return [];
  const forClaims = mostDifferent(inOrderOfUse(readings), MOST_FOR_CLAIMS);
  const ranges = readings.map(({ trial }) => errorRange(trial));
  const byTable = ({ trial, chosen }: RankedReading): number[] =>
    FITTED_TABLES.map((table) => errorOfTable(trial, chosen, table));
  const fixed = (error: number): string => error.toFixed(2);
  const ranking = {
    title: 'The readings, by their error against the published tables',
    header: ['reading', 'seeds', 'RMSE (95% CI)', 'worse than the best', 'result'],
    rows: readings.map((one, r) => [
      shortName(one),
      String(one.seeds),
      `${fixed(one.error)} (${fixed(ranges[r].low)} to ${fixed(ranges[r].high)})`,
      formatPercent(one.worse),
      resultOf(one),
    ]),
    notes: [
      'A reading is a propagation (room has look-ahead, windows has none) and a neighbourhood size s.',
      'RMSE is the root mean square error over seven published rows, in instances out of twelve. Its interval is a bootstrap over our seeds.',
      `A reading is ruled out if it fits worse than the best in ${formatPercent(RULED_OUT)} of bootstrap samples. Each resamples the seven substitute instances of Tables 4 and 8, and takes one run per instance, as a published row does.`,
    ],
  };
  const scales = {
    title: `The limit equivalent to the paper's ${PAPER_TIME_LIMIT} s, and the RMSE by unit and by table`,
    header: ['reading', 'seconds', 'RMSE', 'steps', 'RMSE', ...FITTED_TABLES.map((table) => `Table ${table}`)],
    rows: readings.map((one) => [
      shortName(one),
      ...[one.fits.seconds, one.fits.work].flatMap((fit) => [atLeast(fit) + formatShort(fit.scale), fixed(fit.error)]),
      ...byTable(one).map(fixed),
    ]),
    notes: [
      'Steps are those of countWork=calls-and-fails. The RMSE by table uses them, unless seconds fit clearly better.',
      ...(readings.some(({ fits }) => fits.seconds.atLimit || fits.work.atLimit)
        ? ['>= marks the largest scale that the runs reach; a longer --time-limit tries more.']
        : []),
    ],
  };
  const file = csvFile(
    [
      ...'propagation neighborhoodSize seeds result error error_low error_high worse_than_best'.split(' '),
      ...'seconds seconds_error steps steps_error at_limit unit place_for_claims'.split(' '),
      ...FITTED_TABLES.map((table) => `table_${table}_error`),
    ],
    readings.map((one, r) => {
      const { reading, seeds, error, worse, fits, chosen } = one;
      const rounded = (figure: number): number => Number(figure.toFixed(3));
      return [
        reading.propagation,
        reading.neighborhoodSize,
        seeds,
        resultOf(one),
        ...[error, ranges[r].low, ranges[r].high, worse].map(rounded),
        ...[fits.seconds, fits.work].flatMap((fit) => [fit.scale, rounded(fit.error)]),
        String(chosen.atLimit),
        chosen.clock,
        forClaims.indexOf(one) + 1 || undefined,
        ...byTable(one).map(rounded),
      ];
    }),
  );
  return [
    {
      id: 'readings',
      onScreen: true,
      title: 'The readings that the published tables allow',
      lead: leadOf(readings, forClaims),
      statements: [],
      tables: [ranking, scales],
      charts: [],
      files: { 'readings.csv': file },
    },
  ];
}
