// How a range is written: "20 to 130 by 10", "1..5", "1-5" or { from, to, by }.
import Big from 'big.js';
import { InputError, quote } from '../../solver/problem/errors.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { isSourceNumber, numberIn, parseNumber } from '../../solver/spelling.js';
import { numberAt, type Range } from '../experiment/ranges.js';

/** With a unit, as in 10s or 1M, where the key has units. A point that ends a number does not start "..". */
const END = String.raw`[+\-−]?(?:\d[\d_]*(?:\.\d+|\.(?=\s|$))?|\.\d+)(?:e[+-]?\d+)?(?:(?!to|by)[a-z]+)?`;
const RANGE = new RegExp(String.raw`^(${END})\s*(to|\.\.(?!\.)|-|–)\s*(${END})(?:\s*by\s*(${END}))?$`, 'i');
const RANGE_START =
  /^(from\s+[+\-−]?[\d.]|[+\-−]?\.?\d[^\s/]*?(\s+to\b|\s+(step|in steps of)\s+[\d.]|\s*(\.\.\.?|…)\s*[+\-−]?\d)|[+\-−]?[\d.]+to[\d.])/i;
/** No range is longer, and the patterns above are slow on long text. */
const LONGEST_RANGE = 200;

const matchRange = (text: string): string[] => (text.length <= LONGEST_RANGE && RANGE.exec(text.trim())) || [];

/**
 * How a text that is a range of plain numbers joins its ends. `broken` is text that starts like a range and is none,
 * such as "1 to 10 by". Undefined for any other text.
 */
export function rangeStyleOf(text: string): 'words' | 'dots' | 'dash' | 'broken' | undefined {
  const [match, from, joint, to, by] = matchRange(text);
  if (!match || [from, to, by ?? 1].some((end) => numberIn(end) === undefined)) {
    return [from, to].some(isSourceNumber) || RANGE_START.test(text.trim().slice(0, LONGEST_RANGE))
      ? 'broken'
      : undefined;
  }
  if (by || /^to$/i.test(joint)) return 'words';
  return joint === '..' ? 'dots' : 'dash';
}

export function brokenRange(text: string): string {
  return `${quote(text)} looks like a range, but is none; write one as in "1 to 9 by 2" or { from: 1, to: 100, scale: log, steps: 5 }`;
}

/** A range as it is written, with the keys that it may have besides its ends and its step. */
export function rangeFields(value: unknown, more: readonly string[] = []): Record<string, unknown> | undefined {
  if (typeof value === 'string') {
    const [match, from, , to, by] = matchRange(value);
    // The minus of 1e-3 joins no ends.
    return match && numberIn(value) === undefined ? { from, to, by } : undefined;
  }
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return undefined;
  const keys = ['from', 'to', 'by', ...more];
  const odd = Object.keys(value).find((key) => !keys.includes(key));
  if (odd !== undefined) throw new InputError(`a range has the keys ${keys.join(', ')}, but not ${quote(odd)}`);
  return value as Record<string, unknown>;
}

/** Undefined for anything that is no range. `parseEnd` reads its ends and its step. */
export function parseRange(value: unknown, parseEnd: (end: unknown) => number = parseNumber): Range | undefined {
  const fields = rangeFields(value);
  if (!fields) return undefined;
  const [from, to, by] = [fields.from, fields.to, fields.by ?? 1].map((end) => parseEnd(end));
  if (!(from <= to && by > 0)) throw new InputError('a range goes from a number up to another, by a step above 0');
  const length = Big(to).minus(from);
  const count = length.minus(length.mod(by)).div(by).toNumber() + 1;
  if (!(count <= 1e13)) throw new InputError(overLimit('the values of this range', count, 1e13));
  return { from, by, count };
}

export function numbersOf(range: Range): number[] {
  if (range.count > LIMITS.runs) throw new InputError(overLimit('the values of this range', range.count, LIMITS.runs));
  return Array.from({ length: range.count }, (_, i) => numberAt(range, i));
}
