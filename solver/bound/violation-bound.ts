// The lower bound on violations: the sum of Lagrangian bounds (layered-graph.ts, boxstep.ts) over disjoint subsets of
// the options, plus a counting bound for each other option.
import type { CommonObjective } from '../problem/objective.js';
import { boxstep } from './boxstep.js';
import type { Certificate, PricedOptions } from './certificate.js';
import { certify, type BoundContext, type Proof } from './context.js';
import { countingBound, LayeredGraph, MAX } from './layered-graph.js';
import type { Relaxation } from './subsets.js';

/** Stops early once the bound reaches `wanted`. */
export function boundViolations(
  context: BoundContext,
  wanted = Infinity,
): Proof & { certificate: Certificate & { method: 'orders' } } {
  const { instance, objective, expired } = context;
  const singles = instance.options.map((_, o) => countingBound(instance, o, objective));
  const single = singles.reduce((sum, one) => sum + one, 0);
  const parts: PricedOptions[] = [];
  const solved: Relaxation[] = [];
  let lowerBound = single;
  for (const relaxation of context.relaxations(() => lowerBound)) {
    const { options, model, automaton } = relaxation;
    const alone = options.reduce((sum, o) => sum + singles[o], 0);
    const enough = Math.min(wanted, context.incumbent(lowerBound).cost) - lowerBound + alone;
    // The automaton for `excess` is far smaller than that for `windows`, and its multipliers often suffice for both.
    const easier = objective === 'windows' && enough > alone ? context.relax(options, 'excess') : undefined;
    const start = easier && boxstep(new LayeredGraph(easier.model, easier.automaton), undefined, enough, expired);
    const found = boxstep(new LayeredGraph(model, automaton), start, enough, expired);
    if (!found) continue;
    solved.push(relaxation);
    const proof = certify(instance, relaxation, MAX.scale, found);
    if (!proof || proof.lowerBound <= alone) continue;
    parts.push(proof.priced);
    lowerBound += proof.lowerBound - alone;
  }
  return {
    certificate: {
      format: 1,
      lowerBound,
      method: 'orders',
      objective: objective as CommonObjective,
      scale: MAX.scale,
      parts,
    },
    single,
    solved,
  };
}
