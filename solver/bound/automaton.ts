// The ratio constraints as a deterministic finite automaton, as for Pesant's regular constraint (2004). Its symbols are
// the groups of cars and the stall, and a sequence is a walk from state 0.
//
// It is the product of one automaton per option, restricted to the states that a breadth-first search reaches. A state
// keeps only what the last slots imply for the next ones. Under violations every symbol is allowed, and edges have
// costs.
import type { Option } from '../problem/instance.js';
import { LIMITS } from '../problem/limits.js';
import type { Model } from '../problem/model.js';
import { DEFINITIONS, type Objective } from '../problem/objective.js';

/** State 0 is that of an empty sequence, which under `roadef` follows the day before. */
export interface Automaton {
  readonly count: number;
  /** The size of the alphabet: the model's groups, and then the stall, where the objective has one. */
  readonly symbols: number;
  /** `next[state * symbols + symbol]` is the next state, or -1 where the symbol would overload a window. */
  readonly next: Int32Array;
  /** Per symbol, 1 for each option that it needs. */
  readonly needs: readonly (readonly number[])[];
  /** One option's component of a product state. */
  component(state: number, option: number): readonly number[];
}

/** One option's automaton. A state is a list of numbers, and `step` is undefined where a car does not fit. */
interface OptionAutomaton {
  readonly empty: readonly number[];
  step(before: readonly number[], needed: boolean): readonly number[] | undefined;
}

/** A state lists, for each of the next `capacity` cars, the slots that must pass before it. */
function feasibilityAutomaton({ capacity, window }: Option): OptionAutomaton {
  return {
    empty: Array.from({ length: capacity }, (_, car) => car),
    step: (before, needed) =>
      needed && before[0] > 0
        ? undefined
        : (needed ? [...before.slice(1), window] : before).map((wait, car) => Math.max(wait - 1, car)),
  };
}

/** A state lists how far back the last cars stand, as far as they can share an overloaded window with a later car. */
function violationAutomaton({ capacity, window }: Option, objective: Objective): OptionAutomaton {
  const kept = capacity + Number(DEFINITIONS[objective].dearestWindow === 1);
  return {
    empty: [],
    step: (before, needed) =>
      (needed ? [0, ...before] : before)
        .map((distance) => distance + 1)
        .filter((distance, car) => car < kept && distance + Math.max(0, capacity - 1 - car) < window),
  };
}

/** A compact key for small whole numbers from -1 on. It skips the UTF-16 surrogates, which could pair up. */
function keyOf(numbers: readonly number[]): string {
  return String.fromCodePoint(...numbers.map((n) => (n < 0xd7ff ? n + 1 : n + 0x801)));
}

class LazyOptionAutomaton {
  readonly lists: (readonly number[])[] = [];
  private readonly ids = new Map<string, number>();
  private readonly steps: number[] = [];

  constructor(private readonly definition: OptionAutomaton) {
    this.idOf(definition.empty);
  }

  private idOf(list: readonly number[] | undefined): number {
    if (!list) return -1;
    const key = keyOf(list);
    if (!this.ids.has(key)) this.ids.set(key, this.lists.push(list) - 1);
    return this.ids.get(key) as number;
  }

  step(id: number, needed: number): number {
    return (this.steps[2 * id + needed] ??= this.idOf(this.definition.step(this.lists[id], needed === 1)));
  }
}

/** Undefined if there are more than `maxStates` reachable states, or over 50 times as many edges. */
export function buildAutomaton(
  { allowsStalls, options, optionIndices, groups, objective, whole }: Model,
  maxStates: number,
  expired?: () => boolean,
): Automaton | undefined {
  const parts = options.map(
    (option) =>
      new LazyOptionAutomaton(allowsStalls ? feasibilityAutomaton(option) : violationAutomaton(option, objective)),
  );
  const needs = [...groups.map(({ mask }) => mask), ...(allowsStalls ? [0n] : [])].map((mask) =>
    options.map((_, o) => Number((mask >> BigInt(o)) & 1n)),
  );
  const before = whole?.day.before ?? [];
  const states = [
    optionIndices.map((option, o) => before.reduce((id, car) => parts[o].step(id, Number(car.options[option])), 0)),
  ];
  const ids = new Map([[keyOf(states[0]), 0]]);
  const next: number[] = [];
  const after = [...states[0]];
  for (const [index, state] of states.entries()) {
    for (const flags of needs) {
      let o = 0;
      while (o < after.length && (after[o] = parts[o].step(state[o], flags[o])) >= 0) o++;
      const key = o < after.length ? undefined : keyOf(after);
      let id = key === undefined ? -1 : ids.get(key);
      if (id === undefined) ids.set(key as string, (id = states.push([...after]) - 1));
      next.push(id);
    }
    if (states.length > maxStates || states.length * needs.length > 50 * maxStates) return undefined;
    if (index % 64 === 0 && expired?.()) return undefined;
  }
  const component = (state: number, o: number): readonly number[] => parts[o].lists[states[state][o]];
  return { count: states.length, symbols: needs.length, next: Int32Array.from(next), needs, component };
}

/** Per edge, the cost of its symbol: a stall, or the violations that a car adds at `slot` of an order of `cars`. */
export function edgeCosts(
  { allowsStalls, options, objective }: Model,
  automaton: Automaton,
  slot: number = LIMITS.window,
  cars = Infinity,
): Int32Array {
  const { count, symbols, needs } = automaton;
  const costs = new Int32Array(automaton.next.length);
  if (allowsStalls) return costs.map((_, edge) => Number(edge % symbols === symbols - 1));
  const once = DEFINITIONS[objective].dearestWindow === 1;
  options.forEach(({ capacity, window }, o) => {
    // The full windows that hold both this car and a car `distance` slots back.
    const shared = (distance = window): number =>
      Math.max(0, Math.min(slot - distance, cars - window) - Math.max(0, slot - window + 1) + 1);
    const users = [...needs.keys()].filter((symbol) => needs[symbol][o]);
    for (let state = 0; state < count; state++) {
      const back = automaton.component(state, o);
      const added = shared(back[capacity - 1]) - (once ? shared(back[capacity]) : 0);
      if (added > 0) for (const symbol of users) costs[state * symbols + symbol] += added;
    }
  });
  return costs;
}
