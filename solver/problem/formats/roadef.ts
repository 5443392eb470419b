// A production day of the ROADEF 2005 challenge, from its four files. roadef-rules.ts reads all but the vehicles.
import { SOLVER_WARNINGS, warn, type Notify } from '../../warnings.js';
import { InputError, quote } from '../errors.js';
import type { DayInstance, Instance } from '../instance.js';
import { flagIn, rankIn } from './cells.js';
import { looksLikeDate, orderOfDates } from './dates.js';
import { finishDay, reducedDay, type DraftCar } from './day-draft.js';
import { decodeText } from './decode.js';
import { readBatchLimit, readRanking, readRatios, refuseRowsAbove, type Ratios } from './roadef-rules.js';
import { readSheet, reportUnread, type ColumnName, type File, type Sheet, type SheetRow } from './sheet.js';

export const DAY_FILES = ['vehicles', 'ratios', 'paint_batch_limit', 'optimization_objectives'] as const;

export type DayFile = (typeof DAY_FILES)[number];

/** Only `roadef` needs the last two. */
type DayFiles = { readonly folder: string } & Readonly<Partial<Record<DayFile, File>>>;

const COLOUR = ['Paint Color', 'Paint Colour', 'Color', 'Colour'];
const CAR_COLUMNS = ['SeqRank', 'Ident', COLOUR];

interface Vehicle extends SheetRow {
  /** Rises with the date. */
  readonly date: number;
}

function flagsOf(sheet: Sheet, row: SheetRow, columns: readonly number[]): string {
  const flags = columns.map((column) => {
    const flag = flagIn(row.cells[column]);
    if (flag !== undefined) return flag;
    const cell = sheet.cell(row, column);
    const found = cell === '' ? 'an empty cell' : quote(cell);
    throw InputError.at(sheet.file, row.line, `expected 0 or 1 for ${sheet.header[column]}, but found ${found}`);
  });
  return flags.join('');
}

/** A column of zeros and ones that no ratio names is most likely an option whose ratio is missing. */
function reportUnusedColumns(sheet: Sheet, optionColumns: readonly number[], ratiosFile: string, notify: Notify): void {
  const known = ['Date', ...CAR_COLUMNS].filter(sheet.has).map(sheet.column);
  const isOption = (c: number): boolean =>
    /^[HL]PRC/i.test(sheet.header[c]) || sheet.rows.every(({ cells }) => flagIn(cells[c]) !== undefined);
  const withoutRatio = [...sheet.header.keys()].filter(
    (c) => sheet.header[c] && !known.includes(c) && !optionColumns.includes(c) && isOption(c),
  );
  for (const c of withoutRatio) warn(notify, SOLVER_WARNINGS.columnWithoutRatio(ratiosFile, sheet.header[c]));
  reportUnread(sheet, [...known, ...optionColumns, ...withoutRatio], notify);
}

/** The rows of a sheet of vehicles, each with its date. */
export function datedRows(sheet: Sheet): Vehicle[] {
  const column = sheet.column('Date');
  const dates = sheet.rows.map((row) => ({ line: row.line, text: sheet.cell(row, column) }));
  const order = orderOfDates(sheet.file, dates);
  return sheet.rows.map((row) => ({ ...row, date: order.get(row.cells[column]) as number }));
}

export function ofLastDate(vehicles: readonly Vehicle[]): Vehicle[] {
  const lastDate = vehicles.reduce((last, { date }) => Math.max(last, date), -Infinity);
  return vehicles.filter(({ date }) => date === lastDate);
}

/** A row's number in the column of ranks or, in a sheet without that column, its line. */
export function rankOf(sheet: Sheet, row: SheetRow, name: ColumnName): number {
  if (!sheet.has(name)) return row.line;
  const column = sheet.column(name);
  const rank = rankIn(sheet.cell(row, column));
  if (rank !== undefined) return rank;
  const cause = `expected a number for ${sheet.header[column]}, but found ${quote(row.cells[column])}`;
  throw InputError.at(sheet.file, row.line, cause);
}

function readVehicles(source: File, { names }: Ratios): Sheet {
  const sheet = readSheet(source, { required: ['Date'], optional: [...CAR_COLUMNS, ...names] });
  const [column, width] = [sheet.column('Date'), Math.min(4, sheet.header.length)];
  refuseRowsAbove(sheet, ({ cells }) => cells.length >= width && looksLikeDate(cells[column] ?? ''));
  if (sheet.rows.length > 0) return sheet;
  throw InputError.at(sheet.file, sheet.line, 'there is nothing below the header; is the file truncated?');
}

/** In the plant's own order. */
function carsOf(sheet: Sheet, vehicles: readonly Vehicle[], optionColumns: readonly number[]): DraftCar[] {
  const [identColumn, colourColumn] = [sheet.column('Ident'), sheet.column(COLOUR)];
  const cars = vehicles.map((row) => {
    const { line, date } = row;
    const rank = rankOf(sheet, row, 'SeqRank');
    const colour = sheet.cell(row, colourColumn).replace(/^(\d+)[.,]0*$/, '$1');
    if (colour === '') throw InputError.at(sheet.file, line, 'this car has no colour');
    return { line, date, rank, ident: sheet.cell(row, identColumn), colour, flags: flagsOf(sheet, row, optionColumns) };
  });
  return cars.sort((a, b) => a.date - b.date || a.rank - b.rank);
}

/** The cars of the last date are the day, and the cars of earlier dates are the day before. */
export function parseRoadef(name: string, files: DayFiles, notify: Notify): Instance {
  const needed = (kind: DayFile): File => {
    if (files[kind]) return files[kind];
    const asking = DAY_FILES.indexOf(kind) < 2 ? 'a ROADEF 2005 folder' : 'the objective roadef';
    throw InputError.at(files.folder, undefined, `${asking} needs ${kind}.txt, which is missing`);
  };
  // A workbook may hold all four sheets, so refuse the workbook before asking for a missing file.
  if (files.vehicles && !files.ratios) decodeText(files.vehicles.file, files.vehicles.content);
  const optionsFile = needed('ratios').file;
  const ratios = readRatios(needed('ratios'), notify);
  const sheet = readVehicles(needed('vehicles'), ratios);
  const vehicles = datedRows(sheet);
  const columns = ratios.names.map((option, o) => {
    if (sheet.has(option)) return sheet.column(option);
    const cause = `${quote(option)} is no column of ${sheet.file}, whose header is on line ${sheet.line}`;
    throw InputError.at(optionsFile, ratios.options[o].window.line, cause);
  });
  reportUnusedColumns(sheet, columns, optionsFile, notify);

  const today = ofLastDate(vehicles);
  const earlier = vehicles.filter(({ date }) => date < today[0].date);
  // One mistyped date would otherwise turn the whole day into the day before.
  if (earlier.length > today.length || earlier.some(({ date }) => date !== earlier[0].date)) {
    const [{ line, cells }] = today;
    const facts = { line, date: cells[sheet.column('Date')], cars: today.length, earlier: earlier.length };
    warn(notify, SOLVER_WARNINGS.manyEarlierCars(sheet.file, facts));
  }

  const common = { name, options: ratios.options, optionsFile };
  const readWhole = (): DayInstance => {
    const draft = {
      ...common,
      cars: carsOf(sheet, today, columns),
      before: carsOf(sheet, earlier, columns),
      priorities: ratios.priorities(),
      ranking: readRanking(needed('optimization_objectives'), notify),
      batchLimit: readBatchLimit(needed('paint_batch_limit'), notify),
    };
    return finishDay(sheet.file, draft, needed('paint_batch_limit').file);
  };
  const cars = today.map((row) => ({ ident: '', colour: '', flags: flagsOf(sheet, row, columns) }));
  return reducedDay(sheet.file, { ...common, cars }, readWhole);
}
