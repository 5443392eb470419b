// What all lower bounds share: a budget, the relaxations that fit the budget, and an incumbent (an upper bound).
import { isSmall } from '../kernel/kernel.js';
import { FIRST_WEIGHT } from '../problem/day.js';
import { orElse } from '../problem/errors.js';
import type { Instance } from '../problem/instance.js';
import { buildModel } from '../problem/model.js';
import type { Objective } from '../problem/objective.js';
import { carsOf } from '../problem/order.js';
import { solve, type Solution } from '../solve.js';
import { buildAutomaton } from './automaton.js';
import { lagrangianBound, MAX_CHECKED_STATES, type Certificate, type PricedOptions } from './certificate.js';
import { LayeredGraph } from './layered-graph.js';
import { byDifficulty, strongestPair, subsetsOf, type Relaxation } from './subsets.js';

interface BoundBudget {
  readonly maxStates: number;
  readonly maxSubsets: number;
  /** As `performance.now()` gives it. */
  readonly deadline: number;
}

type Incumbent = Pick<Solution, 'cost' | 'sequence'>;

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
const STATES_OF_SUBSET = 10_000;

/** What a price per group proves, with the prices as a certificate has them: one per class. */
export function certify(
  instance: Instance,
  { options, model }: Relaxation,
  scale: number,
  perGroup: readonly number[],
): { lowerBound: number; priced: PricedOptions } | undefined {
  const byId = new Map(model.groups.flatMap(({ members }, g) => members.map(({ id }) => [id, perGroup[g]] as const)));
  const prices = instance.classes.map(({ id }) => byId.get(id) ?? 0);
  const proof = lagrangianBound(instance, options, scale, prices, model.objective);
  return proof && { ...proof, priced: { options: options.map((o) => o + 1), prices, value: String(proof.value) } };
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

export class BoundContext {
  private readonly searches = new Map<Objective, Incumbent>();

  constructor(
    readonly instance: Instance,
    readonly objective: Objective,
    readonly budget: BoundBudget,
  ) {}

  readonly expired = (): boolean => performance.now() >= this.budget.deadline;

  /** A sequence from a short search. Its cost is an upper bound, so the work ends when the lower bound meets it. */
  incumbent(proved = 0, objective = this.objective): Incumbent {
    const found = this.searches.get(objective) ?? shortSearch(this.instance, objective, proved, this.expired);
    this.searches.set(objective, found);
    return found;
  }

  relax(options: readonly number[], objective = this.objective, most = this.budget.maxStates): Relaxation | undefined {
    const model = buildModel(this.instance, options, objective);
    const states = Math.min(most, MAX_CHECKED_STATES);
    const stateLimit = model.allowsStalls
      ? states
      : Math.min(states, (EDGES_PER_STATE * states) / Math.min(model.cars, 1800) / model.groups.length);
    const automaton = model.groups.length > MAX_GROUPS ? undefined : buildAutomaton(model, stateLimit, this.expired);
    if (!automaton || !(model.allowsStalls || new LayeredGraph(model, automaton).fits)) return undefined;
    return { options, model, automaton };
  }

  /** The relaxation on all options if it fits. Otherwise subsets, until `proved` meets the incumbent's cost. */
  *relaxations(proved: () => number): Generator<Relaxation> {
    const { instance, objective, expired } = this;
    const { maxStates, maxSubsets } = this.budget;
    if (maxStates === 0) return;
    const { optionIndices: all, allowsStalls } = buildModel(instance, undefined, objective);
    const whole = this.relax(all);
    if (whole) return yield whole;
    if (maxSubsets === 0 || proved() >= this.incumbent(proved()).cost) return;
    const { sequence } = this.incumbent(0, allowsStalls ? 'excess' : objective);
    let left = maxSubsets;
    // The subsets share a large budget of states.
    const each = Math.min(maxStates, Math.max(STATES_OF_SUBSET, maxStates / 4));
    const smaller = (options: readonly number[]): Relaxation | undefined => this.relax(options, objective, each);
    const pair = allowsStalls ? strongestPair(instance, all, proved(), smaller, expired) : [];
    const order = [...new Set([...pair, ...byDifficulty(instance, all, sequence)])];
    for (const subset of subsetsOf(order, smaller, !allowsStalls)) {
      yield subset;
      if (--left === 0 || expired() || proved() >= this.incumbent().cost) return;
    }
  }
}
