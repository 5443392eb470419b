// The runs of `reproduce selection`: the paper's rows on all public instances that are like its twelve.
import { SETS } from '../../../instances/catalogue.js';
import { PUBLIC_OUTSIDE_HARD12 } from '../claims/pools.js';
import { readingName, type Reading } from '../readings.js';
import { otherRowsOf, rowFor } from '../variants.js';

export const SELECTION_TABLE = 'selection-pool';
const SELECTION_SEEDS = { usual: 3, quick: 1 };

/** The rows that end near the defaults. Selection cannot explain the distance to those without blocks or walking. */
export const SELECTION_ROWS = otherRowsOf(4, 5, 6, 7, 9, 10).filter(
  ({ table, label }) => table !== 4 || label === 'LNS + Block',
);

/** Those of the twelve that are the paper's own. */
export const CSPLIB_FIVE = SETS.hard12.filter((name) => !SETS['perron-shaw'].includes(name));

/** The defaults come first, and then `SELECTION_ROWS`. */
export function selectionConfig(reading: Reading, quick: boolean): Record<string, unknown> {
  return {
    name: SELECTION_TABLE,
    instances: ['hard12', ...PUBLIC_OUTSIDE_HARD12],
    seeds: quick ? SELECTION_SEEDS.quick : SELECTION_SEEDS.usual,
    rows: [{}, ...SELECTION_ROWS.map(({ variant }) => variant)].map((variant) => rowFor(variant, readingName(reading))),
  };
}
