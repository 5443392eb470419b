import { existsSync, readdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { removeLeftovers, writeWhole } from '../files.js';
import { runsCsv, tracesCsv } from './csv-runs.js';
import { SUMMARY_FILES, verdictsCsv } from './csv-summaries.js';
import { TABLE_FORMATS } from './formats.js';
import { toHtml } from './html/page.js';
import { LATEX_DOCUMENT } from './latex.js';
import type { Report } from './model.js';
import { drawFigures, FIGURE_FILE } from './plots/figures.js';

/** Writes every derived file. Each is replaced whole, so a reader never sees half of one. */
export function writeReports(report: Report): void {
  const path = (name: string): string => join(report.folder, name);
  removeLeftovers(report.folder);
  for (const { file, render } of Object.values(TABLE_FORMATS)) writeWhole(path(file), render(report));
  writeWhole(path('report.tex'), LATEX_DOCUMENT);
  for (const [file, render] of Object.entries(SUMMARY_FILES)) writeWhole(path(file), render(report));
  if (report.verdicts.length > 0) writeWhole(path('verdicts.csv'), verdictsCsv(report));
  else rmSync(path('verdicts.csv'), { force: true });
  writeWhole(path('runs.csv'), runsCsv(report));
  writeWhole(path('traces.csv'), tracesCsv(report));

  const drawings = drawFigures(report);
  const figures = new Map(drawings.flatMap((drawing) => drawing.figures).map(({ file, svg }) => [file, svg]));
  for (const [file, svg] of figures) writeWhole(path(`plots/${file}`), `${svg}\n`);
  // A plot of an earlier config would pass for a current one.
  const stale = existsSync(path('plots'))
    ? readdirSync(path('plots')).filter((file) => FIGURE_FILE.test(file) && !figures.has(file))
    : [];
  for (const file of stale) rmSync(path(`plots/${file}`), { force: true });
  writeWhole(path('report.html'), toHtml(report, drawings));
}
