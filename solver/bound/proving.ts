// What the bounds on stalls and on violations share: a budget, and the relaxations that it allows.
import { isSmall } from '../kernel/kernel.js';
import type { Instance } from '../problem/instance.js';
import { buildModel, type Model } from '../problem/model.js';
import { hasStalls, type Objective } from '../problem/objective.js';
import { solve, type Solution } from '../solve.js';
import { MOST_STATES, type Certificate } from './certificate.js';
import { Orders } from './orders.js';
import { reachableStates } from './states.js';
import { byDifficulty, subsetsOf, type Relaxation } from './subsets.js';

export interface BoundBudget {
  readonly maxStates: number;
  readonly maxSubsets: number;
  /** As `performance.now()` gives it. */
  readonly deadline: number;
}

export interface Proving {
  readonly instance: Instance;
  readonly objective: Objective;
  expired(): boolean;
  /** A good line. No bound can pass its cost, so one that meets it needs no more work. */
  known(proved: number): Solution;
  /** Another proof within the same time, from one relaxation. */
  another(instance: Instance, objective: Objective): Proving;
  relax(options: readonly number[], objective?: Objective): Relaxation | undefined;
  /** All options if they fit. Otherwise subsets, until `proved` meets the known line. */
  relaxations(proved: () => number): Iterable<Relaxation>;
}

export interface Proof {
  readonly certificate: Certificate;
  /** What the options prove one by one. */
  readonly single: number;
  readonly solved: readonly Relaxation[];
}

/** The moves of the searches that find a known line, and the options that are hard to mend. */
const MOVES = { small: 400_000, general: 60_000 };
/** Under violations each slot has its layer of edges, and there may be this many in all per state of the budget. */
const EDGES_PER_STATE = 1500;

/** From a number per group to one per class. */
export function perClass({ classes }: Instance, { groups }: Model, values: readonly number[]): number[] {
  const byId = new Map(groups.flatMap(({ members }, g) => members.map(({ id }) => [id, values[g]] as const)));
  return classes.map(({ id }) => byId.get(id) ?? 0);
}

export function startProving(instance: Instance, objective: Objective, budget: BoundBudget): Proving {
  const { maxStates, maxSubsets, deadline } = budget;
  const expired = (): boolean => performance.now() >= deadline;
  const searches = new Map<Objective, Solution>();
  const search = (under: Objective, target = 0): Solution => {
    const options = {
      objective: under,
      target,
      workLimit: isSmall(buildModel(instance)) ? MOVES.small : MOVES.general,
      onPulse: expired,
    };
    return searches.get(under) ?? (searches.set(under, solve(instance, options)).get(under) as Solution);
  };
  const relax = (
    options: readonly number[],
    under = objective,
    states = Math.min(maxStates, MOST_STATES),
  ): Relaxation | undefined => {
    const model = buildModel(instance, options, under);
    const most = hasStalls(under)
      ? states
      : Math.min(states, (EDGES_PER_STATE * states) / Math.min(model.cars, 1800) / model.groups.length);
    const reached = reachableStates(model, most, expired);
    return reached && (hasStalls(under) || new Orders(model, reached).fits)
      ? { options, model, states: reached }
      : undefined;
  };
  function* relaxations(proved: () => number): Generator<Relaxation> {
    const all = buildModel(instance, undefined, objective).optionIndices;
    const whole = relax(all);
    if (whole) return yield whole;
    if (maxSubsets === 0 || proved() >= search(objective, proved()).cost) return;
    const { sequence } = search(hasStalls(objective) ? 'excess' : objective);
    let left = maxSubsets;
    // There are several of them, so each gets a part of the states.
    const smaller = (options: readonly number[]): Relaxation | undefined =>
      relax(options, objective, Math.ceil(Math.min(maxStates, MOST_STATES) / 4));
    for (const subset of subsetsOf(byDifficulty(instance, all, sequence), smaller, !hasStalls(objective))) {
      yield subset;
      if (--left === 0 || expired() || proved() >= search(objective).cost) return;
    }
  }
  const another: Proving['another'] = (other, under) =>
    startProving(other, under, { ...budget, maxSubsets: Math.min(1, maxSubsets) });
  return { instance, objective, expired, another, known: (proved) => search(objective, proved), relax, relaxations };
}
