// Flags that are read like config values, with errors that name the flag.
import { InputError } from '../../solver/problem/errors.js';
import { parseInteger, within } from '../../solver/spelling.js';

export interface Flag<T> {
  readonly type: 'string';
  readonly requiresArg: true;
  readonly describe: string;
  readonly coerce: (value: string | string[]) => T;
}

/** `{ ...flag('seed', …) }` adds the option --seed. */
export function flag<Name extends string, T>(
  name: Name,
  describe: string,
  parse: (text: string) => T,
): Record<Name, Flag<T>> {
  // Of a flag that is given twice, the last counts.
  const coerce = (value: string | string[]): T => within(`--${name}`, () => parse([value].flat().at(-1) as string));
  return { [name]: { type: 'string', requiresArg: true, describe, coerce } } as Record<Name, Flag<T>>;
}

export function whole(min: number, max: number): (text: string) => number {
  return (text) => parseInteger(text, min, max);
}

export function path(text: string): string {
  if (text === '') throw new InputError('expected a path');
  return text;
}

export function required<T>(value: T | undefined, name: string): T {
  if (value === undefined) throw new InputError(`${name} is required. See --help.`);
  return value;
}

export function positional(describe: string): { type: 'string'; demandOption: true; describe: string } {
  return { type: 'string', demandOption: true, describe };
}

export const INSTANCE_FILE = positional('An instance in any supported format; FILE#NAME picks one of several');
export const SWEEP_FOLDER = positional('The folder of a sweep');
export const JSON_FLAG = { json: { type: 'boolean', describe: 'Print JSON' } } as const;
