import { assertInstance } from '../problem/formats/draft.js';
import { utilisation, type Instance } from '../problem/instance.js';
import { buildModel } from '../problem/model.js';
import { checkCertificate, MOST_STATES, priceBound, singleOptionBound, type Certificate } from './certificate.js';
import { flowPrices } from './flow.js';
import { mergeStates, reachableStates, type States } from './states.js';

export interface BoundOptions {
  /** The most states, before merging, of one flow problem. Default 6,000. */
  readonly maxStates?: number;
  /** How many subsets of the options to try where all together have too many states. Default 3. */
  readonly maxSubsets?: number;
  /** Seconds for all flow problems together. Default 60. */
  readonly timeLimit?: number;
}

export interface Bound {
  /** In stalls. The certificate has been checked. */
  readonly lowerBound: number;
  readonly singleOptionBound: number;
  /** Whether the flow was solved on all options at once, on subsets only, or not at all. */
  readonly flow: 'all options' | 'subsets' | 'none';
  readonly certificate: Certificate;
}

export const DEFAULT_BUDGET = { maxStates: 6000, maxSubsets: 3, timeLimit: 60 };
const SCALE = 1e9;
/** Duals are feasible only within a tolerance, so prices are lowered by the first of these margins that works. */
const MARGINS = [10, 1000, 100_000];
/** A subset is complete once this many options in all have not fitted. */
const MISFITS = 6;

interface Relaxation {
  readonly options: number[];
  readonly states: States;
}

/** The busiest options first. Each further subset starts with an option that the earlier ones left out. */
function* relaxations(
  instance: Instance,
  all: number[],
  { maxStates, maxSubsets }: typeof DEFAULT_BUDGET,
): Generator<Relaxation> {
  const statesOf = (options: number[]): States | undefined =>
    reachableStates(buildModel(instance, options), Math.min(maxStates, MOST_STATES));
  const whole = statesOf(all);
  if (whole) return yield { options: all, states: whole };
  const use = utilisation(instance);
  const order = [...all].sort((a, b) => use[b] - use[a]);
  const covered = new Set<number>();
  for (let count = 0; count < maxSubsets && covered.size < order.length; count++) {
    const first = order.find((o) => !covered.has(o)) as number;
    let best: Relaxation | undefined;
    let misfits = 0;
    for (const o of new Set([first, ...order])) {
      const options = [...(best?.options ?? []), o].sort((a, b) => a - b);
      const states = statesOf(options);
      if (states) best = { options, states };
      else if (!best || ++misfits === MISFITS) break;
    }
    for (const o of best?.options ?? [first]) covered.add(o);
    if (best) yield best;
  }
}

async function flowCertificate(
  instance: Instance,
  { options, states }: Relaxation,
  seconds: number,
): Promise<Certificate | undefined> {
  const model = buildModel(instance, options);
  const duals = await flowPrices(model, mergeStates(states), seconds);
  if (!duals) return undefined;
  const dualOf = new Map(model.groups.flatMap(({ members }, g) => members.map(({ id }) => [id, duals[g]] as const)));
  for (const margin of MARGINS) {
    const prices = instance.classes.map(({ id }) => Math.floor((dualOf.get(id) ?? 0) * SCALE) - margin);
    const proof = priceBound(instance, options, SCALE, prices);
    if (!proof) continue;
    return {
      format: 1,
      lowerBound: proof.lowerBound,
      method: 'flow',
      options: options.map((o) => o + 1),
      scale: SCALE,
      prices,
      value: String(proof.value),
    };
  }
  return undefined;
}

/** The better of the single-option bound and the flow bound, with a certificate. */
export async function lowerBound(instance: Instance, options: BoundOptions = {}): Promise<Bound> {
  assertInstance(instance);
  const {
    maxStates = DEFAULT_BUDGET.maxStates,
    maxSubsets = DEFAULT_BUDGET.maxSubsets,
    timeLimit = DEFAULT_BUDGET.timeLimit,
  } = options;
  const deadline = performance.now() + 1000 * timeLimit;
  const singles = instance.options.map((_, o) => singleOptionBound(instance, o));
  const single = Math.max(0, ...singles);
  let certificate: Certificate =
    single > 0
      ? { format: 1, lowerBound: single, method: 'single-option', option: singles.indexOf(single) + 1 }
      : { format: 1, lowerBound: 0, method: 'trivial' };
  let flow: Bound['flow'] = 'none';
  const all = [...buildModel(instance).optionIndices];
  for (const relaxation of relaxations(instance, all, { maxStates, maxSubsets, timeLimit })) {
    const seconds = (deadline - performance.now()) / 1000;
    const found = seconds > 0 ? await flowCertificate(instance, relaxation, seconds) : undefined;
    if (found) flow = relaxation.options.length === all.length ? 'all options' : 'subsets';
    if (found && found.lowerBound > certificate.lowerBound) certificate = found;
    if (performance.now() >= deadline) break;
  }
  const verdict = checkCertificate(instance, certificate);
  if (!verdict.valid) throw new Error(`the certificate of ${instance.name} failed its own check: ${verdict.reason}`);
  return { lowerBound: verdict.stalls, singleOptionBound: single, flow, certificate };
}
