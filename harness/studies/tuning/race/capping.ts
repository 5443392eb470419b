// Adaptive capping, after ParamILS (Hutter, Hoos, Leyton-Brown and Stützle 2009) and irace (Pérez Cáceres, López-
// Ibáñez, Hoos and Stützle 2017): a run gets a smaller limit, since it has lost once it takes far longer than the
// incumbent. They derive the cap from measured times. We take the surrogate model's prediction, so that a whole round
// can be planned before any of its runs. A capped run is right-censored, and does not by itself eliminate its
// configuration.
import { mean } from 'simple-statistics';
import { isOutside, type Budget } from '../../../experiment/recipe.js';
import type { Settings } from '../space/candidates.js';
import type { Leaderboard } from './leaderboard.js';

/** A run is capped at no less than this many times the incumbent's predicted time. */
const CAP_FACTOR = 2;
const SMALLEST_CAP = { work: 1, seconds: 0.002, outside: 0.1 };

/** The full limit, halved as often as possible, so that the same few limits recur. */
export function cappedLimit(
  leaderboard: Leaderboard,
  settings: Settings,
  instance: string,
  { unit, limit }: Budget,
): number {
  const { incumbent, hardness } = leaderboard;
  if (!incumbent) return limit;
  const expected = Math.exp(incumbent.typicalScore + (hardness.get(instance) ?? mean([...hardness.values()])));
  const wanted = Math.max(CAP_FACTOR * expected, SMALLEST_CAP[isOutside(settings) ? 'outside' : unit]);
  const cap = limit / 2 ** Math.max(0, Math.floor(Math.log2(limit / wanted)));
  return unit === 'work' ? Math.ceil(cap) : cap;
}
