// Flags that are read like config values, with errors that name the flag.
import { InputError } from '../../solver/problem/errors.js';
import { OBJECTIVES, parseObjective, type Objective } from '../../solver/problem/objective.js';
import { parseInteger, within } from '../../solver/spelling.js';
import { expandHome } from '../system/home.js';
import { asTyped } from './argv.js';

type Flag<T> = {
  readonly type: 'string';
  readonly requiresArg: true;
  readonly describe: string;
  readonly coerce: (value: string | string[]) => T;
};

/** `{ ...flag('seed', …) }` adds the option --seed. With `negatable`, --no-seed is read as "false". */
export function flag<Name extends string, T>(
  name: Name,
  describe: string,
  parse: (text: string) => T,
  negatable = false,
): Record<Name, Flag<T>> {
  const coerce = (value: unknown): T => {
    // Of a flag that is given twice, the last counts.
    const last: unknown = [value].flat().at(-1);
    if (last === false && !negatable) throw new InputError(`--${name} takes a value, so there is no --no-${name}`);
    return within(`--${name}`, () => parse(asTyped(String(last))));
  };
  return { [name]: { type: 'string', requiresArg: true, describe, coerce } } as Record<Name, Flag<T>>;
}

/** A flag that may be given several times. */
export function flags<Name extends string, T>(
  name: Name,
  describe: string,
  parse: (text: string) => T,
): Record<Name, Flag<T[]>> {
  const one: Flag<T> = flag(name, describe, parse)[name];
  const all: Flag<T[]> = { ...one, coerce: (values) => [values].flat().map(one.coerce) };
  return { [name]: all } as Record<Name, Flag<T[]>>;
}

export function whole(min: number, max: number): (text: string) => number {
  return (text) => parseInteger(text, min, max);
}

export function path(text: string): string {
  if (text === '') throw new InputError('expected a path');
  return expandHome(text);
}

export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new InputError(`${name} is required. See --help.`);
  return value;
}

/** yargs also takes a positional argument as a flag, which can be negated or repeated. */
function word(value: unknown): string {
  if (typeof value === 'string') return expandHome(asTyped(value));
  throw new InputError('an argument is given twice, or as a flag without a value');
}

interface Positional<T> {
  readonly type: 'string';
  readonly describe: string;
  readonly coerce: (value: unknown) => T;
}

export function optional(describe: string): Positional<string> {
  return { type: 'string', describe, coerce: word };
}

export function positional(describe: string): Positional<string> & { demandOption: true } {
  return { ...optional(describe), demandOption: true };
}

export function positionals(describe: string): Positional<string[]> {
  return {
    type: 'string',
    describe,
    coerce: (values) =>
      [values]
        .flat()
        .filter((one) => one !== undefined)
        .map(word),
  };
}

export const INSTANCE_FILE = positional(
  'A file in any supported format, a public name such as 4-72, or - for standard input; FILE#NAME picks one of several',
);
export const SWEEP_FOLDER = positional('The folder of a sweep');
export const JSON_FLAG = { json: { type: 'boolean', describe: 'Print JSON' } } as const;

export const objectiveFlag = (describe: string): Record<'objective', Flag<Objective>> =>
  flag('objective', `${describe}: ${OBJECTIVES.join(', ')}`, parseObjective);
