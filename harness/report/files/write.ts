import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { warn, type Notify } from '../../../solver/warnings.js';
import { codeOf, isFile, isFolder, removeLeftovers, type FileContent } from '../../system/files.js';
import { firstFew } from '../../text/numbers.js';
import { MOST_LISTED, WARNINGS } from '../../text/warnings.js';
import { countersCsv, tracesCsv } from '../csv/per-record.js';
import { runsCsv } from '../csv/runs.js';
import { SUMMARY_FILES } from '../csv/summaries.js';
import { TABLE_FORMATS } from '../formats/formats.js';
import { LATEX_DOCUMENT, singleTables } from '../formats/latex.js';
import { toHtml } from '../html/page.js';
import type { Report } from '../model.js';
import type { drawPlots, Plots } from '../plots/drawn.js';
import { adoptFolder, reportsIn } from './clashes.js';

type Files = Iterable<readonly [name: string, content: () => FileContent]>;

function* filesOf(report: Report, draw: typeof drawPlots | undefined): Files {
  for (const { file, render } of Object.values(TABLE_FORMATS)) yield [file, () => render(report)];
  for (const [file, text] of singleTables(report)) yield [file, () => text];
  yield ['report.tex', () => LATEX_DOCUMENT];
  for (const [file, render] of Object.entries(SUMMARY_FILES)) yield [file, () => render(report)];
  for (const [file, text] of report.chapters.flatMap(({ files = {} }) => Object.entries(files))) {
    yield [file, () => text];
  }
  yield ['runs.csv', () => runsCsv(report)];
  yield ['traces.csv', () => tracesCsv(report)];
  yield ['counters.csv', () => countersCsv(report)];
  const plots = draw?.(report);
  yield* plots?.files ?? [];
  yield ['report.html', () => toHtml(report, plots)];
}

/** How Windows answers for a file that a program such as Excel has open. */
function isInUse(error: unknown): boolean {
  const code = codeOf(error) ?? codeOf((error as Error).cause);
  return code === 'EBUSY' || code === 'EPERM' || (code === 'EACCES' && process.platform === 'win32');
}

/** The files that take the most time by far. They wait until no more runs come in. */
const SLOW = /^(runs|traces|counters)\.csv$/;

/** The earlier files of these plots, by whether the SVG file is still what would be drawn now. A PDF goes with its SVG. */
function earlierPlots(folder: string, { files }: Plots): Record<'current' | 'outdated', string[]> {
  const found = { current: [] as string[], outdated: [] as string[] };
  for (const [name, content] of files.filter(([one]) => one.endsWith('.svg'))) {
    const path = join(folder, name);
    const isCurrent = isFile(path) && readFileSync(path, 'utf8') === content();
    found[isCurrent ? 'current' : 'outdated'].push(name, name.replace(/svg$/, 'pdf'));
  }
  return found;
}

/** Writes every derived file. Each is replaced whole, so nobody sees half of one. */
export function writeReports(
  report: Report,
  { draw, writesPlots }: { readonly draw?: typeof drawPlots; readonly writesPlots: boolean },
  notify: Notify = () => {},
): void {
  const { folder, reloadSeconds } = report;
  const own = adoptFolder(folder);
  removeLeftovers(folder);
  const names = new Set<string>();
  const faults: unknown[] = [];
  const attempt = (name: string, act: () => void): void => {
    try {
      act();
    } catch (error) {
      if (!isInUse(error)) faults.push(error);
      else warn(notify, WARNINGS.fileInUse(join(folder, name)));
    }
  };
  for (const [name, content] of filesOf(report, writesPlots ? draw : undefined)) {
    names.add(name);
    if (reloadSeconds === undefined || !SLOW.test(name)) attempt(name, () => own.write(name, content()));
  }
  const earlier =
    draw && !writesPlots && isFolder(join(folder, 'plots')) ? earlierPlots(folder, draw(report)) : undefined;
  earlier?.current.forEach((name) => names.add(name));
  // An earlier report would pass for a current one. The ledger may be a stranger's, so only names of reports are moved.
  const reports = new Set(reportsIn(folder));
  for (const name of own.removable(earlier?.outdated).filter((one) => !names.has(one))) {
    if (reports.has(name) || own.isFree(name)) attempt(name, () => own.remove(name));
  }
  if (own.edited.length > 0) {
    notify(
      `Reports that were not as carseq wrote them are now in ${own.history}: ${firstFew(own.edited, MOST_LISTED).join(', ')}.`,
    );
  }
  if (faults.length > 0) throw faults[0];
}
