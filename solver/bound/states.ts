// A line as a walk through states, where a state is what the last slots still forbid.
import type { Option } from '../problem/instance.js';
import type { Model } from '../problem/model.js';

/** State 0 forbids nothing. */
export interface States {
  readonly count: number;
  /** Groups of the model, and then the stall. */
  readonly letters: number;
  /** `next[state * letters + letter]` is the next state, or -1 where the letter does not fit. */
  readonly next: Int32Array;
}

/** One option's share of a state: for each of its next `capacity` cars, the slots that must pass before it. */
class OptionStates {
  private readonly ids = new Map<string, number>();
  private readonly waits: number[][] = [];
  private readonly steps: number[] = [];

  constructor(private readonly option: Option) {
    this.idOf(Array.from({ length: option.capacity }, (_, car) => car));
  }

  private idOf(waits: number[]): number {
    const key = String.fromCharCode(...waits);
    if (!this.ids.has(key)) this.ids.set(key, this.waits.push(waits) - 1);
    return this.ids.get(key) as number;
  }

  step(id: number, needed: number): number {
    const waits = this.waits[id];
    if (needed && waits[0] > 0) return -1;
    return (this.steps[2 * id + needed] ??= this.idOf(
      (needed ? [...waits.slice(1), this.option.window] : waits).map((wait, car) => Math.max(wait - 1, car)),
    ));
  }
}

/** The states that a line can reach; undefined where they are more than `maxStates`, or have over 50 times as many edges. */
export function reachableStates({ options, groups }: Model, maxStates: number): States | undefined {
  const parts = options.map((option) => new OptionStates(option));
  const needs = [...groups.map(({ mask }) => mask), 0n].map((mask) =>
    options.map((_, o) => Number((mask >> BigInt(o)) & 1n)),
  );
  const states = [options.map(() => 0)];
  const ids = new Map([[states[0].join(), 0]]);
  const next: number[] = [];
  for (const state of states) {
    for (const flags of needs) {
      const after = state.map((id, o) => parts[o].step(id, flags[o]));
      const key = after.includes(-1) ? undefined : after.join();
      if (key !== undefined && !ids.has(key)) ids.set(key, states.push(after) - 1);
      next.push(key === undefined ? -1 : (ids.get(key) as number));
    }
    if (states.length > maxStates || states.length * needs.length > 50 * maxStates) return undefined;
  }
  return { count: states.length, letters: needs.length, next: Int32Array.from(next) };
}

/** Merges the states that allow the same futures, by Moore's refinement. */
export function mergeStates({ count, letters, next }: States): States {
  let blocks = new Int32Array(count);
  for (let size = 1; ;) {
    const ids = new Map<string, number>();
    const merged: number[] = [];
    const before = blocks;
    blocks = before.map((block, state) => {
      const row = next.subarray(state * letters, (state + 1) * letters).map((to) => (to < 0 ? -1 : before[to]));
      const key = `${block} ${row.join()}`;
      if (!ids.has(key)) {
        ids.set(key, ids.size);
        merged.push(...row);
      }
      return ids.get(key) as number;
    });
    // Blocks are numbered by their first state, so a partition that did not split keeps its numbers.
    if (ids.size === size) return { count: size, letters, next: Int32Array.from(merged) };
    size = ids.size;
  }
}
