// The independent checker of every stored sequence. It shares no code with the searches, and stays plain on purpose.
import { overlongBatch, partsOf } from './day-checker.js';
import { dayOf, instanceUnder, scoreOfParts } from './day.js';
import type { Invalid } from './errors.js';
import { positivePart, scratch } from './hot-loop.js';
import type { Instance, Sequence } from './instance.js';
import { DEFAULT_OBJECTIVE, parseObjective, type Costs, type Objective } from './objective.js';

export type SequenceCheck = ({ readonly valid: true; readonly cost: number } & Costs) | Invalid;

/**
 * Checks a sequence under an objective, and also gives the cost of its order of the cars under the other objectives.
 * In a reason, slots and options count from 1.
 */
export function check(instance: Instance, sequence: Sequence, objective: Objective = DEFAULT_OBJECTIVE): SequenceCheck {
  const chosen = parseObjective(objective);
  const seen = instanceUnder(instance, chosen);
  const stall = chosen === 'stalls' ? -1 : sequence.indexOf(null);
  if (stall >= 0) return invalid(`slot ${stall + 1} is a stall, but under violations a sequence has none`);
  const cars = carsIn(seen, sequence);
  const wrong = wrongCounts(seen, sequence, cars) ?? (chosen === 'roadef' && overlongBatch(dayOf(seen), sequence));
  if (wrong) return invalid(wrong);
  const tally = tallyOf(seen, cars);
  if (chosen === 'stalls' && tally.overload) return invalid(describeOverload(seen, sequence, tally.overload));
  const costs = costsUnder(chosen, seen, sequence, tally);
  const { stalls, windows, excess } = costs;
  const cost = costs[chosen] as number;
  // Spreading an object would take a tenth of the time of a short check.
  return chosen === 'roadef' ? { valid: true, cost, ...costs } : { valid: true, cost, stalls, windows, excess };
}

const invalid = (reason: string): Invalid => ({ valid: false, reason });

/** Checks what a user's solver reports, and drops the stalls at its end. */
export function judge(
  instance: Instance,
  sequence: Sequence,
  objective: Objective,
): { readonly valid: true; readonly cost: number; readonly line: Sequence } | Invalid {
  const checked = check(instance, sequence, objective);
  return checked.valid ? { valid: true, cost: checked.cost, line: sequence.slice(0, slotsUsed(sequence)) } : checked;
}

function slotsUsed(sequence: Sequence): number {
  let used = sequence.length;
  while (sequence[used - 1] === null) used--;
  return used;
}

/** Under stalls, all of a sequence's stalls count, even if its order needs fewer. */
function costsUnder(objective: Objective, instance: Instance, sequence: Sequence, ofOrder: Costs): Costs {
  const { stalls, windows, excess } = ofOrder;
  if (objective === 'stalls') return { stalls: slotsUsed(sequence) - instance.cars, windows, excess };
  if (objective !== 'roadef') return { stalls, windows, excess };
  const whole = dayOf(instance);
  const parts = partsOf(whole, sequence);
  return { stalls, windows, excess, roadef: scoreOfParts(whole.day, parts), parts };
}

/** The costs of a valid sequence. */
export const costsOfSequence = (instance: Instance, sequence: Sequence, objective: Objective): Costs =>
  costsUnder(objective, instance, sequence, tallyOf(instance, carsIn(instance, sequence)));

/** Takes the sequence's cars in order, without its stalls. Only windows that lie within that order are violated. */
export const costsOfOrder = (instance: Instance, sequence: Sequence): Costs =>
  costsOfSequence(instance, sequence, 'excess');

const ARRAYS = {
  places: scratch(),
  slots: scratch(),
  needs: scratch(),
  firstNeed: scratch(),
  queues: scratch(),
  earliest: scratch(),
};

/** A sequence without its stalls. Cars count from 1; car 0 stands far ahead of the sequence. */
interface Cars {
  readonly count: number;
  /** Per car, the place of its class in `classes`, or -1. */
  readonly places: Int32Array;
  readonly slots: Int32Array;
}

function carsIn({ classes }: Instance, sequence: Sequence): Cars {
  const places = ARRAYS.places(sequence.length + 1);
  const slots = ARRAYS.slots(sequence.length + 1);
  slots[0] = -(2 ** 29);
  let byId: Map<number, number> | undefined;
  let count = 0;
  for (let slot = 0; slot < sequence.length; slot++) {
    const id = sequence[slot];
    if (id === null) continue;
    slots[++count] = slot;
    // Most files number their classes from 0.
    if (typeof id === 'number' && classes[id]?.id === id) places[count] = id;
    else places[count] = (byId ??= new Map(classes.map((one, place) => [one.id, place]))).get(id) ?? -1;
  }
  return { count, places, slots };
}

/** Why the cars of a sequence are not exactly the instance's cars, if they are not. */
export const wrongCars = (instance: Instance, sequence: Sequence): string | undefined =>
  wrongCounts(instance, sequence, carsIn(instance, sequence));

function wrongCounts({ classes }: Instance, sequence: Sequence, { count, places, slots }: Cars): string | undefined {
  const built = classes.map(() => 0);
  for (let car = 1; car <= count; car++) {
    if (places[car] >= 0) built[places[car]]++;
    else return `slot ${slots[car] + 1} holds class ${sequence[slots[car]]}, which the instance does not have`;
  }
  const k = classes.findIndex(({ demand }, place) => built[place] !== demand);
  if (k < 0) return undefined;
  return `class ${classes[k].id} appears ${built[k]} times, but its demand is ${classes[k].demand}`;
}

/** An overloaded window, by its option and first slot. */
interface Overload {
  readonly option: number;
  readonly start: number;
}

/**
 * The costs of a sequence's order of the cars, and the first overloaded window of the sequence itself.
 *
 * All follow from one fact. Under a ratio p/q, call the p-th last car with the option before a car its "leader". A window
 * holds as many cars over its capacity as it holds cars together with their leaders.
 */
function tallyOf(
  { options, classes }: Instance,
  { count: cars, places, slots }: Cars,
): Costs & { readonly overload?: Overload } {
  // The options of class k are `needs` from `firstNeed[k]` to just before `firstNeed[k + 1]`.
  const needs = ARRAYS.needs(classes.length * options.length);
  const firstNeed = ARRAYS.firstNeed(classes.length + 1);
  firstNeed[0] = 0;
  for (let k = 0, count = 0; k < classes.length; k++) {
    const flags = classes[k].options;
    for (let o = 0; o < options.length; o++) if (flags[o]) needs[count++] = o;
    firstNeed[k + 1] = count;
  }
  // Per option: a queue of its last p cars, at first all car 0, and the car up to which its windows are counted.
  const queues = ARRAYS.queues(2 * cars * options.length);
  const ratios = options.map(({ capacity, window }, o) => {
    const ratio = { window, head: 2 * cars * o, tail: 2 * cars * o, counted: 0 };
    while (ratio.tail - ratio.head < Math.min(capacity, cars)) queues[ratio.tail++] = 0;
    return ratio;
  });
  // Per car, its slot if the order had the fewest stalls.
  const earliest = ARRAYS.earliest(cars + 1);
  earliest[0] = slots[0];
  let overload: Overload | undefined;
  let packed = 0;
  let windows = 0;
  let excess = 0;
  for (let car = 1; car <= cars; car++) {
    const slot = slots[car];
    const place = places[car];
    for (let need = firstNeed[place], end = firstNeed[place + 1]; need < end; need++) {
      const option = needs[need];
      const ratio = ratios[option];
      const { window } = ratio;
      const leader = queues[ratio.head++];
      queues[ratio.tail++] = car;
      packed += positivePart(earliest[leader] + window - packed);
      // The windows of the order that hold both cars start after the car `before`, and up to the car `last`.
      const before = Math.max(0, car - window);
      const last = Math.min(leader, cars - window + 1);
      excess += positivePart(last - before);
      windows += positivePart(last - before - positivePart(ratio.counted - before));
      ratio.counted = last;
      if (slot - slots[leader] >= window) continue;
      const start = Math.max(0, slot - window + 1);
      if (!overload || (start - overload.start || option - overload.option) < 0) overload = { option, start };
    }
    earliest[car] = packed++;
  }
  return { stalls: packed - cars, windows, excess, overload };
}

function describeOverload({ options, classes }: Instance, sequence: Sequence, { option, start }: Overload): string {
  const { capacity, window } = options[option];
  // A sequence shorter than the window is one window.
  const held = sequence.slice(start, start + window);
  const load = held.filter((id) => classes.find((one) => one.id === id)?.options[option]).length;
  return (
    `option ${option + 1} (${capacity}/${window}) is overloaded in the window of slots ${start + 1} to ${start + held.length}: ` +
    `${load} cars need it, and its capacity is ${capacity}`
  );
}
