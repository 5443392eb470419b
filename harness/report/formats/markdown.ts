import { blocksOf, type Block } from '../contents.js';
import { isBest, printable, statementLine, textOf, type Report } from '../model.js';

const ENTITIES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;' };

function escape(text: string): string {
  return printable(text)
    .replace(/[\\`*[\]|~$#]|(?<![\da-z])_|_(?![\da-z])|:(?=\/\/)|(?<=www)\./gi, '\\$&')
    .replace(/[&<>]/g, (character) => ENTITIES[character]);
}

const listOf = (items: readonly string[]): string => items.map((item) => `- ${escape(item)}`).join('\n');

function tableMarkdown({ table, untitled }: Block<'table'>): string[] {
  const { title, lead = [], header, labels = 1, rows, notes } = table;
  const grid = [
    header.map(escape),
    header.map((_, c) => (c < labels ? '---' : '---:')),
    ...rows.map((row) => row.map((cell) => (isBest(cell) ? `**${escape(textOf(cell))}**` : escape(textOf(cell))))),
  ];
  const lines = grid.map((cells) => `| ${cells.join(' | ')} |`);
  return [untitled ? '' : `## ${escape(title)}`, listOf(lead), lines.join('\n'), notes.map(escape).join(' ')];
}

function blockMarkdown(block: Block): string[] {
  switch (block.kind) {
    case 'warnings':
      return block.texts.map((text) => `> ${escape(text)}`);
    case 'heading':
      return [`## ${escape(block.text)}`];
    case 'paragraph':
      return [listOf(block.sentences)];
    case 'statements':
      return [listOf(block.statements.map(statementLine))];
    case 'table':
      return tableMarkdown(block);
    case 'figures':
      return [];
  }
}

export const toMarkdown = (report: Report): string =>
  `${blocksOf(report).flatMap(blockMarkdown).filter(Boolean).join('\n\n')}\n`;
