// The lower bound on violations: the sum of Lagrangian bounds (layered-graph.ts, boxstep.ts) over disjoint subsets of
// the options, plus a counting bound for each other option.
import type { CommonObjective } from '../problem/objective.js';
import { boxstep } from './boxstep.js';
import { lagrangianBound, type Certificate, type PricedOptions } from './certificate.js';
import { perClass, type BoundContext, type Proof } from './context.js';
import { countingBound, LayeredGraph, MAX } from './layered-graph.js';
import type { Relaxation } from './subsets.js';

/** The automaton for `excess` is far smaller than that for `windows`, and its multipliers often suffice for both. */
function warmStart({ relax, expired }: BoundContext, { options }: Relaxation, enough: number): number[] | undefined {
  const easier = relax(options, 'excess');
  return easier && boxstep(new LayeredGraph(easier.model, easier.automaton), undefined, enough, expired);
}

/** Stops early once the bound reaches `wanted`. */
export function boundViolations(
  context: BoundContext,
  wanted = Infinity,
): Proof & { certificate: Certificate & { method: 'orders' } } {
  const { instance, objective, incumbent, relaxations, expired } = context;
  const singles = instance.options.map((_, o) => countingBound(instance, o, objective));
  const single = singles.reduce((sum, one) => sum + one, 0);
  const parts: PricedOptions[] = [];
  const solved: Relaxation[] = [];
  let lowerBound = single;
  for (const relaxation of relaxations(() => lowerBound)) {
    const { options, model, automaton } = relaxation;
    const alone = options.reduce((sum, o) => sum + singles[o], 0);
    const enough = Math.min(wanted, incumbent(lowerBound).cost) - lowerBound + alone;
    const start = objective !== 'windows' || enough <= alone ? undefined : warmStart(context, relaxation, enough);
    const found = boxstep(new LayeredGraph(model, automaton), start, enough, expired);
    if (!found) continue;
    solved.push(relaxation);
    const prices = perClass(instance, model, found);
    const proof = lagrangianBound(instance, options, MAX.scale, prices, objective);
    if (!proof || proof.lowerBound <= alone) continue;
    parts.push({ options: options.map((o) => o + 1), prices, value: String(proof.value) });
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
