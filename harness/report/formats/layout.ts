// Fits a table to a width without losing a figure: long texts wrap, and the columns that are left go to a further panel.
import { sum } from 'simple-statistics';
import { labelCount } from '../model.js';
import { LARGE } from '../tables/row-labels.js';

export interface TextGrid {
  readonly header: readonly string[];
  readonly rows: readonly (readonly string[])[];
  readonly labels?: number;
  /** Columns that stay in one panel. A group is at least `width` wide, for a name that spans it. */
  readonly groups?: readonly { readonly first: number; readonly count: number; readonly width?: number }[];
}

interface Page {
  readonly width: number;
  /** Between two columns. */
  readonly gap: number;
  measure(text: string): number;
}

/** The header and each row are one or more lines of cells. */
export interface Panel {
  readonly labels: number;
  /** Its columns in the grid. A column that numbers the rows counts as one past the last. */
  readonly columns: readonly number[];
  readonly widths: readonly number[];
  readonly header: readonly (readonly string[])[];
  readonly rows: readonly (readonly (readonly string[])[])[];
}

/** Breaks at spaces and, in a word that is too long, after signs, within camel case, and then anywhere. */
export function wrap(text: string, width: number, measure: Page['measure']): string[] {
  if (measure(text) <= width) return [text];
  const splitters = [/(?<= )/, /(?<=[=+_/-])/, /(?<=[a-z])(?=[A-Z])/, /(?:)/u];
  const split = (piece: string, level: number): string[] =>
    level === splitters.length || measure(piece.trimEnd()) <= width
      ? [piece]
      : piece.split(splitters[level]).flatMap((part) => split(part, level + 1));
  const lines = [''];
  for (const piece of split(text, 0)) {
    const longer = lines[lines.length - 1] + piece;
    if (measure(longer.trimEnd()) <= width || longer === piece) lines[lines.length - 1] = longer;
    else lines.push(piece);
  }
  return lines.map((line) => line.trimEnd());
}

/** A header may wrap to the width of its figures, but not within a short word. */
const WORD = '0123456789ab';

function columnWidths({ header, rows, groups = [] }: TextGrid, { measure, gap }: Page, least?: string): number[] {
  const widths = header.map((title, c) => {
    const cells = rows.reduce((most, row) => Math.max(most, measure(row[c])), 0);
    const lines = least ? wrap(title, Math.max(cells, measure(least)), measure) : [title];
    return Math.max(cells, ...lines.map(measure));
  });
  for (const { first, count, width = 0 } of groups) {
    widths[first + count - 1] += Math.max(0, width - spanOf(widths.slice(first, first + count), gap));
  }
  return widths;
}

/** The width of some columns side by side. */
export const spanOf = (widths: readonly number[], gap: number): number =>
  widths.reduce((all, one) => all + gap + one, -gap);

function panelOf(
  { header, rows }: TextGrid,
  columns: readonly number[],
  widths: readonly number[],
  labels: number,
  page: Page,
): Panel {
  const linesOf = (cells: readonly string[], fromBottom: boolean): string[][] => {
    const wrapped = columns.map((c) => wrap(cells[c], widths[c], page.measure));
    const height = Math.max(...wrapped.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) =>
      wrapped.map((own) => own[fromBottom ? line - height + own.length : line] ?? ''),
    );
  };
  return {
    labels,
    columns,
    widths: columns.map((c) => widths[c]),
    header: linesOf(header, true),
    rows: rows.map((row) => linesOf(row, false)),
  };
}

/** The columns from `first` on, in the blocks that stay together: a group, or else a single column. */
function blocksOf({ header, groups = [] }: TextGrid, first: number): number[][] {
  const counts = new Map(groups.map((group) => [group.first, group.count]));
  const blocks: number[][] = [];
  for (let c = first; c < header.length; c += blocks[blocks.length - 1].length) {
    blocks.push(Array.from({ length: counts.get(c) ?? 1 }, (_, k) => c + k));
  }
  return blocks;
}

/** Distributes the blocks over as few panels as hold them, with about as many in each. */
function distribute(widths: readonly number[], wanted: readonly number[][], room: number, gap: number): number[][] {
  const widthOf = (columns: readonly number[]): number => sum(columns.map((c) => gap + widths[c]));
  // Only a block that is too wide for any panel is split.
  const blocks = wanted.flatMap((block) => (widthOf(block) > room ? block.map((c) => [c]) : [block]));
  const fill = (most: number): number[][] => {
    const panels: number[][][] = [[]];
    for (const block of blocks) {
      const last = panels[panels.length - 1];
      if (last.length === most || (last.length > 0 && widthOf([...last.flat(), ...block]) > room)) panels.push([block]);
      else last.push(block);
    }
    return panels.map((panel) => panel.flat());
  };
  const greedy = fill(Infinity);
  const even = fill(Math.ceil(blocks.length / greedy.length));
  return even.length === greedy.length ? even : greedy;
}

export function panelsOf(grid: TextGrid, page: Page): Panel[] {
  const { width, gap } = page;
  const labels = labelCount(grid);
  const total = (widths: readonly number[]): number => spanOf(widths, gap);
  const all = [...grid.header.keys()];
  const natural = columnWidths(grid, page);
  if (total(natural) <= width) return [panelOf(grid, all, natural, labels, page)];
  const widths = columnWidths(grid, page, WORD).map((own) => Math.min(own, Math.floor(0.55 * width)));
  if (total(widths) <= width) return [panelOf(grid, all, widths, labels, page)];

  // Wrapping one column of labels is better than a further panel, or than numbers that stand for a few rows.
  const left = width - total(widths.slice(1)) - gap;
  if (labels === 1 && left >= 0.25 * width) return [panelOf(grid, all, widths.with(0, left), labels, page)];
  if (labels === 1 && grid.rows.length <= LARGE) widths[0] = Math.min(widths[0], Math.floor(0.4 * width));

  const margin = total(widths.slice(0, labels));
  if (margin <= 0.6 * width && widths.slice(labels).every((one) => margin + gap + one <= width)) {
    return distribute(widths, blocksOf(grid, labels), width - margin, gap).map((columns) =>
      panelOf(grid, [...all.slice(0, labels), ...columns], widths, labels, page),
    );
  }

  // Wide labels are given once, and a number stands for them in the later panels.
  const numbered = { header: [...grid.header, '#'], rows: grid.rows.map((row, r) => [...row, String(r + 1)]) };
  const number = Math.max(page.measure('#'), page.measure(String(grid.rows.length)));
  return distribute(widths, blocksOf(grid, 0), width - number, gap).map((own) =>
    panelOf(numbered, [all.length, ...own], [...widths, number], 1 + own.filter((c) => c < labels).length, page),
  );
}
