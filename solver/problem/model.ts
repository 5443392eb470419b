import { weightsOf } from './day.js';
import { optionDemand, type DayInstance, type Instance, type Option, type Sequence } from './instance.js';
import { DEFAULT_OBJECTIVE, DEFINITIONS, type Objective } from './objective.js';

/** Classes of an instance that no search can tell apart. */
export interface Group {
  /** Bit `o` is set where the group needs option `o` of the model. */
  readonly mask: bigint;
  /** Only under `roadef`. */
  readonly colour?: number;
  readonly demand: number;
  readonly members: readonly { readonly id: number; readonly demand: number }[];
}

/**
 * An instance as the searches see it: without options that cannot be overloaded or classes without demand, and with
 * equal classes merged and sorted. How a file numbers, orders or splits its classes thus cannot change a result.
 */
export interface Model {
  readonly objective: Objective;
  /** Copied from the objective's definition. */
  readonly allowsStalls: boolean;
  readonly cars: number;
  readonly options: readonly Option[];
  /** The place in the instance of each option. */
  readonly optionIndices: readonly number[];
  readonly groups: readonly Group[];
  /** Under `roadef`: the instance, which has the colours, the priorities and the day before. */
  readonly whole?: DayInstance;
}

/** Whether the option can add to a day's score. Its windows reach into the day before, and past the day's end. */
function counts(instance: DayInstance, option: number): boolean {
  const { before, priorities } = instance.day;
  const cars = optionDemand(instance, option) + before.filter(({ options }) => options[option]).length;
  return weightsOf(instance.day)[priorities[option]] > 0 && cars > instance.options[option].capacity;
}

/** `only` relaxes the instance to some of its options. Under `roadef` the instance must be a whole day. */
export function buildModel(
  instance: Instance,
  only: readonly number[] = [...instance.options.keys()],
  objective: Objective = DEFAULT_OBJECTIVE,
): Model {
  const { allowsStalls } = DEFINITIONS[objective];
  const whole = objective === 'roadef' ? (instance as DayInstance) : undefined;
  const optionIndices = only.filter((o) => {
    const { capacity, window } = instance.options[o];
    if (whole) return capacity < window && counts(whole, o);
    return capacity < window && (allowsStalls || window <= instance.cars) && optionDemand(instance, o) > capacity;
  });
  const bits = optionIndices.map((_, bit) => 1n << BigInt(bit));
  const groups = new Map<
    bigint,
    { mask: bigint; colour?: number; demand: number; members: Group['members'][number][] }
  >();
  for (const carClass of instance.classes) {
    if (carClass.demand === 0) continue;
    const mask = optionIndices.reduce((sum, o, bit) => (carClass.options[o] ? sum | bits[bit] : sum), 0n);
    const key = whole ? (BigInt(carClass.colour ?? 0) << 64n) | mask : mask;
    const group = groups.get(key) ?? { mask, ...(whole && { colour: carClass.colour }), demand: 0, members: [] };
    group.demand += carClass.demand;
    group.members.push(carClass);
    groups.set(key, group);
  }
  return {
    objective,
    allowsStalls,
    cars: instance.cars,
    options: optionIndices.map((o) => instance.options[o]),
    optionIndices,
    groups: [...groups].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group),
    ...(whole && { whole }),
  };
}

/** Turns group indices, with `groups.length` for a stall, into class ids. A user's method may call it in every round. */
export function toSequence({ groups }: Model, slots: ArrayLike<number>, length = slots.length): (number | null)[] {
  const sequence = new Array<number | null>(length);
  // Only for the groups of several classes.
  const cursors: { member: number; taken: number }[] = [];
  for (let slot = 0; slot < length; slot++) {
    const group = slots[slot];
    if (group === groups.length) {
      sequence[slot] = null;
      continue;
    }
    const { members } = groups[group];
    if (members.length === 1) {
      sequence[slot] = members[0].id;
      continue;
    }
    const cursor = (cursors[group] ??= { member: 0, taken: 0 });
    // Surplus cars stay in the last class, where the checker reports them.
    if (cursor.taken === members[cursor.member].demand && cursor.member + 1 < members.length) {
      cursor.member++;
      cursor.taken = 0;
    }
    cursor.taken++;
    sequence[slot] = members[cursor.member].id;
  }
  return sequence;
}

/** The group index of each class id that has cars. */
export function groupsByClass({ groups }: Model): Map<number, number> {
  return new Map(groups.flatMap(({ members }, group) => members.map(({ id }) => [id, group] as const)));
}

/** The cars of a valid sequence as group indices, without its stalls. */
export function toOrder(model: Model, sequence: Sequence): Uint16Array {
  const groupOf = groupsByClass(model);
  return Uint16Array.from(
    sequence.filter((id) => id !== null),
    (id) => groupOf.get(id) as number,
  );
}
