// A quick proof that an instance has no sequence without stalls.
import { BoundContext } from '../../solver/bound/context.js';
import { boundStalls } from '../../solver/bound/stall-bound.js';
import type { Relaxation } from '../../solver/bound/subsets.js';
import { utilisation, type Instance } from '../../solver/problem/instance.js';

const OPTIONS = 5;
const BUDGET = { maxStates: 2000, maxSubsets: 0, deadline: Infinity };

class BusiestOptions extends BoundContext {
  override *relaxations(): Generator<Relaxation> {
    const use = utilisation(this.instance);
    const busiest = [...use.keys()].sort((a, b) => use[b] - use[a]).slice(0, OPTIONS);
    const relaxed = this.relax(busiest.sort((a, b) => a - b));
    if (relaxed) yield relaxed;
  }

  /** With an incumbent at 0, the bound makes no search, and ends after the flow. */
  override incumbent(): ReturnType<BoundContext['incumbent']> {
    return { cost: 0, sequence: [] };
  }
}

/** By the flow bound on the busiest options, which takes milliseconds. False proves nothing. */
export const needsStalls = (instance: Instance): boolean =>
  boundStalls(new BusiestOptions(instance, 'stalls', BUDGET)).certificate.lowerBound > 0;
