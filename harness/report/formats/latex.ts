// Tables to paste into a paper. They need booktabs and nothing else, and are plain ASCII, so any engine takes them.
import { blocksOf, ofKind, type Block } from '../contents.js';
import { statementLine, viewNotes, type Report } from '../model.js';
import { tableLatex } from './latex-table.js';
import { flushLeft, paragraph } from './latex-text.js';

const PREAMBLE = 'Needs \\usepackage{booktabs}.';
/** LaTeX holds back only so many floats. */
const FLOATS_PER_FLUSH = 16;

const bold = (text: string): string => `\\textbf{${paragraph(text)}}`;

function blockLatex(block: Block): string[] {
  switch (block.kind) {
    case 'warnings':
      return block.texts.flatMap((text) => flushLeft([bold(text)]));
    case 'heading':
      return flushLeft([bold(`${block.text}.`)]);
    case 'paragraph':
      return flushLeft(block.sentences.map(paragraph));
    case 'statements': {
      const items = block.statements.map((statement) => `\\item ${paragraph(statementLine(statement))}`);
      return flushLeft(['\\begin{itemize}', ...items, '\\end{itemize}']);
    }
    case 'table': {
      const { title, lead = [] } = block.table;
      // The table floats away from its sentences, so they repeat its title.
      const sentences = lead.length > 0 ? [bold(`${title}.`), ...lead.map(paragraph)] : [];
      return [...flushLeft(sentences), ...tableLatex(block.table)];
    }
    case 'figures':
      return [];
  }
}

export function toLatex(report: Report): string {
  let floats = 0;
  const parts = blocksOf(report)
    .flatMap(blockLatex)
    .map((part) =>
      part.startsWith('\\begin{table') && ++floats % FLOATS_PER_FLUSH === 0 ? `${part}\n\\clearpage` : part,
    );
  return `${[`% ${PREAMBLE}`, ...parts].join('\n\n')}\n`;
}

/** Each table by itself, by file name: with a label, and without the sentences that lead up to it. */
export function singleTables(report: Report): [string, string][] {
  return ofKind(blocksOf(report), 'table').flatMap(({ table, file }) => {
    if (file === undefined) return [];
    const floats = tableLatex({ ...table, notes: [...table.notes, ...viewNotes(report)] }, file);
    return [[`tables/${file}.tex`, `% ${PREAMBLE}\n${floats.join('\n\n')}\n`]];
  });
}

/** A whole document around tables.tex. */
export const LATEX_DOCUMENT = `\\documentclass{article}
\\usepackage{booktabs}
\\begin{document}
\\input{tables}
\\end{document}
`;
