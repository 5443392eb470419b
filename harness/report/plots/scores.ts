// Estimates with their 95% intervals against a parameter, or against the runs of a race.
import * as Plot from '@observablehq/plot';
import { extent, max, min } from 'simple-statistics';
import type { Scores } from '../model.js';
import { fitLabel, frame, labelledRows, LINEAR_AXIS, logAxis, render, WIDTH } from './canvas.js';
import { COLOURS, NEUTRAL } from './styles.js';

/** `marked` items are measured, and get a dot. The others are points of a model's curve. */
type Estimates = Pick<Scores, 'name' | 'x' | 'y' | 'items' | 'dots'> & { readonly marked?: boolean };

function scoreAxis({ y, items, dots }: Estimates): Plot.ScaleOptions {
  const values = [...items.flatMap(({ low, high }) => [low, high]), ...dots.map(({ value }) => value)];
  const scale = y.log ? logAxis(min(values) / 1.1, 1.1 * max(values)) : { ...LINEAR_AXIS, zero: true, nice: true };
  return { ...scale, label: y.label, grid: true };
}

function dotMarks({ dots, items, marked }: Estimates, place: Plot.DotOptions): Plot.Markish[] {
  const [winners, others] = [true, false].map((wins) => dots.filter(({ winner }) => winner === wins));
  return [
    Plot.dot(marked ? items : [], { ...place, fill: NEUTRAL, r: items.length > 40 ? 2 : 3.5 }),
    Plot.dot(others, { ...place, fill: '#555', fillOpacity: 0.3, r: 1.8 }),
    Plot.dot(winners, { ...place, fill: COLOURS[1], stroke: '#fff', symbol: 'diamond', r: 5 }),
  ];
}

function drawByName(chart: Estimates): string {
  const names = chart.items.map(({ x }) => String(x));
  const rows = labelledRows(names);
  const y = ({ x }: { x: string }): number => names.indexOf(String(x));
  return render(chart.name, {
    ...frame(),
    ...rows,
    height: 84 + rows.height,
    marginTop: 24,
    x: { ...scoreAxis(chart), ...(!chart.y.log && { ticks: 4 }) },
    marks: [
      Plot.text([fitLabel(chart.x.label, WIDTH - 16)], { frameAnchor: 'top-left', dx: 8 - rows.marginLeft, dy: -18 }),
      Plot.ruleY(chart.items, { y, x1: 'low', x2: 'high', stroke: NEUTRAL, strokeWidth: 12, strokeOpacity: 0.2 }),
      dotMarks({ ...chart, marked: true }, { y, x: 'value' }),
    ],
  });
}

export function drawScores(chart: Estimates): string {
  const { name, x, items } = chart;
  if (x.scale === 'names') return drawByName(chart);
  const places = items.map((item) => Number(item.x));
  const [least, most] = extent(places);
  const areApart = places.slice(1).every((place, i) => place - places[i] > (most - least) / 10);
  const linear = { ...LINEAR_AXIS, zero: x.scale === 'steps', ...(areApart && { ticks: places }) };
  const along = { x: 'x', curve: x.scale === 'steps' ? 'step-after' : 'linear' } as const;
  return render(name, {
    ...frame(),
    x: { ...(x.scale === 'log' ? logAxis(least, most) : linear), inset: 10, label: fitLabel(x.label, WIDTH - 90) },
    y: scoreAxis(chart),
    marks: [
      Plot.areaY(items, { ...along, y1: 'low', y2: 'high', fill: NEUTRAL, fillOpacity: 0.2 }),
      Plot.line(items, { ...along, y: 'value', stroke: NEUTRAL }),
      dotMarks(chart, { x: 'x', y: 'value' }),
    ],
  });
}
