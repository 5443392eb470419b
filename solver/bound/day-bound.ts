// A lower bound on a production day's score: the weighted sum of independent bounds on its parts (the ideal point). The
// ratios of each priority get the Lagrangian bound of violation-bound.ts, and the paint changes a counting bound.
import { batchPlanOf, type BatchPlan } from '../problem/batches.js';
import { scoreOfParts } from '../problem/day.js';
import type { DayInstance } from '../problem/instance.js';
import type { PricedOptions } from './certificate.js';
import { BoundContext, type Proof } from './context.js';
import { ratiosOf } from './day-ratios.js';
import { MAX } from './layered-graph.js';
import type { Relaxation } from './subsets.js';
import { boundViolations } from './violation-bound.js';

/** By rank, a part's share of the remaining time. Lower ranks get less, since their bounds are seldom tight. */
const TIME_SHARES = [1, 0.2, 0];

export function boundDay({ instance: given, budget }: BoundContext): Proof {
  const instance = given as DayInstance;
  const { day } = instance;
  const paint = (batchPlanOf(instance) as BatchPlan).changes;
  const [proved, single] = [0, 1].map(() => ({ high: 0, low: 0, paint }));
  const prices: Record<'high' | 'low', PricedOptions[]> = { high: [], low: [] };
  const solved: Relaxation[] = [];
  const rankOf = (part: 'high' | 'low'): number => (day.ranking.includes(part) ? day.ranking.indexOf(part) : 2);
  for (const part of (['high', 'low'] as const).toSorted((a, b) => rankOf(a) - rankOf(b))) {
    const [now, share] = [performance.now(), TIME_SHARES[rankOf(part)]];
    const own = share > 0 ? { deadline: now + share * (budget.deadline - now) } : { maxStates: 0 };
    const proof = boundViolations(new BoundContext(ratiosOf(instance, part), 'roadef', { ...budget, ...own }));
    [proved[part], single[part], prices[part]] = [proof.certificate.lowerBound, proof.single, proof.certificate.parts];
    solved.push(...proof.solved);
  }
  const lowerBound = scoreOfParts(day, proved);
  return {
    certificate: { format: 1, lowerBound, method: 'day', scale: MAX.scale, ...prices },
    single: scoreOfParts(day, single),
    solved,
  };
}
