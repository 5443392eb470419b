// A production day of the ROADEF 2005 challenge, reduced to its ratio constraints.
import { InputError, quote } from '../errors.js';
import type { Instance } from '../instance.js';
import { decodeText } from './decode.js';
import { finishDraft } from './draft.js';

const ROADEF_NOTE =
  "ROADEF 2005 data is read as the day's cars and all its ratios; paint, priorities and the day before are left out.";

interface File {
  readonly file: string;
  readonly content: Uint8Array | string;
}

interface Sheet {
  readonly header: readonly string[];
  readonly rows: readonly { readonly line: number; readonly cells: readonly string[] }[];
  column(name: string): number;
}

/** The rows below the header, which has the column `key`. A spreadsheet may have changed the separator, or quoted cells. */
function sheetOf({ file, content }: File, key: string): Sheet {
  const lines = decodeText(file, content)
    .split('\n')
    .map((text, i) => ({
      line: i + 1,
      cells: text
        .replace(/^\s*#.*/, '')
        .replace(/[\s;,"]*$/, '')
        .split(/[;,\t|]/)
        .map((cell) => cell.replaceAll('"', '').trim()),
    }))
    .filter(({ cells }) => cells.some(Boolean));
  const at = lines.findIndex(
    ({ cells }) => cells.length > 1 && cells.some((cell) => cell.toLowerCase() === key.toLowerCase()),
  );
  if (at < 0) throw InputError.at(file, 1, `expected a header with the column ${key}`);
  const { line, cells: header } = lines[at];
  const rows = lines.slice(at + 1);
  if (rows.length === 0) throw InputError.at(file, line, 'there is nothing below the header; is the file truncated?');
  const ragged = rows.find(({ cells }) => cells.length !== header.length);
  if (ragged) {
    throw InputError.at(file, ragged.line, `expected ${header.length} cells, but found ${ragged.cells.length}`);
  }
  const column = (name: string): number => {
    const found = [...header.keys()].filter((c) => header[c].toLowerCase() === name.toLowerCase());
    if (found.length === 1) return found[0];
    throw InputError.at(file, line, `the column ${quote(name)} is ${found.length === 0 ? 'missing' : 'given twice'}`);
  };
  return { header, rows, column };
}

export function parseRoadef(name: string, ratios: File, vehicles: File, notify: (message: string) => void): Instance {
  const [limits, cars] = [sheetOf(ratios, 'Ratio'), sheetOf(vehicles, 'Date')];
  const options = limits.rows.map(({ line, cells }) => {
    const ratio = cells[limits.column('Ratio')];
    const [capacity, window] = /^(\d+)\s*\/\s*(\d+)$/.exec(ratio)?.slice(1).map(Number) ?? [];
    if (window === undefined) {
      throw InputError.at(ratios.file, line, `expected a ratio such as 1/3, but found ${quote(ratio)}`);
    }
    return {
      capacity: { value: capacity, line },
      window: { value: window, line },
      column: cars.column(cells[limits.column('Ident')]),
    };
  });
  const unused = cars.header.find((title, c) => /^[HL]PRC/i.test(title) && !options.some(({ column }) => column === c));
  if (unused) {
    notify(`Warning: ${ratios.file} has no ratio for the column ${unused} of the vehicles, which is left out.`);
  }

  const date = cars.column('Date');
  const days = cars.rows.map(({ line, cells }) => {
    const parts = /^(\d{4})\s+(\d\d?)\s+(\d\d?)$/.exec(cells[date])?.slice(1);
    if (parts) return parts.reduce((day, part) => 100 * day + Number(part), 0);
    throw InputError.at(
      vehicles.file,
      line,
      `expected a year, week and day such as "2003 38 4", but found ${quote(cells[date])}`,
    );
  });
  const today = days.reduce((a, b) => Math.max(a, b));
  const demands = new Map<string, number>();
  const todays = cars.rows.filter((_, i) => days[i] === today);
  for (const { line, cells } of todays) {
    const odd = options.find(({ column }) => !/^[01](\.0*)?$/.test(cells[column]));
    if (odd) {
      throw InputError.at(
        vehicles.file,
        line,
        `expected 0 or 1 for ${cars.header[odd.column]}, but found ${quote(cells[odd.column])}`,
      );
    }
    const flags = options.map(({ column }) => cells[column][0]).join('');
    demands.set(flags, (demands.get(flags) ?? 0) + 1);
  }
  notify(ROADEF_NOTE);
  const classes = [...demands].map(([flags, demand], id) => ({
    id: { value: id },
    demand: { value: demand },
    options: [...flags].map((flag) => ({ value: Number(flag) })),
  }));
  return finishDraft(ratios.file, { name, cars: { value: todays.length }, options, classes });
}
