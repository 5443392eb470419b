// The part of the independent checker (checker.ts) that concerns production days.
import type { CarClass, DayInstance, Parts, Sequence } from './instance.js';

function carsIn({ classes }: DayInstance, sequence: Sequence): CarClass[] {
  const byId = new Map(classes.map((carClass) => [carClass.id, carClass]));
  return sequence.map((id) => byId.get(id as number) as CarClass);
}

/** The parts of an order's score. A window counts if it holds a car of the day, even if the day's end cuts it short. */
export function partsOf(instance: DayInstance, sequence: Sequence): Parts {
  const { before, priorities } = instance.day;
  const all = [...before, ...carsIn(instance, sequence)];
  const parts = { high: 0, low: 0, paint: 0 };
  instance.options.forEach(({ capacity, window }, o) => {
    for (let end = 0, load = 0; end < all.length + window - 1; end++) {
      if (all[end]?.options[o]) load++;
      if (end >= window && all[end - window].options[o]) load--;
      if (end >= before.length && load > capacity) parts[priorities[o]] += load - capacity;
    }
  });
  for (let at = Math.max(1, before.length); at < all.length; at++) {
    if (all[at].colour !== all[at - 1].colour) parts.paint++;
  }
  return parts;
}

/** Describes the first batch of one colour that is too long. The cars of the day before are no part of a batch. */
export function overlongBatch(instance: DayInstance, sequence: Sequence): string | undefined {
  const { batchLimit, colours } = instance.day;
  const cars = carsIn(instance, sequence);
  for (let start = 0, end = 0; start < cars.length; start = end) {
    const { colour = 0 } = cars[start];
    while (cars[end]?.colour === colour) end++;
    if (end - start > batchLimit) {
      return `slots ${start + 1} to ${end} are ${end - start} cars of the colour ${colours[colour]}, and the batch limit is ${batchLimit}`;
    }
  }
  return undefined;
}
