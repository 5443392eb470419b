// Reads values the ways that people write them in configs and flags.
import { distance } from 'fastest-levenshtein';
import type { Declaration, Value } from './parameters.js';
import { InputError, quote } from './problem/errors.js';

export const TRUE_WORDS = ['true', 'yes', 'y', 'on', 'allowed', '1'];
export const FALSE_WORDS = ['false', 'no', 'n', 'off', 'forbidden', '0'];

export function show(value: unknown): string {
  if (value === null || value === undefined) return 'nothing';
  if (typeof value === 'object') return Array.isArray(value) ? 'a list' : 'a mapping';
  return typeof value === 'string' ? quote(value) : String(value);
}

/** The valid name that is nearest, if it is close. */
export function closeName(name: string, valid: readonly string[]): string | undefined {
  const gap = (other: string): number => distance(name.slice(0, 100).toLowerCase(), other.toLowerCase());
  const [typed, bare] = [
    name.replace(/^-+/, '').toLowerCase(),
    (other: string): string => other.replace(/^-+/, '').toLowerCase(),
  ];
  const sorted = (text: string): string => [...text].sort().join('');
  // A slip of a letter or two, two letters swapped, or a part of the name.
  const isClose = (other: string): boolean =>
    gap(other) <= Math.max(1, Math.floor(typed.length / 4)) ||
    (gap(other) === 2 && sorted(typed) === sorted(bare(other))) ||
    (Math.min(typed.length, bare(other).length) >= 4 && (bare(other).includes(typed) || typed.startsWith(bare(other))));
  return valid.filter(isClose).sort((a, b) => gap(a) - gap(b))[0];
}

/** The message for a name that is not among the valid ones. */
export function unknownName(what: string, name: string, valid: readonly string[]): string {
  const nearest = closeName(name, valid);
  const list = valid.join(valid.some((other) => other.includes(',')) ? '; ' : ', ');
  const all = valid.length > 0 && valid.length <= (nearest === undefined ? 30 : 8) ? ` (valid: ${list})` : '';
  return `unknown ${what} ${quote(name)}${nearest === undefined ? '' : `; did you mean "${nearest}"?`}${all}`;
}

/** The source of a regular expression for a number without its sign. */
export const UNSIGNED = String.raw`(?:\d+(?:\.\d*)?|\.\d+)(?:e[+-]?\d+)?`;
const NUMBER = new RegExp(`^[+-]?${UNSIGNED}$`, 'i');

/** The number that a value spells, such as 0.50, .5 or 5e-1; undefined if it spells none. */
export function numberIn(value: unknown): number | undefined {
  const text = typeof value === 'string' || typeof value === 'number' ? String(value).trim().replace(/^−/, '-') : '';
  // Adding 0 turns -0 into 0.
  return NUMBER.test(text) && Number.isFinite(Number(text)) ? Number(text) + 0 : undefined;
}

/** A number as only source code spells it, such as 0x1f or 1_000. Taking it for text would hide the mistake. */
export const isSourceNumber = (text: string): boolean => /^([+-]?\d{1,3}(_\d{3})+|0[xbo][\da-f]+)$/i.test(text);

export function parseNumber(value: unknown): number {
  const number = numberIn(value);
  if (number === undefined) throw new InputError(`expected a number, but found ${show(value)}`);
  return number;
}

/** In a whole number a comma cannot be a decimal mark, so it may separate thousands. */
export function parseInteger(value: unknown, min: number, max: number): number {
  const isGrouped = typeof value === 'string' && /^\s*\d{1,3}(,\d{3})+\s*$/.test(value);
  const number = numberIn(isGrouped ? value.replaceAll(',', '') : value);
  if (number !== undefined && Number.isInteger(number) && number >= min && number <= max) return number;
  throw new InputError(`expected a whole number from ${min} to ${max}, but found ${show(value)}`);
}

/** The values that `wanted` names: the same text if there is one, and otherwise the same number. */
export function valuesNamed<T>(wanted: string, values: readonly T[]): T[] {
  const exact = values.filter((value) => String(value) === wanted);
  // A float cannot tell longer numbers apart.
  const number = /\d{16}/.test(wanted) ? undefined : numberIn(wanted);
  return exact.length > 0 || number === undefined ? exact : values.filter((value) => numberIn(value) === number);
}

export function parseFlag(value: unknown): boolean {
  if (typeof value === 'object') throw new InputError(`expected yes or no, but found ${show(value)}`);
  const word = String(value).trim().toLowerCase();
  if (TRUE_WORDS.includes(word)) return true;
  if (FALSE_WORDS.includes(word)) return false;
  throw new InputError(unknownName('value', word, ['yes', 'no', 'true', 'false', 'allowed', 'forbidden']));
}

export function parseChoice<T extends string>(value: unknown, choices: readonly T[], what = 'value'): T {
  if (typeof value !== 'string') {
    throw new InputError(`expected one of ${choices.join(', ')}, but found ${show(value)}`);
  }
  const found = choices.find((c) => c === value) ?? choices.find((c) => c.toLowerCase() === value.trim().toLowerCase());
  if (found === undefined) throw new InputError(unknownName(what, value, choices));
  return found;
}

function parseList(value: unknown, choices: readonly string[]): string[] {
  if (typeof value === 'string' && /^\s*(none)?\s*$/i.test(value)) return [];
  const words = [value].flat().flatMap((item) => (typeof item === 'string' ? item.trim().split(/[\s+,]+/) : [item]));
  return words.map((word) => parseChoice(word, choices));
}

function parseSubset(value: unknown, choices: readonly string[]): readonly string[] {
  if (typeof value === 'string' && /^\s*(full|all)\s*$/i.test(value)) return choices;
  const chosen = parseList(value, choices);
  if (chosen.length === 0) throw new InputError(`expected at least one of ${choices.join(', ')}`);
  return choices.filter((name) => chosen.includes(name));
}

/** The one canonical value for any accepted spelling. */
export function parseValue(declaration: Declaration, value: unknown): Value {
  switch (declaration.kind) {
    case 'integer':
      return parseInteger(value, declaration.min, declaration.max);
    case 'flag':
      return parseFlag(value);
    case 'choice':
      return parseChoice(value, declaration.choices);
    case 'subset':
      return parseSubset(value, declaration.choices);
    case 'list':
      return parseList(value, declaration.choices);
  }
}

/** Adds the place to the message of an input error. */
export function within<T>(place: string, read: () => T): T {
  try {
    return read();
  } catch (error) {
    throw error instanceof InputError ? new InputError(`${place}: ${error.message}`) : error;
  }
}
