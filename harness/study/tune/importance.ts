// Which parameters matter: how much the race's model changes along each axis, averaged over the rows that were tried.

import { mean, sum, variance } from 'simple-statistics';
import type { Importance } from '../../report/chapters/tuning.js';
import type { Leaderboard } from './leaderboard.js';

const MOST = { rows: 20, values: 9 };

function spaced<T>(items: readonly T[], most: number): T[] {
  return items.length <= most
    ? [...items]
    : Array.from({ length: most }, (_, i) => items[Math.round((i * (items.length - 1)) / (most - 1))]);
}

/** The most important first. */
export function importanceOf({ names, order, model }: Leaderboard): Importance[] {
  const variances = names.map((_, axis) => {
    const rows = order.map(({ features }) => features).filter((features) => features[axis] !== 'idle');
    const values = spaced(
      [...new Set(rows.map((features) => features[axis]))].sort((a, b) => Number(a) - Number(b)),
      MOST.values,
    );
    if (!model || values.length < 2) return 0;
    return variance(
      values.map((value) => mean(spaced(rows, MOST.rows).map((row) => model.estimate(row.with(axis, value)).mean))),
    );
  });
  return names
    .map((name, axis) => ({ name, share: variances[axis] / (sum(variances) || 1) }))
    .sort((a, b) => b.share - a.share);
}
