// Time ratios with their intervals, on a logarithmic axis around 1.
import * as Plot from '@observablehq/plot';
import { max } from 'simple-statistics';
import type { Forest } from '../model.js';
import { AXIS, COLOURS, legendEntry, plainTick, render, textWidth, WIDTH, wrapLabel } from './canvas.js';

const SYMBOLS = ['circle', 'square', 'diamond', 'triangle'] as const;

/** From 1 outwards, as many as leave room for their labels. */
function ticksWithin(reach: number, width: number): number[] {
  const factors = [1];
  for (const factor of [1.25, 2, 4, 10, 20, 100].filter((one) => one <= reach)) {
    if ((Math.log(factor / factors[factors.length - 1]) / Math.log(reach)) * (width / 2) >= 30) factors.push(factor);
  }
  return [
    ...factors
      .slice(1)
      .map((factor) => 1 / factor)
      .reverse(),
    ...factors,
  ];
}

export function drawForest({ name, margin, items, key }: Forest): string {
  const labels = [...new Set(items.map(({ label }) => label))];
  const series = [...new Set(items.map((item) => item.series))];
  const ends = items.flatMap(({ ratio: { estimate, low, high } }) => [estimate ?? 1, low, high]);
  const reach = Math.min(
    100,
    1.15 * max([margin, ...ends.flatMap((end) => (end > 0 && end < Infinity ? Math.max(end, 1 / end) : []))]),
  );
  const clamp = (value: number): number => Math.log(Math.min(reach, Math.max(1 / reach, value)));
  // A chart with several series takes the width of a page, and any other that of a column.
  const width = series.length > 1 ? 2 * WIDTH : WIDTH;
  const lines = labels.map((label) => wrapLabel(label, 0.52 * width));
  const heading = key === undefined ? [] : wrapLabel(`${key}:`, width - 16);
  const pitch = Math.max(series.length > 1 ? 26 : 20, 6 + 12 * max(lines.map(({ length }) => length)));
  const legendHeight = series.length > 1 ? 17 * series.length : 0;
  const marginLeft = Math.max(30, textWidth(lines.flat()) + 10);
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
      series.length > 1 && legendEntry(one, { stroke: colour, strokeWidth: 1.5 }, 0, 56 + 17 * s),
      series.length > 1 &&
        Plot.dot([0], {
          frameAnchor: 'bottom-left',
          dx: 15,
          dy: 56 + 17 * s,
          fill: colour,
          r: 3,
          symbol: SYMBOLS[s % SYMBOLS.length],
        }),
    ];
  });
  const rows: [number, number] = [-0.6, labels.length - 0.4];
  return render(name, {
    width,
    height: 62 + 14 * heading.length + pitch * labels.length + legendHeight,
    marginTop: 10 + 14 * heading.length,
    marginLeft,
    marginRight: 22,
    marginBottom: 48 + legendHeight,
    x: {
      ...AXIS,
      // On a logarithmic scale, Plot would leave some of these ticks without a label.
      type: 'linear',
      domain: [-Math.log(reach), Math.log(reach)],
      ticks: ticksWithin(reach, width - marginLeft - 22).map(Math.log),
      tickFormat: (tick: number) => plainTick(Math.exp(tick)),
      label: 'Time ratio; left of 1 is faster',
      labelOffset: 36,
    },
    y: {
      domain: rows,
      reverse: true,
      label: null,
      ticks: [...labels.keys()],
      tickSize: 0,
      tickFormat: (i: number) => lines[i].join('\n'),
    },
    marks: [
      Plot.rect([0], {
        x1: () => -Math.log(margin),
        x2: () => Math.log(margin),
        y1: () => rows[0],
        y2: () => rows[1],
        fill: '#eef1f4',
      }),
      Plot.ruleY(labels.slice(1), { y: (_, i) => i + 0.5, stroke: '#e3e6ea' }),
      Plot.text([heading.join('\n')], { frameAnchor: 'top-left', lineAnchor: 'bottom', dx: 8 - marginLeft, dy: -4 }),
      Plot.ruleX([0], { stroke: '#222' }),
      marks.flat().filter((mark) => mark !== false),
    ],
  });
}
