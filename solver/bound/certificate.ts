// Proofs of lower bounds, checked in exact integers and without an LP solver.
//
// Give each class a price. Any line has stalls = Σ price·demand + (stalls − Σ the prices of its cars), and the bracket
// is at least the shortest walk through the states, where a stall costs 1 and a car minus its price. For violations, see
// orders.ts.
import * as z from 'zod';
import type { LineCheck } from '../problem/checker.js';
import { optionDemand, slotsNeeded, type Instance } from '../problem/instance.js';
import { buildModel } from '../problem/model.js';
import { formatCost, VIOLATION_OBJECTIVES, type Objective } from '../problem/objective.js';
import { countingBound, MOST, Orders } from './orders.js';
import { reachableStates, type States } from './states.js';

/** Options count from 1. A price is in units of 1/scale of a stall, and `value` is the bound in those units. */
export type Certificate = { readonly format: 1; readonly lowerBound: number } & (
  | { readonly method: 'trivial' }
  | { readonly method: 'single-option'; readonly option: number }
  | {
      readonly method: 'flow';
      readonly options: readonly number[];
      readonly scale: number;
      readonly prices: readonly number[];
      readonly value: string;
    }
  | {
      readonly method: 'orders';
      readonly objective: Objective;
      readonly scale: number;
      /** Their bounds add up, as no option is in two of them. An option that is in none counts by itself. */
      readonly parts: readonly Part[];
    }
  | {
      readonly method: 'length';
      /** That with one stall fewer than the bound, taken as cars without options, every order has a violation. */
      readonly proof: Certificate;
    }
);

export interface Part {
  readonly options: readonly number[];
  readonly prices: readonly number[];
  readonly value: string;
}

/** The checker refuses a proof with more states than this. */
export const MOST_STATES = 200_000;
const MOST_SWEEPS = 3000;

const common = { format: z.literal(1), lowerBound: z.int().min(0) };
const schema = z.discriminatedUnion('method', [
  z.object({ ...common, method: z.literal('trivial') }),
  z.object({ ...common, method: z.literal('length'), proof: z.looseObject({ method: z.literal('orders') }) }),
  z.object({ ...common, method: z.literal('single-option'), option: z.int().min(1) }),
  z.object({
    ...common,
    method: z.literal('flow'),
    options: z.array(z.int().min(1)),
    scale: z.int().min(1),
    prices: z.array(z.int()),
    value: z.string(),
  }),
  z.object({
    ...common,
    method: z.literal('orders'),
    objective: z.enum(VIOLATION_OBJECTIVES),
    scale: z.int().min(1).max(MOST.scale),
    parts: z.array(
      z.object({
        options: z.array(z.int().min(1)),
        prices: z.array(z.int().min(-MOST.price).max(MOST.price)),
        value: z.string(),
      }),
    ),
  }),
]);

export function singleOptionBound(instance: Instance, option: number): number {
  return Math.max(0, slotsNeeded(instance.options[option], optionDemand(instance, option)) - instance.cars);
}

/** Bellman and Ford. Undefined where it does not settle, or a sum leaves the range in which doubles are exact. */
function shortestWalk({ count, letters, next }: States, costs: readonly number[]): number | undefined {
  const distance = new Float64Array(count).fill(Infinity);
  const changed = new Uint8Array(count);
  distance[0] = 0;
  changed[0] = 1;
  for (let sweep = 0; changed.includes(1); sweep++) {
    if (sweep === MOST_SWEEPS || distance[0] < 0) return undefined;
    for (let state = 0; state < count; state++) {
      if (!changed[state]) continue;
      changed[state] = 0;
      for (let letter = 0; letter < letters; letter++) {
        const to = next[state * letters + letter];
        if (to < 0) continue;
        const length = distance[state] + costs[letter];
        if (!Number.isSafeInteger(length)) return undefined;
        if (length >= distance[to]) continue;
        distance[to] = length;
        changed[to] = 1;
      }
    }
  }
  return distance.reduce((least, length) => Math.min(least, length));
}

/** What a price per class proves on some options, counted from 0; undefined if nothing. */
export function priceBound(
  instance: Instance,
  options: readonly number[],
  scale: number,
  prices: readonly number[],
  objective: Objective = 'stalls',
): { value: bigint; lowerBound: number } | undefined {
  const model = buildModel(instance, options, objective);
  const priceOf = new Map(instance.classes.map(({ id }, k) => [id, prices[k]]));
  // A walk may take any class of a group, so it takes the dearest.
  const dearest = model.groups.map(({ members }) => Math.max(...members.map(({ id }) => priceOf.get(id) as number)));
  const states = reachableStates(model, MOST_STATES);
  if (!states) return undefined;
  let walk: number | bigint | undefined;
  if (model.allowsStalls) walk = shortestWalk(states, [...dearest.map((price) => -price), scale]);
  else {
    const orders = new Orders(model, states);
    walk = orders.fits ? orders.cheapest(dearest, scale)?.value : undefined;
  }
  if (walk === undefined) return undefined;
  const value = instance.classes.reduce((sum, { demand }, k) => sum + BigInt(demand) * BigInt(prices[k]), BigInt(walk));
  return { value, lowerBound: value <= 0n ? 0 : Number((value + BigInt(scale) - 1n) / BigInt(scale)) };
}

/** The instance with a last class of cars that need no option. */
export function withStalls(instance: Instance, demand: number): Instance {
  const id = Math.max(...instance.classes.map((one) => one.id)) + 1;
  const stalls = { id, demand, options: instance.options.map(() => false) };
  return { ...instance, cars: instance.cars + demand, classes: [...instance.classes, stalls] };
}

type Parsed = z.output<typeof schema>;

function unitOf(certificate: Parsed): Objective {
  return certificate.method === 'orders' ? certificate.objective : 'stalls';
}

function provedBy(instance: Instance, certificate: Parsed): number | string {
  if (certificate.method === 'trivial') return 0;
  if (certificate.method === 'length') {
    if (certificate.lowerBound === 0) return 0;
    const inner = checkBound(withStalls(instance, certificate.lowerBound - 1), certificate.proof);
    if (!inner.valid) return `its proof fails: ${inner.reason}`;
    return inner.cost > 0 ? certificate.lowerBound : 'its proof shows no violation';
  }
  const objective = unitOf(certificate);
  const parts =
    certificate.method === 'orders' ? certificate.parts : certificate.method === 'flow' ? [certificate] : [];
  const named = certificate.method === 'single-option' ? [certificate.option] : parts.flatMap(({ options }) => options);
  if (named.some((option) => option > instance.options.length)) {
    return 'it names options that the instance does not have';
  }
  if (new Set(named).size < named.length) return 'it names an option twice';
  if (certificate.method === 'single-option') return singleOptionBound(instance, named[0] - 1);

  let proved = 0;
  for (const { options, prices, value } of parts) {
    if (prices.length !== instance.classes.length) {
      return `it has ${prices.length} prices for ${instance.classes.length} classes`;
    }
    const proof = priceBound(
      instance,
      options.map((option) => option - 1),
      certificate.scale,
      prices,
      objective,
    );
    if (!proof) return 'its prices prove no bound';
    if (String(proof.value) !== value) return `its prices give the value ${proof.value}, not ${value}`;
    proved += proof.lowerBound;
  }
  const others = objective === 'stalls' ? [] : [...instance.options.keys()].filter((o) => !named.includes(o + 1));
  return others.reduce((sum, o) => sum + countingBound(instance, o, objective), proved);
}

export type BoundCheck =
  | { readonly valid: true; readonly cost: number; readonly objective: Objective }
  | { readonly valid: false; readonly reason: string };

/** Checks a certificate for any objective. In a valid checked, `cost` is the proved lower bound. */
export function checkBound(instance: Instance, certificate: unknown): BoundCheck {
  const { data, error } = schema.safeParse(certificate);
  if (!data) {
    return { valid: false, reason: `it is malformed: ${error.issues[0].path.join('.')}: ${error.issues[0].message}` };
  }
  const [proved, objective] = [provedBy(instance, data), unitOf(data)];
  if (proved === data.lowerBound) return { valid: true, cost: proved, objective };
  return {
    valid: false,
    reason:
      typeof proved === 'string' ? proved : `it claims ${formatCost(data.lowerBound, objective)}, but proves ${proved}`,
  };
}

/**
 * Checks a certificate against an instance. In a valid checked, `stalls` is the proved lower bound on the stalls. One
 * for violations also gives its `objective`, and its bound as `cost`; where that is above 0, it proves one stall.
 */
export function checkCertificate(
  instance: Instance,
  certificate: unknown,
): LineCheck & { readonly objective?: Objective; readonly cost?: number } {
  const checked = checkBound(instance, certificate);
  if (!checked.valid) return checked;
  const { cost, objective } = checked;
  return objective === 'stalls' ? { valid: true, stalls: cost } : { ...checked, stalls: Math.min(1, cost) };
}
