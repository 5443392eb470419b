// The forest plots of a table: each configuration against the reference, in time and in cost.
import { isRelative } from '../../../solver/problem/objective.js';
import { isKnown } from '../../analysis/ratio.js';
import type { Verdict } from '../../analysis/rule.js';
import { DEFAULT_MARGIN } from '../../experiment/table.js';
import { plural, quantityOf } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { inOrderOf } from '../views/sorting.js';
import type { Figure } from './figure.js';
import { drawDifferences, drawForest } from './forest.js';
import { selectSeries } from './series.js';

const MOST_LINES = 12;

/** The best configurations that have the figure, and a note on the rest. */
function linesWith<T>(
  section: Section,
  figureOf: (verdict: Verdict) => T | undefined,
): { lines: (T & { label: string; style: number })[]; notes: string[]; key?: string } {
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
  const { lines, notes, key } = linesWith(section, ({ values }) => values);
  if (section.measure !== 'cost' || lines.length === 0) return [];
  const unit = isRelative(compareBy) ? '% of the higher cost' : `${compareBy} per run`;
  const svg = drawDifferences(`${name}: cost differences`, lines, unit, key);
  const caption = 'Forest plot of the mean difference in cost, with 95% confidence intervals.';
  const empty = lines.every(({ difference, interval }) => !difference && !interval?.low && !interval?.high);
  return [{ name: 'differences', caption, notes, svg, empty }];
}

export function ratioFigures(section: Section): Figure[] {
  const { name, budget, margin = DEFAULT_MARGIN } = section.data.table;
  const { lines, notes, key } = linesWith(section, ({ ratio }) => ratio && { ratio, series: '' });
  if (lines.length === 0) return [];
  const svg = drawForest({ name: `${name}: ${quantityOf(budget)} ratios`, margin, items: lines, key });
  const caption = `Forest plot of the ${quantityOf(budget)} ratio, with 95% confidence intervals. The grey band is the equivalence margin.`;
  const areBounded = lines.every(({ ratio }) => ratio.low > 0 && ratio.high < Infinity);
  const empty = section.measure === 'cost' ? !areBounded : !lines.some(({ ratio }) => isKnown(ratio));
  return [{ name: 'ratios', caption, notes, svg, empty }];
}
