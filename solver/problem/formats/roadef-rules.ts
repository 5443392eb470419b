// The three small files of a ROADEF 2005 day: its ratios, its batch limit and the ranking of its objectives.
import type { Notify } from '../../warnings.js';
import { InputError, quote } from '../errors.js';
import { PARTS, type Day, type Part } from '../instance.js';
import { flagIn, wholeNumberIn } from './cells.js';
import { looksLikeDate } from './dates.js';
import type { DayDraft } from './day-draft.js';
import { readSheet, reportUnread, type File, type Sheet, type SheetRow } from './sheet.js';

const PRIORITY = ['Prio', 'Priority'];
const LIMIT = ['limitation', 'limit', 'batch limit', 'paint batch limit'];
const OBJECTIVE = ['objective name', 'objective', 'name'];

const RATIO = /^'?(\d+)\s*\/\s*(\d+)$/;

/** Sorting a sheet with its header moves rows above it, where they would pass for titles. */
export function refuseRowsAbove({ file, line, titles }: Sheet, isData: (row: SheetRow) => boolean): void {
  const stray = titles.find(isData);
  if (!stray) return;
  throw InputError.at(
    file,
    stray.line,
    `this row is above the header on line ${line}; was the header sorted with the rows?`,
  );
}

/** What a spreadsheet has probably made of a ratio, as the end of a message. */
function likelyCause(cell: string): string {
  const advice = 'format the column as text, and type the ratio again';
  if (looksLikeDate(cell) || /^(\d+[ ./-]*\p{L}{3,}\.?|\p{L}{3,}[ ./-]*\d+|\d+\.\d+\.|0\d\/\d+)$/u.test(cell)) {
    return `; a spreadsheet has turned it into a date, so ${advice}`;
  }
  return /^(0?[.,]\d+|[\d.,]+ ?%)$/.test(cell) ? `; a spreadsheet has turned it into a number, so ${advice}` : '';
}

export interface Ratios {
  readonly options: DayDraft['options'];
  /** Per option, its column in the vehicles. */
  readonly names: readonly string[];
  /** Read on demand, since only the objective `roadef` needs valid priorities. */
  priorities(): Day['priorities'];
}

export function readRatios(source: File, notify: Notify): Ratios {
  const sheet = readSheet(source, { required: ['Ratio'], optional: ['Ident', PRIORITY] });
  const { file, rows } = sheet;
  const [ratio, ident] = [sheet.column('Ratio'), sheet.column('Ident')];
  refuseRowsAbove(sheet, ({ cells }) => cells.length > ident && RATIO.test(cells[ratio]));
  reportUnread(sheet, [ratio, ident, ...(sheet.has(PRIORITY) ? [sheet.column(PRIORITY)] : [])], notify);
  const options = rows.map((row) => {
    const [cell, { line }] = [sheet.cell(row, ratio), row];
    const [capacity, window] = RATIO.exec(cell)?.slice(1).map(Number) ?? [];
    // 03/01 is 1/3 as a date with the day first.
    if (window === undefined || (cell.startsWith('0') && capacity > window)) {
      throw InputError.at(file, line, `expected a ratio such as 1/3, but found ${quote(cell)}${likelyCause(cell)}`);
    }
    if (sheet.cell(row, ident) === '') throw InputError.at(file, line, 'this ratio has no Ident');
    return { capacity: { value: capacity, line }, window: { value: window, line } };
  });
  const priorityOf = (row: SheetRow): 'high' | 'low' => {
    const cell = sheet.cell(row, sheet.column(PRIORITY));
    if (flagIn(cell) === 1 || /^high$/i.test(cell)) return 'high';
    if (flagIn(cell) === 0 || /^low$/i.test(cell)) return 'low';
    throw InputError.at(file, row.line, `expected the priority 1 or 0, but found ${quote(cell)}`);
  };
  return { options, names: rows.map(({ cells }) => cells[ident]), priorities: () => rows.map(priorityOf) };
}

function parseBatchLimit(file: string, line: number, cell: string): number {
  if (/^[1-9]\d{0,2}[.,]\d{3}$/.test(cell)) {
    const advice = 'write the batch limit with digits alone';
    throw InputError.at(file, line, `the mark in ${quote(cell)} may separate thousands or decimals; ${advice}`);
  }
  const limit = wholeNumberIn(cell.replace(/(?<=\d)[\s'’](?=\d{3}\b)/g, ''));
  if (limit !== undefined && limit >= 1) return limit;
  throw InputError.at(file, line, `expected a batch limit of at least 1, but found ${quote(cell)}`);
}

export function readBatchLimit(source: File, notify: Notify): number {
  const { file } = source;
  const sheet = readSheet(source, { required: [LIMIT] });
  const [[row, second], column] = [sheet.rows, sheet.column(LIMIT)];
  if (!row) throw InputError.at(file, sheet.line, 'expected the batch limit, a number, below this header');
  if (second) throw InputError.at(file, second.line, `a day has one batch limit, and line ${row.line} has given it`);
  reportUnread(sheet, [column], notify);
  return parseBatchLimit(file, row.line, sheet.cell(row, column));
}

const partIn = (cell: string): Part | undefined => PARTS.find((part) => cell.toLowerCase().startsWith(part));

type RankingRow = SheetRow & { rank?: string; name?: string };

function rankingRows(source: File, notify: Notify): RankingRow[] {
  const sheet = readSheet(source, { required: ['rank', OBJECTIVE] });
  const [rank, name] = [sheet.column('rank'), sheet.column(OBJECTIVE)];
  refuseRowsAbove(
    sheet,
    ({ cells }) => wholeNumberIn(cells[rank]) !== undefined && partIn(cells[name] ?? '') !== undefined,
  );
  reportUnread(sheet, [rank, name], notify);
  // An objective whose rank is missing is no note.
  const unranked = sheet.notes.filter(({ cells }) => /^(high|low|paint)(_|$)/i.test(cells[name] ?? ''));
  return [
    ...unranked,
    ...sheet.rows.map((row) => ({ ...row, rank: sheet.cell(row, rank), name: sheet.cell(row, name) })),
  ];
}

export function readRanking(source: File, notify: Notify): Part[] {
  const { file } = source;
  const ranked = rankingRows(source, notify).map(({ line, cells, rank: rankCell = '', name = '' }) => {
    const [rank, part] = [wholeNumberIn(rankCell), partIn(name)];
    if (rank !== undefined && part) return { line, rank, part };
    const found = quote(cells.join(';'));
    throw InputError.at(
      file,
      line,
      `expected a rank and a name that starts with high, low or paint, but found ${found}`,
    );
  });
  if (ranked.length === 0) throw InputError.at(file, undefined, 'expected rows such as "1;paint_color_batches"');
  const twice = ranked.find((one, r) =>
    ranked.slice(0, r).some(({ part, rank }) => part === one.part || rank === one.rank),
  );
  if (twice) throw InputError.at(file, twice.line, 'this objective, or its rank, is given twice');
  return ranked.sort((a, b) => a.rank - b.rank).map(({ part }) => part);
}
