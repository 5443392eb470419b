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
}

export interface Instance {
  readonly name: string;
  readonly cars: number;
  readonly options: readonly Option[];
  readonly classes: readonly CarClass[];
}

/** The class id in each slot, or `null` for a stall. */
export type Line = readonly (number | null)[];

/** The number of cars that need an option. */
export function optionDemand(instance: Pick<Instance, 'classes'>, option: number): number {
  return instance.classes.reduce((sum, { demand, options }) => sum + (options[option] ? demand : 0), 0);
}

/** The paper's μ: the fewest slots that hold `count` cars with the option. */
export function slotsNeeded({ capacity, window }: Option, count: number): number {
  if (count === 0 || capacity >= window) return count;
  return window * Math.floor((count - 1) / capacity) + ((count - 1) % capacity) + 1;
}

/** The paper's use of each option: μ over the number of cars. Above 1, stalls are certain. */
export function utilisation(instance: Instance): number[] {
  return instance.options.map((option, o) => slotsNeeded(option, optionDemand(instance, o)) / instance.cars);
}
