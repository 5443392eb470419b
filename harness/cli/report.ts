import { join } from 'node:path';
import type { Argv } from 'yargs';
import { messageOf } from '../../solver/problem/errors.js';
import { parseChoice } from '../../solver/spelling.js';
import { parseColumns, parseSteps } from '../config/values.js';
import { TABLE_KINDS } from '../experiment/experiment.js';
import { TABLE_FORMATS, type TableFormat } from '../report/formats.js';
import type { Report } from '../report/model.js';
import { openFolder, reportOn, reportWriter } from '../study/reports.js';
import { flag, objectiveFlag, SWEEP_FOLDER } from './flags.js';
import { notify, print, sharesOutput } from './terminal.js';

export const FORMAT_FLAG = flag(
  'format',
  `Print the tables as ${Object.keys(TABLE_FORMATS).join(', ')}; default: text`,
  (text) => parseChoice(text, Object.keys(TABLE_FORMATS) as TableFormat[]),
);

export async function refreshReports(report: Report): Promise<Report> {
  const write = await reportWriter();
  try {
    write(report, notify);
  } catch (error) {
    // The tables of a folder that is read-only, or on a full disk, can still be printed.
    notify(`carseq: ${messageOf(error)}`);
    process.exitCode = 1;
  }
  return report;
}

export function printReport(report: Report, format: TableFormat = 'text'): void {
  // The warnings head the tables. Where those go elsewhere than the messages, they are said there as well.
  if (!sharesOutput()) report.warnings.forEach(notify);
  notify(`Reports are in ${report.folder}; open ${join(report.folder, 'report.html')}.`);
  print(TABLE_FORMATS[format].render(report));
}

export function report(cli: Argv): void {
  cli.command(
    'report <folder>',
    'Print the tables and write the reports again, from stored runs',
    (command) =>
      command
        .positional('folder', SWEEP_FOLDER)
        .options({
          ...FORMAT_FLAG,
          ...flag('columns', 'A number of equal steps up to the limit', parseColumns),
          ...flag('times', 'The columns themselves, in time or work: "0.1,1,10" or "1 to 10 by 3"', parseSteps),
          ...flag('kind', `Show every table as ${TABLE_KINDS.join(', ')}`, (text) => parseChoice(text, TABLE_KINDS)),
          ...objectiveFlag('Compare all rows by this cost'),
          ...flag('goal', 'Count the time to "solved" (cost 0) or "optimal" (a proved bound)', (text) =>
            parseChoice(text, ['solved', 'optimal'] as const),
          ),
        })
        .conflicts('columns', 'times')
        .example('$0 report out/sweep --format latex', 'Tables for a paper')
        .example('$0 report out/sweep --times 10ms,100ms,1s', 'Other columns, with no new run'),
    async ({ folder, format, columns, times, kind, goal, objective }) =>
      printReport(
        await refreshReports(
          reportOn(openFolder(folder), { columns: times ?? columns, kind, goal, compareBy: objective }),
        ),
        format,
      ),
  );
}
