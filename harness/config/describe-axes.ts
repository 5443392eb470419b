// Each axis of a grid as it was understood, to be shown before any run starts.
import { formatValue, type Value } from '../../solver/parameters.js';
import { numberIn } from '../../solver/spelling.js';
import { countOf, isRange, lastOf, valueAt, type Part } from '../experiment/ranges.js';
import { plural } from '../text/numbers.js';
import { distinctValues, isSpan, listed, partsOf, readValues, type TableContext } from './axes.js';
import { settingsOf, type Setting } from './settings.js';
import type { SolverEntry } from './solvers.js';
import type { Span } from './spans.js';

const MOST_LISTED = 12;
/** Up to this many values, repeats are left out of the count. */
const MOST_COMPARED = 10_000;

const isWhole = (part: Part): boolean =>
  isRange(part) ? Number.isInteger(part.from) && Number.isInteger(part.by) : Number.isInteger(numberIn(part));

function shortened(texts: readonly string[]): string {
  return (texts.length > MOST_LISTED ? [...texts.slice(0, 5), '…', ...texts.slice(-2)] : texts).join(', ');
}

/** A user's solver gets text as it is, so text is shown in quotes. */
function describeValue(value: Value, isOwn: boolean): string {
  if (typeof value === 'object' && value.length === 0) return isOwn ? '(left out)' : 'none';
  return isOwn && typeof value === 'string' && numberIn(value) === undefined
    ? JSON.stringify(value)
    : formatValue(value);
}

function describeSpan({ from, to, parts, log, continuous }: Span): string {
  const scale = `${log ? 'logarithmic' : 'linear'} scale`;
  if (continuous) return `any ${parts.every(isWhole) ? 'whole' : 'real'} number from ${from} to ${to}, on a ${scale}`;
  if (countOf(parts) <= MOST_LISTED) return listed(parts).join(', ');
  const [range] = parts;
  if (isRange(range)) return `${from} to ${lastOf(range)} by ${range.by}`;
  return `${from}, ${String(valueAt(parts, 1))}, … ${to} on a ${scale}`;
}

function nounFor(parts: readonly Part[], isOwn: boolean): string {
  const isNumber = (part: Part): boolean => isRange(part) || numberIn(part) !== undefined;
  if (parts.every(isNumber)) return parts.every(isWhole) ? 'whole number' : 'real number';
  return isOwn && parts.every((part) => typeof part === 'string' && !isNumber(part)) ? 'text value' : 'value';
}

function describeAxis(context: TableContext, axis: Setting): string {
  if (axis.name === 'solver') return shortened(context.used.map(({ name }) => name));
  const solver = context.used.find(({ names }) => names.includes(axis.name)) as SolverEntry;
  const isOwn = solver.kind !== 'built-in' && axis.name !== 'objective';
  const items = readValues(context, solver, axis);
  const values = shortened([
    ...new Set(items.map((item) => (isSpan(item) ? describeSpan(item) : describeValue(item, isOwn)))),
  ]);
  if (items.some((item) => isSpan(item) && item.continuous)) return values;
  const parts = items.flatMap(partsOf);
  const count = countOf(parts) <= MOST_COMPARED ? distinctValues(parts).length : countOf(parts);
  return `${values} (${plural(count, nounFor(parts, isOwn))})`;
}

/** A heading, and a line per axis, such as "failLimit: 20, 50, 80 (3 whole numbers)". */
export function describeAxes(context: TableContext): string[] {
  const { table, pathOf } = context;
  const lines = settingsOf(table.grid, pathOf('grid')).map((axis) => `  ${axis.name}: ${describeAxis(context, axis)}`);
  return lines.length > 0 ? [`The grid of ${table.name}:`, ...lines] : [];
}
