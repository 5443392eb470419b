// Time ratios with their intervals, on a logarithmic axis around 1.
import * as Plot from '@observablehq/plot';
import { max } from 'simple-statistics';
import type { Forest } from '../model.js';
import { AXIS, COLOURS, legendEntry, plainTick, render, shorten, textWidth, WIDTH } from './canvas.js';

const TICKS = [0.01, 0.03, 0.1, 0.25, 0.5, 0.8, 1, 1.25, 2, 4, 10, 30, 100];
const SYMBOLS = ['circle', 'square', 'diamond', 'triangle'] as const;

export function drawForest({ name, margin, items }: Forest): string {
  const labels = [...new Set(items.map(({ label }) => label))];
  const series = [...new Set(items.map((item) => item.series))];
  const ends = items.flatMap(({ ratio: { estimate, low, high } }) => [estimate ?? 1, low, high]);
  const reach = Math.min(
    100,
    1.15 * max([margin, ...ends.flatMap((end) => (end > 0 && end < Infinity ? Math.max(end, 1 / end) : []))]),
  );
  const clamp = (value: number): number => Math.min(reach, Math.max(1 / reach, value));
  const pitch = series.length > 1 ? 26 : 20;
  const legendHeight = series.length > 1 ? 17 * series.length : 0;
  const marginLeft = textWidth(labels.map((label) => shorten(label, 84))) + 16;
  const marks = series.map((one, s) => {
    const own = items
      .filter((item) => item.series === one)
      .map(({ label, ratio: { estimate, low, high } }) => {
        const peers = items.filter((item) => item.label === label).map((item) => item.series);
        const y = labels.indexOf(label) + (0.8 * (peers.indexOf(one) + 0.5)) / peers.length - 0.4;
        return { y, low: clamp(low), high: clamp(high), estimate: estimate && clamp(estimate) };
      });
    const colour = COLOURS[s % COLOURS.length];
    return [
      Plot.ruleY(own, { y: 'y', x1: 'low', x2: 'high', stroke: colour, strokeWidth: 1.5 }),
      Plot.dot(own, { y: 'y', x: 'estimate', fill: colour, r: 3, symbol: SYMBOLS[s % SYMBOLS.length] }),
      series.length > 1 && legendEntry(one, { stroke: colour, strokeWidth: 2 }, 0, 56 + 17 * s),
    ];
  });
  const rows: [number, number] = [-0.6, labels.length - 0.4];
  return render(name, {
    width: Math.max(WIDTH, marginLeft + 400),
    height: 62 + pitch * labels.length + legendHeight,
    marginTop: 10,
    marginLeft,
    marginRight: 22,
    marginBottom: 48 + legendHeight,
    x: {
      ...AXIS,
      type: 'log',
      domain: [1 / reach, reach],
      ticks: TICKS.filter(
        (tick) => tick === clamp(tick) && (reach < 5 || Math.abs(Math.log(tick)) > 0.3 || tick === 1),
      ),
      tickFormat: plainTick,
      label: 'Time ratio, logarithmic; left of 1 is faster',
      labelOffset: 36,
    },
    y: {
      domain: rows,
      reverse: true,
      label: null,
      ticks: [...labels.keys()],
      tickSize: 0,
      tickFormat: (i: number) => shorten(labels[i], 84),
    },
    marks: [
      Plot.rect([0], { x1: () => 1 / margin, x2: () => margin, y1: () => rows[0], y2: () => rows[1], fill: '#eef1f4' }),
      Plot.ruleY(labels.slice(1), { y: (_, i) => i + 0.5, stroke: '#e3e6ea' }),
      Plot.ruleX([1], { stroke: '#222' }),
      marks.flat().filter((mark) => mark !== false),
    ],
  });
}
