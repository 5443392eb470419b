// Counts and lists the distinct configurations of a conditional parameter space, without enumerating its whole product.
//
// An axis is *controlling* if its value can exclude a configuration, make it impossible, or make a parameter inactive.
// A *family* fixes one value on each controlling axis, and is the Cartesian product of the other active axes. Where the
// controlling axes alone have too many combinations, the size is a Monte Carlo estimate.
import seedrandom from 'seedrandom';
import { sum } from 'simple-statistics';
import type { Parameters, Value } from '../../solver/parameters.js';
import { rulesFor } from '../../solver/registry.js';
import { inactivityIn, type Inactivity } from './conditions.js';
import { countOf, isExcluded, valueAt } from './ranges.js';
import { conflictFor, isOrdered, type Axis, type Branch } from './space.js';

export type Shape = Omit<Branch, 'label' | 'revision'>;

export interface Family extends Inactivity {
  /** Per axis of the branch; 0 where it is not controlling. */
  readonly indices: readonly number[];
  /** Of every parameter, at those indices. */
  readonly values: Parameters;
  /** The places of the axes along which its configurations differ. */
  readonly free: readonly number[];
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
  const free = [...axes.keys()].filter((a) => sizes[a] === 1 && !inactive.includes(axes[a].name));
  return { indices: [...indices], values: Object.assign(values, fallbacks), free, inactive, fallbacks };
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

function rowsIn(shape: Shape, { values, inactive, free }: Family): number {
  const { defaults, axes } = shape;
  const effective = { ...values, ...Object.fromEntries(inactive.map((name) => [name, defaults[name]])) };
  return conflictFor(shape, effective) ? 0 : productOf(free.map((a) => countOf(axes[a].parts)));
}

function estimatedRows(shape: Shape): number {
  const sizes = controllingSizes(shape);
  const random = seedrandom.alea('size');
  const shares = Array.from({ length: MOST_COUNTED }, () => {
    const family = familyAt(
      shape,
      sizes,
      sizes.map((size) => Math.floor(random() * size)),
    );
    const duplicates = productOf(sizes.filter((_, a) => family?.inactive.includes(shape.axes[a].name)));
    return family ? rowsIn(shape, family) / duplicates : 0;
  });
  return Math.round((sum(shares) / MOST_COUNTED) * productOf(sizes));
}

/** The configurations that are possible, not excluded, and differ in an active parameter. */
export function sizeOf(shapes: readonly Shape[]): Size {
  const isCounted = (shape: Shape): boolean => combinationsIn(shape) <= MOST_COUNTED;
  const rows = shapes.map((shape) =>
    isCounted(shape) ? sum(Array.from(familiesOf(shape), (family) => rowsIn(shape, family))) : estimatedRows(shape),
  );
  return { rows: sum(rows), exact: shapes.every(isCounted) };
}
