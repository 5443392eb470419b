// Calibrates a reading against the published tables, by least squares with a nonparametric bootstrap. The procedure is
// our own, and nothing else in carseq is fitted to the paper.
//
// Each published row is an empirical run-time distribution: the share solved by each of twelve times. A reading's error
// is the RMSE of our curves against them, in instances out of twelve, minimised by grid search over the scale: the
// steps that stand for the paper's 600 s.
import seedrandom from 'seedrandom';
import { mean } from 'simple-statistics';
import type { Interval } from '../../../analysis/inference.js';

export const COLUMNS = 12;
/** A reading is ruled out if it fits worse than the best in this share of the bootstrap replicates. */
export const RULED_OUT = 0.95;
const REPLICATES = 400;
/** The scales that are tried in each power of ten. */
const SCALES = [1, 1.2, 1.5, 1.8, 2.2, 2.7, 3.3, 3.9, 4.7, 5.6, 6.8, 8.2];

export interface Curve {
  readonly table: number;
  /** Per column, the published share. */
  readonly published: readonly number[];
  /** The last column as a share of the paper's limit. */
  readonly reach: number;
  /** The indices of the instances that are substitutes for the paper's. */
  readonly standIns: readonly number[];
  /** Per instance and run, the steps to the target; Infinity if the run was censored. */
  readonly steps: readonly (readonly number[])[];
}

/** A reading's runs. */
export interface Trial {
  readonly curves: readonly Curve[];
  /** The steps at which they are censored. */
  readonly limit: number;
}

interface Fit {
  readonly scale: number;
  /** Whether a larger scale, which the runs do not reach, might fit better. */
  readonly atLimit: boolean;
  readonly error: number;
}

/** Selects one replicate's runs from a curve's. */
type Resample = (curve: Curve, row: number) => number[];
const ALL_RUNS: Resample = ({ steps }) => steps.flat();

function scalesUpTo(limit: number): number[] {
  const top = Math.floor(Math.log10(limit));
  return [top - 2, top - 1, top]
    .flatMap((power) => SCALES.map((scale) => Number(`${scale}e${power}`)))
    .filter((scale) => scale <= limit);
}

/** Per column, the share of these runs that have reached their target. */
export function sharesAt(scale: number, { reach }: Curve, steps: readonly number[]): number[] {
  const entering = new Array<number>(COLUMNS).fill(0);
  for (const one of steps) {
    const column = Math.max(0, Math.ceil((COLUMNS * one) / (reach * scale)) - 1);
    if (column < COLUMNS) entering[column]++;
  }
  let solved = 0;
  return entering.map((count) => (solved += count) / steps.length);
}

export function errorAt(scale: number, curves: readonly Curve[], runs = curves.map(ALL_RUNS)): number {
  const differences = curves.flatMap((curve, row) =>
    sharesAt(scale, curve, runs[row]).map((share, c) => COLUMNS * (share - curve.published[c])),
  );
  return Math.sqrt(mean(differences.map((difference) => difference ** 2)));
}

export function fitOf({ curves, limit }: Trial, resample = ALL_RUNS): Fit {
  const runs = curves.map(resample);
  const scales = scalesUpTo(Math.max(limit, 1));
  const errors = scales.map((scale) => errorAt(scale, curves, runs));
  const best = errors.indexOf(Math.min(...errors));
  return { scale: scales[best], atLimit: best === scales.length - 1, error: errors[best] };
}

/**
 * A replicate of the paper's design: resampled substitutes, the same for every row and reading, and one run of each.
 */
function resampleLikePaper(number: number, reading: number): Resample {
  return ({ standIns, steps }, row) => {
    const instance = seedrandom.alea(`instances ${number}`);
    const seed = seedrandom.alea(`seeds ${number} ${reading} ${row}`);
    const pick = <T>(items: readonly T[], random: () => number): T => items[Math.floor(random() * items.length)];
    return steps.map((own, i) => pick(standIns.includes(i) ? steps[pick(standIns, instance)] : own, seed));
  };
}

/** Resamples each instance's seeds with replacement. */
function resampleSeeds(number: number): Resample {
  return ({ steps }, row) => {
    const random = seedrandom.alea(`again ${number} ${row}`);
    return steps.flatMap((own) => own.map(() => own[Math.floor(random() * own.length)]));
  };
}

export interface RankedFit extends Fit {
  /** The share of the replicates in which it fits worse than the best reading. */
  readonly worse: number;
  /** The middle 95% of the replicates' scales. */
  readonly scaleRange: Interval;
}

const replicates = <T>(make: (number: number) => T): T[] =>
  Array.from({ length: REPLICATES }, (_, number) => make(number));

/** The middle 95%. Its ends are among the values, so that those of scales lie on the grid. */
function middleOf(values: readonly number[]): Interval {
  const sorted = values.toSorted((a, b) => a - b);
  const outside = Math.floor(0.025 * sorted.length);
  return { low: sorted[outside], high: sorted[sorted.length - 1 - outside] };
}

/** In the order given. */
export function compareFits(trials: readonly Trial[]): RankedFit[] {
  const all = trials.map((trial, t) => ({
    ...fitOf(trial),
    drawn: replicates((number) => fitOf(trial, resampleLikePaper(number, t))),
  }));
  const best = all.reduce((least, one) => (one.error < least.error ? one : least));
  return all.map(({ drawn, ...fit }) => ({
    ...fit,
    worse: drawn.filter(({ error }, d) => error > best.drawn[d].error).length / REPLICATES,
    scaleRange: middleOf(drawn.map(({ scale }) => scale)),
  }));
}

/** A 95% percentile bootstrap interval of the error, over our seeds. */
export function errorRange(trial: Trial): Interval {
  return middleOf(replicates((number) => fitOf(trial, resampleSeeds(number)).error));
}
