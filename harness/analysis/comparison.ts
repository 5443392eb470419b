// One row against another, in every aspect. rule.ts weighs the aspects into one result.
import { mean } from 'simple-statistics';
import { isRelative } from '../../solver/problem/objective.js';
import { SOLVERS } from '../../solver/registry.js';
import type { Recipe } from '../experiment/recipe.js';
import { DEFAULT_MARGIN, type Table } from '../experiment/table.js';
import {
  costDifference,
  errorDifference,
  inBothCases,
  lineDifference,
  outlierDifference,
  solvedDifference,
  testBothCases,
  timeDifference,
  whereBothSolve,
  type CostDifference,
  type Difference,
  type Terms,
} from './differences.js';
import { ALPHA } from './inference.js';
import type { Ratio } from './ratio.js';
import { dominance, hasErrors, sortKey, type Observation, type Sample } from './sample.js';

/** The p-value of one aspect is multiplied by this before it may show alone that two rows differ. */
const ASPECT_PENALTY = 5;

export interface Comparison {
  readonly instances: number;
  readonly seeds: number;
  /** What counts as one piece of evidence. */
  readonly unit: 'instance' | 'run';
  /** Per unit, from -1 (always behind) to 1 (always ahead). */
  readonly scores: readonly number[];
  /** Their mean. Errors of the other row would flatter it, and the ratio's estimate, so then there is neither. */
  readonly effect?: number;
  /** For the hypothesis that the rows do not differ at all. */
  readonly p: number;
  /** The row's time over the other's. */
  readonly ratio: Ratio;
  /** The row's mean cost minus the other's, where every run has a line. */
  readonly values?: CostDifference;
  readonly errors: boolean;
  /** The gravest aspect first: errors, runs solved, runs with a line, cost and its ranks, outliers in time, typical time. */
  readonly differences: readonly Difference[];
}

export function compareSamples(own: Sample, other: Sample, terms: Terms): Comparison {
  const errors = errorDifference(own, other, terms);
  const counted = [errors, solvedDifference(own, other, terms), lineDifference(own, other, terms)];
  const costs = costDifference(own, other, terms);
  const typical = timeDifference(own, other, terms);
  const solved = whereBothSolve(own, other);

  // Unsolved runs count as slow, so a row that solves less can be faster on all the rest without the ratio showing it.
  const graver = counted.find(({ significant }) => significant);
  const opposes = (time: Difference): boolean => time.significant && time.lean === -(graver?.lean ?? 0);
  const rest = graver && !opposes(typical) && solved[0].length > 0 && timeDifference(...solved, terms);
  const time = rest && opposes(rest) ? { ...rest, partial: true } : typical;
  const differences = [...counted, ...costs, ...outlierDifference(...solved, typical, terms), time];

  const keys = (runs: readonly Observation[]): number[] => runs.map((run) => sortKey(run, terms.budget.limit));
  const scores = inBothCases(own, other, (a, b) => a.map((runs, i) => dominance(keys(runs), keys(b[i]))));
  return {
    instances: own.length,
    seeds: own[0].length,
    unit: 'instance',
    scores: scores[0],
    effect: hasErrors(other) ? undefined : mean(scores[0]),
    // Gains and losses cancel in the scores, so one aspect may also show a difference by itself.
    p: Math.min(testBothCases(scores), errors.p, ...differences.map(({ p }) => ASPECT_PENALTY * p)),
    ratio: typical.ratio,
    values: costs.flatMap((one) => (one.aspect === 'cost' && !one.partial ? one.cost : []))[0],
    errors: hasErrors(own) || hasErrors(other),
    differences,
  };
}

export function termsOf(table: Pick<Table, 'budget' | 'margin' | 'compareBy'>, alpha = ALPHA): Terms {
  const { budget, margin = DEFAULT_MARGIN, compareBy } = table;
  return { budget, margin, alpha, relative: isRelative(compareBy) };
}

/** A step of one solver may take a thousand times as long as a step of another. */
export function unlikeUnits(a: Recipe, b: Recipe): boolean {
  if (a.budget.unit !== 'work') return false;
  const chooser = SOLVERS.get(a.solver)?.workParameter;
  return a.solver !== b.solver || (chooser !== undefined && a.parameters[chooser] !== b.parameters[chooser]);
}
