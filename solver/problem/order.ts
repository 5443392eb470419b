// The window arithmetic, for users' solvers.
import { positivePart, scratch } from './hot-loop.js';
import type { CarClass, Instance, Sequence } from './instance.js';

const knownPlaces = new WeakMap<readonly CarClass[], Map<number, number>>();

/** The place of a class in `classes`, or -1. A known place is checked, since the caller may have changed the instance. */
function findPlace(classes: readonly CarClass[], id: number): number {
  if (classes[id]?.id === id) return id;
  const place = knownPlaces.get(classes)?.get(id) ?? -1;
  if (classes[place]?.id === id) return place;
  knownPlaces.set(classes, new Map(classes.map((one, k) => [one.id, k])));
  return classes.findIndex((one) => one.id === id);
}

function placeOf(classes: readonly CarClass[], id: number): number {
  const place = findPlace(classes, id);
  if (place < 0) throw new Error(`the instance has no class ${id}`);
  return place;
}

/** A class id per car, class by class. */
export function carsOf({ classes }: Instance): number[] {
  const cars: number[] = [];
  for (const { id, demand } of classes) for (let car = 0; car < demand; car++) cars.push(id);
  return cars;
}

/** Whether a car of this class can come next in a sequence without overloading a window. */
export function fits({ options, classes }: Instance, sequence: Sequence, id: number): boolean {
  const own = classes[placeOf(classes, id)].options;
  return options.every(({ capacity, window }, o) => {
    if (!own[o]) return true;
    let load = 1;
    for (let slot = Math.max(0, sequence.length - window + 1); slot < sequence.length; slot++) {
      const other = sequence[slot];
      if (other !== null && classes[findPlace(classes, other)]?.options[o]) load++;
    }
    return load <= capacity;
  });
}

const ARRAYS = { needs: scratch(), firstNeed: scratch(), queues: scratch(), slots: scratch() };

/** Makes a valid sequence of an order of all cars, with the fewest stalls that this order allows. */
export function insertStalls({ options, classes }: Instance, order: readonly number[]): Sequence {
  const cars = order.length;
  // The options of class k are `needs` from `firstNeed[k]` to just before `firstNeed[k + 1]`.
  const needs = ARRAYS.needs(classes.length * options.length);
  const firstNeed = ARRAYS.firstNeed(classes.length + 1);
  firstNeed[0] = 0;
  for (let k = 0, count = 0; k < classes.length; k++) {
    const flags = classes[k].options;
    for (let o = 0; o < options.length; o++) if (flags[o]) needs[count++] = o;
    firstNeed[k + 1] = count;
  }
  // Under a ratio p/q, a car stands at least q slots after the p-th last car with that option. So each option has a queue
  // of its last p cars, which count from 1. Car 0 stands far ahead of the sequence.
  const queues = ARRAYS.queues(2 * cars * options.length);
  const slots = ARRAYS.slots(cars + 1);
  slots[0] = -(2 ** 29);
  const ratios = options.map(({ capacity, window }, o) => {
    const ratio = { window, head: 2 * cars * o, tail: 2 * cars * o };
    while (ratio.tail - ratio.head < Math.min(capacity, cars)) queues[ratio.tail++] = 0;
    return ratio;
  });
  let slot = 0;
  for (let car = 1; car <= cars; car++) {
    const place = placeOf(classes, order[car - 1]);
    for (let need = firstNeed[place], end = firstNeed[place + 1]; need < end; need++) {
      const ratio = ratios[needs[need]];
      slot += positivePart(slots[queues[ratio.head++]] + ratio.window - slot);
      queues[ratio.tail++] = car;
    }
    slots[car] = slot++;
  }
  const sequence = new Array<number | null>(slot).fill(null);
  for (let car = 1; car <= cars; car++) sequence[slots[car]] = order[car - 1];
  return sequence;
}

/** An order of the cars for local search, which keeps count of how far its windows are overloaded. */
export class Order {
  private readonly ids: number[];
  private readonly needs: (readonly boolean[])[];
  /** Per option, the load of the window that starts at each slot. */
  private readonly loads: Int32Array[];
  private total = 0;

  constructor(
    private readonly instance: Instance,
    cars: readonly number[] = carsOf(instance),
  ) {
    this.ids = [...cars];
    this.needs = cars.map((id) => instance.classes[placeOf(instance.classes, id)].options);
    // A sequence shorter than the window is one window.
    this.loads = instance.options.map(({ window }) => new Int32Array(Math.max(1, cars.length - window + 1)));
    this.needs.forEach((flags, slot) => flags.forEach((flag, o) => flag && this.add(o, slot, 1)));
  }

  /** The class id in each slot. */
  get cars(): readonly number[] {
    return this.ids;
  }

  /** The cars above capacity, summed over all windows. At 0, `cars` is a sequence without stalls. */
  get excess(): number {
    return this.total;
  }

  /** Whether the car in this slot needs an option whose window around it is overloaded. */
  isOverloaded(slot: number): boolean {
    return this.instance.options.some(({ capacity, window }, o) => {
      const last = this.needs[slot][o] ? Math.min(slot, this.loads[o].length - 1) : -1;
      for (let start = Math.max(0, slot - window + 1); start <= last; start++) {
        if (this.loads[o][start] > capacity) return true;
      }
      return false;
    });
  }

  /** Returns the change in `excess`. Swapping again undoes it. */
  swap(a: number, b: number): number {
    const { ids, needs, total } = this;
    for (let o = 0; o < this.loads.length; o++) {
      if (needs[a][o] === needs[b][o]) continue;
      this.add(o, a, needs[a][o] ? -1 : 1);
      this.add(o, b, needs[a][o] ? 1 : -1);
    }
    [ids[a], ids[b], needs[a], needs[b]] = [ids[b], ids[a], needs[b], needs[a]];
    return this.total - total;
  }

  private add(o: number, slot: number, change: number): void {
    const { capacity, window } = this.instance.options[o];
    const loads = this.loads[o];
    for (let start = Math.max(0, slot - window + 1); start <= slot && start < loads.length; start++) {
      if (Math.max(loads[start], loads[start] + change) > capacity) this.total += change;
      loads[start] += change;
    }
  }
}
