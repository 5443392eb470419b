import stringWidth from 'string-width';
import { printable, statementLine, textOf, type Chapter, type Report, type ReportTable } from './model.js';

/** Columns for a terminal: labels on the left, figures on the right. */
export function alignedRows(rows: readonly (readonly string[])[]): string[] {
  const cells = rows.map((row) =>
    row.map(printable).map((text) => ({ text, width: /^[ -~–]*$/.test(text) ? text.length : stringWidth(text) })),
  );
  const widths = rows[0].map((_, c) => cells.reduce((most, row) => Math.max(most, row[c].width), 0));
  const lines = cells.map((row) =>
    row
      .map(({ text, width }, c) =>
        c === 0 ? text + ' '.repeat(widths[c] - width) : ' '.repeat(widths[c] - width) + text,
      )
      .join('  ')
      .trimEnd(),
  );
  return lines.toSpliced(1, 0, widths.map((width) => '-'.repeat(width)).join('  '));
}

function tableText({ title, lead = [], header, rows, notes }: ReportTable): string {
  return [
    ...[title, '', ...lead, ...(lead.length > 0 ? [''] : [])].map(printable),
    ...alignedRows([header, ...rows.map((row) => row.map(textOf))]),
    ...notes.map(printable),
  ].join('\n');
}

function chapterText({ title, lead, statements, tables }: Chapter): string[] {
  return [[title, '', ...lead, ...statements.map(statementLine)].map(printable).join('\n'), ...tables.map(tableText)];
}

export function toText({ warnings, sections, chapters }: Report): string {
  const parts = [
    warnings.map(printable).join('\n'),
    ...chapters.filter(({ opens }) => opens).flatMap(chapterText),
    ...sections.flatMap(({ tables }) => tables.map(tableText)),
    ...chapters.filter(({ opens }) => !opens).flatMap(chapterText),
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
