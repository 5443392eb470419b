// Calibrates a reading against the published tables, by least squares with a nonparametric bootstrap. The procedure is
// our own, and nothing else in carseq is fitted to the paper.
//
// Each published row is an empirical run-time distribution: the share solved by each of twelve times. A reading's error
// is the RMSE of our curves against them, in instances out of twelve, minimised over the time scale by grid search.
import seedrandom from 'seedrandom';
import { mean, quantile } from 'simple-statistics';
import type { Interval } from '../../../analysis/inference.js';
import type { Budget } from '../../../experiment/recipe.js';

export type Clock = Budget['unit'];
const CLOCKS: readonly Clock[] = ['seconds', 'work'];
export const COLUMNS = 12;
/** A reading is ruled out if it fits worse than the best in this share of the bootstrap replicates. */
export const RULED_OUT = 0.95;
const REPLICATES = 400;
/** The scales of the paper's 600 s that are tried in each power of ten. */
const SCALES = [1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2];

export interface Curve {
  readonly table: number;
  /** Per column, the published share. */
  readonly published: readonly number[];
  /** The last column as a share of the paper's limit. */
  readonly reach: number;
  /** The indices of the instances that are substitutes for the paper's. */
  readonly standIns: readonly number[];
  /** Per instance and seed, the time to the target; Infinity if the run was censored. */
  readonly times: Readonly<Record<Clock, readonly (readonly number[])[]>>;
}

/** A reading's runs. */
export interface Trial {
  readonly curves: readonly Curve[];
  /** The limits at which they are censored. */
  readonly limits: Readonly<Record<Clock, number>>;
}

export interface Fit {
  readonly clock: Clock;
  /** The limit equivalent to the paper's 600 s. */
  readonly scale: number;
  /** Whether a larger scale, which the runs do not reach, might fit better. */
  readonly atLimit: boolean;
  readonly error: number;
}

/** Selects one replicate's times from a curve's. */
type Resample = (curve: Curve, times: Curve['times'][Clock], row: number) => number[];
const ALL_RUNS: Resample = (_, times) => times.flat();

function scalesUpTo(limit: number): number[] {
  const top = Math.floor(Math.log10(limit));
  return [top - 2, top - 1, top]
    .flatMap((power) => SCALES.map((scale) => Number(`${scale}e${power}`)))
    .filter((scale) => scale <= limit);
}

function squaredError({ published, reach }: Curve, times: readonly number[], scale: number): number {
  const entering = new Array<number>(COLUMNS).fill(0);
  for (const time of times) {
    const column = Math.max(0, Math.ceil((COLUMNS * time) / (reach * scale)) - 1);
    if (column < COLUMNS) entering[column]++;
  }
  let solved = 0;
  return mean(published.map((share, c) => (COLUMNS * ((solved += entering[c]) / times.length - share)) ** 2));
}

export function fitOf({ curves, limits }: Trial, clock: Clock, resample = ALL_RUNS): Fit {
  const times = curves.map((curve, row) => resample(curve, curve.times[clock], row));
  const scales = scalesUpTo(Math.max(limits[clock], 1e-6));
  const errors = scales.map((scale) => Math.sqrt(mean(curves.map((curve, c) => squaredError(curve, times[c], scale)))));
  const best = errors.indexOf(Math.min(...errors));
  return { clock, scale: scales[best], atLimit: best === scales.length - 1, error: errors[best] };
}

/** One table's part of the error, at a fitted scale. */
export function errorOfTable({ curves }: Trial, { clock, scale }: Fit, table: number): number {
  const own = curves.filter((curve) => curve.table === table);
  return Math.sqrt(mean(own.map((curve) => squaredError(curve, curve.times[clock].flat(), scale))));
}

/**
 * A replicate of the paper's design: resampled substitutes, the same for every row and reading, and one run of each.
 */
function resampleLikePaper(number: number, reading: number): Resample {
  return ({ standIns }, times, row) => {
    const instance = seedrandom.alea(`instances ${number}`);
    const seed = seedrandom.alea(`seeds ${number} ${reading} ${row}`);
    const pick = <T>(items: readonly T[], random: () => number): T => items[Math.floor(random() * items.length)];
    return times.map((own, i) => pick(standIns.includes(i) ? times[pick(standIns, instance)] : own, seed));
  };
}

/** Resamples each instance's seeds with replacement. */
function resampleSeeds(number: number): Resample {
  return (_, times, row) => {
    const random = seedrandom.alea(`again ${number} ${row}`);
    return times.flatMap((own) => own.map(() => own[Math.floor(random() * own.length)]));
  };
}

export interface RankedFit {
  readonly fits: Readonly<Record<Clock, Fit>>;
  /** The fit in work, unless seconds fit clearly better. */
  readonly chosen: Fit;
  /** The smaller of the errors in seconds and in work. */
  readonly error: number;
  /** The share of the replicates in which it fits worse than the best reading. */
  readonly worse: number;
}

const replicates = <T>(make: (number: number) => T): T[] =>
  Array.from({ length: REPLICATES }, (_, number) => make(number));
const shareOf = (outcomes: readonly boolean[]): number => outcomes.filter(Boolean).length / outcomes.length;

/** In the order given. */
export function compareFits(trials: readonly Trial[]): RankedFit[] {
  const all = trials.map((trial, t) => {
    const fits = { seconds: fitOf(trial, 'seconds'), work: fitOf(trial, 'work') };
    const drawn = replicates((number) =>
      CLOCKS.map((clock) => fitOf(trial, clock, resampleLikePaper(number, t)).error),
    );
    const secondsWin = shareOf(drawn.map(([seconds, work]) => seconds < work)) >= RULED_OUT;
    return {
      fits,
      chosen: secondsWin ? fits.seconds : fits.work,
      error: Math.min(fits.seconds.error, fits.work.error),
      drawn: drawn.map((errors) => Math.min(...errors)),
    };
  });
  const best = all.reduce((least, one) => (one.error < least.error ? one : least));
  return all.map(({ drawn, ...rest }) => ({ ...rest, worse: shareOf(drawn.map((error, d) => error > best.drawn[d])) }));
}

/** A 95% percentile bootstrap interval of the error, over our seeds. */
export function errorRange(trial: Trial): Interval {
  const errors = replicates((number) =>
    Math.min(...CLOCKS.map((clock) => fitOf(trial, clock, resampleSeeds(number)).error)),
  );
  return { low: quantile(errors, 0.025), high: quantile(errors, 0.975) };
}
