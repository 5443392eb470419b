// The plots of a table that show its parameters: a main effect plot for each, and heat maps of the first pairs.
import { levels, measureFor, measureName, sweptAxes, type Level, type Measure } from '../../analysis/effects.js';
import { formatCount } from '../../text/numbers.js';
import { slug, type Section } from '../model.js';
import { drawEffect, drawHeatMap } from './effects.js';
import { ownNames, type Figure } from './figure.js';

const LIMITS = { levels: 200, heatSide: 40, heatMaps: 3 };

const isFlat = (found: readonly Level[], measure: Measure): boolean =>
  new Set(found.map((level) => level[measure]?.mean)).size < 2;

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
