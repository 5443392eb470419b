// The report's chapter on how well each reading of the paper fits its published tables.
import type { Interval } from '../../../analysis/inference.js';
import type { Experiment } from '../../../experiment/experiment.js';
import { csvFile } from '../../../report/csv/fields.js';
import type { Chapter, ReportTable } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import { formatPercent, formatShort, NO_FIGURE } from '../../../text/numbers.js';
import { PAPER_TIME_LIMIT } from '../published.js';
import { mostDifferent, readingName } from '../readings.js';
import { FITTED_TABLES, NOMINAL_STEPS_PER_ITERATION } from './design.js';
import { errorAt, errorRange, RULED_OUT } from './fit.js';
import { raceReadings, type RankedReading, type ReadingsRace } from './race.js';
import { validate } from './validation.js';

const MOST_FOR_CLAIMS = 4;

interface Figures extends RankedReading {
  readonly errorRange: Interval;
  readonly errorByTable: readonly number[];
  /** How long the full portfolio takes for the scale's steps. */
  readonly seconds?: number;
  /** How many steps take as long as an iteration of RComet. */
  readonly stepsPerIteration?: number;
}

const shortName = ({ reading }: RankedReading): string => `${reading.propagation}, s = ${reading.neighborhoodSize}`;
const resultOf = ({ allowed }: RankedReading): string => (allowed ? 'allowed' : 'ruled out');
const fixed = (error: number): string => error.toFixed(2);

function figuresOf(one: RankedReading, { rcometSecondsPerStep }: ReadingsRace): Figures {
  const { curves, secondsPerStep } = one.trial;
  return {
    ...one,
    errorRange: errorRange(one.trial),
    errorByTable: FITTED_TABLES.map((table) =>
      errorAt(
        one.scale,
        curves.filter((curve) => curve.table === table),
      ),
    ),
    seconds: secondsPerStep && Number((secondsPerStep * one.scale).toPrecision(2)),
    stepsPerIteration:
      secondsPerStep &&
      rcometSecondsPerStep &&
      Math.round((NOMINAL_STEPS_PER_ITERATION * rcometSecondsPerStep) / secondsPerStep),
  };
}

function rankingTable(readings: readonly Figures[]): ReportTable {
  return {
    title: 'The readings, by their error against the published tables',
    header: ['reading', 'seeds', 'RMSE (95% CI)', 'worse than the best', 'result'],
    rows: readings.map((one) => [
      shortName(one),
      String(one.seeds),
      `${fixed(one.error)} (${fixed(one.errorRange.low)} to ${fixed(one.errorRange.high)})`,
      formatPercent(one.worse),
      resultOf(one),
    ]),
    notes: [
      'A reading is a propagation (room has look-ahead, windows has none) and a neighbourhood size s.',
      'RMSE is the root mean square error over six published rows, in instances out of twelve. The row of the defaults is not among them, since the instances seem to have been selected by it. The interval is a bootstrap over our seeds.',
      `A reading is ruled out if it fits worse than the best in ${formatPercent(RULED_OUT)} of bootstrap samples. Each resamples the seven substitute instances of Tables 4 and 8, and takes one run per instance, as a published row does.`,
    ],
  };
}

function scalesTable(readings: readonly Figures[]): ReportTable {
  return {
    title: `The steps equivalent to the paper's ${PAPER_TIME_LIMIT} s, and the RMSE by table`,
    header: ['reading', 'steps', '95% range', 'run to', 'seconds', ...FITTED_TABLES.map((table) => `Table ${table}`)],
    rows: readings.map((one) => [
      shortName(one),
      (one.atLimit ? '>=' : '') + formatShort(one.scale),
      `${formatShort(one.scaleRange.low)} to ${formatShort(one.scaleRange.high)}`,
      formatShort(one.trial.limit),
      String(one.seconds ?? NO_FIGURE),
      ...one.errorByTable.map(fixed),
    ]),
    notes: [
      'Steps are those of countWork=calls-and-fails, and the seconds are what the full portfolio takes for them on this machine. The range is over the bootstrap samples, and ends where the runs do.',
      ...(readings.some(({ atLimit }) => atLimit)
        ? ['>= marks the largest scale that the runs reach; a larger --work-limit tries more.']
        : []),
    ],
  };
}

function readingsCsv(readings: readonly Figures[], forClaims: readonly Figures[]): string {
  const rounded = (figure: number): number => Number(figure.toFixed(3));
  return csvFile(
    [
      ...'propagation neighborhoodSize seeds result error error_low error_high worse_than_best'.split(' '),
      ...'seconds seconds_error steps steps_error at_limit unit place_for_claims'.split(' '),
      ...FITTED_TABLES.map((table) => `table_${table}_error`),
      ...'steps_low steps_high work_limit steps_per_iteration'.split(' '),
    ],
    readings.map((one) => [
      one.reading.propagation,
      one.reading.neighborhoodSize,
      one.seeds,
      resultOf(one),
      ...[one.error, one.errorRange.low, one.errorRange.high, one.worse].map(rounded),
      // One scale is fitted, so it has one error in either unit.
      ...[one.seconds, one.scale].flatMap((scale) => [scale, rounded(one.error)]),
      String(one.atLimit),
      'work',
      forClaims.indexOf(one) + 1 || undefined,
      ...one.errorByTable.map(rounded),
      one.scaleRange.low,
      one.scaleRange.high,
      one.trial.limit,
      one.stepsPerIteration,
    ]),
  );
}

export function fitChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const race = raceReadings(experiment, stored);
  if (race.readings.length === 0) return [];
  const readings = race.readings.map((one) => figuresOf(one, race));
  const [best] = readings;
  const [allowed, ruledOut] = [true, false].map((is) => readings.filter((one) => one.allowed === is));
  const forClaims = mostDifferent(allowed, MOST_FOR_CLAIMS);
  const validation = race.heldOut && validate(best.scale, race.heldOut);
  const list = (some: readonly RankedReading[]): string => some.map(shortName).join('; ') || 'none';
  return [
    {
      id: 'readings',
      onScreen: true,
      title: 'The readings that the published tables allow',
      lead: [
        `The published tables fit ${readingName(best.reading)} best, where the paper's ${PAPER_TIME_LIMIT} s correspond to ${formatShort(best.scale)} steps${best.atLimit ? ' or more' : ''}.`,
        ...(validation ? [validation.sentence] : []),
        `Allowed: ${list(allowed)}. Ruled out: ${list(ruledOut)}.`,
        `The most diverse allowed readings, for testing the claims: ${list(forClaims)}.`,
      ],
      tables: [rankingTable(readings), scalesTable(readings), ...(validation ? [validation.table] : [])],
      files: {
        'readings.csv': readingsCsv(readings, forClaims),
        ...(validation && { 'readings-validation.csv': validation.csv }),
      },
    },
  ];
}
