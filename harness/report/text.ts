import stringWidth from 'string-width';
import { printable, textOf, verdictLine, type Report, type ReportTable } from './model.js';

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

function tableText({ title, header, rows, notes }: ReportTable): string {
  return [
    printable(title),
    '',
    ...alignedRows([header, ...rows.map((row) => row.map(textOf))]),
    ...notes.map(printable),
  ].join('\n');
}

export function toText({ warnings, sections, verdicts }: Report): string {
  const parts = [
    warnings.map(printable).join('\n'),
    ...sections.flatMap(({ tables }) => tables.map(tableText)),
    verdicts.length > 0 ? ["The paper's claims", '', ...verdicts.map(verdictLine)].join('\n') : '',
  ];
  return `${parts.filter(Boolean).join('\n\n')}\n`;
}
