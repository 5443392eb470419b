// Checks certificates of lower bounds, in exact integers and without an LP solver.
//
// The bound is a Lagrangian relaxation of the class demands, with one multiplier (a price) per class. Any sequence has
// stalls = Σ price·demand + (stalls − Σ the prices of its cars). The bracket is at least the shortest walk in the
// automaton, where a stall costs 1 and a car minus its price. So any prices give a valid bound (weak duality). For
// violations, see layered-graph.ts.
import * as z from 'zod';
import { batchPlanOf, type BatchPlan } from '../problem/batches.js';
import { dayOf, scoreOfParts } from '../problem/day.js';
import { invalid, InvalidError, orElse, type Invalid } from '../problem/errors.js';
import { optionDemand, slotsNeeded, type Instance, type Parts } from '../problem/instance.js';
import { buildModel } from '../problem/model.js';
import { formatCost, VIOLATION_OBJECTIVES, type Objective } from '../problem/objective.js';
import { buildAutomaton, type Automaton } from './automaton.js';
import { excessBefore, ratiosOf } from './day-ratios.js';
import { countingBound, LayeredGraph, MAX } from './layered-graph.js';

/** The checker refuses a proof with more states than this. */
export const MAX_CHECKED_STATES = 200_000;
const MAX_PASSES = 3000;

const common = { format: z.literal(1), lowerBound: z.int().min(0) };
const option = z.int().min(1);
const scale = z.int().min(1).max(MAX.scale);
/** Options count from 1. A price is in units of 1/scale of the objective's unit, and so is `value`, the bound. */
const priced = z.object({ options: z.array(option), prices: z.array(z.int()), value: z.string() });
/** Parts share no option, so their bounds add up. Each option outside the parts adds its counting bound. */
const parts = z.array(priced.extend({ prices: z.array(z.int().min(-MAX.price).max(MAX.price)) }));
const schema = z.discriminatedUnion('method', [
  z.object({ ...common, method: z.literal('trivial') }),
  // `proof` shows that every order has a violation if `lowerBound` − 1 stalls are added as cars without options.
  z.object({ ...common, method: z.literal('length'), proof: z.looseObject({ method: z.literal('orders') }) }),
  z.object({ ...common, method: z.literal('single-option'), option }),
  priced.extend({ ...common, method: z.literal('flow'), scale: z.int().min(1) }),
  z.object({ ...common, method: z.literal('orders'), objective: z.enum(VIOLATION_OBJECTIVES), scale, parts }),
  // `high` and `low` concern the day reduced to the ratios of that priority (day-ratios.ts).
  z.object({ ...common, method: z.literal('day'), scale, high: parts, low: parts }),
]);

export type Certificate = z.output<typeof schema>;
export type PricedOptions = z.output<typeof priced>;

export function singleOptionBound(instance: Instance, option: number): number {
  return Math.max(0, slotsNeeded(instance.options[option], optionDemand(instance, option)) - instance.cars);
}

/** Bellman–Ford. Undefined for a negative cycle, or a sum that is too large for exact arithmetic in doubles. */
function shortestWalk({ count, symbols, next }: Automaton, costs: readonly number[]): number | undefined {
  const distance = new Float64Array(count).fill(Infinity);
  const changed = new Uint8Array(count);
  distance[0] = 0;
  changed[0] = 1;
  for (let pass = 0; changed.includes(1); pass++) {
    if (pass === MAX_PASSES || distance[0] < 0) return undefined;
    for (let state = 0; state < count; state++) {
      if (!changed[state]) continue;
      changed[state] = 0;
      for (let symbol = 0; symbol < symbols; symbol++) {
        const to = next[state * symbols + symbol];
        if (to < 0) continue;
        const length = distance[state] + costs[symbol];
        if (!Number.isSafeInteger(length)) return undefined;
        if (length >= distance[to]) continue;
        distance[to] = length;
        changed[to] = 1;
      }
    }
  }
  return distance.reduce((least, length) => Math.min(least, length));
}

/** The Lagrangian bound at one price per class, on some options (counted from 0); undefined if there is none. */
export function lagrangianBound(
  instance: Instance,
  options: readonly number[],
  scale: number,
  prices: readonly number[],
  objective: Objective = 'stalls',
): { value: bigint; lowerBound: number } | undefined {
  const model = buildModel(instance, options, objective);
  const priceOf = new Map(instance.classes.map(({ id }, k) => [id, prices[k]]));
  // A walk may use any class of a group, so it uses the one with the highest price.
  const groupPrices = model.groups.map(({ members }) =>
    Math.max(...members.map(({ id }) => priceOf.get(id) as number)),
  );
  const automaton = buildAutomaton(model, MAX_CHECKED_STATES);
  if (!automaton) return undefined;
  let walk: number | bigint | undefined;
  if (model.allowsStalls) walk = shortestWalk(automaton, [...groupPrices.map((price) => -price), scale]);
  else {
    const graph = new LayeredGraph(model, automaton);
    walk = graph.fits ? graph.shortestPath(groupPrices, scale)?.value : undefined;
  }
  if (walk === undefined) return undefined;
  const { whole } = model;
  const fixed = whole ? options.reduce((sum, option) => sum + excessBefore(whole, option), 0) : 0;
  const value = instance.classes.reduce(
    (sum, { demand }, k) => sum + BigInt(demand) * BigInt(prices[k]),
    BigInt(walk) + BigInt(fixed) * BigInt(scale),
  );
  return { value, lowerBound: value <= 0n ? 0 : Number((value + BigInt(scale) - 1n) / BigInt(scale)) };
}

/** The instance with a last class of cars that need no option. */
export function withStalls(instance: Instance, demand: number): Instance {
  const id = Math.max(...instance.classes.map((one) => one.id)) + 1;
  const stalls = { id, demand, options: instance.options.map(() => false) };
  return { ...instance, cars: instance.cars + demand, classes: [...instance.classes, stalls] };
}

function assertOptions(instance: Instance, named: readonly number[]): void {
  if (named.some((option) => option > instance.options.length)) {
    throw new InvalidError('it names options that the instance does not have');
  }
  if (new Set(named).size < named.length) throw new InvalidError('it names an option twice');
}

function provedByPrices(
  instance: Instance,
  parts: readonly PricedOptions[],
  scale: number,
  objective: Objective,
): number {
  const named = parts.flatMap(({ options }) => options);
  assertOptions(instance, named);
  let proved = 0;
  for (const { options, prices, value } of parts) {
    if (prices.length !== instance.classes.length) {
      throw new InvalidError(`it has ${prices.length} prices for ${instance.classes.length} classes`);
    }
    const fromZero = options.map((option) => option - 1);
    const proof = lagrangianBound(instance, fromZero, scale, prices, objective);
    if (!proof) throw new InvalidError('its prices prove no bound');
    if (String(proof.value) !== value) throw new InvalidError(`its prices give the value ${proof.value}, not ${value}`);
    proved += proof.lowerBound;
  }
  const others = objective === 'stalls' ? [] : [...instance.options.keys()].filter((o) => !named.includes(o + 1));
  return others.reduce((sum, o) => sum + countingBound(instance, o, objective), proved);
}

export interface Proved {
  readonly objective: Objective;
  /** The lower bound. */
  readonly cost: number;
  /** Under `roadef`: the lower bound on each part. */
  readonly parts?: Parts;
}

/** Throws an InvalidError if the certificate proves nothing. */
function provedBy(instance: Instance, certificate: Certificate): Proved {
  switch (certificate.method) {
    case 'trivial':
      return { objective: 'stalls', cost: 0 };
    case 'single-option':
      assertOptions(instance, [certificate.option]);
      return { objective: 'stalls', cost: singleOptionBound(instance, certificate.option - 1) };
    case 'flow':
      return { objective: 'stalls', cost: provedByPrices(instance, [certificate], certificate.scale, 'stalls') };
    case 'orders': {
      const { parts, scale, objective } = certificate;
      return { objective, cost: provedByPrices(instance, parts, scale, objective) };
    }
    case 'length': {
      const { lowerBound, proof } = certificate;
      const inner = lowerBound > 0 && checkBound(withStalls(instance, lowerBound - 1), proof);
      if (inner && !inner.valid) throw new InvalidError(`its proof fails: ${inner.reason}`);
      if (inner && inner.cost === 0) throw new InvalidError('its proof shows no violation');
      return { objective: 'stalls', cost: lowerBound };
    }
    case 'day': {
      const whole = dayOf(instance);
      const [high, low] = (['high', 'low'] as const).map((part) =>
        orElse(
          () => provedByPrices(ratiosOf(whole, part), certificate[part], certificate.scale, 'roadef'),
          ({ message }) => {
            throw new InvalidError(`for ${part}, ${message}`);
          },
        ),
      );
      const parts = { high, low, paint: (batchPlanOf(whole) as BatchPlan).changes };
      return { objective: 'roadef', cost: scoreOfParts(whole.day, parts), parts };
    }
  }
}

type BoundCheck = ({ readonly valid: true; readonly stalls: number } & Proved) | Invalid;

/**
 * Checks a certificate for any objective. `stalls` is the lower bound on the stalls that follows: any violation proves
 * one stall, and a bound under `roadef` proves none.
 */
export function checkBound(instance: Instance, certificate: unknown): BoundCheck {
  const { data, error } = schema.safeParse(certificate);
  if (!data) {
    return { valid: false, reason: `it is malformed: ${error.issues[0].path.join('.')}: ${error.issues[0].message}` };
  }
  const proved = orElse(() => provedBy(instance, data), invalid, InvalidError);
  if ('reason' in proved) return proved;
  const { cost, objective } = proved;
  if (cost !== data.lowerBound) {
    return { valid: false, reason: `it claims ${formatCost(data.lowerBound, objective)}, but proves ${cost}` };
  }
  const stalls = objective === 'stalls' ? cost : Number(objective !== 'roadef' && cost > 0);
  return { valid: true, stalls, ...proved };
}
