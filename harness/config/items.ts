// Decides whether a value in a config file is text, a number or a range. Grids, `parameters`, `exclude` and `when` all
// ask here.
//
// A declared type settles the question. A program declares none, so there the spelling does: quotes in YAML make text of what
// could be either, { text: … } always does, and what remains unclear is refused.
import type { Value } from '../../solver/parameters.js';
import { quote } from '../../solver/problem/errors.js';
import { numberIn } from '../../solver/spelling.js';
import { includesValue, type Part } from '../experiment/ranges.js';
import { getOrMake } from '../system/maps.js';
import type { ConfigDocument, Path } from './document.js';
import { isMapping } from './keys.js';
import { brokenRange, rangeFields, rangeStyleOf } from './range-syntax.js';
import type { Setting } from './settings.js';

/** The text of { text: … }; undefined for any other value. */
export function explicitText(value: unknown): string | undefined {
  const isText = isMapping(value) && Object.keys(value).length === 1 && typeof value.text === 'string';
  return isText ? (value.text as string) : undefined;
}

/** The form in which a config file gives a value, so that it is read back as it is. */
export function writtenValue(value: Value, isProgram: boolean): unknown {
  if (typeof value === 'object') return value.length === 0 ? [] : value.join('+');
  if (typeof value !== 'string') return String(value);
  const isUnclear = (rangeStyleOf(value) ?? 'dash') !== 'dash' || (!isProgram && numberIn(value) !== undefined);
  return isUnclear ? { text: value } : value;
}

const asText = (text: string): string => `if it is text, write { text: ${quote(text)} }`;

/** Codes such as 007, and numbers too long for a float, whose spelling is what they mean. */
const isCode = (text: string): boolean => /^(0\d+|\d{16,})$/.test(text);

/** A value where one alone may stand, for a parameter without a declared type. */
export function singleValue(document: ConfigDocument, value: unknown, path: Path): unknown {
  if (typeof value !== 'string') return value;
  const quoting = document.quotingAt(path);
  if (quoting !== 'none' && isCode(value)) return { text: value };
  const style = rangeStyleOf(value) ?? 'dash';
  if (style === 'dash' || quoting === 'chosen' || (quoting === 'required' && style !== 'words')) return value;
  throw document.fault(path, `${quote(value)} looks like a range, which belongs in the grid; ${asText(value)}`);
}

/** Whether these texts could be ranges side by side: each rises, and none overlaps another. */
function areDisjointRanges(texts: readonly string[]): boolean {
  const ends = [...new Set(texts)]
    .map((text) => rangeFields(text) ?? {})
    .map(({ from, to }) => [numberIn(from), numberIn(to)] as number[])
    .sort(([a], [b]) => a - b);
  return ends.every(([from, to], i) => from < to && (i === 0 || ends[i - 1][1] < from));
}

/** For a parameter without a declared type. `axis` is the item's list, or the item alone. `preset` hints at the type. */
export function isMeantAsRange(
  document: ConfigDocument,
  { value, path }: Setting,
  axis: unknown,
  preset?: Value,
): boolean {
  if (typeof value !== 'string') return true;
  const [style, quoting] = [rangeStyleOf(value), document.quotingAt(path)];
  if (style === undefined || style === 'words') return style === 'words';
  if (style === 'broken') {
    const hasOwnWords = /\p{L}{2}/u.test(value.replace(/from|to|by|steps?|in|of|scale|log\w*|linear/gi, ''));
    if (quoting === 'chosen' && hasOwnWords) return false;
    throw document.fault(path, `${brokenRange(value)}; ${asText(value)}`);
  }
  const alike = [axis].flat().filter((one) => typeof one === 'string' && rangeStyleOf(one) === style);
  const fits = areDisjointRanges(alike as string[]);
  if (style === 'dash') {
    if (typeof preset === 'string' && rangeStyleOf(preset) === 'dash') return false;
    if (typeof preset === 'number' && fits) return true;
    if (quoting === 'chosen' || (quoting === 'required' && (Array.isArray(axis) || !fits))) return false;
  }
  if (fits || (style === 'dots' && (quoting === 'none' || alike.length === 1))) return true;
  const advice = style === 'dash' ? 'put text in quotes' : asText(value);
  throw document.fault(
    path,
    `it is unclear whether ${quote(value)} is a range or text; write a range with "to", and ${advice}`,
  );
}

/**
 * The items' values, with each number in the spelling of `ranges`, or else in its first spelling. Quoted spellings,
 * such as '1.1' and '1.10', are different texts.
 */
export function withoutRespellings(
  document: ConfigDocument,
  items: readonly Setting[],
  ranges: readonly Part[],
): unknown[] {
  const spellings = new Map<number | undefined, Set<unknown>>();
  for (const { value } of items) {
    if (!isCode(String(value))) getOrMake(spellings, numberIn(value), () => new Set()).add(value);
  }
  return items.map(({ value, path }) => {
    const number = numberIn(value);
    if (number === undefined) return value;
    const isQuoted = document.quotingAt(path) !== 'none';
    if (isCode(String(value))) return isQuoted ? { text: value } : value;
    if (includesValue(ranges, number)) return String(number);
    const [first, second] = spellings.get(number) ?? [];
    return isQuoted && second !== undefined ? { text: value } : first;
  });
}
