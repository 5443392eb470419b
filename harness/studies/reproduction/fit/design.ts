// What `reproduce readings` fits, what it holds out, and the config of its runs.
import { CALLS_AND_FAILS, readingName, READINGS } from '../readings.js';
import { otherRowsOf, rowFor, type Variant } from '../variants.js';

export const FIT_PREFIX = 'readings-';
export const FITTED_TABLES = [1, 2, 4, 8];
/** Not the row of the defaults: the twelve instances seem to have been selected for being solved in that run. */
export const FITTED_ROWS = otherRowsOf(4, 8);

/** These take no part in the fit, and validate the best reading's scale. */
export const HELD_OUT_TABLES = [5, 6, 7];
/** The scale is validated if their mean rows have at most this RMSE at it: the resolution of the paper's tables. */
export const VALIDATION_MARGIN = 1;

/** Every reading runs to the first work limit, and to the next for as long as its best scale is the largest tried. */
const WORK_LIMITS = [60e6, 120e6, 270e6];
export const FIT_SEEDS = { first: 2, most: 3, quick: 1 };

export const FIT_SETS = ['csplib-easy', 'csplib-hard', 'hard12'] as const;
export type FitSet = (typeof FIT_SETS)[number];

export const RCOMET: Variant = { solver: 'rcomet' };
/** RComet runs only to be timed. This rough weight keeps its runs about as long as the portfolio's. */
export const NOMINAL_STEPS_PER_ITERATION = 40;

function rowsOn(set: FitSet): object[] {
  const variants =
    set === 'hard12' ? [...FITTED_ROWS, ...otherRowsOf(...HELD_OUT_TABLES)].map(({ variant }) => variant) : [{}];
  const rcomet = { ...rowFor(RCOMET, ''), parameters: { stepsPerIteration: NOMINAL_STEPS_PER_ITERATION } };
  return [
    ...READINGS.flatMap((reading) => variants.map((variant) => rowFor(variant, readingName(reading)))),
    ...(set === 'csplib-hard' ? [rcomet] : []),
  ];
}

/** A limit of the user's own replaces all of ours, so one set of tables is enough. */
export function fitConfig(quick: boolean, hasOwnLimit: boolean): Record<string, unknown> {
  return {
    name: 'readings',
    seeds: quick ? FIT_SEEDS.quick : FIT_SEEDS.most,
    parameters: CALLS_AND_FAILS,
    tables: WORK_LIMITS.slice(0, hasOwnLimit ? 1 : undefined).flatMap((workLimit, level) =>
      FIT_SETS.map((set) => ({
        name: `${FIT_PREFIX}${set}${level > 0 ? `-${level + 1}` : ''}`,
        instances: set,
        workLimit,
        // A run at its proved bound has reached the optimum.
        bounds: set === 'csplib-hard',
        rows: rowsOn(set),
      })),
    ),
  };
}
