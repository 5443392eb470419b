import { spawnSync } from 'node:child_process';
import { expect, it } from 'vitest';
import { tool, workspace } from '../../testing/workspace.js';
import { tableLatex } from './latex-table.js';

const steps = (format) => Array.from({ length: 12 }, (_, c) => format(c + 1));
const solvedByTime = (names, labels, headings, cell) => ({
  title: 'Solved',
  header: [...names, ...headings, 'seed'],
  labels: names.length,
  rows: [[...labels, ...Array(12).fill(cell), '11']],
  notes: ['A note.'],
});

const PAPER = steps((c) => `${50 * c}s`);
const WORK = steps((c) => `${(c * 2.25).toPrecision(3)}M`);
const SHORT_TIMES = steps((c) => `${(c / 12).toFixed(3)}s`);
const PUBLISHED = { text: '10', published: '12' };
const LONG = 'methods=lns+block+shift, neighborhoodSize=14, propagation=windows, maxShiftLength=50';
const TABLES = {
  'steps of work': solvedByTime(['configuration'], ['failLimit=20'], WORK, '12'),
  'published figures': solvedByTime(['configuration'], ['maxShiftLength=50'], PAPER, PUBLISHED),
  'published figures and a long label': solvedByTime(['configuration'], [LONG], PAPER, PUBLISHED),
  'long headings and a long label': solvedByTime(['configuration'], [LONG], SHORT_TIMES, '1000'),
  'a column per parameter': solvedByTime(['neighborhoodSize', 'propagation'], ['14', 'windows'], WORK, '12'),
};

it.each(Object.entries(TABLES))('sets twelve columns in one piece, with %s', (_, table) => {
  const latex = tableLatex(table).join('\n');
  expect(latex.match(/\\begin\{tabular\}.*/g)).toEqual([`\\begin{tabular}{@{}l${'r'.repeat(13)}@{}}`]);
  const cell = table.rows[0].at(-2);
  expect(latex).toContain(`${` & ${cell.text ?? cell}`.repeat(12)} & 11 \\\\`);
  if (cell.published) expect(latex).toContain(' & (12)'.repeat(12));
});

it.skipIf(!tool('pdflatex')).each(['onecolumn', 'twocolumn'])('fits them to an article in %s', (option) => {
  const body = Object.values(TABLES).flatMap((table) => tableLatex(table));
  const preamble = `\\documentclass[${option}]{article}\\usepackage{booktabs}\\begin{document}`;
  const { folder } = workspace({ 'paper.tex': [preamble, ...body, '\\end{document}'].join('\n') });
  const flags = ['-interaction=nonstopmode', '-halt-on-error', '-no-shell-escape'];
  const { status, stdout } = spawnSync('pdflatex', [...flags, 'paper.tex'], { cwd: folder, encoding: 'utf8' });
  expect(status, stdout).toBe(0);
  expect(stdout).not.toMatch(/Overfull|too large/);
});
