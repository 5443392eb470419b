// The run-time distribution (Hoos and Stützle, 1998): the ECDF of the time to solve, counted in instances. It is a
// cactus plot with its axes swapped. As in the paper's tables, a curve is the configuration's median seed.
import { extent } from 'simple-statistics';
import { solvedBy } from '../../analysis/solved-by-time.js';
import type { SeedRuns, TableRuns } from '../../analysis/table-runs.js';
import { quantityOf } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { drawCurves, logSteps, timeAxis, type Point } from './curves.js';
import type { Figure } from './figure.js';
import { leadingOf, leftOutNotes, selectSeries, type Series } from './series.js';

const POINTS = 250;

function stepsFor({ table }: TableRuns, series: readonly Series[], scale: 'linear' | 'log'): number[] {
  const { limit, unit } = table.budget;
  if (scale === 'linear') return Array.from({ length: POINTS + 1 }, (_, i) => (i / POINTS) * limit);
  const least = series
    .flatMap(({ row }) => row.seeds.flatMap(({ times }) => times))
    .reduce((a, b) => Math.min(a, b), limit / 10);
  const from = 10 ** Math.floor(Math.log10(Math.min(limit / 10, Math.max(least, unit === 'work' ? 1 : 1e-5))));
  return logSteps(from, limit, POINTS);
}

function solvedPoints({ row, optional }: Series, steps: readonly number[]): Point[] {
  const bySeed = optional ? [] : row.seeds.map((seed) => solvedBy(seed, steps));
  return solvedBy(row.median as SeedRuns, steps).map((value, i) => {
    const [low, high] = extent([value, ...bySeed.map((solved) => solved[i])]);
    return { step: steps[i], value, low, high };
  });
}

export function runTimeFigures(section: Section): Figure[] {
  const [{ data }, selection] = [section, selectSeries(section)];
  const { series, key } = selection;
  const leading = leadingOf(series);
  const count = data.instances.length;
  const { name, budget } = data.table;
  const quantity = quantityOf(budget);
  return (['log', 'linear'] as const).map((scale) => {
    const steps = stepsFor(data, leading, scale);
    const curves = series.map((one) => ({ ...one, points: solvedPoints(one, steps) }));
    return {
      name: `solved-${scale}`,
      scale,
      caption: `Run-time distribution: the ECDF of the ${quantity} to solve, or a cactus plot with its axes swapped. Higher is better.`,
      notes: leftOutNotes(selection, series),
      svg: drawCurves(curves, {
        title: `${name}: instances solved over ${quantity}`,
        sentences: ['Curve: the median seed. Band: the worst seed to the best.', ...key],
        x: timeAxis(budget, scale, steps[0], budget.limit),
        y: { domain: [0, count], label: `Instances solved, of ${count}`, tickFormat: 'd', ticks: Math.min(6, count) },
        // Counts are whole numbers, so curves often coincide.
        offset: Math.min(1.2, 60 / count / leading.length),
      }),
      empty: data.rows.every(({ seeds }) => seeds.every(({ solved }) => solved === 0)),
    };
  });
}
