// Samples points of a configuration space: anywhere in it, or near a given point.
import { formatValue, type Parameters } from '../../../../solver/parameters.js';
import { countOf, isRange, valueAt } from '../../../experiment/ranges.js';
import { isOrdered, type Axis, type Branch } from '../../../experiment/space.js';
import type { Tuning } from '../tuning.js';
import { candidateAt, nearestIndex, positionOf, type Candidate, type Point } from './candidates.js';

type Random = () => number;

export const pick = <T>(items: readonly T[], random: Random): T => items[Math.floor(random() * items.length)];

/** The index at a quantile, from 0 to below 1, of the distribution from which an axis is sampled. */
export function indexAtQuantile(axis: Axis, quantile: number): number {
  const count = countOf(axis.parts);
  return isOrdered(axis) && count > 20
    ? nearestIndex(axis, (index) => positionOf(axis, index), quantile)
    : Math.floor(quantile * count);
}

const anyIndex = (axis: Axis, random: Random): number => indexAtQuantile(axis, random());

export function drawAnywhere(branches: readonly Branch[], random: Random): Point {
  const branch = Math.floor(random() * branches.length);
  return { branch, indices: branches[branch].axes.map((axis) => anyIndex(axis, random)) };
}

function indexNear(axis: Axis, from: number, stride: number, random: Random): number {
  if (!isOrdered(axis)) return anyIndex(axis, random);
  const step = 2 * stride * (random() + random() - 1);
  const index = nearestIndex(axis, (at) => positionOf(axis, at), positionOf(axis, from) + step);
  return index !== from ? index : Math.min(countOf(axis.parts) - 1, Math.max(0, index + Math.sign(step)));
}

/** Changes this axis alone, by a small step or a large one. */
export function drawAlong(branches: readonly Branch[], { branch, indices }: Point, a: number, random: Random): Point {
  const axis = branches[branch].axes[a];
  const index = random() < 0.3 ? anyIndex(axis, random) : indexNear(axis, indices[a], 0.05 + 0.25 * random(), random);
  return { branch, indices: indices.with(a, index) };
}

/** Per axis, the index of the value that is nearest to the given one, or else to the default. */
export function indicesNear({ defaults, axes }: Branch, given: Parameters): number[] {
  return axes.map((axis) => {
    const value = given[axis.name] ?? defaults[axis.name];
    if (isOrdered(axis) && typeof value === 'number') {
      return nearestIndex(axis, (at) => valueAt(axis.parts, at) as number, value);
    }
    const index = axis.parts.findIndex((part) => !isRange(part) && formatValue(part) === formatValue(value));
    return Math.max(0, index);
  });
}

const MOST_DRAWS = 20_000;

/** The configuration nearest to the baseline or, if that is ruled out, any; undefined if none is found. */
export function firstCandidate(
  { branches, baseline }: Pick<Tuning, 'branches' | 'baseline'>,
  random: Random,
): Candidate | undefined {
  const branch = Math.max(
    0,
    branches.findIndex(({ solver, revision }) => solver === baseline.solver && revision === baseline.revision),
  );
  let found = candidateAt(branches, { branch, indices: indicesNear(branches[branch], baseline.given) });
  for (let draw = 0; !found && draw < MOST_DRAWS; draw++) found = candidateAt(branches, drawAnywhere(branches, random));
  return found;
}
