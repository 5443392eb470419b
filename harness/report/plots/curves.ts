// Instances solved over time: each row's median seed, in a band from its worst seed to its best.
import * as Plot from '@observablehq/plot';
import { solvedBy } from '../../analysis/solved-by-time.js';
import type { RowRuns, SeedRuns, TableRuns } from '../../analysis/table-runs.js';
import { AXIS, COLOURS, plainTick, render, shorten, textWidth, WIDTH } from './canvas.js';

const POINTS = 250;
const DASHES = [undefined, '6 3'];

function stepsFor({ table }: TableRuns, rows: readonly RowRuns[], scale: 'linear' | 'log'): number[] {
  const { limit, unit } = table.budget;
  const shares = Array.from({ length: POINTS + 1 }, (_, i) => i / POINTS);
  if (scale === 'linear') return shares.map((share) => share * limit);
  const least = rows
    .flatMap(({ seeds }) => seeds.flatMap(({ costs }) => costs))
    .reduce((a, b) => Math.min(a, b), limit / 10);
  const from = 10 ** Math.floor(Math.log10(Math.min(limit / 10, Math.max(least, unit === 'work' ? 1 : 1e-5))));
  return shares.map((share) => (share === 1 ? limit : from * (limit / from) ** share));
}

function pointsOf(
  { seeds, median }: RowRuns,
  steps: number[],
): { step: number; solved: number; low: number; high: number }[] {
  const points = solvedBy(median as SeedRuns, steps).map((solved, i) => ({
    step: steps[i],
    solved,
    low: solved,
    high: solved,
  }));
  for (const seed of seeds) {
    solvedBy(seed, steps).forEach((solved, i) => {
      points[i].low = Math.min(points[i].low, solved);
      points[i].high = Math.max(points[i].high, solved);
    });
  }
  return points.filter(
    (point, i) =>
      i === 0 || i === POINTS || (['solved', 'low', 'high'] as const).some((key) => point[key] !== points[i - 1][key]),
  );
}

function legendEntry(label: string, stroke: Plot.LineOptions, x: number, y: number): Plot.Markish[] {
  const place = { frameAnchor: 'bottom-left', dy: y } as const;
  const sample = {
    draw: (path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }) => (
      path.moveTo(0, 0),
      path.lineTo(24, 0)
    ),
  };
  return [
    Plot.dot([0], { ...place, ...stroke, dx: x, symbol: sample } as Plot.DotOptions),
    Plot.text([label], { ...place, dx: x + 30, lineAnchor: 'middle' }),
  ];
}

export function drawCurves(data: TableRuns, rows: readonly RowRuns[], scale: 'linear' | 'log'): string {
  const { table, instances } = data;
  const steps = stepsFor(data, rows, scale);
  const labels = rows.map(({ label }) => shorten(label, 70));
  const columns = Math.max(1, Math.min(4, Math.floor((WIDTH - 60) / (textWidth(labels) + 42))));
  const legendHeight = 17 * Math.ceil(rows.length / columns);
  const series = rows.map((row, r) => ({
    points: pointsOf(row, steps),
    stroke: {
      stroke: COLOURS[r % COLOURS.length],
      strokeDasharray: DASHES[Math.floor(r / COLOURS.length)],
      strokeWidth: 1.8,
      strokeLinecap: 'butt',
    },
  }));
  const decades = Array.from({ length: 24 }, (_, i) => Number(`1e${i - 8}`)).filter(
    (tick) => tick >= steps[0] * 0.999 && tick <= table.budget.limit,
  );
  const quantity = table.budget.unit === 'seconds' ? 'Time (s)' : "Work (the solver's steps)";
  return render(`${table.name}: instances solved over time`, {
    width: WIDTH,
    height: 330 + legendHeight,
    marginTop: 12,
    marginLeft: 52,
    marginRight: 22,
    marginBottom: 52 + legendHeight,
    x: {
      ...AXIS,
      type: scale,
      domain: [steps[0], table.budget.limit],
      label: quantity + (scale === 'log' ? ', logarithmic' : ''),
      labelOffset: 36,
      tickFormat: plainTick,
      ticks: scale === 'log' ? decades : 6,
    },
    y: {
      ...AXIS,
      domain: [0, instances.length],
      inset: 6,
      grid: true,
      label: `Instances solved, of ${instances.length}`,
      tickFormat: 'd',
      ticks: Math.min(6, instances.length),
    },
    marks: [
      series.map(({ points, stroke }) =>
        Plot.areaY(points, {
          x: 'step',
          y1: 'low',
          y2: 'high',
          curve: 'step-after',
          fill: stroke.stroke,
          fillOpacity: Math.min(0.14, 0.6 / rows.length),
        }),
      ),
      // Counts are whole numbers, so lines often coincide; a shift of a few pixels keeps each visible.
      series.map(({ points, stroke }, r) =>
        Plot.line(points, {
          x: 'step',
          y: 'solved',
          curve: 'step-after',
          ...stroke,
          dy: (r - (rows.length - 1) / 2) * Math.min(1.2, 60 / instances.length / rows.length),
        }),
      ),
      series.map(({ stroke }, r) =>
        legendEntry(labels[r], stroke, ((r % columns) * (WIDTH - 60)) / columns, 56 + 17 * Math.floor(r / columns)),
      ),
    ],
  });
}
