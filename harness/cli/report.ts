import { join } from 'node:path';
import { InputError, messageOf } from '../../solver/problem/errors.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { parseChoice, within } from '../../solver/spelling.js';
import { parseColumns, parseSteps } from '../config/values.js';
import { TABLE_KINDS } from '../experiment/table.js';
import { TABLE_FORMATS, type TableFormat } from '../report/formats/formats.js';
import { toScreen } from '../report/formats/screen.js';
import { toText } from '../report/formats/text.js';
import { COST_FIGURES, warningTexts, type Report } from '../report/model.js';
import { parseFigures } from '../report/tables/costs.js';
import { SORT_FIGURES } from '../report/views/sorting.js';
import { parseCondition } from '../sweep/where.js';
import { openFolder, studyOf } from '../studies/registry.js';
import { migrateFolder } from '../sweep/migration.js';
import { reportOn, reportWriter, type WriteOptions } from '../sweep/reports.js';
import type { OpenedFolder } from '../sweep/study.js';
import { viewOf } from '../sweep/view.js';
import { isRunning, watchFolder } from '../sweep/watch.js';
import { defineCommand } from './command.js';
import { flag, flags, objectiveFlag, SWEEP_FOLDER, whole } from './flags.js';
import { lastReport, type Printed } from './last-report.js';
import { commandLine, notify, onInterrupt, print, sharesOutput, terminalWidth } from './terminal.js';
import type { Experiment } from '../experiment/experiment.js';

export const PRINT_FLAGS = {
  ...flag('format', `Print the tables as ${Object.keys(TABLE_FORMATS).join(', ')}; default: text`, (text) =>
    parseChoice(text, Object.keys(TABLE_FORMATS) as TableFormat[]),
  ),
  details: { type: 'boolean', describe: 'Print every table, rank tests and counters included' },
  plots: { type: 'boolean', describe: '--no-plots writes none, which is faster, and removes only outdated ones' },
} as const;

interface Printing {
  readonly format?: TableFormat;
  readonly details?: boolean;
}

/** Returns whether every file was written, with nothing to remark. */
export async function refreshReports(report: Report, options: WriteOptions): Promise<boolean> {
  const write = await reportWriter({ ...options, folder: report.folder });
  const remarks: string[] = [];
  try {
    write(report, (remark) => remarks.push(remark));
  } catch (error) {
    // The tables of a folder that is read-only, or on a full disk, can still be printed.
    remarks.push(`carseq: ${messageOf(error)}`);
    process.exitCode = 1;
  }
  remarks.forEach(notify);
  return remarks.length === 0;
}

export function tablesOf(report: Report, { format = 'text', details }: Printing): string {
  if (format !== 'text') return TABLE_FORMATS[format].render(report);
  const width = terminalWidth();
  const isWhole = details || width === Infinity || report.sections.some(({ presentation }) => presentation?.key);
  return isWhole ? toText(report, width, details === true) : toScreen(report, width);
}

function say(printed: Printed): Printed {
  printed.messages.forEach(notify);
  print(printed.tables);
  return printed;
}

export function printReport(report: Report, printing: Printing): Printed {
  // The warnings head the tables. Where those go elsewhere than the messages, they are said there as well.
  const warnings = sharesOutput() ? [] : warningTexts(report);
  const place = `Reports are in ${report.folder}; open ${join(report.folder, 'report.html')}.`;
  return say({ messages: [...warnings, place], tables: tablesOf(report, printing) });
}

async function watch(
  folder: string,
  build: (opened: OpenedFolder) => Report,
  options: WriteOptions,
): Promise<OpenedFolder> {
  const writeReports = await reportWriter(options);
  let announced = false;
  const write = (fresh: Report): void => {
    writeReports(fresh, announced ? undefined : notify);
    if (!announced) {
      notify(
        `Watching until no run is missing; open ${join(fresh.folder, 'report.html')}. Ctrl-C ends this, and not the sweep.`,
      );
    }
    announced = true;
  };
  return watchFolder(folder, { openFolder, reportOn: build, write, signal: onInterrupt() });
}

/** The folder's limit decides whether 1M is a minute or a million steps. */
function columnsFor({ tables, study }: Experiment, times?: string, columns?: string): number | number[] | undefined {
  const units = new Set([...tables, ...(study?.space ? [study.space.table] : [])].map(({ budget }) => budget.unit));
  const unit =
    units.has('work') && (units.size === 1 || /\d\s*[kMG]\b/.test(times ?? columns ?? '')) ? 'work' : 'seconds';
  if (times !== undefined) return within('--times', () => parseSteps(times, unit));
  return columns === undefined ? undefined : within('--columns', () => parseColumns(columns, unit));
}

export const report = defineCommand(
  (command) =>
    command
      .positional('folder', SWEEP_FOLDER)
      .options({
        ...PRINT_FLAGS,
        ...flag('columns', 'A number of equal steps up to the limit', String),
        ...flag('times', 'The columns themselves, in time or work: "0.1,1,10", "1 to 10 by 3" or "1M,2M"', String),
        ...flag('kind', `Show every table as ${TABLE_KINDS.join(', ')}`, (text) => parseChoice(text, TABLE_KINDS)),
        ...flag(
          'show',
          `The figures of the costs table: all, or some of ${COST_FIGURES.join(', ')}; default: best,mean`,
          parseFigures,
        ),
        ...flags(
          'where',
          'Only the configurations or instances with NAME=VALUE, or <, <=, > or >= a number: a parameter, solver, objective, row, table, instance, set, cars, options or utilisation',
          parseCondition,
        ),
        ...flag('sort', `Order the configurations by a parameter, or by ${SORT_FIGURES.join(', ')}`, String),
        ...flag('top', 'Only this many configurations: the best, or the first by --sort', whole(1, LIMITS.runs)),
        ...flag('reference', 'Compare with this configuration: its label, or "best"', String),
        ...objectiveFlag('Compare all configurations by this cost'),
        ...flag('goal', 'Count the time to "solved" (cost 0) or "optimal" (a proved bound)', (text) =>
          parseChoice(text, ['solved', 'optimal'] as const),
        ),
        watch: { type: 'boolean', describe: 'Keep the reports fresh while runs come in; an open page follows' },
      })
      .conflicts('columns', 'times')
      .example('$0 report out/sweep --format latex', 'Tables for a paper')
      .example(
        '$0 report out/sweep --where methods=lns+block --top 5',
        'A view of five configurations, in out/sweep/view',
      )
      .example("$0 report out/sweep --where 'cars>=200' --kind costs", 'The costs left on the larger instances')
      .example('$0 report out/sweep --times 10ms,100ms,1s', 'Other columns, with no new run'),
  async ({ folder, columns, times, objective, where = [], ...chosen }) => {
    const { kind, goal, sort, top, reference, show } = chosen;
    const build = (opened: OpenedFolder): Report => {
      const steps = columnsFor(opened.manifest.experiment, times, columns);
      const options = { columns: steps, compareBy: objective, kind, goal, sort, top, reference, show };
      if (where.length === 0 && !top) return reportOn(opened, options);
      const { experiment } = opened.manifest;
      const { refusals } = studyOf(experiment);
      if (refusals && experiment.tables.length === 0) throw InputError.at(folder, undefined, refusals.view);
      return viewOf(opened, where, options);
    };
    // A folder of an earlier format that is in use, or cannot be written to, is read as it is.
    await migrateFolder(folder, notify).catch((error: unknown) => {
      if (error instanceof InputError) throw error;
      notify(`${folder} keeps its earlier format, which may hold paths and secrets: ${messageOf(error)}`);
    });
    const running = await isRunning(folder);
    const last = lastReport(folder, [commandLine(), terminalWidth(), sharesOutput(), running]);
    if (last.printed && !chosen.watch) return void say(last.printed);
    const made = build(chosen.watch ? await watch(folder, build, chosen) : openFolder(folder, undefined, running));
    const isWritten = await refreshReports(made, chosen);
    const printed = printReport(made, chosen);
    if (isWritten) last.keep(printed);
  },
);
