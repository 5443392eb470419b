// Lists and matrices as MiniZinc and Essence′ spell them.
import type { Instance } from '../instance.js';
import type { Assignments, Span } from './assignments.js';
import { checkSizes, finishDraft, paired, type Located } from './draft.js';
import type { Source } from './source.js';

interface Dimension {
  readonly size: number;
  readonly noun: 'class' | 'option';
}

const MENTIONS = { class: /class|conf/i, option: /option/i };

function piecesOf({ text, offset }: Span, pattern: RegExp): Span[] {
  return [...text.matchAll(pattern)]
    .filter(([piece]) => /\w/.test(piece))
    .map(({ 0: piece, index }) => ({ text: piece, offset: offset + index }));
}

function blanked({ text, offset }: Span, pattern: RegExp): Span {
  return { text: text.replace(pattern, (match) => ' '.repeat(match.length)), offset };
}

/** Essence′ ends a list with the range of its indices. */
const INDEX_RANGE = /;\s*int\s*\([^()]*\)/g;
/** MiniZinc may put an index before an item or a row. */
const INDEX = /(?<![\w.])(\d{1,9})\s*:/g;

/** Indices may be left out, but those that are given have to count up. */
function withoutIndices(data: Assignments, name: string, span: Span): Span {
  const indices = [...span.text.matchAll(INDEX)].map(([, index]) => Number(index));
  if (indices.some((index, i) => index !== indices[0] + i)) {
    throw data.fault(span, `the indices in ${name} must count up by 1`);
  }
  return blanked(span, INDEX);
}

export function readList(data: Assignments, name: string, count: number): Located[] {
  return data.numbers(name, withoutIndices(data, name, blanked(data.inside(name, '[]'), INDEX_RANGE)), count);
}

/** Whether a set of indices, such as `1..5` or `1..n_options`, can be that of this dimension. */
function fits(indices: string, { size, noun }: Dimension): boolean {
  const [from, to] = /^\s*(\d+)\s*\.\.\s*(\d+)\s*$/.exec(indices)?.slice(1).map(Number) ?? [];
  return from === undefined ? !MENTIONS[noun === 'class' ? 'option' : 'class'].test(indices) : to - from + 1 === size;
}

/** A row per class, and in it a flag per option. A matrix that states another shape is refused, whatever its size. */
function readMatrix(data: Assignments, name: string, classes: number, options: number): Located[][] {
  const whole = data.get(name);
  const wrongShape = (place: Span, found: string): Error =>
    data.fault(
      place,
      `${name} must have a row per class and a column per option, ${classes} by ${options}, but ${found}`,
    );
  const [, rowIndices, columnIndices] = /^\s*array2d\s*\(([^,[]*),([^,[]*),/.exec(whole.text) ?? [];
  if (
    rowIndices !== undefined &&
    !(fits(rowIndices, { size: classes, noun: 'class' }) && fits(columnIndices, { size: options, noun: 'option' }))
  ) {
    throw wrongShape(whole, `it is declared as ${rowIndices.trim()} by ${columnIndices.trim()}`);
  }

  const body = blanked(data.inside(name, '[]'), INDEX_RANGE);
  const nested = body.text.includes('[');
  if (!nested && !body.text.includes('|')) {
    const flags = data.numbers(name, body, classes * options);
    return Array.from({ length: classes }, (_, k) => flags.slice(k * options, (k + 1) * options));
  }
  // A first row of indices alone heads the columns.
  const headless = blanked(body, /^\s*\|(\s*\d+\s*:)+\s*(?=\|)/g);
  const pieces = piecesOf(withoutIndices(data, name, headless), nested ? /[^[\]]+/g : /[^|]+/g);
  const rows = pieces.map((piece) => data.numbers(name, piece));
  const odd = rows.findIndex(({ length }) => length !== rows[0].length);
  if (odd >= 0) {
    const short = rows[0].length === options ? odd : 0;
    throw wrongShape(pieces[short], `row ${short + 1} has ${rows[short].length}`);
  }
  if (options === 0 && rows.length === 0) return Array.from({ length: classes }, () => []);
  if (rows.length === classes && rows[0].length === options) return rows;
  const hint = rows.length === options && rows[0].length === classes ? '; is it transposed?' : '';
  throw wrongShape(whole, `it is ${rows.length} by ${rows[0]?.length ?? 0}${hint}`);
}

/** What a model calls the parts of an instance. */
interface Names {
  readonly cars: string;
  readonly options: string;
  readonly classes: string;
  readonly capacities: string;
  readonly windows: string;
  readonly demands: string;
  readonly needs: string;
}

/** An instance that is given as three sizes, three lists and a matrix. */
export function readArrays({ file, name }: Source, data: Assignments, names: Names, firstId: number): Instance {
  const [cars, options, classes] = [names.cars, names.options, names.classes].map((key) => data.number(key));
  checkSizes(file, cars, options, classes);
  const capacities = readList(data, names.capacities, options.value);
  const windows = readList(data, names.windows, options.value);
  const demands = readList(data, names.demands, classes.value);
  const needs = readMatrix(data, names.needs, classes.value, options.value);
  return finishDraft(file, {
    name,
    cars,
    options: paired(capacities, windows),
    classes: demands.map((demand, k) => ({ id: { value: firstId + k, line: demand.line }, demand, options: needs[k] })),
  });
}
