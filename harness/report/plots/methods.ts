// A bar chart of what each method of a portfolio does, after the operator counts of the Python package ALNS.
import * as Plot from '@observablehq/plot';
import type { CounterSummary } from '../../analysis/counters.js';
import { formatSmallPercent, orNone } from '../../text/numbers.js';
import type { Section } from '../model.js';
import { LATE_MEANING } from '../tables/counters.js';
import { render, textWidth, WIDTH, wrapText } from './canvas.js';
import type { Figure } from './figure.js';
import { leadingOf, leftOutNotes, selectSeries, type Series } from './series.js';
import { strokeOf } from './styles.js';

const PANELS = {
  time: 'Share of\nthe time',
  accepted: 'Calls\naccepted',
  early: 'Early\nimprovements',
  late: 'Late\nimprovements',
};
const PITCH = 16;

function drawMethods(title: string, groups: readonly (Series & Pick<CounterSummary, 'methods'>)[]): string {
  let y = 0;
  /** A name that wraps takes the room of its lines. */
  const place = (name: string, width: number): { y: number; text: string } => {
    const wrapped = wrapText(name, width);
    y += wrapped.length;
    return { text: wrapped.join('\n'), y: y - (wrapped.length - 1) / 2 };
  };
  const headings: { y: number; text: string }[] = [];
  const lines = groups.flatMap(({ label, style, methods }) => {
    y += 0.4;
    // Bold text is wider.
    headings.push(place(label, 0.9 * (WIDTH - 16)));
    return methods.map((shares) => ({ ...shares, ...strokeOf(style), ...place(shares.method, 60) }));
  });
  const marginLeft = textWidth(lines.flatMap(({ text }) => text.split('\n'))) + 22;
  const bars = lines.flatMap((line) =>
    Object.entries(PANELS).map(([figure, fx]) => ({ ...line, fx, share: line[figure as keyof typeof PANELS] })),
  );
  const row = { fx: 'fx', y: 'y', strokeWidth: 0.7 * PITCH };
  const left = { fx: () => PANELS.time, y: 'y', text: 'text', frameAnchor: 'left' } as const;
  return render(title, {
    width: WIDTH,
    height: 42 + PITCH * y,
    margin: 6,
    marginTop: 36,
    marginLeft,
    fx: { domain: Object.values(PANELS), label: null, padding: 0 },
    // The room beyond 100% is for a bar's figure.
    x: { domain: [0, 1.9], axis: null },
    y: { domain: [y + 0.6, 0.6], axis: null },
    marks: [
      Plot.axisFx({ anchor: 'top', frameAnchor: 'top-left', textAnchor: 'start' }),
      Plot.text(headings, { ...left, dx: 8 - marginLeft, fontWeight: 'bold' }),
      Plot.text(lines, { ...left, dx: 16 - marginLeft }),
      Plot.ruleY(bars, { ...row, x: 1, stroke: '#eef1f4' }),
      Plot.ruleY(bars, { ...row, x: 'share', stroke: 'stroke' }),
      Plot.text(bars, {
        ...row,
        x: 1,
        text: ({ share }) => orNone(share, formatSmallPercent),
        textAnchor: 'start',
        dx: 2,
      }),
    ],
  });
}

export function methodFigures(section: Section, summaries: readonly CounterSummary[]): Figure[] {
  const selection = selectSeries(section);
  const groups = leadingOf(selection.series).flatMap((series) => {
    const methods = summaries.find(({ row }) => row === series.row)?.methods ?? [];
    return methods.length > 0 ? { ...series, methods } : [];
  });
  if (groups.length === 0) return [];
  const caption =
    'What each method of the portfolio does: its share of the time and of the improvements, and its acceptance rate.';
  const notes = [LATE_MEANING, ...leftOutNotes(selection, groups, 'with no counts of methods')];
  const svg = drawMethods(`${section.data.table.name}: what each method does`, groups);
  return [{ name: 'methods', caption, notes, svg }];
}
