// The configurations that a grid stands for, without listing them. A sweep expands a space, and a tuning searches it.
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { conflictIn, rulesFor, type NamedSolver } from '../../solver/registry.js';
import { type Conditional } from './conditions.js';
import type { ObjectiveRule } from './objectives.js';
import { isRange, type Part, type Pattern } from './ranges.js';
import type { Table } from './table.js';

export interface Axis {
  readonly name: string;
  /** In a tuning, numbers are in rising order. */
  readonly parts: readonly Part[];
  /** Whether the config file puts it on a logarithmic scale. */
  readonly log?: boolean;
}

/** The part of a space that has one solver, one revision and one entry of `rows`. */
export interface Branch extends Conditional {
  readonly label: string;
  readonly revision: number | string;
  readonly defaults: Parameters;
  readonly fixed: Parameters;
  readonly axes: readonly Axis[];
  readonly exclusions: readonly Pattern[];
}

/** A grid that is stored unexpanded, with all that its runs share. */
export interface SearchSpace {
  readonly table: Omit<Table, 'axes' | 'rows' | 'reference'>;
  readonly bounds: boolean;
  readonly objectives?: ObjectiveRule;
  readonly branches: readonly Branch[];
  /** Where the config file's paths start. */
  readonly home: string;
}

/** Why the solver cannot run with these values, which include its defaults. */
export function conflictFor(solver: NamedSolver, values: Parameters): string | undefined {
  const builtIn = rulesFor(solver);
  return builtIn && conflictIn(builtIn, values);
}

/** The values that a branch gives a parameter. */
export function valuesIn(
  { defaults, fixed, axes }: Pick<Branch, 'defaults' | 'fixed' | 'axes'>,
  name: string,
): readonly Part[] {
  const single = { ...defaults, ...fixed };
  return axes.find((axis) => axis.name === name)?.parts ?? (Object.hasOwn(single, name) ? [single[name]] : []);
}

export function withoutDefaults(values: Parameters, defaults: Parameters): Parameters {
  const changed = Object.entries(values).filter(
    ([name, value]) => !Object.hasOwn(defaults, name) || formatValue(value) !== formatValue(defaults[name]),
  );
  return Object.fromEntries(changed);
}

export const isOrdered = ({ parts }: Axis): boolean => parts.every((part) => isRange(part) || typeof part === 'number');
