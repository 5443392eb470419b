import { blocksOf, type Block } from '../contents.js';
import { isBest, textOf, type Report, type ReportTable, type Statement } from '../model.js';
import type { TextGrid } from './layout.js';
import { gridLines, prose } from './plain-text.js';

export function gridOf({ header, labels, rows, groups }: ReportTable): TextGrid {
  // The star comes first, so that the digits stay in line.
  return {
    header,
    labels,
    rows: rows.map((row) => row.map((cell) => (isBest(cell) ? '*' : '') + textOf(cell))),
    groups: groups?.map(({ first, headings }) => ({ first, count: headings.length })),
  };
}

export const starNote = ({ rows }: ReportTable): string[] =>
  rows.some((row) => row.some(isBest)) ? ['A * marks the best of its row.'] : [];

function tableLines(table: ReportTable, width: number): string[] {
  const { lead = [], notes } = table;
  return [
    ...(lead.length > 0 ? prose([...lead, ''], width) : []),
    ...gridLines(gridOf(table), width),
    ...prose([...notes, ...starNote(table)], width),
  ];
}

/** Statements share a heading per tag, so that each fits a line. */
function statementLines(statements: readonly Statement[], width: number): string[] {
  return statements.flatMap(({ tag, text }, s) => {
    const heading = tag === statements[s - 1]?.tag ? [] : [`${tag.toUpperCase()}:`];
    return [...heading, ...prose([text], width - 2).map((line) => `  ${line}`)];
  });
}

export function blockLines(block: Block, width: number, linesOf: (table: ReportTable) => string[]): string[] {
  switch (block.kind) {
    case 'warnings':
      return prose(block.texts, width);
    case 'heading':
      return prose([block.text], width);
    case 'paragraph':
      return prose(block.sentences, width);
    case 'statements':
      return statementLines(block.statements, width);
    case 'table':
      return [...prose(block.untitled ? [] : [block.table.title, ''], width), ...linesOf(block.table)];
    case 'figures':
      return [];
  }
}

/** With an empty line between two blocks. */
export const joinBlocks = (blocks: readonly string[][]): string =>
  `${blocks.flatMap((lines) => (lines.length > 0 ? lines.join('\n') : [])).join('\n\n')}\n`;

/** Tables that may stand alone share some notes. Here, a note stands only below the first of them, unless a key replaces all. */
export function toText(report: Report, width = Infinity, withDiagnostics = true): string {
  const key = [...new Set(report.sections.flatMap(({ presentation }) => presentation?.key ?? []))];
  let above: readonly string[] = [];
  const linesOf = (table: ReportTable): string[] => {
    const notes = table.notes.filter((note) => key.length === 0 && !above.includes(note));
    above = [...above, ...notes];
    return tableLines({ ...table, notes }, width);
  };
  const lines = blocksOf(report).map((block) => {
    if (block.kind === 'heading') above = [];
    return withDiagnostics || !block.diagnostic ? blockLines(block, width, linesOf) : [];
  });
  return joinBlocks([...lines, prose(key, width)]);
}
