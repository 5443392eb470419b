import { lstatSync, readdirSync, rmdirSync } from 'node:fs';
import { join } from 'node:path';
import { warn, type Notify } from '../../../solver/warnings.js';
import type { OwnFiles } from '../../folder/own-files.js';
import { codeOf, isFile, removeLeftovers, type FileContent } from '../../system/files.js';
import { WARNINGS } from '../../text/warnings.js';
import { countersCsv, tracesCsv } from '../csv/per-record.js';
import { runsCsv } from '../csv/runs.js';
import { SUMMARY_FILES } from '../csv/summaries.js';
import { TABLE_FORMATS } from '../formats/formats.js';
import { LATEX_DOCUMENT, singleTables } from '../formats/latex.js';
import { toHtml } from '../html/page.js';
import type { Report } from '../model.js';
import type { drawPlots } from '../plots/drawn.js';
import { adoptFolder } from './clashes.js';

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
const SLOW = /^(runs|traces|counters)\.csv$|\.pdf$/;

/** Removing the stale plots leaves an empty folder, or the plots that the user has edited or another study has made. */
function checkPlotsGone(folder: string, own: OwnFiles, notify: Notify): void {
  const plots = join(folder, 'plots');
  const known = [...own.names()].filter((name) => name.startsWith('plots/'));
  const left = known.filter((name) => isFile(join(folder, name)));
  if (left.length > 0) warn(notify, WARNINGS.stalePlots(left.map((name) => join(folder, name))));
  // A link to a folder is the user's.
  const isOwnFolder = known.length > 0 && lstatSync(plots, { throwIfNoEntry: false })?.isDirectory();
  if (isOwnFolder && readdirSync(plots).length === 0) rmdirSync(plots);
}

/** Writes every derived file, and the plots if there is `draw`. Each is replaced whole, so nobody sees half of one. */
export function writeReports(report: Report, draw: typeof drawPlots | undefined, notify: Notify = () => {}): void {
  const own = adoptFolder(report.folder);
  removeLeftovers(report.folder);
  const names = new Set<string>();
  const faults: unknown[] = [];
  const attempt = (what: string, act: () => void): void => {
    try {
      act();
    } catch (error) {
      if (!isInUse(error)) faults.push(error);
      else warn(notify, WARNINGS.fileInUse(what));
    }
  };
  for (const [name, content] of filesOf(report, draw)) {
    const path = join(report.folder, name);
    names.add(name);
    if (report.reloadSeconds !== undefined && SLOW.test(name)) continue;
    attempt(path, () => {
      if (own.isFree(name)) return own.write(name, content());
      warn(notify, WARNINGS.fileEdited(path));
    });
  }
  // A plot of an earlier config would pass for a current one.
  attempt(`an earlier report in ${report.folder}`, () => {
    own.removeAllBut(names);
    if (!draw) checkPlotsGone(report.folder, own, notify);
  });
  if (faults.length > 0) throw faults[0];
}
