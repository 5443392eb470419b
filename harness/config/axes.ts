// Reads a list of values and ranges, as the grid, `exclude` and `when` give it, for one solver.
import { formatValue, type Value } from '../../solver/parameters.js';
import { parseChoice } from '../../solver/spelling.js';
import type { Notify } from '../../solver/warnings.js';
import { isRange, lastOf, numberAt, type Part } from '../experiment/ranges.js';
import { atPath, type ConfigDocument, type Path } from './document.js';
import { explicitText, isMeantAsRange, withoutRespellings } from './items.js';
import { brokenRange, numbersOf, rangeStyleOf } from './range-syntax.js';
import type { TableConfig } from './schema.js';
import { itemsOf, type Setting } from './settings.js';
import type { SolverEntry } from './solvers.js';
import { parseSpan, type NumberKind, type Span } from './spans.js';

export interface TableContext {
  readonly document: ConfigDocument;
  /** All that the config file can name. */
  readonly solvers: ReadonlyMap<string, SolverEntry>;
  /** The solvers that this table names. */
  readonly used: readonly SolverEntry[];
  readonly table: TableConfig & { readonly name: string };
  /** The place of a key: in the table, or at the top level if it is inherited. */
  readonly pathOf: (key: keyof TableConfig) => Path;
  /** The settings under `parameters`, of the top level and then of the table. */
  readonly fixed: readonly Setting[];
  /** Whether the grid is searched, as in a tuning, and not expanded. */
  readonly isSearched: boolean;
  readonly notify: Notify;
}

export function solversNamed(context: Pick<TableContext, 'document' | 'solvers'>, setting: Setting): SolverEntry[] {
  const { document, solvers } = context;
  const names = itemsOf(document, setting).map(({ value, path }) =>
    atPath(document, path, () => parseChoice(explicitText(value) ?? value, [...solvers.keys()], 'solver')),
  );
  return [...new Set(names)].map((name) => solvers.get(name) as SolverEntry);
}

function numberKindOf(owners: readonly SolverEntry[], declared: readonly Value[]): NumberKind {
  if (declared.some((value) => typeof value === 'number' && !Number.isInteger(value))) return 'fractions';
  return owners.every(({ kind }) => kind === 'built-in') ? 'whole' : undefined;
}

export const isSpan = (item: Value | Span): item is Span => typeof item === 'object' && 'parts' in item;
export const partsOf = (item: Value | Span): readonly Part[] => (isSpan(item) ? item.parts : [item]);

/** The values by which a range is validated: its ends and its first step. */
const samplesOf = (part: Part): Value[] =>
  isRange(part) ? [part.from, numberAt(part, Math.min(1, part.count - 1)), lastOf(part)] : [part];

/**
 * A solver's default gives a parameter its type, also for the table's other solvers, so that an axis has the same
 * ranges for all. `texts` are values that look like ranges, and are known to be text.
 */
export function readValues(
  { document, used }: TableContext,
  solver: SolverEntry,
  setting: Setting,
  texts: readonly unknown[] = [],
): (Value | Span)[] {
  const { name } = setting;
  const owners = used.filter(({ names }) => names.includes(name));
  const declared = owners.filter(({ defaults }) => Object.hasOwn(defaults, name)).map(({ defaults }) => defaults[name]);
  const preset = owners.find(({ presets }) => Object.hasOwn(presets, name))?.presets[name];
  const items = itemsOf(document, setting);

  const spans = items.map((item) => {
    const { value, path } = item;
    if (explicitText(value) !== undefined || texts.includes(value)) return undefined;
    if (declared.some((one) => typeof one !== 'number')) return undefined;
    if (declared.length === 0 && !isMeantAsRange(document, item, setting.value, preset)) return undefined;
    if (typeof value === 'string' && rangeStyleOf(value) === 'broken') throw document.fault(path, brokenRange(value));
    return atPath(document, path, () => parseSpan(value, numberKindOf(owners, declared), preset));
  });
  const ranges = spans.flatMap((span) => span?.parts ?? []);
  const values = declared.length === 0 ? withoutRespellings(document, items, ranges) : items.map(({ value }) => value);
  return items.map(({ path }, i) =>
    atPath(document, path, () => {
      for (const sample of spans[i]?.parts.flatMap(samplesOf) ?? []) solver.read(name, sample);
      return spans[i] ?? solver.read(name, values[i]);
    }),
  );
}

export const listed = (parts: readonly Part[]): Value[] =>
  parts.flatMap((part): Value[] => (isRange(part) ? numbersOf(part) : [part]));

/** A value that is given twice, however it is spelt, counts once. */
export function distinctValues(parts: readonly Part[]): Value[] {
  return [...new Map(listed(parts).map((value) => [formatValue(value), value])).values()];
}
