// Certified lower bounds, by Lagrangian relaxation of the class demands over an automaton of the ratio constraints.
//
// automaton.ts builds the automaton. flow.ts (stalls) and boxstep.ts (violations) optimise the Lagrangian multipliers,
// which the certificate format calls prices. certificate.ts recomputes the bound from them in exact arithmetic.
import { instanceUnder } from '../problem/day.js';
import { assertInstance } from '../problem/formats/draft.js';
import type { Instance, Parts } from '../problem/instance.js';
import { buildModel } from '../problem/model.js';
import { DEFAULT_OBJECTIVE, parseObjective, type Objective } from '../problem/objective.js';
import { checkBound, type Certificate } from './certificate.js';
import { BoundContext, type Proof } from './context.js';
import { boundDay } from './day-bound.js';
import { boundStalls } from './stall-bound.js';
import { boundViolations } from './violation-bound.js';

const PROVERS: Readonly<Record<Objective, (context: BoundContext) => Proof>> = {
  stalls: boundStalls,
  windows: boundViolations,
  excess: boundViolations,
  roadef: boundDay,
};

export interface BoundOptions {
  /** What to bound. Default `stalls`. */
  readonly objective?: Objective;
  /** The most states of one relaxation. Default 40,000. */
  readonly maxStates?: number;
  /** How many subsets of the options to try where all together have too many states. Default 3. */
  readonly maxSubsets?: number;
  /** Seconds for all relaxations together. Default 60. */
  readonly timeLimit?: number;
}

export interface Bound {
  /** In the objective's unit. The certificate has been checked. */
  readonly lowerBound: number;
  /** Under `roadef`: a lower bound on each part, whatever the other parts are. */
  readonly parts?: Parts;
  /** The bound from each option taken alone. */
  readonly singleOptionBound: number;
  /** Whether the relaxation was solved on all options at once, on subsets only, or not at all. */
  readonly flow: 'all options' | 'subsets' | 'none';
  readonly certificate: Certificate;
}

export const DEFAULT_BUDGET = { maxStates: 40_000, maxSubsets: 3, timeLimit: 60 };

export async function lowerBound(given: Instance, options: BoundOptions = {}): Promise<Bound> {
  const objective = parseObjective(options.objective ?? DEFAULT_OBJECTIVE);
  const instance = instanceUnder(given, objective);
  assertInstance(instance);
  const {
    maxStates = DEFAULT_BUDGET.maxStates,
    maxSubsets = DEFAULT_BUDGET.maxSubsets,
    timeLimit = DEFAULT_BUDGET.timeLimit,
  } = options;
  const deadline = performance.now() + 1000 * timeLimit;
  const context = new BoundContext(instance, objective, { maxStates, maxSubsets, deadline });
  const { certificate, single, solved } = PROVERS[objective](context);

  const checked = checkBound(instance, certificate);
  if (!checked.valid) throw new Error(`the certificate of ${instance.name} failed its own check: ${checked.reason}`);
  const whole = solved[0]?.options.length === buildModel(instance, undefined, objective).options.length;
  const flow = whole ? 'all options' : solved.length > 0 ? 'subsets' : 'none';
  return {
    lowerBound: checked.cost,
    ...(checked.parts && { parts: checked.parts }),
    singleOptionBound: single,
    flow,
    certificate,
  };
}
