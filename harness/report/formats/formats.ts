import { toLatex } from './latex.js';
import { toMarkdown } from './markdown.js';
import { toText } from './text.js';

export const TABLE_FORMATS = {
  text: { file: 'tables.txt', render: toText },
  markdown: { file: 'tables.md', render: toMarkdown },
  latex: { file: 'tables.tex', render: toLatex },
} as const;

export type TableFormat = keyof typeof TABLE_FORMATS;
