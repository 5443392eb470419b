// A critical difference diagram (Demšar, 2006): mean ranks on an axis, and bars that join the configurations which do
// not differ significantly. The bars come from the pairwise tests that the report gives, and not from one critical
// distance. So a bar can pass a configuration that is not in its group, and dots mark the members.
import * as Plot from '@observablehq/plot';
import { measureName } from '../../analysis/effects.js';
import { homogeneousGroups, restrictedTo } from '../../analysis/ranking.js';
import { formatCount } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { describeFriedman } from '../tables/ranks.js';
import { rowLabels, shortNames } from '../tables/row-labels.js';
import { AXIS, render, textWidth, WIDTH, wrapLabel } from './canvas.js';
import type { Figure } from './figure.js';

const MOST_DRAWN = 10;
/** In pixels. */
const PITCH = { bar: 10, line: 13, between: 6 };
const MARGIN = { top: 46, right: 16, bottom: 6 };

/** None if fewer than two of the shown configurations have pairwise tests. */
export function criticalDifferenceFigures({ ranking, data }: Section): Figure[] {
  if (!ranking) return [];
  const tested = new Set(ranking.pairs.flatMap(({ row, other }) => [row, other]));
  const ranks = restrictedTo(
    ranking,
    data.rows.filter((row) => tested.has(row)),
  ).ranks.slice(0, MOST_DRAWN);
  if (ranks.length < 2) return [];
  const groups = homogeneousGroups(
    ranking,
    ranks.map(({ row }) => row),
  );
  const isWhole = ranks.length === ranking.ranks.length;
  const [first, last] = isWhole
    ? [1, ranks.length]
    : [Math.floor(ranks[0].meanRank), Math.floor(ranks[ranks.length - 1].meanRank) + 1];

  const { key, name } = shortNames(rowLabels(data));
  const labels = ranks.map(({ row, meanRank }) => wrapLabel(`${name(row)} (${meanRank.toFixed(2)})`, 0.45 * WIDTH));
  const marginLeft = textWidth(labels.flat()) + 24;
  const perRank = (WIDTH - marginLeft - MARGIN.right) / (last - first);
  // y is in pixels below the axis.
  let height = PITCH.bar * (groups.length + 1);
  const stems = ranks.map(({ meanRank }, r) => {
    const own = PITCH.line * labels[r].length + PITCH.between;
    height += own;
    return { x: meanRank, y: height - own / 2, text: labels[r].join('\n') };
  });
  const bars = groups.map((members, g) => ({ y: PITCH.bar * (g + 1), xs: members.map((r) => ranks[r].meanRank) }));
  const overhang = 4 / perRank;
  const stride = Math.ceil((last - first) / 8);
  const svg = render(`${data.table.name}: critical difference diagram`, {
    width: WIDTH,
    height: MARGIN.top + height + MARGIN.bottom,
    marginTop: MARGIN.top,
    marginLeft,
    marginRight: MARGIN.right,
    marginBottom: MARGIN.bottom,
    x: {
      ...AXIS,
      axis: 'top',
      line: true,
      domain: [first, last],
      ticks: Array.from({ length: Math.floor((last - first) / stride) + 1 }, (_, t) => first + t * stride),
      tickFormat: 'd',
      label: `Mean rank (${measureName(data.table, ranking.measure)})`,
      labelOffset: 40,
    },
    y: { axis: null, domain: [height, 0] },
    marks: [
      Plot.ruleX(stems, { x: 'x', y1: 0, y2: 'y', stroke: '#555' }),
      Plot.ruleY(stems, { y: 'y', x1: first - 10 / perRank, x2: 'x', stroke: '#555' }),
      Plot.text(stems, { y: 'y', text: 'text', frameAnchor: 'left', textAnchor: 'end', dx: -14 }),
      Plot.ruleY(bars, {
        y: 'y',
        x1: ({ xs }) => xs[0] - overhang,
        x2: ({ xs }) => xs[xs.length - 1] + overhang,
        stroke: '#000',
        strokeWidth: 2.5,
      }),
      Plot.dot(
        bars.flatMap(({ y, xs }) => xs.map((x) => ({ x, y }))),
        { x: 'x', y: 'y', r: 3, fill: '#000' },
      ),
    ],
  });
  const notes = [
    ...(key ? [`Names are ${key}.`] : []),
    ...(isWhole ? [] : [`Only ${ranks.length} of ${formatCount(ranking.ranks.length)} configurations.`]),
  ];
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
