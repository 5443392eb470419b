// Reads a file of published results: the columns instance, cost and optionally seconds, as any spreadsheet saves them.
import { InputError, quote } from '../../solver/problem/errors.js';
import { monthNamed } from '../../solver/problem/formats/dates.js';
import { stemOf } from '../../solver/problem/formats/parse.js';
import { readSheet, reportUnread, type File } from '../../solver/problem/formats/sheet.js';
import { closeName, numberIn } from '../../solver/spelling.js';
import { warn, type Notify } from '../../solver/warnings.js';
import type { PublishedResult } from '../experiment/published.js';
import { MOST_LISTED, WARNINGS } from '../text/warnings.js';

const SECONDS = ['seconds', 'time (s)'];
/** How tables mark an instance without a result. */
const NO_RESULT = /^([-–—]*|n\/?a|nan|none|null)$/i;

/** A number with this decimal mark, and with or without marks between the thousands. */
const WRITTEN_WITH = {
  '.': /^(\d*|[1-9]\d{0,2}([, ']\d{3})+)(\.\d*)?(e[+-]?\d+)?$/i,
  ',': /^(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?(e[+-]?\d+)?$/i,
};
type DecimalMark = keyof typeof WRITTEN_WITH;

/** Without the star by which tables mark an optimum, and with one kind of space and of apostrophe. */
const bare = (cell: string): string =>
  cell
    .replace(/\s*\*$/, '')
    .replace(/\s/g, ' ')
    .replaceAll('’', "'");

function numberWith(mark: DecimalMark, cell: string): number | undefined {
  if (!WRITTEN_WITH[mark].test(cell)) return undefined;
  return numberIn(cell.replace(mark === '.' ? /[, ']/g : /[. ']/g, '').replace(',', '.'));
}

/** The mark of the first cell that can be read in only one way, such as 12,5. */
function decimalMarkOf(cells: readonly string[]): DecimalMark | undefined {
  const marksOf = (cell: string): DecimalMark[] =>
    (['.', ','] as const).filter((mark) => numberWith(mark, cell) !== undefined);
  return cells.map(marksOf).find(({ length }) => length === 1)?.[0];
}

/** The mark of a number such as 1,234 or 1.234 in a file whose other numbers do not tell; undefined for a mere guess. */
function likelyMark(cell: string, isCost: boolean, delimiter: string): DecimalMark | undefined {
  if (!/^[\d.,]*[.,]\d{3}$/.test(cell)) return '.';
  // A cost seldom has three decimals, and a time often. Spreadsheets that write decimal commas separate by semicolons.
  if (isCost) return delimiter === ',' && cell.includes(',') ? '.' : undefined;
  const usual = delimiter === ';' ? ',' : '.';
  return cell.includes(usual) ? usual : undefined;
}

/** Papers write 4-72 as 4/72, and pb_200_01 as pb-200-01. */
const simplified = (name: string): string =>
  name
    .normalize()
    .toLowerCase()
    .replace(/[\s_/–-]+/g, '-');

/** A spreadsheet takes the name 4-72 for April 1972, and saves it as Apr-72, 1972-04-01, 4/1/1972 or 01.04.1972. */
function beforeDateConversion(cell: string): string | undefined {
  const [, word = '', shortYear] = /^(?:0?1[-. ]+)?(\p{L}{3,})[-. ]+(?:19)?(\d\d)$/u.exec(cell) ?? [];
  if (monthNamed(word) > 0) return `${monthNamed(word)}-${shortYear}`;
  const [, year, month] = /^19(\d\d)-(\d\d)-01\b/.exec(cell) ?? [];
  if (year) return `${Number(month)}-${year}`;
  // The day of such a date is 1, so the other field is the month.
  const [, a, b, lastYear] = /^(\d\d?)[./-](\d\d?)[./-](?:19)?(\d\d)$/.exec(cell) ?? [];
  return Math.min(Number(a), Number(b)) === 1 ? `${Math.max(Number(a), Number(b))}-${lastYear}` : undefined;
}

/** Gives a function from a cell to the instance's name that it spells, exactly or else without ambiguity. */
function nameFinder(names: readonly string[]): (cell: string) => string | undefined {
  const exact = new Set(names);
  const bySpelling = new Map<string, string | undefined>();
  for (const name of exact) bySpelling.set(simplified(name), bySpelling.has(simplified(name)) ? undefined : name);
  return (cell) => {
    if (exact.has(cell)) return cell;
    // The CSV files of carseq guard a name that starts like a formula with an apostrophe.
    const spellings = [cell, cell.replace(/^'/, ''), beforeDateConversion(cell) ?? cell, stemOf(cell)];
    return spellings.map((spelling) => bySpelling.get(simplified(spelling))).find((name) => name !== undefined);
  };
}

/** The results by instance. `names` are the instances of the experiment. */
export function readPublishedFile(
  source: File,
  names: readonly string[],
  notify: Notify,
): Map<string, PublishedResult> {
  const sheet = readSheet(source, { required: ['instance', 'cost'], optional: [SECONDS] });
  const { file, header, rows } = sheet;
  const [instanceColumn, costColumn] = [sheet.column('instance'), sheet.column('cost')];
  const figureColumns = [costColumn, ...(sheet.has(SECONDS) ? [sheet.column(SECONDS)] : [])];
  const mark = decimalMarkOf(rows.flatMap(({ cells }) => figureColumns.map((c) => bare(cells[c]))));
  const findName = nameFinder(names);
  const results = new Map<string, PublishedResult>();
  const lines = new Map<string, number>();
  const unknown: { cell: string; line: number }[] = [];
  for (const row of rows) {
    const { line } = row;
    const fault = (cause: string): InputError => InputError.at(file, line, cause);
    const cell = sheet.cell(row, instanceColumn);
    const name = findName(cell);
    if (name === undefined) {
      unknown.push({ cell, line });
      continue;
    }
    const [cost, seconds] = figureColumns.map((column) => {
      const text = bare(sheet.cell(row, column));
      if (NO_RESULT.test(text)) return undefined;
      const own = mark ?? likelyMark(text, column === costColumn, sheet.delimiter);
      if (!own) throw fault(`${quote(text)} may have decimals or thousands; write it as 1234 or as 1.2340`);
      const value = numberWith(own, text);
      if (value !== undefined) return value;
      throw fault(`expected a number of at least 0 in the column ${quote(header[column])}, but found ${quote(text)}`);
    });
    if (lines.has(name)) throw fault(`${quote(name)} is given twice, here and on line ${lines.get(name)}`);
    lines.set(name, line);
    if (cost !== undefined) results.set(name, { cost, seconds });
  }

  const unlisted = names.filter((name) => !lines.has(name));
  const described = unknown.map(({ cell, line }, u) => {
    const close = u < MOST_LISTED && closeName(cell, unlisted);
    return `${quote(cell)} on line ${line}${close ? ` (did you mean ${quote(close)}?)` : ''}`;
  });
  if (results.size === 0) {
    const example =
      described.length > 0 ? `; it has ${described[0]}, and the experiment has names such as ${quote(names[0])}` : '';
    throw InputError.at(file, undefined, `there is no cost for any instance of the experiment${example}`);
  }
  if (unknown.length > 0) warn(notify, WARNINGS.unknownPublished(file, described));
  reportUnread(sheet, [instanceColumn, ...figureColumns], notify);
  return results;
}
