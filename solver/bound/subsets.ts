// Greedy choice of the subsets of options to keep in a relaxation, where the automaton of all options is too large.
// Dropping options only removes constraints, so any subset gives a valid bound. The heuristic is our own.
import { costsOfOrder } from '../problem/checker.js';
import { utilisation, type Instance, type Sequence } from '../problem/instance.js';
import type { Model } from '../problem/model.js';
import type { Automaton } from './automaton.js';
import { solveFlow } from './flow.js';

export interface Relaxation {
  readonly options: readonly number[];
  readonly model: Model;
  readonly automaton: Automaton;
}

/** Undefined where the options have too many states. */
type Relax = (options: readonly number[]) => Relaxation | undefined;

/** A subset is complete once this many options in all have not fitted. */
const MAX_REJECTED = 4;
/** The options among which each pair is tried. */
const PAIR_CANDIDATES = 6;

/** First the options that a good order violates most often, and then those of highest utilisation. */
export function byDifficulty(instance: Instance, options: readonly number[], order: Sequence): number[] {
  const use = utilisation(instance);
  const violated = instance.options.map((option, o) => {
    const classes = instance.classes.map((one) => ({ ...one, options: [one.options[o]] }));
    return costsOfOrder({ ...instance, options: [option], classes }, order).windows / option.window;
  });
  return options.toSorted((a, b) => violated[b] - violated[a] || use[b] - use[a]);
}

/**
 * The pair of highly utilised options with the best flow bound; empty unless it beats `proved`. Two options may
 * conflict through their periods and yet overload few windows.
 */
export function strongestPair(
  instance: Instance,
  options: readonly number[],
  proved: number,
  relax: Relax,
  expired: () => boolean,
): number[] {
  const use = utilisation(instance);
  const busiest = options.toSorted((a, b) => use[b] - use[a]).slice(0, PAIR_CANDIDATES);
  let best = { pair: [] as number[], cost: proved + 1e-3 };
  for (const pair of busiest.flatMap((a) => busiest.flatMap((b) => (a < b ? [[a, b]] : [])))) {
    const relaxed = relax(pair);
    const cost = (relaxed && solveFlow(relaxed.model, relaxed.automaton, expired)?.cost) ?? 0;
    if (cost > best.cost) best = { pair, cost };
  }
  return best.pair;
}

/** Each subset starts with an option that the earlier subsets left out, and adds options while the automaton fits. */
export function* subsetsOf(order: readonly number[], relax: Relax, disjoint: boolean): Generator<Relaxation> {
  const covered = new Set<number>();
  for (const first of order) {
    let best = covered.has(first) ? undefined : relax([first]);
    if (!best) continue;
    let rejected = 0;
    for (const o of order.filter((other) => other !== first && !(disjoint && covered.has(other)))) {
      const larger = relax([...best.options, o].sort((a, b) => a - b));
      if (larger) best = larger;
      else if (++rejected === MAX_REJECTED) break;
    }
    for (const o of best.options) covered.add(o);
    yield best;
  }
}
