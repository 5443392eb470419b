// Main effects of the swept parameters: the mean PAR-2 and cost at each value, over the rest of the grid.
import { mean, sum } from 'simple-statistics';
import type { Objective } from '../../solver/problem/objective.js';
import type { Table } from '../experiment/table.js';
import { getOrMake } from '../system/maps.js';
import { meanInterval, type Interval } from './inference.js';
import { meanCostOf, penalisedMean } from './statistics.js';
import type { RowRuns, SeedRuns, TableRuns } from './table-runs.js';

export interface Mean {
  readonly mean: number;
  /** Over the seeds. */
  readonly interval?: Interval;
}

export interface Level {
  /** One per axis asked for. */
  readonly values: readonly string[];
  readonly rows: readonly RowRuns[];
  readonly seeds: number;
  readonly errors: number;
  readonly par2: Mean;
  /** Undefined unless every run has a sequence. */
  readonly cost?: Mean;
  readonly stalls?: Mean;
}

export type Measure = 'par2' | 'cost';

export const measureName = ({ compareBy }: Table, measure: Measure): string =>
  measure === 'par2' ? 'PAR-2' : `mean ${compareBy}`;

/** Where most runs do not solve, PAR-2 is mostly the penalty, and the cost tells more. */
export function measureFor({ table, rows }: TableRuns): Measure {
  const seeds = rows.flatMap((row) => row.seeds);
  const mostlyUnsolved = sum(seeds.map(({ solved, times }) => times.length - 2 * solved)) > 0;
  return mostlyUnsolved && meanCostOf(seeds, table.compareBy) !== undefined ? 'cost' : 'par2';
}

/** The axes of a table that take more than one value. */
export function sweptAxes({ table, rows }: TableRuns): number[] {
  return [...table.axes.keys()].filter((axis) => new Set(rows.flatMap(({ values }) => values[axis] ?? [])).size > 1);
}

function meanOf(values: number[], most: number): Mean {
  const interval = meanInterval(values);
  return {
    mean: mean(values),
    interval: interval && { low: Math.max(0, interval.low), high: Math.min(most, interval.high) },
  };
}

function levelOf(values: string[], rows: readonly RowRuns[], table: Table): Level[] {
  const { limit } = table.budget;
  const bySeed = new Map<number, SeedRuns[]>();
  for (const one of rows.flatMap(({ seeds }) => seeds)) getOrMake(bySeed, one.seed, () => []).push(one);
  // A seed that only some of the configurations have finished would bias the average.
  const whole = [...bySeed.values()].filter(({ length }) => length === rows.length);
  if (whole.length === 0) return [];
  const par2 = whole.map((seeds) => mean(seeds.map(({ times }) => penalisedMean(times, limit, 2))));
  const meanUnder = (objective?: Objective): Mean | undefined => {
    const costs = whole.flatMap((seeds) => meanCostOf(seeds, objective) ?? []);
    return costs.length === whole.length ? meanOf(costs, Infinity) : undefined;
  };
  return [
    {
      values,
      rows,
      seeds: whole.length,
      errors: sum(rows.map(({ errors }) => errors)),
      par2: meanOf(par2, 2 * limit),
      cost: meanUnder(table.compareBy),
      stalls: meanUnder('stalls'),
    },
  ];
}

/** A level per combination of values on the axes; with no axis, per configuration. */
export function levels({ table, rows }: TableRuns, axes: readonly number[]): Level[] {
  const groups = new Map<string, RowRuns[]>();
  for (const row of rows) {
    const values = axes.length > 0 ? axes.map((axis) => row.values[axis]) : [row.label];
    const key = JSON.stringify(values);
    if (!values.includes(null) && !groups.get(key)?.push(row)) groups.set(key, [row]);
  }
  return [...groups].flatMap(([key, members]) => levelOf(JSON.parse(key) as string[], members, table));
}
