// Lists of values in which a range stays a range, so that a huge grid takes no room.
import Big from 'big.js';
import { formatValue, type Parameters, type Value } from '../../solver/parameters.js';
import { numberIn } from '../../solver/spelling.js';

export interface Range {
  readonly from: number;
  readonly by: number;
  readonly count: number;
  /** In a pattern: whether the numbers between its steps match too. */
  readonly continuous?: boolean;
}

export type Part = Value | Range;

/** In a pattern: matches the subsets that have this member. */
export interface Member {
  readonly has: string;
}

/** Matches the configurations that have one of the listed values for each of its parameters. */
export type Pattern = Readonly<Record<string, readonly (Part | Member)[]>>;

export const isRange = (part: Part): part is Range => typeof part === 'object' && 'count' in part;
export const countOf = (parts: readonly Part[]): number =>
  parts.reduce((count: number, part) => count + (isRange(part) ? part.count : 1), 0);

/** Computed in decimal, since in binary -0.3 + 3 × 0.1 is not 0. Whole numbers are exact in both. */
export function numberAt({ from, by }: Pick<Range, 'from' | 'by'>, index: number): number {
  if (Number.isSafeInteger(from) && Number.isSafeInteger(by)) return from + index * by;
  return Big(by).times(index).plus(from).toNumber();
}

export const lastOf = (range: Range): number => numberAt(range, range.count - 1);

export function valueAt(parts: readonly Part[], index: number): Value {
  for (const part of parts) {
    if (!isRange(part) && index-- === 0) return part;
    if (!isRange(part)) continue;
    if (index < part.count) return numberAt(part, index);
    index -= part.count;
  }
  throw new RangeError('there is no such value');
}

function holds(part: Part | Member, value: Value | undefined): boolean {
  if (typeof part === 'object' && 'has' in part) return Array.isArray(value) && value.includes(part.has);
  if (!isRange(part)) return value !== undefined && formatValue(part) === formatValue(value);
  const number = typeof value === 'number' ? value : numberIn(value);
  if (number === undefined) return false;
  if (part.continuous) return number >= part.from && number <= lastOf(part);
  const index = Math.round((number - part.from) / part.by);
  return index >= 0 && index < part.count && numberAt(part, index) === number;
}

export const includesValue = (parts: readonly (Part | Member)[], value: Value | undefined): boolean =>
  parts.some((part) => holds(part, value));

export function matches(pattern: Pattern, parameters: Parameters): boolean {
  return Object.entries(pattern).every(([name, parts]) => includesValue(parts, parameters[name]));
}

export function isExcluded(exclusions: readonly Pattern[], parameters: Parameters): boolean {
  return exclusions.some((pattern) => matches(pattern, parameters));
}
