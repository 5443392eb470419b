import { printable, textOf, verdictLine, type Report, type ReportTable } from './model.js';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function escape(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~$#]|(?<![\da-z])_|_(?![\da-z])|:(?=\/\/)|(?<=www)\./gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character]);
}

function tableMarkdown({ title, header, rows, notes }: ReportTable): string {
  const line = (cells: readonly string[]): string => `| ${cells.join(' | ')} |`;
  const grid = [
    header.map(escape),
    header.map((_, c) => (c === 0 ? '---' : '---:')),
    ...rows.map((row) => row.map(textOf).map(escape)),
  ];
  return [`## ${escape(title)}`, grid.map(line).join('\n'), notes.map(escape).join(' ')].filter(Boolean).join('\n\n');
}

export function toMarkdown({ warnings, sections, verdicts }: Report): string {
  const parts = [
    ...warnings.map((warning) => `> ${escape(warning)}`),
    ...sections.flatMap(({ tables }) => tables.map(tableMarkdown)),
    ...(verdicts.length > 0
      ? ["## The paper's claims", verdicts.map((verdict) => `- ${escape(verdictLine(verdict))}`).join('\n')]
      : []),
  ];
  return `${parts.join('\n\n')}\n`;
}
