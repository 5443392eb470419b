// A table with a header, as the ROADEF 2005 files have it and as spreadsheets save it.
import { InputError, quote } from '../errors.js';
import { decodeText } from './decode.js';

export interface File {
  readonly file: string;
  readonly content: Uint8Array | string;
}

export interface SheetRow {
  readonly line: number;
  readonly cells: readonly string[];
}

export interface Sheet {
  readonly header: readonly string[];
  readonly rows: readonly SheetRow[];
  /** By any of its names. */
  column(...names: string[]): number;
  has(name: string): boolean;
}

const SEPARATOR = /[;,\t|]/;
const plain = (name: string): string => name.toLowerCase().replace(/[\s_]/g, '');

/** Split at the separators that are not within quotes, and without empty cells at the end. */
function cellsOf(text: string, separator: RegExp): string[] {
  const cells = [''];
  for (const [piece] of text.matchAll(/"(?:[^"]|"")*"|[^";,\t|]+|[^]/g)) {
    if (piece.length === 1 && separator.test(piece)) cells.push('');
    else cells[cells.length - 1] += piece.replace(/^"|"$/g, '').replaceAll('""', '"');
  }
  const trimmed = cells.map((cell) => cell.trim());
  return trimmed.slice(0, trimmed.findLastIndex(Boolean) + 1);
}

/** The lines that are neither empty nor comments. `count` is the number of cells that a line should have. */
export function rowsOf({ file, content }: File, count?: number): SheetRow[] {
  const split = (text: string): string[] => {
    // A name may hold a comma where semicolons separate, and a spreadsheet may have quoted a whole line.
    const simply = cellsOf(text.replaceAll('"', ''), SEPARATOR);
    if (count === undefined || simply.length === count) return simply;
    return [cellsOf(text, SEPARATOR), cellsOf(text, /[;\t]/)].find(({ length }) => length === count) ?? simply;
  };
  return decodeText(file, content)
    .split('\n')
    .map((text, i) => ({ line: i + 1, cells: split(text.replace(/^\s*#.*/, '')) }))
    .filter(({ cells }) => cells.length > 0);
}

/** The rows below the header, which has the column `key`. */
export function sheetOf(source: File, key: string): Sheet {
  const { file } = source;
  const top = rowsOf(source).find(({ cells }) => cells.length > 1 && cells.some((cell) => plain(cell) === plain(key)));
  if (!top) throw InputError.at(file, 1, `expected a header with the column ${key}`);
  const { line, cells: header } = top;
  const rows = rowsOf(source, header.length).filter((row) => row.line > line);
  if (rows.length === 0) throw InputError.at(file, line, 'there is nothing below the header; is the file truncated?');
  const ragged = rows.find(({ cells }) => cells.length !== header.length);
  if (ragged) {
    throw InputError.at(file, ragged.line, `expected ${header.length} cells, but found ${ragged.cells.length}`);
  }
  const placesOf = (name: string): number[] => {
    const exact = [...header.keys()].filter((c) => header[c].toLowerCase() === name.toLowerCase());
    return exact.length > 0 ? exact : [...header.keys()].filter((c) => plain(header[c]) === plain(name));
  };
  const column = (...names: string[]): number => {
    const found = names.map(placesOf).find(({ length }) => length > 0) ?? [];
    if (found.length === 1) return found[0];
    throw InputError.at(
      file,
      line,
      `the column ${quote(names[0])} is ${found.length === 0 ? 'missing' : 'given twice'}`,
    );
  };
  return { header, rows, column, has: (name) => placesOf(name).length > 0 };
}
