import { InputError, quote } from '../../solver/problem/errors.js';
import { ownerOf } from '../../solver/registry.js';
import { unknownName } from '../../solver/spelling.js';

/** Throws for an option that the function `caller` does not have, since ignoring a misspelt option gives a wrong result. */
export function assertKnownOptions<Options extends object>(
  caller: string,
  given: Options,
  known: readonly (keyof Options & string)[],
): void {
  const names: readonly string[] = known;
  const stray = Object.keys(given).find((name) => !names.includes(name));
  if (stray === undefined) return;
  const isParameter = names.includes('parameters') && ownerOf(stray);
  const cause = isParameter ? `${quote(stray)} belongs under "parameters"` : unknownName('option', stray, names);
  throw new InputError(`${caller}(): ${cause}`);
}
