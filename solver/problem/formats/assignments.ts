// What the MiniZinc and Essence readers share: named values that are made of numbers.
import { numberIn } from '../../spelling.js';
import { InputError, quote } from '../errors.js';
import { LIMITS } from '../limits.js';
import { lineFinder } from './decode.js';
import type { Located } from './draft.js';

/** A piece of the file's text. */
export interface Span {
  readonly text: string;
  readonly offset: number;
}

const MOST_NUMBERS = 2 * LIMITS.classes * LIMITS.options;

export class Assignments {
  private readonly values = new Map<string, Span>();
  private readonly lineAt: (offset: number) => number;

  /** `head` matches the start of each assignment, with the name as its first group. */
  constructor(
    private readonly file: string,
    private readonly text: string,
    head: RegExp,
  ) {
    this.lineAt = lineFinder(text);
    for (let match = head.exec(text); match;) {
      const name = match[1];
      const offset = match.index + match[0].length;
      match = head.exec(text);
      const span = { text: text.slice(offset, match?.index), offset };
      if (this.values.has(name)) throw this.fault(span, `${name} is given twice`);
      this.values.set(name, span);
    }
  }

  has(name: string): boolean {
    return this.values.has(name);
  }

  fault({ offset }: Span, cause: string): InputError {
    return InputError.at(this.file, this.lineAt(offset), cause);
  }

  get(name: string): Span {
    const span = this.values.get(name);
    if (span) return span;
    throw InputError.at(this.file, this.lineAt(this.text.length), `${name} is missing; is the file truncated?`);
  }

  /** What stands between the first opening bracket of a value and the last closing one. */
  inside(name: string, [opening, closing]: string): Span {
    const span = this.get(name);
    const from = span.text.indexOf(opening) + 1;
    const to = span.text.lastIndexOf(closing);
    if (from === 0) throw this.fault(span, `expected "${opening}" in ${name}`);
    if (to < from) throw this.fault(span, `${name} has no closing "${closing}"; is the file truncated?`);
    return { text: span.text.slice(from, to), offset: span.offset + from };
  }

  numbers(name: string, span: Span, count?: number): Located[] {
    const numbers: Located[] = [];
    for (const { 0: word, index } of span.text.replaceAll('-->', '   ').matchAll(/[^\s,;|()]+/g)) {
      const line = this.lineAt(span.offset + index);
      const value = numberIn(word) ?? ['false', 'true'].indexOf(word);
      if (value < 0) {
        throw InputError.at(this.file, line, `expected a number from 0 up in ${name}, but found ${quote(word)}`);
      }
      if (numbers.push({ value, line }) > MOST_NUMBERS) {
        throw this.fault(span, `${name} has more numbers than any instance may`);
      }
    }
    if (count === undefined || numbers.length === count) return numbers;
    throw this.fault(span, `expected ${count} number${count === 1 ? '' : 's'} in ${name}, but found ${numbers.length}`);
  }

  number(name: string): Located {
    return this.numbers(name, this.get(name), 1)[0];
  }
}
