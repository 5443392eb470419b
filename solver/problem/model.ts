import { optionDemand, type Instance, type Line, type Option } from './instance.js';
import { DEFAULT_OBJECTIVE, DEFINITIONS, type Objective } from './objective.js';

/** Classes of an instance that no search can tell apart. */
export interface Group {
  /** Bit `o` is set where the group needs option `o` of the model. */
  readonly mask: bigint;
  readonly demand: number;
  readonly members: readonly { readonly id: number; readonly demand: number }[];
}

/**
 * An instance as the searches see it: without options that cannot be overloaded or classes without demand, and with
 * equal classes merged and sorted. How a file numbers, orders or splits its classes thus cannot change a result.
 */
export interface Model {
  readonly objective: Objective;
  /** As the objective's definition has it. */
  readonly allowsStalls: boolean;
  readonly cars: number;
  readonly options: readonly Option[];
  /** The place in the instance of each option. */
  readonly optionIndices: readonly number[];
  readonly groups: readonly Group[];
}

/** `only` relaxes the instance to some of its options. */
export function buildModel(
  instance: Instance,
  only: readonly number[] = [...instance.options.keys()],
  objective: Objective = DEFAULT_OBJECTIVE,
): Model {
  const { allowsStalls } = DEFINITIONS[objective];
  const optionIndices = only.filter((o) => {
    const { capacity, window } = instance.options[o];
    return capacity < window && (allowsStalls || window <= instance.cars) && optionDemand(instance, o) > capacity;
  });
  const bits = optionIndices.map((_, bit) => 1n << BigInt(bit));
  const groups = new Map<bigint, { mask: bigint; demand: number; members: Group['members'][number][] }>();
  for (const carClass of instance.classes) {
    if (carClass.demand === 0) continue;
    const mask = optionIndices.reduce((sum, o, bit) => (carClass.options[o] ? sum | bits[bit] : sum), 0n);
    const group = groups.get(mask) ?? { mask, demand: 0, members: [] };
    group.demand += carClass.demand;
    group.members.push(carClass);
    groups.set(mask, group);
  }
  return {
    objective,
    allowsStalls,
    cars: instance.cars,
    options: optionIndices.map((o) => instance.options[o]),
    optionIndices,
    groups: [...groups.values()].sort((a, b) => (a.mask < b.mask ? -1 : 1)),
  };
}

/** Turns group indices, with `groups.length` for a stall, into class ids. */
export function toLine(model: Model, slots: ArrayLike<number>): Line {
  const cursors = model.groups.map(() => ({ member: 0, taken: 0 }));
  return Array.from(slots, (group) => {
    if (group === model.groups.length) return null;
    const { members } = model.groups[group];
    const cursor = cursors[group];
    // Surplus cars stay in the last class, where the checker reports them.
    if (cursor.taken === members[cursor.member].demand && cursor.member + 1 < members.length) {
      cursor.member++;
      cursor.taken = 0;
    }
    cursor.taken++;
    return members[cursor.member].id;
  });
}
