// The Lagrangian subproblem of the bound on violations: a shortest path in the automaton unrolled to one layer per slot
// (the layered graph of Pesant's regular constraint, 2004, with costs), by dynamic programming in exact integers.
//
// Any order has violations = Σ price·demand + (violations − the prices of its cars). The bracket is at least its
// minimum over all orders of that many cars of any classes, which is that shortest path. For long sequences we depart
// from the plain recursion: most layers are skipped, and a lower bound on their cost is added.
import { optionDemand, type DayInstance, type Instance } from '../problem/instance.js';
import type { Model } from '../problem/model.js';
import { DEFINITIONS, type Objective } from '../problem/objective.js';
import { edgeCosts, type Automaton } from './automaton.js';
import { dayCountingBound } from './day-ratios.js';

/** The minimum increase in cost-to-go over a segment of this many layers also bounds that of each skipped segment. */
const SEGMENT = 600;
/** Two states' values differ by at most `ratios` violations, so these limits keep every sum within a layer below 2^30. */
export const MAX = { scale: 2 ** 15, price: 2 ** 28, ratios: 2 ** 13, cells: 4e7 };

/** The cheapest order of cars of any classes, in units of 1/scale. */
interface ShortestPath {
  readonly value: bigint;
  /** The order's cars per group. For a long order this is an estimate, on which no proof rests. */
  readonly counts: Float64Array;
}

/** A counting bound from one option: the windows at every q-th slot are disjoint, and hold nearly all of its cars. */
export function countingBound(instance: Instance, option: number, objective: Objective): number {
  if (objective === 'roadef') return dayCountingBound(instance as DayInstance, option);
  const { capacity, window } = instance.options[option];
  const demand = optionDemand(instance, option);
  let bound = 0;
  for (let first = 0; first < window && capacity < window; first++) {
    const windows = Math.max(0, Math.floor((instance.cars - first) / window));
    const excess = Math.max(0, demand - (instance.cars - windows * window) - windows * capacity);
    bound += DEFINITIONS[objective].dearestWindow === 1 ? Math.ceil(excess / (window - capacity)) : excess;
  }
  return bound;
}

export class LayeredGraph {
  /** The layers that are computed. `skipped` segments are left out, `skipAt` layers from the end. */
  readonly layers: number;
  private readonly skipped: number;
  private readonly skipAt: number;
  private readonly widest: number;
  private readonly tables = new Map<number, Int32Array>();
  /** Per layer and state, the cost-to-go minus that of state 0. */
  private values?: Int32Array;

  constructor(
    readonly model: Model,
    readonly automaton: Automaton,
  ) {
    this.widest = Math.max(1, ...model.options.map(({ window }) => window));
    this.skipped = Math.max(0, Math.floor((model.cars - 2 * this.widest) / SEGMENT) - 2);
    this.skipAt = this.widest + 2 * SEGMENT;
    this.layers = model.cars - this.skipped * SEGMENT;
  }

  /** Whether the arithmetic and the memory suffice. */
  get fits(): boolean {
    const ratios = this.model.options.reduce((sum, { capacity, window }) => sum + (capacity + 1) * window, 0);
    const tables = this.model.whole ? 1 : Math.min(this.layers, 2 * this.widest);
    const perState = Math.max(this.layers, tables * this.automaton.symbols);
    return ratios <= MAX.ratios && this.automaton.count * perState <= MAX.cells;
  }

  /** Per edge, the full windows that its car overloads, or overloads further, with `left` layers to go. */
  private violations(left: number): Int32Array {
    const { model, automaton, widest, layers } = this;
    // A day's windows reach past both its ends, so all its slots are alike.
    const slot = !model.whole && (left < widest || layers - left < widest) ? layers - left : widest;
    if (!this.tables.has(slot)) {
      this.tables.set(slot, edgeCosts(model, automaton, slot, model.whole ? Infinity : layers));
    }
    return this.tables.get(slot) as Int32Array;
  }

  /** `prices` has one integer per group. Undefined where the time ran out. */
  shortestPath(prices: readonly number[], scale: number, expired?: () => boolean): ShortestPath | undefined {
    const { count, symbols, next } = this.automaton;
    const values = (this.values ??= new Int32Array((this.layers + 1) * count));
    const layer = (left: number): Int32Array => values.subarray(left * count, (left + 1) * count);
    const costs = new Int32Array(next.length);
    const offsets = [0];
    for (let left = 1, priced: Int32Array | undefined; left <= this.layers; left++) {
      const table = this.violations(left);
      for (let k = 0; k < symbols && table !== priced; k++) {
        for (let e = k, price = prices[k]; e < costs.length; e += symbols) costs[e] = table[e] * scale - price;
      }
      priced = table;
      offsets.push(offsets[left - 1] + relaxLayer(costs, next, symbols, layer(left - 1), layer(left)));
      if (left % 64 === 0 && expired?.()) return undefined;
    }

    const counts = new Float64Array(symbols);
    for (let left = this.layers, state = 0; left > 0; left--) {
      const [table, nextLayer, first] = [this.violations(left), layer(left - 1), state * symbols];
      const least = values[left * count + state] + offsets[left] - offsets[left - 1];
      const symbol = prices.findIndex(
        (price, k) => table[first + k] * scale - price + nextLayer[next[first + k]] === least,
      );
      counts[symbol] += left <= this.skipAt && left > this.skipAt - SEGMENT ? 1 + this.skipped : 1;
      state = next[first + symbol];
    }
    let value = BigInt(offsets[this.layers]);
    if (this.skipped > 0) {
      const earlier = layer(this.skipAt - SEGMENT);
      const minIncrease = layer(this.skipAt).reduce(
        (least, own, state) => Math.min(least, own - earlier[state]),
        Infinity,
      );
      value += BigInt(this.skipped) * BigInt(minIncrease + offsets[this.skipAt] - offsets[this.skipAt - SEGMENT]);
    }
    return { value, counts };
  }
}

/** One step of the backward recursion. Returns the offset that it subtracted from the layer to keep state 0 at 0. */
function relaxLayer(
  costs: Int32Array,
  next: Int32Array,
  symbols: number,
  nextLayer: Int32Array,
  layer: Int32Array,
): number {
  let offset = 0;
  for (let state = 0, edge = 0; state < layer.length; state++) {
    let least = 2 ** 30;
    // A branchless minimum, since a branch here is often mispredicted.
    for (const end = (edge + symbols) | 0; edge < end; edge++) {
      const lower = (costs[edge] + nextLayer[next[edge]] - least) | 0;
      least = (least + (lower & (lower >> 31))) | 0;
    }
    if (state === 0) offset = least;
    layer[state] = least - offset;
  }
  return offset;
}
