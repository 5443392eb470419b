// `fast` under `roadef`: builds an initial order, and passes it and the production day to the simulated annealing in
// assembly/index.ts.
import seedrandom from 'seedrandom';
import { day as binaries } from '../kernel/binaries.generated.js';
import { kernelSearch } from '../kernel/kernel.js';
import type { Declarations } from '../parameters.js';
import { batchPlanOf, carsPerColour, type BatchPlan } from '../problem/batches.js';
import { PARTS, type DayInstance } from '../problem/instance.js';
import { groupsByClass, type Model } from '../problem/model.js';
import type { Solver } from '../solver.js';

interface DayExports {
  /** `lastColour` is -1 where there is no day before. */
  beginDay(before: number, lastColour: number, batchLimit: number, fewestChanges: number): void;
  addRank(part: number): void;
  setPriority(option: number, part: number): void;
  setColour(group: number, colour: number): void;
  setCarBefore(place: number, mask: bigint): void;
}

function describe(kernel: DayExports, { whole, optionIndices, groups, cars }: Model): void {
  const { before, batchLimit, ranking, priorities } = (whole as DayInstance).day;
  const { changes } = batchPlanOf(whole as DayInstance) as BatchPlan;
  kernel.beginDay(before.length, before.at(-1)?.colour ?? -1, Math.min(cars, batchLimit), changes);
  for (const part of ranking) kernel.addRank(PARTS.indexOf(part));
  optionIndices.forEach((option, o) => kernel.setPriority(o, PARTS.indexOf(priorities[option])));
  groups.forEach(({ colour = 0 }, g) => kernel.setColour(g, colour));
  before.forEach(({ options }, place) =>
    kernel.setCarBefore(
      place,
      optionIndices.reduce((mask, option, o) => (options[option] ? mask | (1n << BigInt(o)) : mask), 0n),
    ),
  );
}

/** An order with the fewest batches, each colour spread evenly over the day. Cars of a colour stay as in `order`. */
function inFewestBatches({ whole, groups }: Model, order: readonly number[]): number[] {
  const { batches, firstColour } = batchPlanOf(whole as DayInstance) as BatchPlan;
  const cars = carsPerColour(whole as DayInstance).map((): number[] => []);
  for (const group of order) cars[groups[group].colour ?? 0].push(group);
  const left = [...batches];
  const result: number[] = [];
  for (let total = batches.reduce((a, b) => a + b), colour = firstColour; total > 0;) {
    const [from, to] = [0, 1].map((more) =>
      Math.floor(((batches[colour] - left[colour] + more) * cars[colour].length) / batches[colour]),
    );
    for (const group of cars[colour].slice(from, to)) result.push(group);
    left[colour]--;
    total--;
    // A colour with over half of the remaining batches must come now, or two of its batches would meet later.
    const urgency = left.map((own, c) =>
      own === 0 || c === colour ? 0 : 2 * own > total ? 2 : (own - 0.5) / batches[c],
    );
    colour = urgency.indexOf(Math.max(...urgency));
  }
  return result;
}

function respectsBatchLimit({ whole, groups }: Model, order: readonly number[]): boolean {
  let length = 0;
  return order.every((group, slot) => {
    length = groups[group].colour === groups[order[slot - 1]]?.colour ? length + 1 : 1;
    return length <= (whole as DayInstance).day.batchLimit;
  });
}

/** The plant's own order. If that breaks the batch limit, or paint ranks first, an order with the fewest batches. */
function initialOrder(model: Model, shuffled: boolean, seed: number): number[] {
  const { vehicles, ranking } = (model.whole as DayInstance).day;
  const groupOf = groupsByClass(model);
  const random = seedrandom.alea(`order ${seed}`);
  const order = vehicles
    .map(({ carClass }, slot) => ({ group: groupOf.get(carClass) as number, place: shuffled ? random() : slot }))
    .sort((a, b) => a.place - b.place)
    .map(({ group }) => group);
  return ranking[0] !== 'paint' && respectsBatchLimit(model, order) ? order : inFewestBatches(model, order);
}

export function daySearch(declarations: Declarations): Solver['search'] {
  const kernel = kernelSearch(binaries, declarations, describe);
  return (model, parameters, seed, monitor, start) =>
    kernel(model, parameters, seed, monitor, start ?? initialOrder(model, parameters.start === 'random', seed));
}
