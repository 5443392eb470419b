// The range of a parameter: in fixed steps, in a number of steps, or of all the numbers between its ends.
import Big from 'big.js';
import { InputError } from '../../solver/problem/errors.js';
import { numberIn, parseChoice, parseInteger, parseNumber, within } from '../../solver/spelling.js';
import { countOf, lastOf, numberAt, type Part, type Range } from '../experiment/ranges.js';
import { parseRange, rangeFields } from './range-syntax.js';

export interface Span {
  readonly from: number;
  readonly to: number;
  /** Its values, in rising order. */
  readonly parts: readonly Part[];
  readonly log?: boolean;
  /** Whether the config file gives its step, or the number of its steps. */
  readonly stepped?: boolean;
  /** Whether it stands for any number between its ends. `parts` then has the numbers that a tuning draws. */
  readonly continuous?: boolean;
}

/** What a parameter is known to take: only whole numbers, or fractions too. */
export type NumberKind = 'whole' | 'fractions' | undefined;

const MOST_STEPS = 100_000;
/** A continuous range gets as many digits as give it this many values. */
const FEWEST_DRAWN = 40;

const powerOf = (value: number): number => Math.floor(Math.log10(value));
const tenTo = (power: number): number => Number(`1e${power}`);

/** The multiples of `by` that lie strictly between two numbers. */
function between(low: number, high: number, by: number): Range[] {
  const first = Math.floor(Big(low).div(by).toNumber()) + 1;
  const last = Math.ceil(Big(high).div(by).toNumber()) - 1;
  return first <= last ? [{ from: numberAt({ from: 0, by }, first), by, count: last - first + 1 }] : [];
}

/** The ends, and between them the numbers of so many significant digits. */
function withDigits(from: number, to: number, digits: number, whole: boolean): Part[] {
  const parts: Part[] = [];
  for (let power = powerOf(from); tenTo(power) < to; power++) {
    const [low, high] = [Math.max(from, tenTo(power)), Math.min(to, tenTo(power + 1))];
    parts.push(low, ...between(low, high, Math.max(whole ? 1 : 0, tenTo(power + 1 - digits))));
  }
  return [...parts, to];
}

function drawnOnLogScale(from: number, to: number, whole: boolean): Part[] {
  let digits = 2;
  while (digits < 10 && countOf(withDigits(from, to, digits, whole)) < FEWEST_DRAWN) digits++;
  return withDigits(from, to, digits, whole);
}

/** Each value is rounded to a hundredth of its step or finer, which keeps labels short. */
function inSteps(from: number, to: number, steps: number, log: boolean, whole: boolean): number[] {
  const at = (i: number): number =>
    log ? from * (to / from) ** (i / (steps - 1)) : from + ((to - from) * i) / (steps - 1);
  const values = Array.from({ length: steps - 2 }, (_, i) => {
    const unit = whole ? 1 : tenTo(powerOf(Math.min(at(i + 1) - at(i), log ? at(i + 1) : Infinity)) - 2);
    return numberAt({ from: 0, by: unit }, Math.round(at(i + 1) / unit));
  });
  return [...new Set([from, ...values, to])];
}

/** Undefined for anything that is no range. `preset` is a program's default for the parameter. */
export function parseSpan(value: unknown, kind?: NumberKind, preset?: unknown): Span | undefined {
  const fields = rangeFields(value, ['steps', 'scale']);
  if (!fields) return undefined;
  const { steps, scale = 'linear', ...plain } = fields;
  const log = within('scale', () => parseChoice(scale, ['linear', 'log', 'logarithmic'])) !== 'linear';
  if (plain.by !== undefined && steps !== undefined) throw new InputError('give a range "by" or "steps", not both');
  if (plain.by !== undefined && log) throw new InputError('a logarithmic range takes "steps", not "by"');
  const range = parseRange(plain) as Range;
  const [from, to] = [range.from, parseNumber(plain.to)];
  if (log && !(from > 0)) throw new InputError('a logarithmic range starts above 0');
  if (plain.by !== undefined || from === to) return { from, to, parts: [range], stepped: true };

  const hasWholeEnds = [plain.from, plain.to].every(
    (end) => Number.isInteger(parseNumber(end)) && !/\./.test(String(end)),
  );
  const whole = kind === 'whole' || (log && hasWholeEnds && kind !== 'fractions');
  if (steps !== undefined) {
    const count = within('steps', () => parseInteger(steps, 2, MOST_STEPS));
    return { from, to, parts: inSteps(from, to, count, log, whole), log, stepped: true };
  }
  if (log) return { from, to, parts: drawnOnLogScale(from, to, whole), log, continuous: true };
  const hasRealDefault = kind === 'fractions' || !Number.isInteger(numberIn(preset) ?? 0);
  const isReal = kind !== 'whole' && (!hasWholeEnds || hasRealDefault);
  if (!isReal && lastOf(range) === to) return { from, to, parts: [range] };
  const by = tenTo(powerOf(2.5 * (to - from)) - 2);
  return { from, to, parts: [from, ...between(from, to, by), to], continuous: true };
}

/** As a part of a pattern, which matches every number between the ends. */
export function intervalOf({ from, to }: Span): Range {
  return { from, by: Big(to).minus(from).toNumber(), count: 2, continuous: true };
}
