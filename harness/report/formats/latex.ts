// Tables to paste into a paper. They need booktabs and nothing else, and are plain ASCII, so any engine takes them.
import {
  fileStem,
  printable,
  statementLine,
  tablesWithAnswer,
  textOf,
  viewNotes,
  type Chapter,
  type Report,
  type ReportTable,
} from '../model.js';
import { panelsOf, wrap, type Panel } from './layout.js';

/** In points: the text of a plain `article` is 345 wide. */
const WIDTH = 340;
const PADDING = 3;
const MOST_SECTIONS = 30;
const LINES_PER_FLOAT = 44;
/** Longer notes follow their table, where they can break across pages. */
const MOST_NOTES = 400;
/** LaTeX holds back only so many floats. */
const FLOATS_PER_FLUSH = 16;

// prettier-ignore
const SYMBOLS: Readonly<Record<string, string>> = {
  '\\': '\\textbackslash{}', '~': '\\textasciitilde{}', '^': '\\textasciicircum{}', '<': '\\textless{}', '>': '\\textgreater{}',
  '|': '\\textbar{}', '"': '\\texttt{"}', '`': '\\`{}', '[': '{[}', ']': '{]}', '*': '{*}', '-': '-{}', '–': '--', '—': '---', '…': '\\dots{}',
  'ß': '\\ss{}', 'æ': '\\ae{}', 'Æ': '\\AE{}', 'ø': '\\o{}', 'Ø': '\\O{}', 'ł': '\\l{}', 'Ł': '\\L{}', 'œ': '\\oe{}',
};
// prettier-ignore
const ACCENTS: Readonly<Record<string, string>> = {
  '\u0300': '`', '\u0301': "'", '\u0302': '^', '\u0303': '~', '\u0308': '"', '\u030a': 'r', '\u030b': 'H', '\u030c': 'v', '\u0327': 'c',
};

function escapeCharacter(character: string): string {
  if ('#$%&_{}'.includes(character)) return `\\${character}`;
  const [letter, accent, ...more] = character.normalize('NFD');
  if (/[a-z]/i.test(letter) && ACCENTS[accent] && more.length === 0) return `\\${ACCENTS[accent]}{${letter}}`;
  return (
    SYMBOLS[character] ?? `{[}U+${(character.codePointAt(0) as number).toString(16).toUpperCase().padStart(4, '0')}{]}`
  );
}

function escape(text: string): string {
  return printable(text)
    .normalize('NFC')
    .replace(/[#$%&_{}\\~^<>|"`[\]*]|-(?=-)|[^ -~]/gu, escapeCharacter);
}

/** Computer Modern at 8 pt, erring on the wide side. */
function measure(text: string): number {
  const widthOf = (character: string): number => {
    if (/[ .,:;'!il[\]jf]/.test(character)) return 2.9;
    if (/[()tIrs-]/.test(character)) return 3.4;
    if (/[\d/acegoz–]/.test(character)) return 4.25;
    if (/[mwMW%#@…—]/.test(character)) return /[mw%#]/.test(character) ? 7.1 : 9;
    if (/[a-z]/.test(character)) return 4.75;
    return escapeCharacter(character).startsWith('{[}U+') && character > '~' ? 42 : 6.7;
  };
  return [...text].reduce((total, character) => total + widthOf(character), 0);
}

/** Running text, in which a long name may break. */
function paragraph(text: string): string {
  const pieces = printable(text)
    .split(/(?<= )/)
    .map(
      (word) => wrap(word.trimEnd(), 100, measure).map(escape).join('\\allowbreak{}') + (word.endsWith(' ') ? ' ' : ''),
    );
  return pieces.join('');
}

const flushLeft = (texts: readonly string[]): string[] =>
  texts.length > 0 ? [['\\begin{flushleft}', ...texts, '\\end{flushleft}'].join('\n')] : [];

function tabular({ labels, widths, header }: Panel, rows: Panel['rows']): string {
  const line = (cells: readonly string[]): string => `${cells.map(escape).join(' & ')} \\\\`;
  return [
    `\\begin{tabular}{@{}${widths.map((_, c) => (c < labels ? 'l' : 'r')).join('')}@{}}`,
    ...['\\toprule', ...header.map(line), '\\midrule', ...rows.flat().map(line), '\\bottomrule'],
    '\\end{tabular}',
  ].join('\n');
}

/** The panels in turn, cut into floats that each fit a page. */
function pagesOf(panels: readonly Panel[]): string[][] {
  const pages: string[][] = [];
  let room = 0;
  for (const panel of panels) {
    const frame = panel.header.length + 3;
    for (let from = 0; from === 0 || from < panel.rows.length;) {
      if (frame + panel.rows.slice(from, from + LINES_PER_FLOAT).flat().length > room) {
        pages.push([]);
        room = LINES_PER_FLOAT;
      }
      let to = from;
      room -= frame;
      do room -= panel.rows[to++]?.length ?? 0;
      while (to < panel.rows.length && panel.rows[to].length <= room);
      pages[pages.length - 1].push(tabular(panel, panel.rows.slice(from, to)));
      from = to;
    }
  }
  return pages;
}

function tableLatex({ title, lead = [], header, labels, rows, notes }: ReportTable, label?: string): string[] {
  const grid = { header: header.map(printable), rows: rows.map((row) => row.map(textOf).map(printable)), labels };
  const pages = pagesOf(panelsOf(grid, { width: WIDTH, gap: 2 * PADDING, measure }));
  const inside = notes.join('').length <= MOST_NOTES;
  const floats = pages.map((tabulars, page) =>
    [
      '\\begin{table}[!htbp]',
      `\\centering\\footnotesize\\setlength{\\tabcolsep}{${PADDING}pt}\\emergencystretch=\\linewidth`,
      `\\caption{${paragraph(title)}${page > 0 ? ' (continued)' : ''}}${label && page === 0 ? `\\label{tab:${label}}` : ''}\\smallskip`,
      tabulars.join('\n\\par\\medskip\n'),
      ...(page === pages.length - 1 && inside ? flushLeft(notes.map(paragraph)) : []),
      '\\end{table}',
    ].join('\n'),
  );
  // The table floats away from its sentences, so they repeat its title.
  const sentences = lead.length > 0 ? [`\\textbf{${paragraph(title)}.}`, ...lead.map(paragraph)] : [];
  return [...flushLeft(sentences), ...floats, ...(inside ? [] : flushLeft(notes.map(paragraph)))];
}

function chapterLatex({ title, lead, statements }: Chapter): string[] {
  const items = statements.map((statement) => `\\item ${paragraph(statementLine(statement))}`);
  const list = items.length > 0 ? ['\\begin{itemize}', ...items, '\\end{itemize}'] : [];
  return flushLeft([`\\textbf{${paragraph(title)}.}`, ...lead.map(paragraph), ...list]);
}

export function toLatex({ warnings, sections, chapters }: Report): string {
  let floats = 0;
  const tables = [...sections.flatMap(tablesWithAnswer), ...chapters.flatMap((chapter) => chapter.tables)].flatMap(
    (table) => tableLatex(table),
  );
  const parts = [
    '% Needs \\usepackage{booktabs}.',
    ...warnings.flatMap((warning) => flushLeft([`\\textbf{${paragraph(warning)}}`])),
    ...tables.map((part) =>
      part.startsWith('\\begin{table}') && ++floats % FLOATS_PER_FLUSH === 0 ? `${part}\n\\clearpage` : part,
    ),
    ...chapters.flatMap(chapterLatex),
  ];
  return `${parts.join('\n\n')}\n`;
}

/** Each table by itself, by file name: with a label, and without the sentences that lead up to it. */
export function singleTables(report: Report): [string, string][] {
  const { sections, warnings } = report;
  const comments = ['Needs \\usepackage{booktabs}.', ...warnings]
    .map((text) => `% ${printable(text).replace(/[^ -~]/g, '?')}\n`)
    .join('');

  return sections.slice(0, MOST_SECTIONS).flatMap(({ data, tables }, s) =>
    tables.map((table, t): [string, string] => {
      const name = `${fileStem(data.table, s)}-${t + 1}`;
      const floats = tableLatex({ ...table, lead: [], notes: [...table.notes, ...viewNotes(report)] }, name);
      return [`tables/${name}.tex`, `${comments}${floats.join('\n\n')}\n`];
    }),
  );
}

/** A whole document around tables.tex. */
export const LATEX_DOCUMENT = `\\documentclass{article}
\\usepackage{booktabs}
\\begin{document}
\\input{tables}
\\end{document}
`;
