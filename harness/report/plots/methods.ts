// A bar chart of what each method of a portfolio does, after the operator counts of the Python package ALNS.
import * as Plot from '@observablehq/plot';
import type { CounterSummary, MethodShares } from '../../analysis/counters.js';
import { formatPercent, NO_FIGURE } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { LATE_MEANING } from '../tables/counters.js';
import { fitLabel, render, textWidth, WIDTH } from './canvas.js';
import type { Figure } from './figure.js';
import { leadingOf, leftOutNotes, selectSeries } from './series.js';
import { strokeOf } from './styles.js';

const PANELS = [
  ['time', 'Share of\nthe time'],
  ['accepted', 'Calls\naccepted'],
  ['early', 'Early\nimprovements'],
  ['late', 'Late\nimprovements'],
] as const;
/** The part of a panel's width that a bar of 100% takes. The rest is for its figure. */
const FULL_BAR = 0.55;
const PITCH = 16;

interface Group {
  readonly name: string;
  readonly style: number;
  readonly methods: readonly MethodShares[];
}

function drawMethods(title: string, groups: readonly Group[]): string {
  let y = 0;
  const placed = groups.map(({ name, style, methods }) => ({
    heading: { text: fitLabel(name, WIDTH - 24), y: (y += 1.4) },
    lines: methods.map((shares) => ({
      shares,
      text: fitLabel(shares.method, 70),
      fill: strokeOf(style).stroke,
      y: ++y,
    })),
  }));
  const lines = placed.flatMap((group) => group.lines);
  const marginLeft = textWidth(lines.map(({ text }) => text)) + 22;
  const bars = lines.flatMap(({ shares, fill, y }) =>
    PANELS.map(([figure], x) => ({ x, y, fill, share: shares[figure], end: x + FULL_BAR * (shares[figure] ?? 0) })),
  );
  const height = { y1: ({ y }: { y: number }) => y - 0.35, y2: ({ y }: { y: number }) => y + 0.35 };
  const left = { x: () => 0, y: 'y', text: 'text', textAnchor: 'start' } as const;
  return render(title, {
    width: WIDTH,
    height: 42 + PITCH * y,
    margin: 6,
    marginTop: 36,
    marginLeft,
    x: { domain: [0, PANELS.length], axis: null },
    y: { domain: [0.6, y + 0.6], reverse: true, axis: null },
    color: { type: 'identity' },
    marks: [
      Plot.text(PANELS, {
        x: (_, x) => x,
        text: '1',
        frameAnchor: 'top',
        lineAnchor: 'bottom',
        textAnchor: 'start',
        dy: -3,
      }),
      Plot.text(
        placed.map(({ heading }) => heading),
        { ...left, dx: 8 - marginLeft, fontWeight: 'bold' },
      ),
      Plot.text(lines, { ...left, dx: 16 - marginLeft }),
      Plot.rect(bars, { ...height, x1: 'x', x2: ({ x }) => x + FULL_BAR, fill: '#eef1f4' }),
      Plot.rect(bars, { ...height, x1: 'x', x2: 'end', fill: 'fill' }),
      Plot.text(bars, {
        x: ({ x }) => x + FULL_BAR,
        y: 'y',
        text: ({ share }) => (share === undefined ? NO_FIGURE : formatPercent(share)),
        textAnchor: 'start',
        dx: 3,
      }),
    ],
  });
}

export function methodFigures(section: Section, summaries: readonly CounterSummary[]): Figure[] {
  const selection = selectSeries(section);
  const groups = leadingOf(selection.series).flatMap((series) => {
    const methods = summaries.find(({ row }) => row === series.row)?.methods ?? [];
    return methods.length > 0 ? { ...series, name: series.label, methods } : [];
  });
  if (groups.length === 0) return [];
  return [
    {
      name: 'methods',
      caption:
        'What each method of the portfolio does: its share of the time and of the improvements, and its acceptance rate.',
      notes: [LATE_MEANING, ...leftOutNotes(selection, groups, 'with no counts of methods')],
      svg: drawMethods(`${section.data.table.name}: what each method does`, groups),
    },
  ];
}
