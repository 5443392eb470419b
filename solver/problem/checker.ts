// The independent checker of every stored sequence. It shares no code with the searches, and stays plain on purpose.
import { overlongBatch, partsOf } from './day-checker.js';
import { dayOf, instanceUnder, scoreOfParts } from './day.js';
import type { Invalid } from './errors.js';
import type { Instance, Parts, Sequence } from './instance.js';
import { DEFAULT_OBJECTIVE, DEFINITIONS, parseObjective, type Costs, type Objective } from './objective.js';

export type SequenceCheck = ({ readonly valid: true; readonly cost: number } & Costs) | Invalid;

/**
 * Checks a sequence under an objective, and also gives the cost of its order of the cars under the other objectives.
 * In a reason, slots and options count from 1.
 */
export function check(instance: Instance, sequence: Sequence, objective: Objective = DEFAULT_OBJECTIVE): SequenceCheck {
  const chosen = parseObjective(objective);
  const reason = WHY_INVALID[chosen](instance, sequence);
  if (reason) return { valid: false, reason };
  const costs = costsOfSequence(instanceUnder(instance, chosen), sequence, chosen);
  return { valid: true, cost: costs[chosen] as number, ...costs };
}

/** Per objective, why a sequence is invalid; undefined for a valid sequence. */
const WHY_INVALID: Readonly<Record<Objective, (instance: Instance, sequence: Sequence) => string | undefined>> = {
  stalls: (instance, sequence) => wrongCars(instance, sequence) ?? firstOverload(instance, sequence),
  windows: wrongOrder,
  excess: wrongOrder,
  roadef: (instance, sequence) => wrongOrder(dayOf(instance), sequence) ?? overlongBatch(dayOf(instance), sequence),
};

const withoutLastStalls = (sequence: Sequence): Sequence =>
  sequence.slice(0, sequence.findLastIndex((id) => id !== null) + 1);

/** The costs of a valid sequence. Under stalls, all its stalls count, even if its order needs fewer. */
export function costsOfSequence(instance: Instance, sequence: Sequence, objective: Objective): Costs {
  const costs = costsOfOrder(instance, sequence);
  if (objective === 'roadef') return { ...costs, ...costsOfDay(instance, sequence) };
  return DEFINITIONS[objective].allowsStalls
    ? { ...costs, stalls: withoutLastStalls(sequence).length - instance.cars }
    : costs;
}

/** Takes the sequence's cars in order, without its stalls. Only windows that lie within that order are violated. */
export function costsOfOrder({ options, classes }: Instance, sequence: Sequence): Costs {
  const needs = new Map(classes.map((carClass) => [carClass.id, carClass.options]));
  const order = sequence.filter((id) => id !== null).map((id) => needs.get(id) as readonly boolean[]);
  let [windows, excess] = [0, 0];
  options.forEach(({ capacity, window }, o) => {
    for (let end = 0, load = 0; end < order.length; end++) {
      if (order[end][o]) load++;
      if (end >= window && order[end - window][o]) load--;
      if (end < window - 1 || load <= capacity) continue;
      windows++;
      excess += load - capacity;
    }
  });
  // The fewest stalls: under a ratio p/q, a car stands at least q slots after the p-th last car with that option.
  const taken = options.map((): number[] => []);
  let slot = -1;
  for (const flags of order) {
    slot++;
    for (let o = 0; o < options.length; o++) {
      const filler = taken[o].length - options[o].capacity;
      if (flags[o] && filler >= 0) slot = Math.max(slot, taken[o][filler] + options[o].window);
    }
    for (let o = 0; o < options.length; o++) if (flags[o]) taken[o].push(slot);
  }
  return { stalls: slot + 1 - order.length, windows, excess };
}

function wrongOrder(instance: Instance, sequence: Sequence): string | undefined {
  const stall = sequence.indexOf(null);
  if (stall >= 0) return `slot ${stall + 1} is a stall, but under violations a sequence has none`;
  return wrongCars(instance, sequence);
}

function costsOfDay(instance: Instance, sequence: Sequence): { roadef: number; parts: Parts } {
  const whole = dayOf(instance);
  const parts = partsOf(whole, sequence);
  return { roadef: scoreOfParts(whole.day, parts), parts };
}

/** Why the cars of a sequence are not exactly the instance's cars, if they are not. */
export function wrongCars({ classes }: Instance, sequence: Sequence): string | undefined {
  const built = new Map(classes.map(({ id }) => [id, 0]));
  for (const [slot, id] of sequence.entries()) {
    if (id === null) continue;
    const count = built.get(id);
    if (count === undefined) return `slot ${slot + 1} holds class ${id}, which the instance does not have`;
    built.set(id, count + 1);
  }
  const wrong = classes.find(({ id, demand }) => built.get(id) !== demand);
  return wrong && `class ${wrong.id} appears ${built.get(wrong.id)} times, but its demand is ${wrong.demand}`;
}

function firstOverload(instance: Instance, sequence: Sequence): string | undefined {
  const flags = new Map<number | null, readonly boolean[]>(instance.classes.map(({ id, options }) => [id, options]));
  const needs = Array.from(sequence, (id) => flags.get(id));
  let first: { start: number; reason: string } | undefined;
  instance.options.forEach(({ capacity, window }, o) => {
    // A sequence shorter than the window is one window.
    const size = Math.min(window, needs.length);
    let load = 0;
    for (let end = 0; end < needs.length; end++) {
      if (needs[end]?.[o]) load++;
      if (end >= size && needs[end - size]?.[o]) load--;
      const start = end - size + 1;
      if (start < 0 || load <= capacity) continue;
      const reason =
        `option ${o + 1} (${capacity}/${window}) is overloaded in the window of slots ${start + 1} to ${end + 1}: ` +
        `${load} cars need it, and its capacity is ${capacity}`;
      if (!first || start < first.start) first = { start, reason };
      break;
    }
  });
  return first?.reason;
}

/** Checks what a user's solver reports, and drops the stalls at its end. Only one cost is counted. */
export function judge(
  instance: Instance,
  sequence: Sequence,
  objective: Objective,
): { readonly valid: true; readonly cost: number; readonly line: Sequence } | Invalid {
  const reason = WHY_INVALID[objective](instance, sequence);
  if (reason) return { valid: false, reason };
  const line = withoutLastStalls(sequence);
  if (objective === 'stalls') return { valid: true, cost: line.length - instance.cars, line };
  const cost = objective === 'roadef' ? costsOfDay(instance, line).roadef : costsOfOrder(instance, line)[objective];
  return { valid: true, cost, line };
}
