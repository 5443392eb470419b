// Tables to paste into a paper. They need booktabs and nothing else, and are plain ASCII, so any engine takes them.
import { printable, statementLine, textOf, type Chapter, type Report, type ReportTable } from './model.js';

const ROWS_PER_FLOAT = 40;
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

function floats({ title, lead = [], header, rows, notes }: ReportTable): string[] {
  const line = (cells: readonly string[]): string => `${cells.map(escape).join(' & ')} \\\\`;
  const count = Math.max(1, Math.ceil(rows.length / ROWS_PER_FLOAT));
  return Array.from({ length: count }, (_, part) =>
    [
      '\\begin{table}[htbp]',
      '\\centering\\footnotesize\\setlength{\\tabcolsep}{4pt}',
      `\\caption{${escape(title)}${part > 0 ? ' (continued)' : ''}}`,
      `\\begin{tabular}{l${'r'.repeat(header.length - 1)}}`,
      '\\toprule',
      line(header),
      '\\midrule',
      ...rows.slice(part * ROWS_PER_FLOAT, (part + 1) * ROWS_PER_FLOAT).map((row) => line(row.map(textOf))),
      '\\bottomrule',
      '\\end{tabular}',
      ...(part === count - 1 && lead.length + notes.length > 0
        ? ['\\par\\smallskip', ...[...lead, ...notes].map(escape)]
        : []),
      '\\end{table}',
    ].join('\n'),
  );
}

function chapterLatex({ title, lead, statements }: Chapter): string {
  const items = statements.map((statement) => `\\item ${escape(statementLine(statement))}`);
  const list = items.length > 0 ? ['\\begin{itemize}', ...items, '\\end{itemize}'] : [];
  return [`\\noindent\\textbf{${escape(title)}.}`, ...lead.map(escape), ...list].join('\n');
}

export function toLatex({ warnings, sections, chapters }: Report): string {
  const tables = [...sections, ...chapters].flatMap((part) => part.tables.flatMap(floats));
  const parts = [
    '% Needs \\usepackage{booktabs}.',
    ...warnings.map((warning) => `\\noindent\\textbf{${escape(warning)}}`),
    ...tables.map((float, i) => (i > 0 && i % FLOATS_PER_FLUSH === 0 ? `\\clearpage\n${float}` : float)),
    ...chapters.map(chapterLatex),
  ];
  return `${parts.join('\n\n')}\n`;
}

/** A whole document around tables.tex. */
export const LATEX_DOCUMENT = `\\documentclass{article}
\\usepackage[a4paper,landscape,margin=15mm]{geometry}
\\usepackage{booktabs}
\\begin{document}
\\input{tables}
\\end{document}
`;
