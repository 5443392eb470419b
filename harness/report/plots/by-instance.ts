// Plots with a point or a step per instance: a scatter plot of two configurations, the performance profile (Dolan and
// Moré, 2002), and a scaling plot with a least-squares fit.
import * as Plot from '@observablehq/plot';
import { max, min } from 'simple-statistics';
import { isRelative } from '../../../solver/problem/objective.js';
import { distancesToBest, FEWEST_SIZES, trendOf, type Trend } from '../../analysis/by-instance.js';
import type { Measure } from '../../analysis/effects.js';
import type { InstanceEntry } from '../../experiment/recipe.js';
import type { Table } from '../../experiment/table.js';
import { formatNumber, unitOf } from '../../text/numbers.js';
import { printable } from '../model.js';
import { AXIS, fitLabel, frame, legendBelow, logAxis, plainTick, render, shorten, WIDTH } from './canvas.js';
import { classOf, leadingOf, type Series } from './series.js';
import { strokeOf, symbolOf } from './styles.js';

/** A configuration, with its figure on each instance. */
interface Measured extends Series {
  readonly figures: readonly number[];
}

export interface Subject {
  readonly table: Table;
  readonly measure: Measure;
  readonly instances: readonly InstanceEntry[];
  readonly series: readonly Measured[];
  /** What the configurations' names consist of. */
  readonly key: readonly string[];
}

const isTime = ({ measure }: Subject): boolean => measure === 'par2';
const isScore = (subject: Subject): boolean => !isTime(subject) && isRelative(subject.table.compareBy);
const isLogarithmic = (subject: Subject): boolean => isTime(subject) || isScore(subject);

export function axisLabel(subject: Subject): string {
  const { budget, compareBy } = subject.table;
  if (!isTime(subject)) return `Mean ${compareBy}`;
  return budget.unit === 'work' ? 'Median work (steps)' : `Median time (${unitOf(budget)})`;
}

/** Times and scores are logarithmic. Times end at the limit, where an unsolved instance is drawn. */
function scaleOf(subject: Subject, series: readonly Measured[]): { axis: Plot.ScaleOptions; ends: [number, number] } {
  const all = series.flatMap(({ figures }) => figures);
  const finite = all.filter(Number.isFinite);
  if (!isLogarithmic(subject)) {
    const ends: [number, number] = [0, max([1, ...finite])];
    return { ends, axis: { ...AXIS, domain: ends, ticks: 5, tickFormat: plainTick, inset: 8, grid: true } };
  }
  const most = finite.length < all.length ? subject.table.budget.limit : max(finite);
  const least = min([most / 3, ...finite]);
  return { ends: [least, most], axis: { ...logAxis(least, most), inset: 8, grid: true } };
}

const HOLLOW = 'Hollow: unsolved (censored), drawn at the limit.';

export function drawScatter(subject: Subject, own: Measured, reference: Measured): string {
  const { axis, ends } = scaleOf(subject, [own, reference]);
  const points = subject.instances
    .map(({ name }, i) => ({ name: printable(name), x: reference.figures[i], y: own.figures[i] }))
    .map(({ name, x, y }) => ({
      name,
      x: Math.min(x, ends[1]),
      y: Math.min(y, ends[1]),
      censored: x + y === Infinity,
    }));
  const legend = legendBelow(
    [
      `${axisLabel(subject)} per instance. Below the diagonal, ${shorten(own.label, 120)} is better than ${shorten(reference.label, 120)}.`,
      ...(points.some(({ censored }) => censored) ? [HOLLOW] : []),
    ],
    [],
  );
  const dot = { x: 'x', y: 'y', r: 3.2, title: 'name', symbol: symbolOf(own.style) };
  const colour = strokeOf(own.style).stroke;
  return render(`${subject.table.name}: ${own.name} against ${reference.name}`, {
    ...frame(legend, 370),
    x: { ...axis, label: fitLabel(reference.name, WIDTH - 90), labelOffset: 36 },
    y: { ...axis, label: fitLabel(own.name, 310) },
    marks: [
      Plot.line(
        ends.map((end) => [end, end]),
        { stroke: '#888' },
      ),
      Plot.dot(
        points.filter(({ censored }) => !censored),
        { ...dot, fill: colour, fillOpacity: 0.75 },
      ),
      Plot.dot(
        points.filter(({ censored }) => censored),
        { ...dot, stroke: colour },
      ),
      legend.marks,
    ],
  });
}

const PERCENTS = [0, 0.01, 0.1, 1, 10, 100, 1e4, 1e6];

/** Dolan and Moré take ratios of times. A cost may be 0, so for costs the distance to the best is a difference. */
export function drawProfile(subject: Subject): string {
  const { series } = subject;
  const distances = distancesToBest(
    series.map(({ figures }) => figures),
    subject.measure,
    isScore(subject),
  );
  const start = isTime(subject) ? 1 : 0;
  const leading = leadingOf(series);
  const end = 1.1 * max([start + 1, ...distances.slice(0, leading.length).flat()]);
  const count = subject.instances.length;
  const legend = legendBelow(subject.key, leading);
  const steps = (own: readonly number[]): number[][] =>
    [...new Set([start, ...own.filter((x) => x < end), end])].map((x) => [
      x,
      (100 * (own.findLastIndex((one) => one <= x) + 1)) / count,
    ]);
  return render(`${subject.table.name}: performance profile`, {
    ...frame(legend),
    x: isTime(subject)
      ? { ...logAxis(start, end), label: 'Performance ratio: factor to the fastest', labelOffset: 36 }
      : {
          ...AXIS,
          domain: [start, end],
          ticks: 6,
          tickFormat: plainTick,
          label: `Gap to the best configuration (${isScore(subject) ? '%' : subject.table.compareBy})`,
          labelOffset: 36,
          ...(isScore(subject) && { type: 'symlog', constant: 0.005, ticks: PERCENTS.filter((one) => one <= end) }),
        },
    y: { ...AXIS, domain: [0, 100], inset: 6, ticks: 5, grid: true, label: `Instances, % of ${count}` },
    marks: [
      series.map((one, s) =>
        Plot.line(steps(distances[s]), {
          ...strokeOf(one.style),
          curve: 'step-after',
          className: classOf(one),
          title: () => printable(one.label),
        }),
      ),
      legend.marks,
    ],
  });
}

/** What the instances differ in. */
interface Size {
  readonly name: 'cars' | 'utilisation';
  readonly values: readonly number[];
}

function describeTrend(subject: Subject, size: Size, { slope, interval }: Trend): string {
  // A fit to a few points can have ends of many digits.
  const end = (value: number): string =>
    value !== 0 && Math.abs(Math.log10(Math.abs(value))) > 4 ? value.toExponential(0) : formatNumber(value, 2);
  const quote = (convert: (slope: number) => number): string =>
    `${formatNumber(convert(slope))} (${end(convert(interval.low))} to ${end(convert(interval.high))})`;
  if (size.name === 'cars') {
    return isLogarithmic(subject)
      ? `grows as cars to the power ${quote(Number)}`
      : `${quote((one) => 100 * one)} more per 100 cars`;
  }
  return isLogarithmic(subject)
    ? `factor ${quote((one) => Math.exp(one / 10))} per 0.1 of utilisation`
    : `${quote((one) => one / 10)} more per 0.1 of utilisation`;
}

export function drawScaling(subject: Subject, size: Size): string {
  const { series } = subject;
  const { axis, ends } = scaleOf(subject, series);
  const logX = isLogarithmic(subject) && size.name === 'cars';
  const toX = logX ? Math.log : Number;
  const [toY, fromY] = isLogarithmic(subject) ? [Math.log, Math.exp] : [Number, Number];
  const [least, most] = [min([...size.values]), max([...size.values])];
  const canFit = new Set(size.values).size >= FEWEST_SIZES;
  const drawn = series.map((one) => {
    const points = one.figures.map((figure, i) => ({
      x: size.values[i],
      y: Math.min(figure, ends[1]),
      censored: figure === Infinity,
    }));
    const known = points.filter(({ censored }) => !censored);
    const trend = trendOf(known.map(({ x, y }) => [toX(x), toY(y)]));
    if (!trend) return { ...one, points, line: [], remark: canFit ? 'too few solved for a fit' : undefined };
    const unsolved = points.length - known.length;
    const sizes = known.map(({ x }) => x);
    return {
      ...one,
      points,
      line: [min(sizes), max(sizes)].map((x) => [x, fromY(trend.intercept + trend.slope * toX(x))]),
      remark: describeTrend(subject, size, trend) + (unsolved > 0 ? `, without ${unsolved} unsolved` : ''),
    };
  });
  const leading = leadingOf(drawn);
  const hollow = drawn.some(({ points }) => points.some(({ censored }) => censored));
  const fits = canFit ? 'Least-squares fits, with the 95% CI of the slope.' : 'Two sizes are too few for a fit.';
  const legend = legendBelow([fits, ...(hollow ? [HOLLOW] : []), ...subject.key], leading, true);
  return render(`${subject.table.name}: against ${size.name}`, {
    ...frame(legend),
    x: {
      ...(logX ? logAxis(least, most) : { ...AXIS, domain: [least, most], ticks: 5, tickFormat: plainTick }),
      ...(!canFit && { ticks: [least, most], tickFormat: (value: number) => formatNumber(value) }),
      inset: 10,
      label: size.name === 'cars' ? 'Cars' : 'Mean utilisation of the options',
      labelOffset: 36,
    },
    y: { ...axis, label: axisLabel(subject) },
    marks: [
      drawn.map((one) => {
        const [stroke, className] = [strokeOf(one.style), classOf(one)];
        const dot = { x: 'x', y: 'y', r: 2.6, symbol: symbolOf(one.style), className };
        return [
          Plot.dot(
            one.points.filter(({ censored }) => !censored),
            { ...dot, fill: stroke.stroke, fillOpacity: 0.6 },
          ),
          Plot.dot(
            one.points.filter(({ censored }) => censored),
            { ...dot, stroke: stroke.stroke, strokeWidth: 1 },
          ),
          Plot.line(one.line, { ...stroke, className, clip: true }),
        ];
      }),
      legend.marks,
    ],
  });
}
