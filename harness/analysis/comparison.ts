// A paired comparison of two configurations. Each instance gets a score, Cliff's delta (Cliff, 1993) over all pairs of
// its runs, and a sign-flip test on the scores asks whether the two differ at all. differences.ts tests each aspect,
// and rule.ts turns them into a verdict.
import { mean, sum } from 'simple-statistics';
import { isRelative } from '../../solver/problem/objective.js';
import { rulesFor, SOLVERS } from '../../solver/registry.js';
import type { Budget, Recipe } from '../experiment/recipe.js';
import { DEFAULT_MARGIN, type Table } from '../experiment/table.js';
import {
  clockDifference,
  costDifference,
  errorDifference,
  inBothCases,
  logTimeGains,
  outlierDifference,
  sequenceDifference,
  solvedDifference,
  strataIn,
  testBothCases,
  timeDifference,
  whereBothSolve,
  type CostDifference,
  type Difference,
  type TestSettings,
} from './differences.js';
import { ALPHA } from './inference.js';
import type { Ratio } from './ratio.js';
import { dominance, hasErrors, isSolved, onCommonCpus, sortKey, type Observation, type Sample } from './sample.js';

/** Bonferroni's factor for the aspects, each of which may show a difference by itself. */
const ASPECT_CORRECTION = 5;

export interface Comparison {
  readonly instances: number;
  readonly seeds: number;
  /** The sampling unit of the tests. */
  readonly unit: 'instance' | 'run';
  /** Per unit, from -1 (always behind) to 1 (always ahead). */
  readonly scores: readonly number[];
  /** The mean score, over the undisturbed runs. Undefined where the other configuration has errors, which would bias it. */
  readonly effect?: number;
  /** For the hypothesis that the configurations do not differ at all. */
  readonly p: number;
  /** The configuration's time over the other's. */
  readonly ratio: Ratio;
  /** The configuration's mean cost minus the other's, where every run has a sequence. */
  readonly values?: CostDifference;
  readonly errors: boolean;
  /** The disturbed runs of both configurations. */
  readonly disturbed: number;
  /** The timed runs of the configuration that are left out, since the other's were made on another CPU model. */
  readonly otherCpu: number;
  /** Under a work limit: what a step is, and the ratio of the seconds if that is significantly beyond its margin. */
  readonly workUnit?: string;
  readonly clock?: Ratio;
  /** Whether the costs are compared, and the time to solve is no aspect. */
  readonly byCost: boolean;
  /** Whether the two are revisions of one configuration. */
  readonly revised?: boolean;
  /** By priority: errors, runs solved, runs with a sequence, cost and its ranks, outliers in time, typical time. */
  readonly differences: readonly Difference[];
}

/**
 * Where most runs are censored, the time ratio has no bounds, and would keep even identical runs from being equivalent.
 * In a table that asks for times it is still an aspect if it is significant, or if any instance differs beyond the margin.
 */
function isByCost(own: Sample, other: Sample, time: Difference & { aspect: 'time' }, settings: TestSettings): boolean {
  if (settings.relative && settings.asksForCosts) return true;
  let [runs, solved] = [0, 0];
  for (const ofInstance of [...own, ...other]) {
    runs += ofInstance.length;
    solved += ofInstance.filter(isSolved).length;
  }
  if (2 * solved >= runs) return false;
  if (settings.asksForCosts) return true;
  if (hasErrors(own) || hasErrors(other)) return false;
  if (time.significant || (time.ratio.low > 0 && time.ratio.high < Infinity)) return false;
  return logTimeGains(own, other, settings.budget).every((gain) => Math.abs(gain) <= Math.log(settings.margin));
}

/** Stands in where no run is left to compare, and leaves every aspect open. */
const UNKNOWN: Sample = [[{ time: Infinity, cost: undefined, hasSequence: false, failed: false, disturbed: true }]];

const countRuns = (sample: Sample): number => sum(sample.map(({ length }) => length));
const undisturbed = (sample: Sample): Sample => sample.map((runs) => runs.filter(({ disturbed }) => !disturbed));

/** Per instance, Cliff's delta over the pairs of runs within its strata. */
function scoresOf(own: Sample, other: Sample, budget: Budget): number[] {
  const keys = (runs: readonly Observation[]): number[] => runs.map((run) => sortKey(run, budget.limit));
  return strataIn(own, other, budget).map((strata) => {
    const pairs = sum(strata.map(([a, b]) => a.length * b.length));
    return sum(strata.map(([a, b]) => dominance(keys(a), keys(b)) * ((a.length * b.length) / pairs)));
  });
}

export function compareSamples(ownRuns: Sample, otherRuns: Sample, settings: TestSettings): Comparison {
  const { budget } = settings;
  const common = budget.unit === 'work' ? [ownRuns, otherRuns] : onCommonCpus(ownRuns, otherRuns);
  const [own, other] = common[0].length > 0 ? common : [UNKNOWN, UNKNOWN];
  const errors = errorDifference(own, other, settings);
  const counted = [errors, solvedDifference(own, other, settings), sequenceDifference(own, other, settings)];
  const costs = costDifference(own, other, settings);
  const typical = timeDifference(own, other, settings);

  // Unsolved runs count as slow, so the ratio hides that a configuration which solves less is faster on the rest.
  const firstSignificant = counted.find(({ significant }) => significant);
  const opposes = (time: Difference): boolean =>
    time.significant && time.direction === -(firstSignificant?.direction ?? 0);
  const solved = firstSignificant && !opposes(typical) && whereBothSolve(own, other);
  const rest = solved && solved[0].length > 0 && timeDifference(...solved, settings);
  const time = rest && opposes(rest) ? { ...rest, partial: true } : typical;
  const byCost = costs.length > 0 && isByCost(own, other, typical, settings);
  const times = byCost ? [] : [...outlierDifference(own, other, typical, settings), time];
  const differences = [...counted, ...costs, ...times];

  const cases = inBothCases(own, other, (a, b) => scoresOf(a, b, budget));
  const fair = cases[0] === cases[1] ? [own, other] : [own, other].map(undisturbed);
  const scores = fair[0] === own ? cases[0] : scoresOf(fair[0], fair[1], budget).map((score) => score || 0);
  return {
    instances: common[0].length,
    seeds: ownRuns[0].length,
    unit: 'instance',
    scores,
    effect: hasErrors(other) || own === UNKNOWN ? undefined : mean(scores),
    // Gains and losses cancel in the scores, so one aspect may also show a difference by itself.
    p: Math.min(testBothCases(cases), errors.p, ...differences.map(({ p }) => ASPECT_CORRECTION * p)),
    ratio: typical.ratio,
    values: costs.flatMap((one) => (one.aspect === 'cost' && !one.partial ? one.cost : []))[0],
    errors: hasErrors(own) || hasErrors(other),
    disturbed: own === UNKNOWN ? 0 : sum([own, other].map(countRuns)) - sum(fair.map(countRuns)),
    otherCpu: countRuns(ownRuns) - countRuns(common[0]),
    clock: clockDifference(own, other, settings),
    byCost,
    differences,
  };
}

export function testSettingsOf(
  table: Pick<Table, 'budget' | 'margin' | 'compareBy'> & Partial<Pick<Table, 'kind' | 'goal'>>,
  alpha = ALPHA,
): TestSettings {
  const { budget, margin = DEFAULT_MARGIN, compareBy, kind, goal } = table;
  const relative = isRelative(compareBy);
  const asksForCosts = goal !== 'optimal' && (relative || kind === 'costs');
  return { budget, margin, alpha, relative, asksForCosts, clockMargin: budget.unit === 'work' ? margin : undefined };
}

/** Equal for one solver with the same objective and parameters, whatever its revision and limit. */
export const settingsKey = ({ solver, objective, parameters }: Recipe): string =>
  JSON.stringify([solver, objective, Object.entries(parameters).sort()]);

/** Whether two configurations differ by a change to their solver's code. */
export const isRevisionOf = (a: Recipe, b: Recipe): boolean =>
  a.revision !== b.revision && settingsKey(a) === settingsKey(b);

/** What a configuration's work is counted in. Undefined under a time limit. */
export function workUnitOf(recipe: Recipe, { unit }: Budget): string | undefined {
  if (unit !== 'work') return undefined;
  const rules = rulesFor(recipe);
  const name = rules?.otherWorkUnit?.(recipe.parameters) ?? rules?.workUnit;
  // A unit that takes a clause to describe is left to the table's note.
  return name === undefined || name.includes(',') ? 'steps' : name;
}

/** A step of one solver may take a thousand times as long as a step of another. */
export function unlikeUnits(a: Recipe, b: Recipe): boolean {
  if (a.budget.unit !== 'work') return false;
  const [own, other] = [a, b].map(({ solver, parameters }) => SOLVERS.get(solver)?.otherWorkUnit?.(parameters));
  return own !== other || (own === undefined && a.solver !== b.solver);
}
