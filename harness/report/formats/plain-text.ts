import stringWidth from 'string-width';
import { printable } from '../model.js';
import { panelsOf, wrap, type TextGrid } from './layout.js';

export const measure = (text: string): number => (/^[ -~–]*$/.test(text) ? text.length : stringWidth(text));

export const prose = (texts: readonly string[], width: number): string[] =>
  texts.flatMap((text) => wrap(printable(text), width, measure));

/** Labels on the left, figures on the right. */
export function gridLines({ header, rows, labels, groups }: TextGrid, width: number): string[] {
  const grid = { header: header.map(printable), rows: rows.map((row) => row.map(printable)), labels, groups };
  return panelsOf(grid, { width, gap: 2, measure }).flatMap((panel, p) => {
    const pad = (text: string, c: number): string => {
      const spaces = ' '.repeat(panel.widths[c] - measure(text));
      return c < panel.labels ? text + spaces : spaces + text;
    };
    const align = (cells: readonly string[]): string => cells.map(pad).join('  ').trimEnd();
    const rule = panel.widths.map((own) => '-'.repeat(own));
    return [...(p > 0 ? [''] : []), ...[...panel.header, rule, ...panel.rows.flat()].map(align)];
  });
}
