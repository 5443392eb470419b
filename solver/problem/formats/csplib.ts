// CSPLib's text form: sizes, capacities, windows, then a row per class. A file may hold several instances.
import { numberIn } from '../../spelling.js';
import { InputError, orElse, quote } from '../errors.js';
import type { Instance } from '../instance.js';
import { LIMITS } from '../limits.js';
import { missingOptions, noteSupplied } from './csplib-gaps.js';
import { blank } from './decode.js';
import { checkSizes, finishDraft, paired, type Located } from './draft.js';
import { distinctNames, type Source } from './source.js';

interface Row {
  readonly line: number;
  readonly words: readonly string[];
  /** The words that are numbers. */
  readonly numbers: Located[];
  /** The last "Problem …" heading above the row. */
  readonly title?: string;
}

const MOST_WORDS = 3 + 2 * LIMITS.options + LIMITS.classes * (2 + LIMITS.options);

/** A title or a note, as opposed to a row of numbers with a typing error. */
function isProse({ words, numbers }: Row): boolean {
  return !/^[+-]?\d/.test(words[0]) || 2 * numbers.length <= words.length;
}

function* rowsOf(text: string): Generator<Row, undefined> {
  const plain = blank(text, /^[ \t]*\/\*[^]*?(\*\/|$(?!\n))/gm);
  let title: string | undefined;
  for (let at = 0, line = 1; at < plain.length; line++) {
    const end = plain.indexOf('\n', at);
    const content = plain.slice(at, end);
    at = end + 1;
    title = /^\W{0,80}Problem\s+(\w[\w/-]*)/i.exec(content)?.[1].replaceAll('/', '-') ?? title;
    const words = content
      .split(/[#%$]|\/[/*]|--/, 1)[0]
      .split(/[\s,;]+/, MOST_WORDS + 2)
      .filter(Boolean);
    if (words.length === 0) continue;
    const numbers = words
      .map((word) => ({ value: numberIn(word), line }))
      .filter((one): one is Required<Located> => one.value !== undefined);
    const row = { line, words, numbers, title };
    yield row;
    if (!isProse(row)) title = undefined;
  }
}

function numbersOf(file: string, { line, words, numbers }: Row): Located[] {
  if (numbers.length === words.length) return numbers;
  const odd = words.find((word) => numberIn(word) === undefined) as string;
  throw InputError.at(file, line, `expected a number, but found ${quote(odd)}`);
}

function assemble({ file, name }: Source, cars: Located, [capacities, windows, ...classes]: Located[][]): Instance {
  return finishDraft(file, {
    name,
    cars,
    options: paired(capacities, windows),
    classes: classes.map(([id, demand, ...options]) => ({ id, demand, options })),
  });
}

function readOne(
  source: Source,
  header: Row,
  rows: Iterator<Row, undefined>,
): { instance: Instance; completed: boolean } {
  const { file } = source;
  const [cars, options, classes] = numbersOf(file, header);
  checkSizes(file, cars, options, classes);
  let last = header.line;
  const next = (what: string, ...counts: number[]): Located[] => {
    const row = rows.next().value;
    if (!row) throw InputError.at(file, last, `the file ends before ${what}; is it truncated?`);
    last = row.line;
    const numbers = numbersOf(file, row);
    if (counts.includes(numbers.length)) return numbers;
    throw InputError.at(file, last, `expected ${counts[0]} numbers for ${what}, but found ${numbers.length}`);
  };
  const classRows = (from: number): Located[][] =>
    Array.from({ length: classes.value - from }, (_, k) =>
      next(`class row ${from + k + 1} of ${classes.value} (id, demand and option flags)`, options.value + 2),
    );

  const first = options.value === 0 ? [] : next('the capacities', options.value, options.value + 2);
  if (first.length === options.value) {
    const windows = options.value === 0 ? [] : next('the window lengths', options.value);
    return { instance: assemble(source, cars, [first, windows, ...classRows(0)]), completed: false };
  }
  const firstLine = last;
  const body = orElse(
    () => [first, ...classRows(1)],
    () => [],
  );
  const supplied = missingOptions(body.flat());
  if (supplied) return { instance: assemble(source, cars, [...supplied, ...body]), completed: true };
  const cause = `expected ${options.value} capacities, but found ${first.length} numbers`;
  throw InputError.at(file, firstLine, `${cause}; are the lines of capacities and window lengths missing?`);
}

function readRows(source: Source): Instance[] {
  const { file } = source;
  const found: { instance: Instance; completed: boolean; title?: string }[] = [];
  const rows = rowsOf(source.text);
  for (const row of rows) {
    // A lone number at the top is a title, too.
    if (isProse(row) || (row.words.length === 1 && row.line <= 3)) continue;
    const count = numbersOf(file, row).length;
    if (count !== 3) {
      const surplus =
        found.length > 0
          ? `; or there are more class rows than the ${found.at(-1)?.instance.classes.length} declared`
          : '';
      throw InputError.at(file, row.line, `expected 3 numbers (cars, options, classes), but found ${count}${surplus}`);
    }
    found.push({ ...readOne(source, row, rows), title: row.title });
  }
  if (found.length === 0) {
    throw InputError.at(file, 1, 'no instance found: expected a line with the numbers of cars, options and classes');
  }
  noteSupplied(source, found.filter((entry) => entry.completed).length);
  if (found.length === 1) return [found[0].instance];
  const names = distinctNames(
    source,
    found.map(({ title }) => title),
  );
  return found.map(({ instance }, i) => ({ ...instance, name: names[i] }));
}

/** The first class id, if the file ends with the ids in one row, their demands in the next, and then a row per option. */
function transposedAt(rows: readonly Located[][], options: number, classes: number): Located | undefined {
  const matrix = rows.slice(-2 - options);
  const countsUp = matrix[0].every(({ value }, k) => value === matrix[0][0].value + k);
  return classes > 1 && classes !== 2 + options && matrix.every(({ length }) => length === classes) && countsUp
    ? matrix[0][0]
    : undefined;
}

/** Reads one instance with arbitrary line breaks. The file must have exactly the numbers that its sizes call for. */
function readRewrapped(source: Source): Instance | undefined {
  const numbers: Located[] = [];
  const rows: Located[][] = [];
  for (const row of rowsOf(source.text)) {
    if (numbers.length === 0 && isProse(row)) continue;
    if (numbers.length > MOST_WORDS || row.numbers.length < row.words.length) return undefined;
    rows.push(row.numbers);
    for (const number of row.numbers) numbers.push(number);
  }
  const [, options, classes] = numbers.map(({ value }) => value);
  if (!(options >= 0 && classes > 0) || numbers.length !== 3 + 2 * options + classes * (2 + options)) return undefined;
  checkSizes(source.file, numbers[0], numbers[1], numbers[2]);
  const transposed = transposedAt(rows, options, classes);
  if (transposed) {
    throw InputError.at(
      source.file,
      transposed.line,
      'expected a row per class, but found a column per class; is it transposed?',
    );
  }
  let at = 3;
  const widths = [options, options, ...Array<number>(classes).fill(2 + options)];
  return assemble(
    source,
    numbers[0],
    widths.map((width) => numbers.slice(at, (at += width))),
  );
}

export function readCsplib(source: Source): Instance[] {
  try {
    return readRows(source);
  } catch (error) {
    const instance = readRewrapped(source);
    if (!instance) throw error;
    return [instance];
  }
}
