// A critical difference diagram (Demšar, 2006): mean ranks on an axis, and bars that join the configurations which do
// not differ significantly. The bars come from the pairwise tests that the report gives, and not from one critical
// distance. So a bar can pass a configuration that is not in its group, and dots mark the members.
import * as Plot from '@observablehq/plot';
import { measureName } from '../../analysis/effects.js';
import { homogeneousGroups } from '../../analysis/ranking.js';
import { plural } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { describeFriedman } from '../tables/ranks.js';
import { rowLabels } from '../tables/row-labels.js';
import { AXIS, labelledRows, render, WIDTH } from './canvas.js';
import type { Figure } from './figure.js';

const MOST_DRAWN = 10;
/** The distance between two bars, in pixels. */
const BAR_PITCH = 10;

/** None if fewer than two of the shown configurations have pairwise tests. */
export function criticalDifferenceFigures({ ranking, data }: Section): Figure[] {
  if (!ranking) return [];
  const tested = new Set(ranking.pairs.flatMap(({ row, other }) => [row, other]));
  const ranks = ranking.ranks.filter(({ row }) => tested.has(row) && data.rows.includes(row)).slice(0, MOST_DRAWN);
  if (ranks.length < 2) return [];
  const groups = homogeneousGroups(
    ranking,
    ranks.map(({ row }) => row),
  );
  const isWhole = ranks.length === ranking.ranks.length;
  const [first, last] = isWhole
    ? [1, ranks.length]
    : [Math.floor(ranks[0].meanRank), Math.floor(ranks[ranks.length - 1].meanRank) + 1];

  const { key, name } = rowLabels(data);
  const rows = labelledRows(ranks.map(({ row, meanRank }) => `${name(row)} (${meanRank.toFixed(2)})`));
  // The bars stand above the rows, which are at 0, 1 and so on.
  const barAt = (place: number): number => -0.5 - (place * BAR_PITCH * ranks.length) / rows.height;
  const top = barAt(groups.length + 0.5);
  const members = groups.flatMap((group, g) => group.map((r) => [ranks[r].meanRank, barAt(groups.length - g - 0.5)]));
  const svg = render(`${data.table.name}: critical difference diagram`, {
    width: WIDTH,
    height: 52 + BAR_PITCH * groups.length + rows.height,
    margin: 6,
    marginTop: 46,
    marginLeft: rows.marginLeft,
    marginRight: 16,
    x: {
      ...AXIS,
      axis: 'top',
      line: true,
      domain: [first, last],
      insetLeft: 10,
      ticks: Math.min(6, last - first),
      tickFormat: 'd',
      label: `Mean rank (${measureName(data.table, ranking.measure)})`,
      labelOffset: 40,
    },
    y: { ...rows.y, domain: [ranks.length - 0.5, top] },
    marks: [
      Plot.ruleX(ranks, { x: 'meanRank', y1: top, y2: Plot.indexOf, stroke: '#555' }),
      Plot.ruleY(ranks, { y: Plot.indexOf, x1: first, x2: 'meanRank', insetLeft: -10, stroke: '#555' }),
      Plot.line(members, { z: '1', stroke: '#000', strokeWidth: 2.5 }),
      Plot.dot(members, { r: 3, fill: '#000' }),
    ],
  });
  const notes = isWhole ? key : [...key, `Only ${ranks.length} of ${plural(ranking.ranks.length, 'configuration')}.`];
  const reading =
    groups.length > 0
      ? 'The configurations with a dot on one bar do not differ significantly'
      : 'Every pair differs significantly';
  const caption = [
    `Critical difference diagram; rank 1 is best. ${reading} (Wilcoxon's signed-rank test with Holm's correction, at 5%).`,
    describeFriedman(ranking),
    'The ranks see one figure per instance, and can differ from the verdicts.',
  ].join(' ');
  return [{ name: 'critical-difference', caption, notes, svg }];
}
