// The values that a table gives its parameters, each with its place in the config file.
import { ownerOf } from '../../solver/registry.js';
import { unknownName } from '../../solver/spelling.js';
import type { ConfigDocument, Path } from './document.js';
import { SUPPLIED } from './program.js';

export interface Setting {
  readonly name: string;
  readonly value: unknown;
  readonly path: Path;
}

export function settingsOf(mapping: Readonly<Record<string, unknown>> | undefined, path: Path): Setting[] {
  return Object.entries(mapping ?? {}).map(([name, value]) => ({ name, value, path: [...path, name] }));
}

/** A setting for each item of a list. A single value stands for a list of one. */
export function itemsOf(document: ConfigDocument, { name, value, path }: Setting): Setting[] {
  const list: unknown[] = Array.isArray(value) ? value : [value];
  if (list.length === 0) throw document.fault(path, 'the list is empty');
  return list.map((item, i) => ({ name, value: item, path: [...path, i] }));
}

export const isReserved = (name: string): boolean => ['solver', 'objective', ...SUPPLIED].includes(name);
export const reservedName = (name: string): string => `the name ${name} is reserved, so no parameter can have it`;

/** A parameter goes to every solver that has it, and at least one solver must. */
export function checkNames(
  document: ConfigDocument,
  settings: readonly Setting[],
  solvers: readonly { readonly names: readonly string[] }[],
): void {
  const valid = [...new Set(solvers.flatMap(({ names }) => names))];
  const stray = settings.find(({ name }) => !valid.includes(name));
  if (!stray) return;
  const { name, path } = stray;
  const owner = ownerOf(name);
  if (owner) throw document.fault(path, `this is a parameter of the solver ${owner.name}, which is not in use here`);
  throw document.fault(path, isReserved(name) ? reservedName(name) : unknownName('parameter', name, valid));
}
