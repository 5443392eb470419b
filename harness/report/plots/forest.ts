// Forest plots: estimates with their confidence intervals, around the value that means no difference.
import * as Plot from '@observablehq/plot';
import { max, min } from 'simple-statistics';
import type { CostDifference } from '../../analysis/differences.js';
import type { Forest } from '../model.js';
import { AXIS, legendEntry, logAxis, plainTick, render, textWidth, WIDTH, wrapLabel, wrapText } from './canvas.js';
import { strokeOf, symbolOf } from './styles.js';

interface Line {
  readonly label: string;
  /** Lines with one label share a place, and are told apart by this. */
  readonly series?: string;
  readonly style: number;
  readonly estimate?: number;
  readonly low: number;
  readonly high: number;
}

interface Layout {
  readonly title: string;
  readonly width: number;
  readonly key?: string;
  /** An interval that reaches beyond it ends in an arrow. */
  readonly domain: readonly [number, number];
  readonly axis: (ticks: number) => Plot.ScaleOptions;
  readonly axisLabel: string;
  readonly noDifference: number;
  readonly band?: readonly [number, number];
}

const arrow = (side: number): Plot.SymbolType => ({
  draw(path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }) {
    path.moveTo(-6 * side, -3.5);
    path.lineTo(0, 0);
    path.lineTo(-6 * side, 3.5);
  },
});

function lineMarks(lines: readonly (Line & { y: number })[], [least, most]: Layout['domain']): Plot.Markish[] {
  return [...new Set(lines.map(({ style }) => style))].flatMap((style) => {
    const own = lines.filter((line) => line.style === style);
    const { stroke } = strokeOf(style);
    const arrows = (side: number, x: number, open: readonly Line[]): Plot.Markish =>
      Plot.dot(open, { y: 'y', x: () => x, stroke, symbol: arrow(side), ariaLabel: () => 'unbounded' });
    const clamp = (value: number): number => Math.min(most, Math.max(least, value));
    return [
      Plot.ruleY(own, { y: 'y', x1: ({ low }) => clamp(low), x2: ({ high }) => clamp(high), stroke, strokeWidth: 1.5 }),
      arrows(
        -1,
        least,
        own.filter(({ low }) => low < least),
      ),
      arrows(
        1,
        most,
        own.filter(({ high }) => high > most),
      ),
      Plot.dot(own, { y: 'y', x: 'estimate', fill: stroke, r: 3, symbol: symbolOf(style) }),
    ];
  });
}

function draw(lines: readonly Line[], layout: Layout): string {
  const { title, width, key, domain, axis, axisLabel, noDifference, band } = layout;
  const labels = [...new Set(lines.map(({ label }) => label))];
  const styles = new Map(lines.map(({ series = '', style }) => [series, style]));
  const legend = styles.size > 1 ? [...styles] : [];
  const wrapped = labels.map((label) => wrapLabel(label, (width > WIDTH ? 0.52 : 0.46) * width));
  const isOpen = lines.some(({ low, high }) => low < domain[0] || high > domain[1]);
  const heading = [isOpen && 'An arrow marks an unbounded interval.', key && `${key}:`].flatMap((text) =>
    text ? wrapText(text, width - 16) : [],
  );
  const pitch = Math.max(legend.length > 0 ? 26 : 20, 6 + 12 * max(wrapped.map(({ length }) => length)));
  const marginLeft = Math.max(30, textWidth(wrapped.flat()) + 10);
  const plotWidth = width - marginLeft - 22;
  const axisLines = wrapText(axisLabel, plotWidth + 30);
  const below = 36 + 12 * axisLines.length;
  const placed = lines.map((line) => {
    const peers = lines.filter(({ label }) => label === line.label);
    return { ...line, y: labels.indexOf(line.label) + (0.8 * (peers.indexOf(line) + 0.5)) / peers.length - 0.4 };
  });
  const [top, bottom] = [-0.6, labels.length - 0.4];
  return render(title, {
    width,
    height: 14 + 14 * heading.length + pitch * labels.length + below + 17 * legend.length,
    marginTop: 10 + 14 * heading.length,
    marginLeft,
    marginRight: 22,
    marginBottom: below + 17 * legend.length,
    x: { ...axis(Math.floor(plotWidth / 40)), label: axisLines.join('\n'), labelOffset: below - 8 },
    y: {
      domain: [top, bottom],
      reverse: true,
      label: null,
      ticks: [...labels.keys()],
      tickSize: 0,
      tickFormat: (i: number) => wrapped[i].join('\n'),
    },
    marks: [
      Plot.rect(band ? [band] : [], { x1: '0', x2: '1', y1: () => top, y2: () => bottom, fill: '#eef1f4' }),
      Plot.ruleY(labels.slice(1), { y: (_, i) => i + 0.5, stroke: '#e3e6ea' }),
      Plot.text([heading.join('\n')], { frameAnchor: 'top-left', lineAnchor: 'bottom', dx: 8 - marginLeft, dy: -4 }),
      Plot.ruleX([noDifference], { stroke: '#222' }),
      lineMarks(placed, domain),
      legend.map(([label, style], s) =>
        legendEntry({ label, style }, [8 - marginLeft, below + 8 + 17 * s], { symbol: true, dashed: false }),
      ),
    ],
  });
}

/** An item without a style has that of its series. */
type Ratios = Pick<Forest, 'name' | 'margin'> & {
  /** What the labels consist of. */
  readonly key?: string;
  readonly items: readonly (Forest['items'][number] & { readonly style?: number })[];
};

/** Time ratios, on a logarithmic axis around 1. */
export function drawForest({ name, margin, items, key }: Ratios, width = WIDTH): string {
  const names = [...new Set(items.map(({ series }) => series))];
  const lines = items.map(({ label, series, ratio, style = names.indexOf(series) }) => ({
    label,
    series,
    style,
    ...ratio,
  }));
  const ends = lines.flatMap(({ estimate, low, high }) => [estimate ?? 1, low, high]);
  const finite = [margin, 1 / margin, ...ends.filter((end) => end > 0 && end < Infinity)];
  // Every value is on the axis, with room beyond it for an arrow.
  const spare = (max(finite) / min(finite)) ** 0.1;
  const domain = [min(finite) / spare, max(finite) * spare] as const;
  return draw(lines, {
    title: name,
    width,
    key,
    domain,
    axis: (ticks) => logAxis(...domain, ticks),
    axisLabel: 'Ratio; left of 1 is faster',
    noDifference: 1,
    band: [1 / margin, margin],
  });
}

/** Differences in cost, on a linear axis around 0. */
export function drawDifferences(
  title: string,
  items: readonly (CostDifference & Pick<Line, 'label' | 'style'>)[],
  unit: string,
  key?: string,
): string {
  const lines = items.map(({ label, style, difference, interval }) => ({
    label,
    style,
    estimate: difference,
    low: interval?.low ?? -Infinity,
    high: interval?.high ?? Infinity,
  }));
  const finite = [0, ...lines.flatMap(({ estimate, low, high }) => [estimate, low, high]).filter(Number.isFinite)];
  const spare = (max(finite) - min(finite)) / 12 || 1;
  const domain = [min(finite) - spare, max(finite) + spare] as const;
  return draw(lines, {
    title,
    width: WIDTH,
    key,
    domain,
    axis: (ticks) => ({ ...AXIS, domain, ticks: Math.min(5, ticks - 1), tickFormat: plainTick }),
    axisLabel: `Difference (${unit}); left of 0 is better`,
    noDifference: 0,
  });
}
