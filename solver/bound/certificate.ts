// Proofs of lower bounds, checked in exact integers and without an LP solver.
//
// Give each class a price. Any line has stalls = Σ price·demand + (stalls − Σ the prices of its cars), and the bracket
// is at least the shortest walk through the states, where a stall costs 1 and a car minus its price.
import { z } from 'zod';
import type { Verdict } from '../problem/checker.js';
import { optionDemand, slotsNeeded, type Instance } from '../problem/instance.js';
import { buildModel } from '../problem/model.js';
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
);

/** The checker refuses a proof with more states than this. */
export const MOST_STATES = 200_000;
const MOST_SWEEPS = 3000;

const common = { format: z.literal(1), lowerBound: z.int().min(0) };
const schema = z.discriminatedUnion('method', [
  z.object({ ...common, method: z.literal('trivial') }),
  z.object({ ...common, method: z.literal('single-option'), option: z.int().min(1) }),
  z.object({
    ...common,
    method: z.literal('flow'),
    options: z.array(z.int().min(1)),
    scale: z.int().min(1),
    prices: z.array(z.int()),
    value: z.string(),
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
): { value: bigint; lowerBound: number } | undefined {
  const model = buildModel(instance, options);
  const priceOf = new Map(instance.classes.map(({ id }, k) => [id, prices[k]]));
  // A walk may take any class of a group, so it takes the dearest.
  const costs = model.groups.map(({ members }) => -Math.max(...members.map(({ id }) => priceOf.get(id) as number)));
  const states = reachableStates(model, MOST_STATES);
  const walk = states && shortestWalk(states, [...costs, scale]);
  if (walk === undefined) return undefined;
  const value = instance.classes.reduce((sum, { demand }, k) => sum + BigInt(demand) * BigInt(prices[k]), BigInt(walk));
  return { value, lowerBound: value <= 0n ? 0 : Number((value + BigInt(scale) - 1n) / BigInt(scale)) };
}

function provedBy(instance: Instance, certificate: Certificate): number | string {
  if (certificate.method === 'trivial') return 0;
  const options = (certificate.method === 'flow' ? certificate.options : [certificate.option]).map(
    (option) => option - 1,
  );
  if (options.some((o) => o >= instance.options.length) || new Set(options).size < options.length) {
    return 'it names options that the instance does not have';
  }
  if (certificate.method === 'single-option') return singleOptionBound(instance, options[0]);
  if (certificate.prices.length !== instance.classes.length) {
    return `it has ${certificate.prices.length} prices for ${instance.classes.length} classes`;
  }
  const proof = priceBound(instance, options, certificate.scale, certificate.prices);
  if (!proof) return 'its prices prove no bound';
  return String(proof.value) === certificate.value
    ? proof.lowerBound
    : `its prices give the value ${proof.value}, not ${certificate.value}`;
}

/** Checks a certificate against an instance. In a valid verdict, `stalls` is the proved lower bound. */
export function checkCertificate(instance: Instance, certificate: unknown): Verdict {
  const { data, error } = schema.safeParse(certificate);
  if (!data) {
    return { valid: false, reason: `it is malformed: ${error.issues[0].path.join('.')}: ${error.issues[0].message}` };
  }
  const proved = provedBy(instance, data);
  if (proved === data.lowerBound) return { valid: true, stalls: proved };
  return {
    valid: false,
    reason: typeof proved === 'string' ? proved : `it claims ${data.lowerBound} stalls, but proves ${proved}`,
  };
}
