// The effect of a swept parameter: PAR-2 at each of its values, averaged over the rest of the grid.
import { mean } from 'simple-statistics';
import { meanInterval, type Interval } from './inference.js';
import { penalisedMean } from './statistics.js';
import type { RowRuns, TableRuns } from './table-runs.js';

export interface Level {
  /** One per axis asked for. */
  readonly values: readonly string[];
  readonly seeds: number;
  readonly par2: number;
  /** Over the seeds. */
  readonly interval?: Interval;
}

/** The axes of a table that take more than one value. */
export function sweptAxes({ table, rows }: TableRuns): number[] {
  return [...table.axes.keys()].filter((axis) => new Set(rows.flatMap(({ values }) => values[axis] ?? [])).size > 1);
}

function levelOf(values: string[], rows: readonly RowRuns[], limit: number): Level[] {
  const bySeed = new Map<number, number[]>();
  for (const { seed, costs } of rows.flatMap(({ seeds }) => seeds)) {
    const par2 = penalisedMean(costs, limit, 2);
    if (!bySeed.get(seed)?.push(par2)) bySeed.set(seed, [par2]);
  }
  // A seed that only some of the rows have finished would tilt the average.
  const means = [...bySeed.values()].filter(({ length }) => length === rows.length).map(mean);
  if (means.length === 0) return [];
  const interval = meanInterval(means);
  return [
    {
      values,
      seeds: means.length,
      par2: mean(means),
      interval: interval && { low: Math.max(0, interval.low), high: Math.min(2 * limit, interval.high) },
    },
  ];
}

/** A level per combination of values on the axes; with no axis, per row. */
export function levels({ table, rows }: TableRuns, axes: readonly number[]): Level[] {
  const groups = new Map<string, RowRuns[]>();
  for (const row of rows) {
    const values = axes.length > 0 ? axes.map((axis) => row.values[axis]) : [row.label];
    const key = JSON.stringify(values);
    if (!values.includes(null) && !groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups].flatMap(([key, members]) => levelOf(JSON.parse(key) as string[], members, table.budget.limit));
}
