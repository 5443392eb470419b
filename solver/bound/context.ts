// What all lower bounds share: a budget, the relaxations that fit the budget, and an incumbent (an upper bound).
import { isSmall } from '../kernel/kernel.js';
import { FIRST_WEIGHT } from '../problem/day.js';
import { orElse } from '../problem/errors.js';
import type { Instance } from '../problem/instance.js';
import { buildModel, type Model } from '../problem/model.js';
import { DEFINITIONS, type Objective } from '../problem/objective.js';
import { carsOf } from '../problem/order.js';
import { solve, type Solution } from '../solve.js';
import { buildAutomaton } from './automaton.js';
import { MAX_CHECKED_STATES, type Certificate } from './certificate.js';
import { LayeredGraph } from './layered-graph.js';
import { byDifficulty, strongestPair, subsetsOf, type Relaxation } from './subsets.js';

interface BoundBudget {
  readonly maxStates: number;
  readonly maxSubsets: number;
  /** As `performance.now()` gives it. */
  readonly deadline: number;
}

type Incumbent = Pick<Solution, 'cost' | 'sequence'>;

export interface BoundContext {
  readonly instance: Instance;
  readonly objective: Objective;
  expired(): boolean;
  /** A sequence from a short search. Its cost is an upper bound, so the work ends when the lower bound meets it. */
  incumbent(proved: number): Incumbent;
  /** A context for an auxiliary problem, with the same deadline and a smaller limit on states. */
  auxiliary(instance: Instance, objective: Objective): BoundContext;
  /** A context under the same objective, with a share of the remaining time. */
  withTimeShare(instance: Instance, share: number): BoundContext;
  relax(options: readonly number[], objective?: Objective): Relaxation | undefined;
  /** The relaxation on all options if it fits. Otherwise subsets, until `proved` meets the incumbent's cost. */
  relaxations(proved: () => number): Iterable<Relaxation>;
}

export interface Proof {
  readonly certificate: Certificate;
  /** The bound from each option taken alone. */
  readonly single: number;
  readonly solved: readonly Relaxation[];
}

/** The moves of the searches that find the incumbent, and show which options are hard to satisfy. */
const MOVES = { small: 400_000, general: 60_000, day: 3_000_000 };
/** Under violations each slot has a layer of edges. All layers together may have this many edges per budgeted state. */
const EDGES_PER_STATE = 1500;

/** The master problem's work grows with the cube of the number of groups. */
const MAX_GROUPS = 300;
const STATES = { ofSubset: 10_000, ofAuxiliary: 8000 };

/** From a number per group to one per class. */
export function perClass({ classes }: Instance, { groups }: Model, values: readonly number[]): number[] {
  const byId = new Map(groups.flatMap(({ members }, g) => members.map(({ id }) => [id, values[g]] as const)));
  return classes.map(({ id }) => byId.get(id) ?? 0);
}

function shortSearch(instance: Instance, objective: Objective, target: number, onPulse: () => boolean): Incumbent {
  const day = objective === 'roadef';
  const workLimit = day ? MOVES.day : isSmall(buildModel(instance)) ? MOVES.small : MOVES.general;
  // The ratios of a day are bounded in excess cars, and searched in points.
  const unit = day ? FIRST_WEIGHT : 1;
  const { cost, sequence } = orElse(
    () => solve(instance, { objective, target: target * unit, workLimit, onPulse }),
    // An instance may be past the limits of the searches, and still have a bound.
    () => ({ cost: Infinity, sequence: carsOf(instance) }),
  );
  return { cost: cost / unit, sequence };
}

export function createContext(instance: Instance, objective: Objective, budget: BoundBudget): BoundContext {
  const { maxStates, maxSubsets, deadline } = budget;
  const expired = (): boolean => performance.now() >= deadline;
  const searches = new Map<Objective, Incumbent>();
  const search = (under: Objective, target = 0): Incumbent => {
    if (!searches.has(under)) searches.set(under, shortSearch(instance, under, target, expired));
    return searches.get(under) as Incumbent;
  };
  const relax = (
    options: readonly number[],
    under = objective,
    states = Math.min(maxStates, MAX_CHECKED_STATES),
  ): Relaxation | undefined => {
    const model = buildModel(instance, options, under);
    const stateLimit = model.allowsStalls
      ? states
      : Math.min(states, (EDGES_PER_STATE * states) / Math.min(model.cars, 1800) / model.groups.length);
    const reached = model.groups.length > MAX_GROUPS ? undefined : buildAutomaton(model, stateLimit, expired);
    return reached && (model.allowsStalls || new LayeredGraph(model, reached).fits)
      ? { options, model, automaton: reached }
      : undefined;
  };
  function* relaxations(proved: () => number): Generator<Relaxation> {
    if (maxStates === 0) return;
    const all = buildModel(instance, undefined, objective).optionIndices;
    const whole = relax(all);
    if (whole) return yield whole;
    if (maxSubsets === 0 || proved() >= search(objective, proved()).cost) return;
    const { allowsStalls } = DEFINITIONS[objective];
    const { sequence } = search(allowsStalls ? 'excess' : objective);
    let left = maxSubsets;
    // The subsets share a large budget of states.
    const each = Math.min(maxStates, Math.max(STATES.ofSubset, maxStates / 4), MAX_CHECKED_STATES);
    const smaller = (options: readonly number[]): Relaxation | undefined => relax(options, objective, each);
    const pair = allowsStalls ? strongestPair(instance, all, proved(), smaller, expired) : [];
    const order = [...new Set([...pair, ...byDifficulty(instance, all, sequence)])];
    for (const subset of subsetsOf(order, smaller, !allowsStalls)) {
      yield subset;
      if (--left === 0 || expired() || proved() >= search(objective).cost) return;
    }
  }
  const auxiliary: BoundContext['auxiliary'] = (other, under) =>
    createContext(other, under, { deadline, maxStates: Math.min(maxStates, STATES.ofAuxiliary), maxSubsets: 0 });
  const withTimeShare: BoundContext['withTimeShare'] = (other, share) => {
    const now = performance.now();
    const own = share > 0 ? { deadline: now + share * (deadline - now) } : { maxStates: 0 };
    return createContext(other, objective, { ...budget, ...own });
  };
  return {
    instance,
    objective,
    expired,
    auxiliary,
    withTimeShare,
    incumbent: (proved) => search(objective, proved),
    relax,
    relaxations,
  };
}
