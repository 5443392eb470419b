// Plots with a point or a step per instance: a scatter plot of two configurations, the performance profile (Dolan and
// Moré, 2002), and a scaling plot.
import * as Plot from '@observablehq/plot';
import { max, min } from 'simple-statistics';
import { isRelative } from '../../../solver/problem/objective.js';
import { distancesToBest, figuresByInstance } from '../../analysis/by-instance.js';
import { featuresOf } from '../../analysis/features.js';
import type { InstanceEntry } from '../../experiment/recipe.js';
import { formatCount, plural } from '../../text/numbers.js';
import { printable, type Section } from '../model.js';
import { timeHeading } from '../tables/steps.js';
import { fitLabel, frame, legendBelow, LINEAR_AXIS, logAxis, render, shorten, WIDTH } from './canvas.js';
import { drawCurves } from './curves.js';
import type { Figure } from './figure.js';
import { classOf, leadingOf, leftOutNotes, selectSeries, type Series } from './series.js';
import { strokeOf, symbolOf } from './styles.js';

/** A plot of more points is neither read nor small. */
const LIMITS = { instances: 2000, optionalPoints: 2000, scatterPlots: 3 };

/** A configuration, with its figure on each instance. */
interface Measured extends Series {
  readonly figures: readonly number[];
}

interface Subject extends Required<Pick<Figure, 'notes' | 'empty'>> {
  readonly limit: number;
  readonly instances: readonly InstanceEntry[];
  readonly series: readonly Measured[];
  /** What the configurations' names consist of. */
  readonly key: readonly string[];
}

const isScore = ({ measure, data }: Section): boolean => measure === 'cost' && isRelative(data.table.compareBy);

const quantityOf = ({ measure, data: { table } }: Section): string =>
  measure === 'cost' ? `Mean ${table.compareBy}` : `Median ${timeHeading(table.budget)}`;

/** Undefined where there is nothing to draw, or too much. */
function subjectOf(section: Section, omissions: string[]): Subject | undefined {
  const { data, measure } = section;
  const { instances } = data;
  if (instances.length > LIMITS.instances) {
    omissions.push(`The plots by instance are drawn for up to ${formatCount(LIMITS.instances)} instances.`);
    return undefined;
  }
  const selection = selectSeries(section);
  // Scores are drawn on a logarithmic axis, which has no 0.
  const floor = isScore(section) ? 1 : 0;
  const series = selection.series
    .slice(0, leadingOf(selection.series).length + Math.floor(LIMITS.optionalPoints / instances.length))
    .map((one) => ({ ...one, figures: figuresByInstance(data, one.row, measure).map((f) => Math.max(floor, f)) }))
    .filter(({ figures }) => measure === 'par2' || figures.every(Number.isFinite));
  if (leadingOf(series).length === 0) return undefined;
  return {
    limit: data.table.budget.limit,
    instances,
    series,
    key: selection.key,
    notes: leftOutNotes(selection, series, 'for a run without a sequence'),
    empty: new Set(leadingOf(series).flatMap(({ figures }) => figures)).size < 2,
  };
}

/** Times and scores are logarithmic. Times end at the limit, where an unsolved instance is drawn. */
function axisOf(section: Section, series: readonly Measured[]): Plot.ScaleOptions & { domain: number[] } {
  const all = series.flatMap(({ figures }) => figures);
  const finite = all.filter(Number.isFinite);
  const most = finite.length < all.length ? section.data.table.budget.limit : max(finite);
  const isLog = section.measure === 'par2' || isScore(section);
  const domain = isLog ? [min([most / 3, ...finite]), most] : [0, Math.max(1, most)];
  return { ...(isLog ? logAxis(domain[0], most) : LINEAR_AXIS), domain, inset: 8, grid: true };
}

const hollowNote = (series: readonly Measured[]): string[] =>
  series.some(({ figures }) => figures.includes(Infinity)) ? ['Hollow: unsolved (censored), drawn at the limit.'] : [];

/** A configuration's figures against `xs`. An unsolved instance is drawn at the limit. */
function dots({ instances, limit }: Subject, own: Measured, xs: readonly number[], className?: string): Plot.Markish {
  const { stroke } = strokeOf(own.style);
  const placed = (figure: number): number => (figure < Infinity ? figure : limit);
  return Plot.dot(instances, {
    x: xs.map(placed),
    y: own.figures.map(placed),
    fill: xs.map((x, i) => (x + own.figures[i] === Infinity ? 'none' : stroke)),
    title: instances.map(({ name }) => printable(name)),
    symbol: symbolOf(own.style),
    fillOpacity: 0.8,
    stroke,
    strokeWidth: 1,
    className,
  });
}

export function scatterFigures(section: Section, omissions: string[]): Figure[] {
  const subject = subjectOf(section, omissions);
  const leading = leadingOf(subject?.series ?? []);
  const base = leading.find(({ row }) => row === section.data.reference);
  if (!subject || !base) return [];
  const rivals = section.ranked.flatMap(({ row }) => leading.find((one) => one.row === row && one !== base) ?? []);
  return rivals.slice(0, LIMITS.scatterPlots).map((own, place) => {
    const axis = axisOf(section, [own, base]);
    const reading = `${quantityOf(section)} per instance. Below the diagonal, ${shorten(own.label, 120)} is better than ${shorten(base.label, 120)}.`;
    const legend = legendBelow([reading, ...hollowNote([own, base])], []);
    const svg = render(`${section.data.table.name}: ${own.name} against ${base.name}`, {
      ...frame(legend, 370),
      x: { ...axis, label: fitLabel(base.name, WIDTH - 90) },
      y: { ...axis, label: fitLabel(own.name, 310) },
      marks: [
        Plot.line(axis.domain, { x: Plot.identity, y: Plot.identity, stroke: '#888' }),
        dots(subject, own, base.figures),
        legend.marks,
      ],
    });
    const caption = `Scatter plot of ${own.label} against ${base.label}, with a point per instance.`;
    return { name: `scatter-${place + 1}`, caption, svg, empty: subject.empty };
  });
}

export function scalingFigures(section: Section, omissions: string[]): Figure[] {
  const subject = subjectOf(section, omissions);
  if (!subject) return [];
  const { instances, series, key, notes, empty } = subject;
  const folder = section.data.reference.configuration.origin ?? section.folder;
  const features = instances.map((instance) => featuresOf(folder, instance));
  return (['cars', 'utilisation'] as const).flatMap((name) => {
    const values = features.flatMap((one) => one[name] ?? []);
    if (values.length < features.length || new Set(values).size < 2) return [];
    const legend = legendBelow([...hollowNote(series), ...key], leadingOf(series), true);
    const svg = render(`${section.data.table.name}: against ${name}`, {
      ...frame(legend),
      x: { ...LINEAR_AXIS, inset: 10, label: name === 'cars' ? 'Cars' : 'Mean utilisation of the options' },
      y: { ...axisOf(section, series), label: quantityOf(section) },
      marks: [series.map((one) => dots(subject, one, values, classOf(one))), legend.marks],
    });
    return { name, caption: `Scaling plot against ${name}, with a point per instance.`, notes, svg, empty };
  });
}

const PERCENTS = [0, 0.01, 0.1, 1, 10, 100, 1e4, 1e6];

/** Dolan and Moré take ratios of times. A cost may be 0, so for costs the distance to the best is a difference. */
function distanceAxis(section: Section, end: number): Plot.ScaleOptions {
  if (section.measure === 'par2') return { ...logAxis(1, end), label: 'Performance ratio: factor to the fastest' };
  return {
    domain: [0, end],
    label: `Gap to the best configuration (${isScore(section) ? '%' : section.data.table.compareBy})`,
    ...(isScore(section) && { type: 'symlog', constant: 0.005, ticks: PERCENTS.filter((one) => one <= end) }),
  };
}

export function profileFigures(section: Section, omissions: string[]): Figure[] {
  const subject = subjectOf(section, omissions);
  if (!subject || leadingOf(subject.series).length < 2) return [];
  const { instances, series, key, notes, empty } = subject;
  const figures = series.map((one) => one.figures);
  const distances = distancesToBest(figures, section.measure, isScore(section));
  const start = section.measure === 'par2' ? 1 : 0;
  const end = 1.1 * max([start + 1, ...distances.slice(0, leadingOf(series).length).flat()]);
  const curves = distances.map((own, s) => ({
    ...series[s],
    points: [...new Set([start, ...own.filter((x) => x < end), end])].map((step) => {
      const value = (100 * (own.findLastIndex((x) => x <= step) + 1)) / instances.length;
      return { step, value, low: value, high: value };
    }),
  }));
  const svg = drawCurves(curves, {
    title: `${section.data.table.name}: performance profile`,
    sentences: key,
    x: distanceAxis(section, end),
    y: { domain: [0, 100], label: `Instances, % of ${instances.length}` },
  });
  const caption =
    'Performance profile (Dolan and Moré, 2002): the share of instances on which a configuration is that close to the best. Higher is better.';
  const among = series.at(-1)?.optional ? [`The best is that of ${plural(series.length, 'configuration')}.`] : [];
  const areAlike = new Set(figures.map(String)).size < 2;
  return [{ name: 'profile', caption, notes: [...notes, ...among], svg, empty: empty || areAlike }];
}
