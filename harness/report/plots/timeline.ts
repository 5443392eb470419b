// The rows of a race, from when they entered to when they last ran.
import * as Plot from '@observablehq/plot';
import type { Timeline } from '../model.js';
import { AXIS, legendEntry, plainTick, render, shorten, textWidth } from './canvas.js';

const STATES = { winner: '#7a2e00', 'in the race': '#2b8fc7', dropped: '#cdd3d9' };

export function drawTimeline({ name, items }: Timeline): string {
  const labels = items.map(({ label }) => shorten(label, 100));
  const marginLeft = textWidth(labels) + 16;
  return render(name, {
    width: marginLeft + 420,
    height: 90 + 16 * items.length,
    marginTop: 8,
    marginLeft,
    marginRight: 22,
    marginBottom: 68,
    x: { ...AXIS, label: 'Runs of the race', labelOffset: 36, tickFormat: plainTick, ticks: 5, grid: true },
    y: { type: 'band', domain: [...items.keys()], label: null, tickSize: 0, tickFormat: (i: number) => labels[i] },
    marks: [
      Object.entries(STATES).map(([state, colour], s) => [
        Plot.barX(
          items.map((item, i) => ({ ...item, i })).filter((item) => item.state === state),
          { y: 'i', x1: 'from', x2: 'to', fill: colour, insetTop: 2, insetBottom: 2 },
        ),
        legendEntry(state, { stroke: colour, strokeWidth: 6, strokeLinecap: 'butt' }, 120 * s, 56),
      ]),
    ],
  });
}
