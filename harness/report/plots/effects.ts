// PAR-2, or the cost, against one swept parameter (a main effect plot) and against two (a heat map).
import * as Plot from '@observablehq/plot';
import { extent } from 'simple-statistics';
import {
  levels,
  measureFor,
  measureName,
  sweptAxes,
  type Level,
  type Mean,
  type Measure,
} from '../../analysis/effects.js';
import type { Table } from '../../experiment/table.js';
import { formatCount, formatNumber, formatShort, plural, unitOf } from '../../text/numbers.js';
import { slug, type Section } from '../model.js';
import { AXIS, fitLabel, render, shorten, textWidth, WIDTH } from './canvas.js';
import { ownNames, type Figure } from './figure.js';
import { drawScores } from './scores.js';

const LIMITS = { levels: 200, heatSide: 40, heatMaps: 3 };

const isFlat = (found: readonly Level[], measure: Measure): boolean =>
  new Set(found.map((level) => level[measure]?.mean)).size < 2;

const isNumeric = (values: readonly string[]): boolean =>
  values.every((value) => value.trim() !== '' && Number.isFinite(Number(value)));
const measureOf = (table: Table, measure: Measure): string =>
  `${measure === 'par2' ? `PAR-2 (${unitOf(table.budget)})` : `Mean ${table.compareBy}`}, lower is better`;
const meanOf = (level: Level, measure: Measure): Mean => level[measure] as Mean;

function domainOf(found: readonly Level[], axis: number): string[] {
  const values = [...new Set(found.map((level) => level.values[axis]))];
  return isNumeric(values) ? values.sort((a, b) => Number(a) - Number(b)) : values;
}

export function drawEffect(table: Table, measure: Measure, parameter: string, found: readonly Level[]): string {
  const domain = domainOf(found, 0);
  const items = domain.map((value) => {
    const { mean, interval } = meanOf(found.find(({ values }) => values[0] === value) as Level, measure);
    return { x: isNumeric(domain) ? Number(value) : value, value: mean, low: mean, high: mean, ...interval };
  });
  const [least, middle, most] = [0, domain.length >> 1, domain.length - 1].map((i) => Number(domain[i]));
  const isLog = least > 0 && most / least >= 50 && middle < most / 4;
  return drawScores({
    name: `${table.name}: the effect of ${parameter}`,
    x: { label: parameter, scale: !isNumeric(domain) ? 'names' : isLog ? 'log' : 'linear' },
    y: { label: measureOf(table, measure), log: false },
    items,
    dots: [],
    marked: true,
  });
}

/** A run that ended in an error counts as unsolved, which a figure alone would hide. */
const errorNotes = (found: readonly Level[]): string[] =>
  found
    .filter(({ errors }) => errors > 0)
    .map(({ values, errors }) => `${values.join(', ')}: ${plural(errors, 'error')}.`);

/** Every cell carries its figure, so the map needs no colour key. */
function drawHeatMap(table: Table, measure: Measure, parameters: readonly string[], found: readonly Level[]): string {
  const domains = [domainOf(found, 0), domainOf(found, 1)];
  const label = (value: string): string => shorten(value, 30);
  const labelWidths = domains.map((domain) => textWidth(domain.map(label)));
  const widthWith = (down: number): number =>
    Math.max(WIDTH, labelWidths[down] + 48 + Math.max(48, labelWidths[1 - down] + 8) * domains[1 - down].length);
  // The narrower way round; if both fit a column, the longer labels read better down the side.
  const down = Number((widthWith(0) - widthWith(1) || labelWidths[1] - labelWidths[0]) > 0);
  const [marginLeft, width] = [labelWidths[down] + 36, widthWith(down)];
  const height = 76 + Math.max(30 * domains[down].length, Math.min(160, textWidth([parameters[down]])));
  const axisOf = (axis: number, room: number): Plot.ScaleOptions => ({
    ...AXIS,
    type: 'band',
    domain: domains[axis],
    label: fitLabel(parameters[axis], room),
    tickFormat: label,
  });
  const figure = (level: Level): number => meanOf(level, measure).mean;
  const [least, most] = extent(found.map(figure));
  const depth = (level: Level): number => (most > least ? (most - figure(level)) / (most - least) : 0.5);
  const text = (level: Level): string =>
    (measure === 'par2' ? formatShort : formatNumber)(figure(level)) +
    (level.errors > 0 ? `\n${level.errors} err.` : '');
  const place = { x: ({ values }: Level) => values[1 - down], y: ({ values }: Level) => values[down] };
  return render(`${table.name}: ${parameters.join(' and ')}`, {
    width,
    height,
    marginTop: 28,
    marginLeft,
    marginRight: 12,
    marginBottom: 44,
    padding: 0.04,
    x: axisOf(1 - down, width - marginLeft),
    y: axisOf(down, height - 30),
    color: { type: 'linear', scheme: 'blues', domain: [-0.05, 1.1] },
    marks: [
      Plot.cell(found, { ...place, fill: depth }),
      Plot.text(found, { ...place, text, fill: (level) => (depth(level) > 0.62 ? '#fff' : '#111') }),
      Plot.text([`${measureOf(table, measure)} and darker`], { frameAnchor: 'top-right', dy: -20 }),
    ],
  });
}

/** Where no parameter is swept, the choice of the configuration takes the place of one. */
export function effectFigures({ compared }: Section, wanted: (name: string) => boolean, omissions: string[]): Figure[] {
  const { table, rows } = compared;
  const [measure, axes] = [measureFor(compared), sweptAxes(compared)];
  const parameters = axes.length > 0 || rows.length < 2 ? axes.map((axis) => table.axes[axis]) : ['configuration'];
  const names = axes.length > 0 ? ownNames(parameters.map((parameter) => `effect-${slug(parameter)}`)) : ['effect-row'];
  const averaged = axes.length > 1 ? ', averaged over the other parameters' : '';
  return parameters.flatMap((parameter, p) => {
    const found = wanted(parameter) ? levels(compared, axes.slice(p, p + 1)) : [];
    if (found.length > LIMITS.levels) {
      omissions.push(`The effect of ${parameter} has ${formatCount(found.length)} values and is not drawn.`);
    }
    if (found.length === 0 || found.length > LIMITS.levels) return [];
    return {
      name: names[p],
      caption: `Main effect plot: ${measureName(table, measure)} by ${parameter}${averaged}, with 95% confidence intervals over the seeds.`,
      notes: errorNotes(found),
      svg: drawEffect(table, measure, parameter, found),
      empty: isFlat(found, measure),
    };
  });
}

export function heatMapFigures({ compared }: Section, omissions: string[]): Figure[] {
  const { table } = compared;
  const [measure, axes] = [measureFor(compared), sweptAxes(compared)];
  const all = axes.flatMap((first, i) => axes.slice(i + 1).map((second) => [first, second]));
  if (all.length > LIMITS.heatMaps) {
    omissions.push(`Heat maps are drawn for the first ${LIMITS.heatMaps} of ${all.length} pairs of parameters.`);
  }
  const pairs = all.slice(0, LIMITS.heatMaps);
  const names = ownNames(pairs.map((pair) => `heat-${pair.map((axis) => slug(table.axes[axis])).join('-')}`));
  return pairs.flatMap((pair, p) => {
    const parameters = pair.map((axis) => table.axes[axis]);
    const both = parameters.join(' and ');
    const found = levels(compared, pair);
    const side = Math.max(...[0, 1].map((axis) => new Set(found.map(({ values }) => values[axis])).size));
    if (side > LIMITS.heatSide) {
      omissions.push(`The heat map of ${both} has over ${LIMITS.heatSide} values a side and is not drawn.`);
    }
    if (side === 0 || side > LIMITS.heatSide) return [];
    return {
      name: names[p],
      caption: `Heat map: ${measureName(table, measure)} by ${both}.`,
      svg: drawHeatMap(table, measure, parameters, found),
      empty: isFlat(found, measure),
    };
  });
}
