// Points of a configuration space, and the candidate configurations that they stand for.
import { formatValue, type Parameters } from '../../../../solver/parameters.js';
import { inactivityIn, type Conditional } from '../../../experiment/conditions.js';
import { countOf, isExcluded, valueAt } from '../../../experiment/ranges.js';
import type { Recipe } from '../../../experiment/recipe.js';
import { conflictFor, withoutDefaults, type Axis, type Branch } from '../../../experiment/space.js';

export interface Point {
  readonly branch: number;
  /** One per axis of the branch. */
  readonly indices: readonly number[];
}

/** A configuration, without its limit and its label. */
export interface Settings extends Pick<Recipe, 'solver' | 'kind' | 'revision' | 'parameters'> {
  /** What the config and the grid set, without the inactive parameters. */
  readonly given: Parameters;
}

export interface Candidate extends Settings {
  readonly point: Point;
  readonly label: string;
}

export const firstValues = (axes: readonly Axis[]): Parameters =>
  Object.fromEntries(axes.map(({ name, parts }) => [name, valueAt(parts, 0)]));

/** The same for configurations that differ only in inactive parameters. */
export function keyOf({ solver, revision, parameters }: Settings): string {
  return JSON.stringify([solver, revision, Object.entries(parameters).sort(([a], [b]) => (a < b ? -1 : 1))]);
}

export function settingsFor(branch: Conditional & Pick<Branch, 'revision' | 'defaults'>, all: Parameters): Settings {
  const { solver, kind, revision, defaults } = branch;
  const { inactive, fallbacks } = inactivityIn(branch, { ...defaults, ...all });
  const given = Object.fromEntries(Object.entries(all).filter(([name]) => !inactive.includes(name)));
  return { solver, kind, revision, parameters: withoutDefaults({ ...given, ...fallbacks }, defaults), given };
}

/** The value of each active parameter, defaults included. */
export function activeValues(branch: Branch, { given }: Settings): Parameters {
  return settingsFor(branch, { ...branch.defaults, ...given }).given;
}

/** Undefined for a configuration that is excluded or impossible. */
export function candidateAt(branches: readonly Branch[], point: Point): Candidate | undefined {
  const branch = branches[point.branch];
  const { solver, defaults, fixed, axes, exclusions } = branch;
  const all = {
    ...fixed,
    ...Object.fromEntries(axes.map(({ name, parts }, a) => [name, valueAt(parts, point.indices[a])])),
  };
  const settings = settingsFor(branch, all);
  if (isExcluded(exclusions, { ...defaults, ...all }) || conflictFor(branch, { ...defaults, ...settings.given })) {
    return undefined;
  }
  const values = axes.flatMap(({ name }) => (name in settings.given ? `${name}=${formatValue(all[name])}` : []));
  return { ...settings, point, label: [branch.label, ...values].filter(Boolean).join(', ') || solver };
}

/** From 0 to 1. Where the values span orders of magnitude, the small ones get more room even on a linear scale. */
export function positionOf({ parts, log }: Axis, index: number): number {
  const last = countOf(parts) - 1;
  const [least, value, most] = [0, index, last].map((at) => valueAt(parts, at) as number);
  const rank = last === 0 ? 0 : index / last;
  if (!(least > 0 && (log ? most > least : most >= 20 * least))) return rank;
  const onLogScale = Math.log(value / least) / Math.log(most / least);
  return log ? onLogScale : (rank + onLogScale) / 2;
}

/** The index at which a rising function of the index is nearest to `wanted`. */
export function nearestIndex({ parts }: Axis, rising: (index: number) => number, wanted: number): number {
  let [low, high] = [0, countOf(parts) - 1];
  while (high - low > 1) {
    const middle = Math.floor((low + high) / 2);
    if (rising(middle) <= wanted) low = middle;
    else high = middle;
  }
  return wanted - rising(low) <= rising(high) - wanted ? low : high;
}
