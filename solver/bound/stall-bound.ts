// The lower bound on stalls, in three stages: the single-option bound (μ in Perron and Shaw, 2004), the flow relaxation
// (flow.ts), and destructive improvement, which refutes one sequence length after another.
import type { Instance } from '../problem/instance.js';
import { LIMITS } from '../problem/limits.js';
import { singleOptionBound, withStalls, type Certificate } from './certificate.js';
import { BoundContext, certify, type Proof } from './context.js';
import { solveFlow, type Flow } from './flow.js';
import type { Relaxation } from './subsets.js';
import { boundViolations } from './violation-bound.js';

const SCALE = 1e9;
/** The duals are feasible only within a tolerance, so they are lowered by the first margin that passes the check. */
const MARGINS = [10, 1000, 100_000];
const STATES_PER_LENGTH = 8000;

function flowCertificate(instance: Instance, relaxation: Relaxation, flow: Flow): Certificate | undefined {
  for (const margin of MARGINS) {
    const prices = flow.prices.map((price) => Math.floor(price * SCALE) - margin);
    const proof = certify(instance, relaxation, SCALE, prices);
    if (proof) return { format: 1, lowerBound: proof.lowerBound, method: 'flow', scale: SCALE, ...proof.priced };
  }
  return undefined;
}

/** The flow may mix paths of different lengths, so fixing the length can prove more. */
function ruleOut({ instance, budget }: BoundContext, stalls: number): Certificate | undefined {
  const padded = withStalls(instance, stalls);
  if (padded.cars > LIMITS.cars || padded.classes.length > LIMITS.classes) return undefined;
  const smaller = { ...budget, maxStates: Math.min(budget.maxStates, STATES_PER_LENGTH), maxSubsets: 0 };
  const { certificate: proof } = boundViolations(new BoundContext(padded, 'excess', smaller), 1);
  return proof.lowerBound > 0 ? { format: 1, lowerBound: stalls + 1, method: 'length', proof } : undefined;
}

export function boundStalls(context: BoundContext): Proof {
  const { instance, expired } = context;
  const singles = instance.options.map((_, o) => singleOptionBound(instance, o));
  const single = Math.max(0, ...singles);
  let certificate: Certificate =
    single > 0
      ? { format: 1, lowerBound: single, method: 'single-option', option: singles.indexOf(single) + 1 }
      : { format: 1, lowerBound: 0, method: 'trivial' };
  const solved: Relaxation[] = [];
  for (const relaxation of context.relaxations(() => certificate.lowerBound)) {
    const flow = solveFlow(relaxation.model, relaxation.automaton, expired);
    if (flow) solved.push(relaxation);
    const found: Certificate | undefined =
      flow && flow.cost > certificate.lowerBound ? flowCertificate(instance, relaxation, flow) : undefined;
    if (found && found.lowerBound > certificate.lowerBound) certificate = found;
  }
  while (solved.length > 0 && certificate.lowerBound < context.incumbent(certificate.lowerBound).cost && !expired()) {
    const stronger = ruleOut(context, certificate.lowerBound);
    if (!stronger) break;
    certificate = stronger;
  }
  return { certificate, single, solved };
}
