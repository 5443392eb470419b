// Randomised rounding of the flow relaxation (bound/flow.ts), and cheapest insertion; our own method (decomposition.ts).
// Most cars are fixed as cycles of the flow. The residual instance, the core, is searched, and the cycles are reinserted.
//
// A cycle of the automaton (bound/automaton.ts) returns to the state where it began, so it can be repeated any number
// of times at its own cost, as in the pumping lemma. Only entering and leaving it can cost extra.
import type { Automaton } from '../bound/automaton.js';
import type { Cycle, Flow } from '../bound/flow.js';
import type { Model } from '../problem/model.js';

const MAX_COST_PER_INSERTION = 8;

interface Split {
  /** The cars that are left for the search. */
  readonly core: Model;
  /** Per group of the core, its place in the whole model. */
  readonly groups: readonly number[];
  readonly cycles: readonly Cycle[];
  /** The total cost of the cycles. */
  readonly cost: number;
}

/** Further repetitions of a cycle, which are valid wherever the automaton is in `state`. */
interface Repeat {
  readonly symbols: readonly number[];
  readonly times: number;
  readonly state: number;
}

/** Scales each cycle's multiplicity and rounds it down, at random, so that the core gets the remainder and about `cars` more cars. */
export function splitOffCycles(model: Model, flow: Flow, cars: number, random: () => number): Split {
  const left = [...model.groups.map(({ demand }) => demand), 0];
  const cycles = flow.cycles.flatMap((cycle) => {
    const times = Math.floor(Math.min(cycle.times + 1e-4, cycle.times * (1 - cars / model.cars) + random() - 0.5));
    return times > 0 ? { ...cycle, times } : [];
  });
  for (const { symbols, times } of cycles) for (const symbol of symbols) left[symbol] -= times;
  const groups = [...model.groups.keys()].filter((group) => left[group] > 0);
  const core = {
    ...model,
    cars: groups.reduce((sum, group) => sum + left[group], 0),
    groups: groups.map((group) => ({ ...model.groups[group], demand: left[group] })),
  };
  return { core, groups, cycles, cost: cycles.reduce((sum, { cost, times }) => sum + cost * times, 0) };
}

/** A run-length encoded sequence, so that the cost of trying every position does not grow with the repetitions. */
class CompressedSequence {
  /** Before each item: the state, and the cost so far. */
  private prefixes: { state: number; costSoFar: number }[] = [];
  private state = 0;
  private costSoFar = 0;

  constructor(
    private readonly model: Model,
    private readonly automaton: Automaton,
    private readonly costs: Int32Array,
    readonly items: (number | Repeat)[],
  ) {
    this.recomputePrefixes();
  }

  private step(item: number | Repeat): void {
    if (typeof item !== 'number' || this.state < 0) {
      if (this.state !== (item as Repeat).state) this.state = -1;
      return;
    }
    const edge = this.state * this.automaton.symbols + item;
    this.costSoFar += this.costs[edge];
    this.state = this.automaton.next[edge];
  }

  private recomputePrefixes(): void {
    this.state = this.costSoFar = 0;
    this.prefixes = [{ state: 0, costSoFar: 0 }];
    for (const item of this.items) {
      this.step(item);
      this.prefixes.push({ state: this.state, costSoFar: this.costSoFar });
    }
  }

  /** Inserts the cycle at `at`, rotated to start at `first`, if that adds at most `extra` to the cycle's own cost. */
  private insertAt(
    at: number,
    { symbols, cost, times }: Cycle,
    first: number,
    stallsBefore: number,
    stallsAfter: number,
    extra: number,
  ): boolean {
    const stall = this.model.groups.length;
    ({ state: this.state, costSoFar: this.costSoFar } = this.prefixes[at]);
    for (let i = 0; i < stallsBefore; i++) this.step(stall);
    let repeats = 0;
    for (let last = -1; repeats < times && this.state >= 0 && this.state !== last; repeats++) {
      last = this.state;
      for (let i = 0; i < symbols.length && this.state >= 0; i++) this.step(symbols[(first + i) % symbols.length]);
    }
    const { state } = this;
    for (let i = 0; i < stallsAfter; i++) this.step(stall);
    let end = at;
    while (this.state >= 0 && this.state !== this.prefixes[end].state && end < this.items.length) {
      this.step(this.items[end++]);
    }
    if (this.state < 0 || this.costSoFar - this.prefixes[end].costSoFar - repeats * cost > extra) return false;

    const rotated = [...symbols.slice(first), ...symbols.slice(0, first)];
    const [leading, trailing] = [stallsBefore, stallsAfter].map((count) => Array<number>(count).fill(stall));
    const repeat = repeats < times ? [{ symbols: rotated, times: times - repeats, state }] : [];
    this.items.splice(at, 0, ...leading, ...Array<number[]>(repeats).fill(rotated).flat(), ...repeat, ...trailing);
    this.recomputePrefixes();
    return true;
  }

  insert(cycle: Cycle, extra: number): boolean {
    const stalled = this.model.allowsStalls;
    const stalls = stalled ? extra : 0;
    // Violations are cheaper at the ends of an order, so those stay as the search left them.
    const margin = stalled ? 0 : Math.max(...this.model.options.map(({ window }) => window));
    for (let at = margin; at < this.prefixes.length - margin; at++) {
      for (let stallsBefore = 0; stallsBefore <= stalls; stallsBefore++) {
        for (let first = 0; first < cycle.symbols.length; first++) {
          if (this.insertAt(at, cycle, first, stallsBefore, stalls - stallsBefore, extra)) return true;
        }
      }
    }
    return false;
  }
}

/**
 * An order of all cars from a sequence of the core; undefined if the time is up, or the insertions would cost more
 * than `maxExtraCost` in all or MAX_COST_PER_INSERTION in one place.
 */
export function insertCycles(
  { model, automaton, costs }: { model: Model; automaton: Automaton; costs: Int32Array },
  split: Split,
  core: Uint16Array,
  maxExtraCost: number,
  expired: () => boolean,
): Uint16Array | undefined {
  const stall = model.groups.length;
  const sequence = new CompressedSequence(
    model,
    automaton,
    costs,
    Array.from(core, (group) => split.groups[group] ?? stall),
  );
  // Each inserted cycle opens new positions for the others, so the cheapest insertions go first.
  for (let waiting = [...split.cycles], extra = 0; waiting.length > 0;) {
    if (extra > Math.min(maxExtraCost, MAX_COST_PER_INSERTION) || expired()) return undefined;
    const placed = waiting.find((cycle) => !expired() && sequence.insert(cycle, extra));
    waiting = waiting.filter((cycle) => cycle !== placed);
    [maxExtraCost, extra] = placed ? [maxExtraCost - extra, 0] : [maxExtraCost, extra + 1];
  }
  const order = new Uint16Array(model.cars);
  let placed = 0;
  for (const item of sequence.items) {
    const { symbols, times } = typeof item === 'number' ? { symbols: [item], times: 1 } : item;
    for (let copy = 0; copy < times; copy++) {
      for (const symbol of symbols) if (symbol !== stall) order[placed++] = symbol;
    }
  }
  return order;
}
