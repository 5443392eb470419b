// A table in a CSV file, however a spreadsheet saved it: any encoding and delimiter, quoted cells, title rows and
// notes. The table is found by its header. Nothing counts as a comment, since a failed formula leaves cells such as
// #N/A.
import { CsvError, parse } from 'csv-parse/sync';
import type { Notify } from '../../warnings.js';
import { InputError, quote } from '../errors.js';
import { decodeText } from './decode.js';

export interface File {
  readonly file: string;
  readonly content: Uint8Array | string;
}

export interface SheetRow {
  /** The line of the file on which the row starts. */
  readonly line: number;
  /** The cells that span several lines, as the file has them. */
  readonly multiline?: readonly string[];
  readonly cells: readonly string[];
}

/** A column's name, or all the names that it may have. Case, spaces, hyphens and underscores do not count. */
export type ColumnName = string | readonly string[];

export interface Sheet {
  readonly file: string;
  readonly delimiter: string;
  /** The line of the header. */
  readonly line: number;
  readonly header: readonly string[];
  /** The rows below the header, without empty ones and notes. Each has at least as many cells as the header. */
  readonly rows: readonly SheetRow[];
  /** The rows above the header. */
  readonly titles: readonly SheetRow[];
  /** The rows below the header that hold only a remark, or totals. */
  readonly notes: readonly SheetRow[];
  /** The index of a column. Throws if it is missing or given twice. */
  column(name: ColumnName): number;
  has(name: ColumnName): boolean;
  /** A cell's text. Throws if it holds a spreadsheet's error value. */
  cell(row: SheetRow, column: number): string;
}

interface Columns {
  /** The header is a row that has all of these columns. */
  readonly required: readonly ColumnName[];
  /** If several rows qualify, as a title "Date;2026-03-31" may, the header has the most of these columns. */
  readonly optional?: readonly ColumnName[];
}

const DELIMITERS = [';', '\t', ',', '|'];
/** How far down the header is looked for. */
const TOP_ROWS = 200;
/** What a failed formula leaves, in any language: #N/A, #REF!, #NAME?, #NV, or LibreOffice's Err:502. */
const ERROR_VALUE = /^(#[¡¿]?[\p{Lu}/0.]+[!?]|#N[/.][A-Z]\.?|#NV|#NB|#{3,}|Err:\d+)$/u;

const normalise = (name: string): string => name.toLowerCase().replace(/^#|[\s_-]/g, '');
const namesOf = (name: ColumnName): readonly string[] => [name].flat();

/** Without empty cells at the end. `="007"` is how exports keep a number as text. */
function trimmed(record: readonly string[]): string[] {
  const cells = record.map((cell) => cell.trim().replace(/^="(.*)"$/, '$1'));
  return cells.slice(0, cells.findLastIndex(Boolean) + 1);
}

/** The rows that are not empty, and the line of any quote that is never closed. */
function split(text: string, delimiter: string, most?: number): { rows: SheetRow[]; unclosedAt?: number } {
  const rows: SheetRow[] = [];
  let line = 1;
  const onRecord = (record: string[]): null => {
    const cells = trimmed(record);
    const multiline = record.filter((cell) => cell.includes('\n'));
    if (cells.length > 0) rows.push({ line, cells, ...(multiline.length > 0 && { multiline }) });
    line += record.join('').split('\n').length;
    return null;
  };
  try {
    // Spaces between a delimiter and a quote are common in typed files, and the parser's own trimming is too strict.
    const padding = new RegExp(`([${delimiter}]) +(?=")|(?<=") +(?=[${delimiter}]|$)`, 'gm');
    const options = { delimiter, record_delimiter: '\n', relax_quotes: true, relax_column_count: true };
    const head = most === undefined ? text : text.split('\n', most).join('\n');
    parse(head.replace(padding, '$1'), { ...options, on_record: onRecord });
    return { rows };
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    return { rows, unclosedAt: line };
  }
}

/** A spreadsheet that expected another delimiter has put each whole line into one cell. */
function splitAgain(row: SheetRow, delimiters: readonly string[], least: number): SheetRow {
  if (row.cells.length > 1) return row;
  const splits = delimiters
    .filter((delimiter) => row.cells[0].includes(delimiter))
    .map((delimiter) => split(row.cells[0], delimiter).rows);
  const found = splits.find((rows) => rows.length === 1 && rows[0].cells.length >= least);
  return found ? { line: row.line, cells: found[0].cells } : row;
}

function splitWhole(file: string, text: string, delimiter: string): SheetRow[] {
  const { rows, unclosedAt } = split(text, delimiter);
  if (unclosedAt === undefined) return rows.map((row) => splitAgain(row, [delimiter], 1));
  throw InputError.at(file, unclosedAt, 'a quote in this row is never closed; is the file truncated?');
}

/** Every row that is not empty, for a file without a header. The delimiter is the one that splits the most rows. */
export function rowsOf({ file, content }: File): SheetRow[] {
  const text = decodeText(file, content);
  const counts = DELIMITERS.map((one) => split(text, one, TOP_ROWS).rows.filter(({ cells }) => cells[1]).length);
  return splitWhole(file, text, DELIMITERS[counts.indexOf(Math.max(...counts))]);
}

function findHeader(
  text: string,
  { required, optional = [] }: Columns,
): (SheetRow & { delimiter: string }) | undefined {
  const candidates = DELIMITERS.filter((one, d) => d === 0 || text.includes(one)).flatMap((delimiter) =>
    split(text, delimiter, TOP_ROWS).rows.flatMap((found) => {
      const row = splitAgain(found, [delimiter], 1);
      const titles = row.cells.map(normalise);
      const isThere = (name: ColumnName): boolean => namesOf(name).some((one) => titles.includes(normalise(one)));
      return required.every(isThere) ? { ...row, delimiter, known: optional.filter(isThere).length } : [];
    }),
  );
  return candidates.sort((a, b) => b.known - a.known || b.cells.length - a.cells.length || a.line - b.line)[0];
}

/** A row of totals, or words in one cell that is the table's first or lies outside its `known` columns. */
function isNote({ cells }: SheetRow, header: readonly string[], known: readonly number[]): boolean {
  const filled = cells.filter(Boolean);
  const column = cells.length - 1;
  if (/^((grand )?totals?|sum|summe|gesamt):?$/i.test(filled[0])) return true;
  if (filled.length > 1 || ERROR_VALUE.test(filled[0])) return false;
  if (!known.includes(column)) return /\p{L}/u.test(filled[0]);
  return column === header.findIndex(Boolean) && /^[^\p{L}\d]*\p{L}+(\s|[.:!,]*$|[:,]\s)/u.test(filled[0]);
}

/** Two stray quotes, such as ditto marks, make one cell of all that lies between them. */
function swallowsRows(cell: string, delimiter: string, columns: number): boolean {
  return columns > 1 && cell.split(delimiter).length >= columns;
}

function columnsNamed(header: readonly string[], name: ColumnName): number[] {
  const indices = [...header.keys()];
  const matches = namesOf(name).flatMap((one) => [
    indices.filter((c) => header[c].toLowerCase() === one.toLowerCase()),
    indices.filter((c) => normalise(header[c]) === normalise(one)),
  ]);
  return matches.find(({ length }) => length > 0) ?? [];
}

/** Undefined if no row has the required columns. */
export function findSheet({ file, content }: File, columns: Columns): Sheet | undefined {
  const text = decodeText(file, content);
  const top = findHeader(text, columns);
  if (!top) return undefined;
  const { line, cells: header, delimiter } = top;
  const all = splitWhole(file, text, delimiter);
  const known = [...columns.required, ...(columns.optional ?? [])].flatMap((name) => columnsNamed(header, name));
  const rows: SheetRow[] = [];
  const notes: SheetRow[] = [];
  for (const found of all.filter((row) => row.line > line)) {
    if (found.multiline?.some((cell) => swallowsRows(cell, delimiter, header.length))) {
      throw InputError.at(
        file,
        found.line,
        `a quote in this row is closed only on a later line, which joins the rows between into one cell; remove it, or write it as "" within quotes`,
      );
    }
    const row = header.length > 1 ? splitAgain(found, DELIMITERS, header.length) : found;
    // Exports repeat the header on each page.
    if (row.cells.join() === header.join()) continue;
    if (isNote(row, header, known)) notes.push(row);
    else if (row.cells.slice(header.length).some((cell) => /^[\d.,]+$/.test(cell))) {
      const cause = `expected ${header.length} cells, but found ${row.cells.length}`;
      throw InputError.at(file, row.line, `${cause}; does a cell hold a ${quote(delimiter)} without quotes around it?`);
    } else rows.push({ line: row.line, cells: row.cells.concat(header.slice(row.cells.length).fill('')) });
  }
  return {
    file,
    delimiter,
    line,
    header,
    rows,
    notes,
    // Excel reads a first line "sep=;" as the delimiter.
    titles: all.filter((row) => row.line < line && !/^sep=.?$/i.test(row.cells.join(''))),
    has: (name) => columnsNamed(header, name).length > 0,
    column(name) {
      const found = columnsNamed(header, name);
      if (found.length === 1) return found[0];
      const cause = found.length === 0 ? 'missing' : 'given twice';
      throw InputError.at(file, line, `the column ${quote(namesOf(name)[0])} is ${cause}`);
    },
    cell(row, column) {
      const cell = row.cells[column];
      if (!ERROR_VALUE.test(cell)) return cell;
      const cause = `the column ${quote(header[column])} holds ${cell}, a spreadsheet's error value; correct that cell`;
      throw InputError.at(file, row.line, cause);
    },
  };
}

export function readSheet(source: File, columns: Columns): Sheet {
  const sheet = findSheet(source, columns);
  if (sheet) return sheet;
  const names = columns.required.map((name) => namesOf(name)[0]);
  const expected = `expected a header with the ${names.length > 1 ? 'columns' : 'column'} ${names.join(' and ')}`;
  const [first] = rowsOf(source);
  const found = first ? `the file starts with ${quote(first.cells.join(';'))}` : 'the file is empty';
  throw InputError.at(source.file, first?.line ?? 1, `${expected}, but ${found}`);
}

/** Tells the user of every row and column that was not read. `used` are the columns that need no mention. */
export function reportUnread(
  { file, header, rows, titles, notes }: Sheet,
  used: readonly number[],
  notify: Notify,
): void {
  const list = (items: readonly (string | number)[]): string =>
    items.slice(0, 5).join(', ') + (items.length > 5 ? ` and ${items.length - 5} more` : '');
  const width = rows.reduce((most, { cells }) => Math.max(most, cells.length), 0);
  const columns = Array.from({ length: width }, (_, c) => c)
    .filter((c) => !used.includes(c) && rows.some(({ cells }) => cells[c]))
    .map((c) => (header[c] ? quote(header[c]) : `number ${c + 1}`));
  const lines = [...titles, ...notes].map(({ line }) => line);
  const parts = [
    lines.length > 0 && `${lines.length > 1 ? 'titles or notes on lines' : 'a title or note on line'} ${list(lines)}`,
    columns.length > 0 && `the ${columns.length > 1 ? 'columns' : 'column'} ${list(columns)}`,
  ].filter(Boolean);
  if (parts.length > 0) notify(`${file}: not read: ${parts.join('; ')}.`);
}
