// How a module's parameters are read: by the types of their defaults or, where a portfolio has them from `paper`, as there.
import type { ModuleValue } from '../../solver/module.js';
import type { Declarations, Parameters, Value } from '../../solver/parameters.js';
import { paperWith } from '../../solver/portfolio/paper.js';
import { InputError } from '../../solver/problem/errors.js';
import { isSourceNumber, numberIn, parseFlag, parseValue, show, unknownName } from '../../solver/spelling.js';
import type { Probe } from '../modules/probe.js';
import { explicitText } from './items.js';
import { isReserved, reservedName } from './settings.js';

interface ModuleParameters {
  readonly names: readonly string[];
  /** The parameters that a portfolio has from `paper`. */
  readonly declarations: Declarations;
  readonly defaults: Parameters;
  read(this: void, name: string, value: unknown): Value;
}

function readModuleValue(given: unknown, fallback: ModuleValue | undefined): ModuleValue {
  const value = explicitText(given) ?? given;
  if (typeof fallback === 'boolean') return parseFlag(value);
  if (typeof value === 'object') throw new InputError(`expected a single value, but found ${show(value)}`);
  const text = String(value);
  if (typeof fallback === 'string' || (fallback === undefined && value !== given)) return text;
  const number = numberIn(text);
  if (number !== undefined) return number;
  if (isSourceNumber(text)) {
    throw new InputError(`write the number ${text} in plain digits, or text as { text: ${text} }`);
  }
  if (fallback === undefined) return text === 'true' || (text !== 'false' && text);
  throw new InputError(`expected a number, like the default ${fallback}, but found ${show(value)}`);
}

/** A module that declares no parameters takes `implied`. */
export function moduleParameters({ parameters, ownMethods }: Probe, implied: readonly string[]): ModuleParameters {
  const declarations: Declarations = ownMethods ? paperWith(ownMethods).parameters : {};
  const names = parameters ? Object.keys(parameters) : [...new Set(implied)];
  const reserved = names.find(isReserved);
  if (reserved) throw new InputError(reservedName(reserved));
  const read = (name: string, value: unknown): Value => {
    if (!names.includes(name)) throw new InputError(unknownName('parameter', name, names));
    return Object.hasOwn(declarations, name)
      ? parseValue(declarations[name], value)
      : readModuleValue(value, parameters?.[name]);
  };
  const inherited = Object.keys(declarations);
  const defaults = {
    ...parameters,
    ...Object.fromEntries(inherited.map((name) => [name, read(name, parameters?.[name])])),
  };
  return { names, declarations, defaults, read };
}
