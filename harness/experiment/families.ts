// Counts and lists the distinct configurations of a conditional parameter space, without enumerating its whole product.
//
// An axis is *controlling* if its value can exclude a configuration, make it impossible, or make a parameter inactive.
// A *family* fixes one value on each controlling axis, and is the Cartesian product of the other active axes. Where the
// controlling axes alone have too many combinations, the size is a Monte Carlo estimate.
import seedrandom from 'seedrandom';
import { sum } from 'simple-statistics';
import type { Parameters, Value } from '../../solver/parameters.js';
import { rulesFor } from '../../solver/registry.js';
import { inactivityIn } from './conditions.js';
import { countOf, includesValue, isExcluded, isRange, lastOf, valueAt, type Part } from './ranges.js';
import { conflictFor, isOrdered, type Axis, type Branch } from './space.js';

type Shape = Omit<Branch, 'label' | 'revision'>;

export interface Family {
  /** Per axis of the branch; 0 where it is not controlling. */
  readonly indices: readonly number[];
  /** Of every parameter, at those indices. An inactive axis has its default. */
  readonly values: Parameters;
  readonly inactive: readonly string[];
  /** The places of the axes along which its configurations differ. */
  readonly free: readonly number[];
  /** The number of its configurations. */
  readonly size: number;
  /** Why its configurations are impossible, if they are. */
  readonly conflict?: string;
}

export interface Size {
  readonly rows: number;
  /** False where it is estimated from a sample. */
  readonly exact: boolean;
}

/** The most combinations of controlling values that are counted one by one, and the size of the sample otherwise. */
const MOST_COUNTED = 50_000;

/** Every index tuple in lexicographic order. The same array is reused. */
export function* positions(sizes: readonly number[]): Generator<readonly number[]> {
  const position = sizes.map(() => 0);
  for (let axis = 0; axis >= 0;) {
    yield position;
    for (axis = sizes.length - 1; axis >= 0 && ++position[axis] === sizes[axis]; axis--) position[axis] = 0;
  }
}

const productOf = (sizes: readonly number[]): number => sizes.reduce((product, size) => product * size, 1);

function isControlling(shape: Shape, axis: Axis): boolean {
  const { defaults, exclusions, conditions = [] } = shape;
  const patterns = [...exclusions, ...conditions.flatMap((condition) => condition.patterns)];
  if (patterns.some((pattern) => axis.name in pattern)) return true;
  const builtIn = rulesFor(shape);
  if (!builtIn) return false;
  if (!isOrdered(axis) || builtIn.ranges.flat().includes(axis.name)) return true;
  // In a built-in solver, a number makes another parameter inactive only by being 0.
  return String(builtIn.idle?.({ ...defaults, [axis.name]: 0 })) !== String(builtIn.idle?.(defaults));
}

/** Per axis, the number of values that tell families apart. */
const controllingSizes = (shape: Shape): number[] =>
  shape.axes.map((axis) => (isControlling(shape, axis) ? countOf(axis.parts) : 1));

/** The work that it takes to find a branch's families. */
export const combinationsIn = (shape: Shape): number => productOf(controllingSizes(shape));

/** Undefined where it is excluded. */
function familyAt(shape: Shape, sizes: readonly number[], indices: readonly number[]): Family | undefined {
  const { defaults, fixed, axes, exclusions } = shape;
  const values: Record<string, Value> = { ...defaults, ...fixed };
  axes.forEach(({ name, parts }, a) => (values[name] = valueAt(parts, indices[a])));
  if (isExcluded(exclusions, values)) return undefined;
  const { inactive, fallbacks } = inactivityIn(shape, values);
  const setDefaults = (names: readonly string[]): void => {
    for (const name of names) values[name] = fallbacks[name] ?? defaults[name];
  };
  Object.assign(values, fallbacks);
  setDefaults(axes.map(({ name }) => name).filter((name) => inactive.includes(name)));
  // An inactive parameter makes no configuration impossible.
  if (conflictFor(shape, values)) setDefaults(inactive);
  const free = [...axes.keys()].filter((a) => sizes[a] === 1 && !inactive.includes(axes[a].name));
  const size = productOf(free.map((a) => countOf(axes[a].parts)));
  return { indices: [...indices], values, inactive, free, size, conflict: conflictFor(shape, values) };
}

/** Of families that differ only in inactive parameters, the first that is not excluded. */
export function* familiesOf(shape: Shape): Generator<Family> {
  const sizes = controllingSizes(shape);
  const seen = new Set<string>();
  for (const indices of positions(sizes)) {
    const family = familyAt(shape, sizes, indices);
    if (!family) continue;
    const isInactive = shape.axes.map(({ name }, a) => sizes[a] > 1 && family.inactive.includes(name));
    if (isInactive.includes(true)) {
      const key = indices.map((index, a) => (isInactive[a] ? '' : index)).join();
      if (seen.has(key)) continue;
      seen.add(key);
    }
    yield family;
  }
}

/** Drawn with replacement. Excluded draws are left out. */
function* sampleOf(shape: Shape): Generator<Family> {
  const sizes = controllingSizes(shape);
  const random = seedrandom.alea('size');
  for (let draw = 0; draw < MOST_COUNTED; draw++) {
    const indices = sizes.map((size) => Math.floor(random() * size));
    const family = familyAt(shape, sizes, indices);
    if (family) yield family;
  }
}

const isCounted = (shape: Shape): boolean => combinationsIn(shape) <= MOST_COUNTED;

function rowsIn(shape: Shape): number {
  const possible = ({ conflict, size }: Family): number => (conflict ? 0 : size);
  if (isCounted(shape)) return sum(Array.from(familiesOf(shape), possible));
  const sizes = controllingSizes(shape);
  const duplicates = ({ inactive }: Family): number =>
    productOf(sizes.filter((_, a) => inactive.includes(shape.axes[a].name)));
  const shares = Array.from(sampleOf(shape), (family) => possible(family) / duplicates(family));
  return Math.round((sum(shares) / MOST_COUNTED) * productOf(sizes));
}

/** The configurations that are possible, not excluded, and differ in an active parameter. */
export function sizeOf(shapes: readonly Shape[]): Size {
  return { rows: sum(shapes.map(rowsIn)), exact: shapes.every(isCounted) };
}

/** A plain sample would miss a condition on a few values of a long axis, so a second sample takes only such values. */
function* sampleWithConditions(shape: Shape): Generator<Family> {
  yield* sampleOf(shape);
  const patterns = (shape.conditions ?? []).flatMap((condition) => condition.patterns);
  const axes = shape.axes.map((axis) => {
    const named = isOrdered(axis) ? (patterns.flatMap((pattern) => pattern[axis.name] ?? []) as Part[]) : [];
    const ends = named.flatMap((part) => (isRange(part) ? [part.from, lastOf(part)] : [part]));
    const parts = ends.filter((value) => includesValue(axis.parts, value));
    return parts.length > 0 ? { ...axis, parts } : axis;
  });
  yield* sampleOf({ ...shape, axes });
}

/** The axes that are active in some possible configuration. With `maySample`, a large space is only sampled. */
export function activeAxes(shape: Shape, maySample: boolean): string[] {
  const active = new Set<string>();
  for (const { conflict, inactive } of maySample && !isCounted(shape)
    ? sampleWithConditions(shape)
    : familiesOf(shape)) {
    for (const { name } of shape.axes) if (!conflict && !inactive.includes(name)) active.add(name);
    if (active.size === shape.axes.length) break;
  }
  return [...active];
}
