// The relaxation of a production day to the ratios of one priority. Its minimum excess bounds that part of the score.
import { optionDemand, type CarClass, type DayInstance, type Part } from '../problem/instance.js';

/** A day of one colour with only these ratios, whose classes are merged as far as that allows. */
export function ratiosOf(instance: DayInstance, part: Exclude<Part, 'paint'>): DayInstance {
  const { name, cars, day } = instance;
  const own = <T>(perOption: readonly T[]): T[] => perOption.filter((_, o) => day.priorities[o] === part);
  const merged = new Map<string, CarClass>();
  const ids = new Map<number, number>();
  for (const { id, demand, options } of instance.classes) {
    const key = own(options).join();
    const held = merged.get(key) ?? { id: merged.size, demand: 0, options: own(options), colour: 0 };
    merged.set(key, { ...held, demand: held.demand + demand });
    ids.set(id, held.id);
  }
  return {
    name,
    cars,
    options: own(instance.options),
    classes: [...merged.values()],
    day: {
      priorities: own(day.priorities),
      ranking: [part],
      batchLimit: cars,
      colours: ['any'],
      before: day.before.map(({ options }) => ({ options: own(options), colour: 0 })),
      vehicles: day.vehicles.map(({ ident, carClass }) => ({ ident, carClass: ids.get(carClass) as number })),
    },
  };
}

/** By how far a window reaches back into the day before: the cars with the option that it holds there. */
function loadsBefore({ options, day: { before } }: DayInstance, option: number): number[] {
  let load = 0;
  return Array.from(
    { length: options[option].window },
    (_, back) => (load += Number(before[before.length - back]?.options[option] ?? false)),
  );
}

/** The excess that the cars of the day before have in the day's windows, whatever the order. */
export function excessBefore(instance: DayInstance, option: number): number {
  const { capacity } = instance.options[option];
  return loadsBefore(instance, option).reduce((sum, load) => sum + Math.max(0, load - capacity), 0);
}

/** A counting bound from one option: every q-th window partitions the day, and holds only p cars without excess. */
export function dayCountingBound(instance: DayInstance, option: number): number {
  const { capacity, window } = instance.options[option];
  const demand = optionDemand(instance, option);
  return loadsBefore(instance, option).reduce(
    (bound, load, back) => {
      const first = Math.min(instance.cars, window - back);
      const rest = instance.cars - first;
      const room =
        Math.min(first, Math.max(0, capacity - load)) +
        Math.floor(rest / window) * Math.min(window, capacity) +
        Math.min(rest % window, capacity);
      return bound + Math.max(0, demand - room);
    },
    excessBefore(instance, option),
  );
}
