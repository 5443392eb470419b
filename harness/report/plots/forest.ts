// Forest plots: estimates with their confidence intervals, around the value that means no difference.
import * as Plot from '@observablehq/plot';
import { extent } from 'simple-statistics';
import { isRelative } from '../../../solver/problem/objective.js';
import { isKnown, type Ratio } from '../../analysis/ratio.js';
import type { Verdict } from '../../analysis/rule.js';
import { DEFAULT_MARGIN } from '../../experiment/table.js';
import { plural, quantityOf } from '../../text/numbers.js';
import type { Forest, Section } from '../model.js';
import { inOrderOf } from '../views/sorting.js';
import { frame, labelledRows, legendBelow, LINEAR_AXIS, logAxis, render, WIDTH } from './canvas.js';
import type { Figure } from './figure.js';
import { selectSeries } from './series.js';
import { strokeOf, symbolOf } from './styles.js';

const MOST_LINES = 12;

/** Lines with one label share a row. */
interface Line extends Ratio {
  readonly label: string;
  readonly style: number;
}

interface Layout {
  readonly title: string;
  readonly axisLabel: string;
  /** The equivalence margin of ratios. Without a margin, the lines are differences. */
  readonly margin?: number;
  readonly sentences?: readonly string[];
  /** With several series, the plot has a legend and takes the width of a page. */
  readonly series?: readonly string[];
}

const arrow = (side: number): Plot.SymbolType => ({
  draw(path: { moveTo(x: number, y: number): void; lineTo(x: number, y: number): void }) {
    path.moveTo(-6 * side, -3.5);
    path.lineTo(0, 0);
    path.lineTo(-6 * side, 3.5);
  },
});

/** Every bounded end is on the axis, with room beyond it for an arrow. */
function domainOf(lines: readonly Line[], margin?: number): [number, number] {
  const [to, from] = margin ? [Math.log, Math.exp] : [Number, Number];
  const ends = lines.flatMap(({ estimate = NaN, low, high }) => [estimate, low, high].map((end) => to(end)));
  const [least, most] = extent([...(margin ? [to(margin), -to(margin)] : [0]), ...ends.filter(Number.isFinite)]);
  const spare = (most - least) / 10 || 1;
  return [from(least - spare), from(most + spare)];
}

function draw(lines: readonly Line[], { title, axisLabel, margin, sentences = [], series = [] }: Layout): string {
  const labels = [...new Set(lines.map(({ label }) => label))];
  const width = series.length > 1 ? 2 * WIDTH : WIDTH;
  const rows = labelledRows(labels, width);
  const domain = domainOf(lines, margin);
  const [least, most] = domain;
  const isOpen = lines.some(({ low, high }) => low < least || high > most);
  const legend = legendBelow(
    [...(isOpen ? ['An arrow marks an unbounded interval.'] : []), ...sentences],
    series.length > 1 ? series.map((name, style) => ({ name, style })) : [],
    true,
    rows.marginLeft,
  );
  const marks = lines.map((line) => {
    const { label, style, estimate, low, high } = line;
    const peers = lines.filter((other) => other.label === label);
    const y = [labels.indexOf(label) + (0.8 * (peers.indexOf(line) + 0.5)) / peers.length - 0.4];
    const { stroke } = strokeOf(style);
    const end = (x: number, side: number): Plot.Markish =>
      Plot.dot([x], { x: [x], y, stroke, symbol: arrow(side), ariaLabel: ['unbounded'] });
    return [
      Plot.ruleY(y, { x1: Math.max(least, low), x2: Math.min(most, high), stroke, strokeWidth: 1.5 }),
      low < least ? end(least, -1) : null,
      high > most ? end(most, 1) : null,
      Plot.dot(y, { x: [estimate], y, fill: stroke, r: 3, symbol: symbolOf(style) }),
    ];
  });
  const ticks = Math.floor((width - rows.marginLeft - 22) / 40);
  return render(title, {
    ...frame(legend, 68 + rows.height * (series.length > 1 ? 1.2 : 1)),
    width,
    marginLeft: rows.marginLeft,
    x: { ...(margin ? logAxis(least, most, ticks) : { ...LINEAR_AXIS, domain, ticks: 4 }), label: axisLabel },
    y: rows.y,
    marks: [
      margin ? Plot.rectX([margin], { x1: 1 / margin, x2: margin, fill: '#eef1f4' }) : null,
      Plot.ruleY(labels.slice(1), { y: (_, i) => i + 0.5, stroke: '#e3e6ea' }),
      Plot.ruleX([margin ? 1 : 0], { stroke: '#222' }),
      marks,
      legend.marks,
    ],
  });
}

const RATIO_LABEL = 'Ratio; left of 1 is better';

export function drawForest({ name, margin, items }: Forest): string {
  const series = [...new Set(items.map((item) => item.series))];
  const lines = items.map((item) => ({ ...item.ratio, label: item.label, style: series.indexOf(item.series) }));
  return draw(lines, { title: name, axisLabel: RATIO_LABEL, margin, series });
}

/** The best configurations that have the figure, and a note on the rest. */
function linesWith(
  section: Section,
  figureOf: (verdict: Verdict) => Ratio | undefined,
): { lines: Line[]; notes: string[]; key: readonly string[] } {
  const { reference } = section.data;
  const { series, key } = selectSeries(section);
  const others = inOrderOf(section.ranked, section.statistics).filter(({ row }) => row !== reference);
  const lines = others
    .flatMap(({ row, againstReference }) => {
      const [figure, own] = [againstReference && figureOf(againstReference), series.find((one) => one.row === row)];
      return figure && own ? [{ ...figure, label: own.name, style: own.style }] : [];
    })
    .slice(0, MOST_LINES);
  const which = lines.length === MOST_LINES ? `the best ${MOST_LINES}` : lines.length;
  const why = lines.length === MOST_LINES ? '' : '; the others have no such figure';
  const part = `Only ${which} of ${plural(others.length, 'configuration')}${why}.`;
  return { lines, key, notes: [`Against ${reference.label}.`, ...(lines.length < others.length ? [part] : [])] };
}

export function differenceFigures(section: Section): Figure[] {
  const { name, compareBy } = section.data.table;
  const { lines, notes, key } = linesWith(
    section,
    ({ values }) => values && { estimate: values.difference, low: -Infinity, high: Infinity, ...values.interval },
  );
  if (section.measure !== 'cost' || lines.length === 0) return [];
  const unit = isRelative(compareBy) ? '% of the higher cost' : `${compareBy} per run`;
  const sentences = ['Left of 0 is better.', ...key];
  const svg = draw(lines, { title: `${name}: cost differences`, axisLabel: `Difference (${unit})`, sentences });
  const caption = 'Forest plot of the mean difference in cost, with 95% confidence intervals.';
  const empty = lines.every(({ estimate, low, high }) => estimate === 0 && (low === high || low === -Infinity));
  return [{ name: 'differences', caption, notes, svg, empty }];
}

export function ratioFigures(section: Section): Figure[] {
  const { name, budget, margin = DEFAULT_MARGIN } = section.data.table;
  const { lines, notes, key } = linesWith(section, ({ ratio }) => ratio);
  if (lines.length === 0) return [];
  const svg = draw(lines, {
    title: `${name}: ${quantityOf(budget)} ratios`,
    axisLabel: RATIO_LABEL,
    margin,
    sentences: key,
  });
  const caption = `Forest plot of the ${quantityOf(budget)} ratio, with 95% confidence intervals. The grey band is the equivalence margin.`;
  const areBounded = lines.every(({ low, high }) => low > 0 && high < Infinity);
  const empty = section.measure === 'cost' ? !areBounded : !lines.some(isKnown);
  return [{ name: 'ratios', caption, notes, svg, empty }];
}
