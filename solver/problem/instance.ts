import type { Invalid } from './errors.js';

/** At most `capacity` of any `window` consecutive slots may hold a car with this option. */
export interface Option {
  readonly capacity: number;
  readonly window: number;
}

/** Cars that need the same options: the paper's "configuration". */
export interface CarClass {
  readonly id: number;
  readonly demand: number;
  /** One flag per option of the instance. */
  readonly options: readonly boolean[];
  /** In a production day, whose classes also differ by colour: its place in the day's `colours`. */
  readonly colour?: number;
}

/** The parts of a production day's score: the excess of the ratios of each priority, and the changes of colour. */
export const PARTS = ['high', 'low', 'paint'] as const;
export type Part = (typeof PARTS)[number];
export type Parts = Readonly<Record<Part, number>>;

/** What a production day of ROADEF 2005 has beyond its ratios. */
export interface Day {
  /** Per option. */
  readonly priorities: readonly Exclude<Part, 'paint'>[];
  /** The parts that count, by falling weight. */
  readonly ranking: readonly Part[];
  /** The most cars of one colour in a row. */
  readonly batchLimit: number;
  readonly colours: readonly string[];
  /** The fixed last cars of the day before, in their order. */
  readonly before: readonly { readonly options: readonly boolean[]; readonly colour: number }[];
  /** The day's cars in the plant's own order, each with the id of its class. */
  readonly vehicles: readonly { readonly ident: string; readonly carClass: number }[];
}

export interface Instance {
  readonly name: string;
  readonly cars: number;
  readonly options: readonly Option[];
  readonly classes: readonly CarClass[];
  /** Only in the instance that the objective `roadef` works on. */
  readonly day?: Day;
  /** For a production day that is reduced to its ratios: the whole day, or why the whole day cannot be read. */
  readonly whole?: DayInstance | Invalid;
}

export type DayInstance = Instance & { readonly day: Day };

/** The class id in each slot, or `null` for a stall. */
export type Sequence = readonly (number | null)[];

/** The number of cars that need an option. */
export function optionDemand(instance: Pick<Instance, 'classes'>, option: number): number {
  return instance.classes.reduce((sum, { demand, options }) => sum + (options[option] ? demand : 0), 0);
}

/** The paper's μ: the fewest slots that hold `count` cars with the option. */
export function slotsNeeded({ capacity, window }: Option, count: number): number {
  if (count === 0 || capacity >= window) return count;
  return window * Math.floor((count - 1) / capacity) + ((count - 1) % capacity) + 1;
}

/** The paper's utilisation of each option: μ over the number of cars. Above 1, stalls are certain. */
export function utilisation(instance: Instance): number[] {
  return instance.options.map((option, o) => slotsNeeded(option, optionDemand(instance, o)) / instance.cars);
}
