// One table as LaTeX floats that fit the page of a plain `article`, in one column or two.
import { isBest, labelCount, printable, textOf, type ColumnGroup, type ReportTable } from '../model.js';
import { escape, flushLeft, measure, paragraph } from './latex-text.js';
import { panelsOf, spanOf, wrap, type Panel } from './layout.js';

/** In points: the text of a plain `article` is 345 wide. With two columns it is 469, and each of them 229. */
const WIDTH = { oneColumn: 340, twoColumns: 464, column: 225 };
/** The page is 550 pt high. Without the caption, that is this many lines of 8 pt type. */
const LINES_PER_PAGE = 54;
/** A float leaves some of them to its notes. */
const LINES_PER_FLOAT = 48;
/** The rules of a table, and the space around it, in lines. */
const FRAME = 3;
/** Marks a bold figure while the table is laid out, and makes room for its wider digits. No printable text has it. */
const BOLD = '\u0001';
/** `scale` is the width of the text against that at 8 pt, and `padding` half the gap between columns. */
const USUAL_TYPE = { scale: 1, padding: 3, commands: '\\fontsize{8}{9.5}\\selectfont\\setlength{\\tabcolsep}{3pt}' };
/** Only where it keeps a table in one piece. */
const SMALL_TYPE = { scale: 0.94, padding: 2, commands: '\\fontsize{7}{8.5}\\selectfont\\setlength{\\tabcolsep}{2pt}' };
const IF_WIDE_PAGE = `\\ifdim\\textwidth>${WIDTH.twoColumns}pt`;
/** The name above a group of columns takes at most this many lines of this width at 8 pt. */
const NAME = { lines: 3, width: 50 };

/** In points, the room that labels should have beside stacked figures, and the least that will do. */
const LABEL_ROOM = { enough: 80, least: 40 };
/** The heading of a solved-by-time column: a number, and perhaps a unit. */
const STEP = /^(\d[\d.,]*)(\D*)$/;

/** A panel, with the lines that name its groups of columns. */
interface NamedPanel extends Omit<Panel, 'columns'> {
  readonly names: readonly string[];
}

const nameLines = (name: string): string[] => wrap(printable(name), NAME.width, measure);

/** The rows of a tabular in which each name spans its group, and the rules below them. */
function spanningNames({ columns }: Panel, groups: readonly ColumnGroup[]): string[] {
  const spans = groups.flatMap(({ name, first, headings }) => {
    const inside = columns.filter((c) => c >= first && c < first + headings.length);
    return inside.length > 0
      ? [{ lines: nameLines(name), from: columns.indexOf(inside[0]), count: inside.length }]
      : [];
  });
  const height = Math.max(0, ...spans.map(({ lines }) => lines.length));
  const rules = spans.map(
    ({ from, count }) => `\\cmidrule(${from + count < columns.length ? 'lr' : 'l'}){${from + 1}-${from + count}}`,
  );
  return Array.from({ length: height }, (_, line) => {
    const cells = spans.map(({ lines, from, count }) => {
      const align = from + count < columns.length ? 'c' : 'c@{}';
      return `\\multicolumn{${count}}{${align}}{${escape(lines[line - height + lines.length] ?? '')}}`;
    });
    return `${'& '.repeat(spans[0].from)}${cells.join(' & ')} \\\\${line === height - 1 ? ` ${rules.join('')}` : ''}`;
  });
}

function panelsIn(
  { header, labels, rows, groups = [] }: ReportTable,
  { scale, padding }: typeof USUAL_TYPE,
  width: number,
): NamedPanel[] {
  const scaled = (text: string): number => scale * measure(text);
  const headings = [...header];
  for (const group of groups) headings.splice(group.first, group.headings.length, ...group.headings);
  const grid = {
    header: headings.map(printable),
    rows: rows.map((row) => row.map((cell) => (isBest(cell) ? BOLD : '') + printable(textOf(cell)))),
    labels,
    groups: groups.map(({ name, first, headings: { length } }) => ({
      first,
      count: length,
      width: Math.max(...nameLines(name).map(scaled)),
    })),
  };
  const panels = panelsOf(grid, { width, gap: 2 * padding, measure: scaled });
  return panels.map((panel) => ({ ...panel, names: spanningNames(panel, groups) }));
}

/**
 * A solved-by-time table in one panel of small type: each published figure stands below ours, the labels share one
 * column and wrap, and with `unitsBelow` a heading takes two lines. Undefined for any other table, or if too wide.
 */
function stackedPanel(table: ReportTable, width: number, unitsBelow: boolean): NamedPanel | undefined {
  const labels = labelCount(table);
  if (table.groups || !table.header.slice(labels, -1).every((text) => STEP.test(text))) return undefined;
  const scaled = (text: string): number => SMALL_TYPE.scale * measure(text);
  const rows = [table.header, ...table.rows].map((row) => row.map((cell) => printable(textOf(cell))));
  const stacks = rows.map((row, r) =>
    row.slice(labels).map((text) => (r === 0 && unitsBelow ? text.replace(STEP, '$1 $2') : text).split(' ')),
  );
  const widths = stacks[0].map((_, c) => stacks.reduce((most, row) => Math.max(most, ...row[c].map(scaled)), 0));
  const room = width - spanOf([0, ...widths], 2 * SMALL_TYPE.padding);
  const names = rows.map((row) => row.slice(0, labels).join(', '));
  const longest = names.reduce((most, name) => Math.max(most, scaled(name)), 0);
  if (room < Math.min(longest, unitsBelow ? LABEL_ROOM.least : LABEL_ROOM.enough)) return undefined;
  const [header, ...body] = names.map((name, r) => {
    const cells = [wrap(name, room, scaled), ...stacks[r]];
    const height = Math.max(...cells.map(({ length }) => length));
    return Array.from({ length: height }, (_, line) => cells.map((cell) => cell[line] ?? ''));
  });
  return { labels: 1, widths: [Math.min(room, longest), ...widths], names: [], header, rows: body };
}

/** The panel's rows from `from` to before `to`. A rule stands above the first summary row. */
function tabular(
  { labels, widths, names, header, rows }: NamedPanel,
  from: number,
  to: number,
  summaryRows: number,
): string {
  const line = (cells: readonly string[]): string =>
    `${cells.map((cell) => (cell.startsWith(BOLD) ? `\\textbf{${escape(cell.slice(1))}}` : escape(cell))).join(' & ')} \\\\`;
  const body = rows
    .slice(from, to)
    .flatMap((row, r) => [...(r > 0 && from + r === rows.length - summaryRows ? ['\\midrule'] : []), ...row.map(line)]);
  return [
    `\\begin{tabular}{@{}${widths.map((_, c) => (c < labels ? 'l' : 'r')).join('')}@{}}`,
    '\\toprule',
    ...names,
    ...header.map(line),
    '\\midrule',
    ...body,
    '\\bottomrule',
    '\\end{tabular}',
  ].join('\n');
}

/** The panels in turn, cut into floats that each fit a page; and the lines that the last one takes. */
function pagesOf(panels: readonly NamedPanel[], summaryRows: number): { pages: string[][]; lastLines: number } {
  const pages: string[][] = [];
  let room = 0;
  for (const panel of panels) {
    const frame = panel.names.length + panel.header.length + FRAME;
    for (let from = 0; from === 0 || from < panel.rows.length;) {
      if (frame + panel.rows.slice(from, from + LINES_PER_FLOAT).flat().length > room) {
        pages.push([]);
        room = LINES_PER_FLOAT;
      }
      let to = from;
      room -= frame;
      do room -= panel.rows[to++]?.length ?? 0;
      while (to < panel.rows.length && panel.rows[to].length <= room);
      pages[pages.length - 1].push(tabular(panel, from, to, summaryRows));
      from = to;
    }
  }
  return { pages, lastLines: LINES_PER_FLOAT - room };
}

interface Layout {
  readonly type: typeof USUAL_TYPE;
  readonly panels: readonly NamedPanel[];
}

function layoutOf(table: ReportTable, width: number): Layout {
  const usual = { type: USUAL_TYPE, panels: panelsIn(table, USUAL_TYPE, width) };
  if (usual.panels.length === 1) return usual;
  const small = table.groups ? panelsIn(table, SMALL_TYPE, width) : [];
  const whole = small.length === 1 ? small[0] : (stackedPanel(table, width, false) ?? stackedPanel(table, width, true));
  return whole ? { type: SMALL_TYPE, panels: [whole] } : usual;
}

function floatsOf(
  { title, notes, groups, summaryRows = 0 }: ReportTable,
  { type, panels }: Layout,
  label?: string,
): string[] {
  const { pages, lastLines } = pagesOf(panels, summaryRows);
  const width = Math.max(WIDTH.column, ...panels.map(({ widths }) => Math.ceil(spanOf(widths, 2 * type.padding))));
  // With a star it spans both columns of an article that has two, and is an ordinary table in any other.
  const float = width > WIDTH.column ? 'table*' : 'table';
  // Notes that do not fit the page follow their table, where they can break across pages.
  const inside = lastLines + wrap(notes.join(' '), width, measure).length <= LINES_PER_PAGE;
  const text = flushLeft(notes.map(paragraph));
  const below =
    float === 'table' || notes.length === 0
      ? text
      : [`\\par\\medskip\\begin{minipage}{${width}pt}`, ...text, '\\end{minipage}'];
  const floats = pages.map((tabulars, page) =>
    [
      `\\begin{${float}}[!htbp]`,
      `\\centering${type.commands}${groups ? '\\setlength{\\cmidrulekern}{2pt}' : ''}\\emergencystretch=\\linewidth`,
      `\\caption{${paragraph(title)}${page > 0 ? ' (continued)' : ''}}${label && page === 0 ? `\\label{tab:${label}}` : ''}\\smallskip`,
      tabulars.join('\n\\par\\medskip\n'),
      ...(page === pages.length - 1 && inside ? below : []),
      `\\end{${float}}`,
    ].join('\n'),
  );
  return [...floats, ...(inside ? [] : text)];
}

/** A name spans its columns here, so it needs its letter only if it is very long. */
function withNames(table: ReportTable): ReportTable {
  const { groups, legend, notes } = table;
  if (!groups || legend === undefined) return table;
  return groups.some(({ name }) => nameLines(name).length > NAME.lines)
    ? { ...table, groups: groups.map((group) => ({ ...group, name: group.short })) }
    : { ...table, notes: notes.filter((note) => note !== legend) };
}

/** The table's floats. TeX chooses a roomier layout where the page is wide enough for it. */
export function tableLatex(lettered: ReportTable, label?: string): string[] {
  const table = withNames(lettered);
  const narrow = layoutOf(table, WIDTH.oneColumn);
  if (narrow.type === SMALL_TYPE) {
    const commands = `${IF_WIDE_PAGE}${USUAL_TYPE.commands}\\else${SMALL_TYPE.commands}\\fi`;
    return floatsOf(table, { ...narrow, type: { ...SMALL_TYPE, commands } }, label);
  }
  const wide = table.groups && narrow.panels.length > 1 ? layoutOf(table, WIDTH.twoColumns) : narrow;
  if (wide.panels.length >= narrow.panels.length) return floatsOf(table, narrow, label);
  return [IF_WIDE_PAGE, ...floatsOf(table, wide, label), '\\else', ...floatsOf(table, narrow, label), '\\fi'];
}
