// Durations, work, seeds and columns, as config files and flags spell them.
import { InputError } from '../../solver/problem/errors.js';
import { LIMITS, overLimit } from '../../solver/problem/limits.js';
import { MAX_SEED } from '../../solver/solve.js';
import { numberIn, parseInteger, show, UNSIGNED } from '../../solver/spelling.js';
import { tidyNumber } from '../experiment/tidy.js';
import { numbersOf, parseRange } from './range-syntax.js';
import type { Budget } from '../experiment/recipe.js';

const UNITS: readonly (readonly [RegExp, number])[] = [
  [/^(ms|msecs?|milliseconds?)$/, 0.001],
  [/^(s|secs?|seconds?)$/, 1],
  [/^(m|mins?|minutes?)$/, 60],
  [/^(h|hrs?|hours?)$/, 3600],
];
/** A little under the longest delay that a Node timer takes. */
const LONGEST = 20 * 86_400;
const MOST_COLUMNS = 1000;

/** Seconds, from 10, "600s", "10m" or "1h30m". */
export function parseDuration(value: unknown): number {
  const text = typeof value === 'object' ? '' : String(value).trim().toLowerCase().slice(0, 100);
  const part = new RegExp(String.raw`(${UNSIGNED})\s*([a-z]+)\s*`, 'g');
  let seconds = numberIn(text) ?? NaN;
  if (Number.isNaN(seconds) && text.replace(part, '') === '') {
    const scale = (unit: string): number => UNITS.find(([pattern]) => pattern.test(unit))?.[1] ?? NaN;
    seconds = [...text.matchAll(part)].reduce((sum, [, amount, unit]) => sum + Number(amount) * scale(unit), 0);
  }
  if (seconds > 0 && seconds <= LONGEST) return tidyNumber(seconds);
  throw new InputError(
    `expected a time above 0 and up to 20 days, such as 10, 0.5, 600s or 10m, but found ${show(value)}`,
  );
}

/** Bytes, from "500M" or "2 GB". The units are powers of 1,024, as Slurm's are. */
export function parseMemory(value: unknown): number {
  const [, amount, unit] = /^([\d.]+)\s*([kmgt]?)(?:i?b)?$/.exec(String(value).trim().toLowerCase()) ?? [];
  const bytes = Math.round((numberIn(amount) ?? NaN) * 1024 ** ['', 'k', 'm', 'g', 't'].indexOf(unit));
  if (bytes >= 2 ** 20 && bytes <= 2 ** 50) return bytes;
  throw new InputError(`expected a size of at least 1M with its unit, such as 500M or 2G, but found ${show(value)}`);
}

const POWERS: Readonly<Record<string, number>> = { k: 3, K: 3, M: 6, G: 9 };

/** A count, also as the tables print it: 52.3k or "14.4M steps". A small m would be minutes. */
export function parseWork(value: unknown): number {
  const [, amount, suffix] = /^([\d.]+)\s*([kKMG]?)(\s*steps)?$/.exec(String(value).trim().slice(0, 100)) ?? [];
  const count = typeof value === 'string' && amount ? numberIn(`${amount}e${POWERS[suffix] ?? 0}`) : undefined;
  try {
    return parseInteger(count ?? value, 1, 1e15);
  } catch {
    throw new InputError(`expected a whole number from 1 to 1e15, such as 5000, 50k or 2.5M, but found ${show(value)}`);
  }
}

export function parseMargin(value: unknown): number {
  const margin = numberIn(value) ?? NaN;
  if (margin > 1) return margin;
  throw new InputError(`expected a factor above 1, such as 1.2 for 20%, but found ${show(value)}`);
}

/** The items of a list or a single item, with each range replaced by its numbers. */
function expandRanges(value: unknown, parseEnd?: (end: unknown) => number): unknown[] {
  const items: unknown[] = [];
  for (const item of Array.isArray(value) ? value : [value]) {
    const range = parseRange(item, parseEnd);
    for (const one of range ? numbersOf(range) : [item]) items.push(one);
    if (items.length > LIMITS.runs) {
      throw new InputError(overLimit('the values of this list', items.length, LIMITS.runs));
    }
  }
  if (items.length === 0) throw new InputError('the list is empty');
  return items;
}

/** A flag has no lists of its own, so commas make one. */
function splitCommas(value: unknown): unknown {
  return typeof value === 'string' && value.includes(',') ? value.split(',').filter((item) => item.trim()) : value;
}

const isCount = (value: unknown): boolean => Number.isInteger(numberIn(value));

/** A number N is the seeds 1 to N. */
export function parseSeeds(value: unknown): number[] {
  if (typeof value === 'string' && /^\d{1,3}(,000)+$/.test(value)) value = value.replaceAll(',', '');
  const items = isCount(value) ? { from: 1, to: parseInteger(value, 1, MAX_SEED) } : splitCommas(value);
  return [...new Set(expandRanges(items).map((seed) => parseInteger(seed, 0, MAX_SEED)))];
}

/** A number N is N equal steps up to the limit; a list or a range is the steps themselves. */
export function parseColumns(value: unknown, unit: Budget['unit']): number | number[] {
  if (isCount(value)) return parseInteger(value, 1, MOST_COLUMNS);
  return parseSteps(value, unit);
}

/** Times or amounts of work, by the unit of the limit. A plain number is in that unit. */
export function parseSteps(value: unknown, unit: Budget['unit']): number[] {
  const parseAmount = unit === 'work' ? parseWork : parseDuration;
  const items = expandRanges(splitCommas(value), (end) => numberIn(end) ?? parseAmount(end));
  if (items.length > MOST_COLUMNS) throw new InputError(overLimit('columns', items.length, MOST_COLUMNS));
  const steps = items.map((item) => {
    const number = numberIn(item) ?? 0;
    return number > 0 ? number : parseAmount(item);
  });
  return [...new Set(steps)].sort((a, b) => a - b);
}
