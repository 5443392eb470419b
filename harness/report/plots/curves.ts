// Step curves, one per configuration, each in its band.
import * as Plot from '@observablehq/plot';
import type { Budget } from '../../experiment/recipe.js';
import { printable } from '../model.js';
import { frame, legendBelow, LINEAR_AXIS, logAxis, render } from './canvas.js';
import { classOf, leadingOf, type Series } from './series.js';
import { strokeOf } from './styles.js';

export interface Point {
  readonly step: number;
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

export interface Curve extends Series {
  readonly points: readonly Point[];
}

interface CurvePlot {
  readonly title: string;
  /** What the marks and the names are, above the legend. */
  readonly sentences: readonly string[];
  readonly x: Plot.ScaleOptions;
  readonly y: Plot.ScaleOptions;
  /** Pixels between curves that would coincide. */
  readonly offset?: number;
}

/** `count` equal steps on a logarithmic scale. The ends are exact. */
export function logSteps(from: number, to: number, count: number): number[] {
  return Array.from({ length: count + 1 }, (_, i) => (i === count ? to : from * (to / from) ** (i / count)));
}

function turningPoints(points: readonly Point[]): Point[] {
  return points.filter(
    (point, i) =>
      i === 0 ||
      i === points.length - 1 ||
      (['value', 'low', 'high'] as const).some((key) => point[key] !== points[i - 1][key]),
  );
}

export function timeAxis({ unit }: Budget, scale: 'linear' | 'log', from: number, to: number): Plot.ScaleOptions {
  const label = unit === 'seconds' ? 'Time (s)' : 'Work (steps)';
  return scale === 'log' ? { ...logAxis(from, to), label: `${label}, log scale` } : { domain: [from, to], label };
}

export function drawCurves(curves: readonly Curve[], { title, sentences, x, y, offset = 0 }: CurvePlot): string {
  const leading = leadingOf(curves);
  const legend = legendBelow(sentences, leading);
  const along = { x: 'step', curve: 'step-after' } as const;
  return render(title, {
    ...frame(legend),
    x: { ...LINEAR_AXIS, ...x },
    y: { ...LINEAR_AXIS, inset: 6, grid: true, ...y },
    marks: [
      leading.map((curve) =>
        Plot.areaY(turningPoints(curve.points), {
          ...along,
          y1: 'low',
          y2: 'high',
          className: classOf(curve),
          fill: strokeOf(curve.style).stroke,
          fillOpacity: Math.min(0.14, 0.6 / leading.length),
        }),
      ),
      curves.map((curve, c) =>
        Plot.line(turningPoints(curve.points), {
          ...along,
          ...strokeOf(curve.style),
          y: 'value',
          className: classOf(curve),
          title: () => printable(curve.label),
          dy: curve.optional ? 0 : (c - (leading.length - 1) / 2) * offset,
        }),
      ),
      legend.marks,
    ],
  });
}
