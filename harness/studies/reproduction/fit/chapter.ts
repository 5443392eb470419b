// The report's chapter on how well each reading of the paper fits its published tables.
import type { Interval } from '../../../analysis/inference.js';
import type { Experiment } from '../../../experiment/experiment.js';
import { csvOf, withInterval, type Columns } from '../../../report/csv/fields.js';
import type { Chapter, ReportTable } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import { formatPercent, formatShort } from '../../../text/numbers.js';
import { PAPER_TIME_LIMIT } from '../published.js';
import { mostDifferent, readingName } from '../readings.js';
import { otherRowsOf } from '../variants.js';
import { FITTED_TABLES, NOMINAL_STEPS_PER_ITERATION, VALIDATION_MARGIN } from './design.js';
import { COLUMNS, errorAt, errorRange, fitOf, RULED_OUT, sharesAt, type Trial } from './fit.js';
import { raceReadings, type RankedReading, type ReadingsRace } from './race.js';

const MOST_FOR_CLAIMS = 4;

type Figures = RankedReading & { readonly errorRange: Interval };

const shortName = ({ reading }: RankedReading): string => `${reading.propagation}, s = ${reading.neighborhoodSize}`;
const resultOf = ({ allowed }: RankedReading): string => (allowed ? 'allowed' : 'ruled out');
const rounded = (figure: number): number => Number(figure.toFixed(3));

function rankingTable(readings: readonly Figures[]): ReportTable {
  return {
    title: 'The readings, by their error against the published tables',
    header: ['reading', 'seeds', 'RMSE (95% CI)', 'worse than the best', 'result', 'steps (95% range)'],
    rows: readings.map((one) => [
      shortName(one),
      String(one.seeds),
      `${one.error.toFixed(2)} (${one.errorRange.low.toFixed(2)} to ${one.errorRange.high.toFixed(2)})`,
      formatPercent(one.worse),
      resultOf(one),
      `${one.atLimit ? '>=' : ''}${formatShort(one.scale)} (${formatShort(one.scaleRange.low)} to ${formatShort(one.scaleRange.high)})`,
    ]),
    notes: [
      'A reading is a propagation (room has look-ahead, windows has none) and a neighbourhood size s.',
      'RMSE is the root mean square error over six published rows, in instances out of twelve. The row of the defaults is not among them, since the instances seem to have been selected by it. The interval is a bootstrap over our seeds.',
      `A reading is ruled out if it fits worse than the best in ${formatPercent(RULED_OUT)} of bootstrap samples. Each resamples the seven substitute instances of Tables 4 and 8, and takes one run per instance, as a published row does.`,
      `The steps, of countWork=calls-and-fails, stand for the paper's ${PAPER_TIME_LIMIT} s. Their range is over the bootstrap samples. >= marks the largest scale that the runs reach; a larger --work-limit tries more.`,
    ],
  };
}

function readingsCsv(readings: readonly Figures[], forClaims: readonly Figures[], race: ReadingsRace): string {
  const errorsByTable = FITTED_TABLES.map((table) => [
    `table_${table}_error`,
    ({ scale, trial }: Figures) =>
      rounded(
        errorAt(
          scale,
          trial.curves.filter((curve) => curve.table === table),
        ),
      ),
  ]);
  return csvOf(readings, {
    propagation: ({ reading }) => reading.propagation,
    neighborhoodSize: ({ reading }) => reading.neighborhoodSize,
    seeds: ({ seeds }) => seeds,
    result: resultOf,
    ...withInterval<Figures>('error', ({ error, errorRange: { low, high } }) => [error, low, high].map(rounded)),
    worse_than_best: ({ worse }) => rounded(worse),
    seconds: ({ scale, trial: { secondsPerStep } }) =>
      secondsPerStep && Number((secondsPerStep * scale).toPrecision(2)),
    ...withInterval<Figures>('steps', ({ scale, scaleRange }) => [scale, scaleRange.low, scaleRange.high]),
    // One scale is fitted, so it has one error in either unit.
    seconds_error: ({ error }) => rounded(error),
    steps_error: ({ error }) => rounded(error),
    at_limit: ({ atLimit }) => atLimit,
    unit: () => 'work',
    place_for_claims: (one) => forClaims.indexOf(one) + 1 || undefined,
    ...(Object.fromEntries(errorsByTable) as Columns<Figures>),
    work_limit: ({ trial }) => trial.limit,
    steps_per_iteration: ({ trial: { secondsPerStep } }) =>
      secondsPerStep &&
      race.rcometSecondsPerStep &&
      Math.round((NOMINAL_STEPS_PER_ITERATION * race.rcometSecondsPerStep) / secondsPerStep),
  });
}

/** The check of the fitted scale on the tables that took no part in the fit. */
export function describeValidation(scale: number, heldOut: Trial): string {
  const [error, own] = [errorAt(scale, heldOut.curves), fitOf(heldOut)];
  return (
    `Tables 5 to 7 took no part, and ${error <= VALIDATION_MARGIN ? 'validate' : 'do not validate'} this scale: their RMSE at it is ${error.toFixed(2)}, against a margin of ${VALIDATION_MARGIN}. ` +
    `Alone they would choose ${formatShort(own.scale)} steps${own.atLimit ? ' or more' : ''}, with an RMSE of ${own.error.toFixed(2)}.`
  );
}

export function validationCsv(scale: number, { curves }: Trial): string {
  return csvOf(curves, {
    table: ({ table }) => table,
    rows: ({ table }) => otherRowsOf(table).length,
    steps: () => scale,
    published_solved: ({ published }) => rounded(COLUMNS * published[COLUMNS - 1]),
    solved: (curve) => rounded(COLUMNS * sharesAt(scale, curve, curve.steps.flat())[COLUMNS - 1]),
    error: (curve) => rounded(errorAt(scale, [curve])),
  });
}

export function fitChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const race = raceReadings(experiment, stored);
  if (race.readings.length === 0) return [];
  const readings = race.readings.map((one) => ({ ...one, errorRange: errorRange(one.trial) }));
  const [best] = readings;
  const [allowed, ruledOut] = [true, false].map((is) => readings.filter((one) => one.allowed === is));
  const forClaims = mostDifferent(allowed, MOST_FOR_CLAIMS);
  const { heldOut } = race;
  const list = (some: readonly RankedReading[]): string => some.map(shortName).join('; ') || 'none';
  return [
    {
      id: 'readings',
      onScreen: true,
      title: 'The readings that the published tables allow',
      lead: [
        `The published tables fit ${readingName(best.reading)} best, where the paper's ${PAPER_TIME_LIMIT} s correspond to ${formatShort(best.scale)} steps${best.atLimit ? ' or more' : ''}.`,
        ...(heldOut ? [describeValidation(best.scale, heldOut)] : []),
        `Allowed: ${list(allowed)}. Ruled out: ${list(ruledOut)}.`,
        `The most diverse allowed readings, for testing the claims: ${list(forClaims)}.`,
      ],
      tables: [rankingTable(readings)],
      files: {
        'readings.csv': readingsCsv(readings, forClaims, race),
        ...(heldOut && { 'readings-validation.csv': validationCsv(best.scale, heldOut) }),
      },
    },
  ];
}
