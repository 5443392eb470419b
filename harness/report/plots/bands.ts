// Small multiples: in each panel, dots over a curve with its band.
import * as Plot from '@observablehq/plot';
import type { Bands } from '../model.js';
import { AXIS, fitLabel, frame, render, WIDTH } from './canvas.js';
import { COLOURS } from './styles.js';

const PER_ROW = 3;

export function drawBands({ name, x, y, items }: Bands): string {
  const across = Math.min(PER_ROW, items.length);
  const place = (i: number): { fx: number; fy: number } => ({ fx: i % across, fy: Math.floor(i / across) });
  const points = items.flatMap(({ dots, line, low, high }, i) =>
    dots.map((dot, c) => ({
      ...place(i),
      x: (x.most * (c + 1)) / dots.length,
      dot,
      line: line[c],
      low: low[c],
      high: high[c],
    })),
  );
  const facets = { fx: 'fx', fy: 'fy' };
  return render(name, {
    ...frame(),
    height: 84 + 118 * Math.ceil(items.length / across),
    marginTop: 20,
    fx: { axis: null, padding: 0.12 },
    fy: { axis: null, padding: 0.2 },
    x: { ...AXIS, domain: [0, x.most], ticks: [x.most / 3, (2 * x.most) / 3, x.most], label: x.label },
    y: { ...AXIS, domain: [0, y.most], ticks: [0, y.most / 2, y.most], grid: true, label: y.label, labelOffset: 38 },
    marks: [
      Plot.areaY(points, { ...facets, x: 'x', y1: 'low', y2: 'high', fill: COLOURS[0], fillOpacity: 0.2 }),
      Plot.line(points, { ...facets, x: 'x', y: 'line', stroke: COLOURS[0] }),
      Plot.dot(points, { ...facets, x: 'x', y: 'dot', fill: COLOURS[1], r: 2.2 }),
      Plot.text(
        items.map(({ label }, i) => ({ ...place(i), label: fitLabel(label, (WIDTH - 90) / across) })),
        { ...facets, text: 'label', frameAnchor: 'top', lineAnchor: 'bottom', dy: -4 },
      ),
    ],
  });
}
