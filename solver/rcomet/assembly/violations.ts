// Incremental delta evaluation of swaps for the tabu search, with one option in each SIMD lane.
//
// Invariants, per option: slack[e] is the capacity minus the load of the window that ends at e. removalGain[i] is the
// violations that one car fewer in slot i would remove, and additionCost[i] those that one more would add.
import { List, none, reserve } from '../../kernel/assembly/memory';
import {
  capacity,
  cars,
  classes,
  classOptions,
  options,
  withinWindow,
  setLane,
  maxWindow,
  sumLanes,
  vectors,
  window,
} from '../../kernel/assembly/model';
import { objective, penalties, WINDOWS } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';

/** The slack of a window that hangs over an end of the sequence, and so does not count. */
const UNLIMITED_SLACK: i16 = 16000;

export let order = none<u16>();
export let violations: i32 = 0;
let slack = none<v128>();
let removalGain = none<v128>();
let additionCost = none<v128>();

export function prepareViolations(): void {
  order = reserve<u16>(cars);
  slack = reserve<v128>((cars + maxWindow()) * vectors());
  removalGain = reserve<v128>(cars * vectors());
  additionCost = reserve<v128>(cars * vectors());
}

/** Per lane, what one more car costs in a window with this slack: 0 or 1. */
function costOfAdding(windowSlack: v128): v128 {
  const zero = i16x8.splat(0);
  return i16x8.neg(objective == WINDOWS ? i16x8.eq(windowSlack, zero) : i16x8.le_s(windowSlack, zero));
}

/** Per lane, what one car fewer would save in a window with this slack. */
function gainOfRemoving(windowSlack: v128): v128 {
  return costOfAdding(i16x8.add(windowSlack, i16x8.splat(1)));
}

/** Makes `source` the current order, and rebuilds all tables. */
export function setOrder(source: List<u16>): void {
  violations = 0;
  removalGain.clear(cars * vectors());
  additionCost.clear(cars * vectors());
  for (let end = 0; end < cars + maxWindow() && !stopped; end++) {
    for (let v = 0; v < vectors(); v++) slack[end * vectors() + v] = i16x8.splat(UNLIMITED_SLACK);
    if (end >= cars) continue;
    for (let o = 0; o < options; o++) if (end >= min(window[o], cars) - 1) setLane(slack, end, o, capacity[o]);
    order[end] = <u16>classes;
    spend(1 + (options >> 3));
  }
  for (let slot = 0; slot < cars && !stopped; slot++) setCar(slot, source[slot]);
}

export function setCar(slot: i32, carClass: i32): void {
  const count = vectors();
  const zero = i16x8.splat(0);
  for (let v = 0; v < count; v++) {
    const change = i16x8.sub(classOptions[carClass * count + v], classOptions[order[slot] * count + v]);
    let added = zero;
    for (let d = 0; d < maxWindow(); d++) {
      const end = slot + d;
      const before = slack[end * count + v];
      const after = i16x8.sub(before, v128.and(change, withinWindow[d * count + v]));
      slack[end * count + v] = after;
      added = i16x8.add(added, i16x8.sub(penalties(i16x8.neg(after)), penalties(i16x8.neg(before))));
      const gainChange = i16x8.sub(gainOfRemoving(after), gainOfRemoving(before));
      const costChange = i16x8.sub(costOfAdding(after), costOfAdding(before));
      if (!v128.any_true(v128.or(gainChange, costChange))) continue;
      for (let back = 0; back < min(maxWindow(), end + 1); back++) {
        const at = (end - back) * count + v;
        removalGain[at] = i16x8.add(removalGain[at], v128.and(gainChange, withinWindow[back * count + v]));
        additionCost[at] = i16x8.add(additionCost[at], v128.and(costChange, withinWindow[back * count + v]));
      }
      if (!SMALL) spend(maxWindow() >> 2);
    }
    violations += sumLanes(added);
  }
  order[slot] = <u16>carClass;
  spend(count * maxWindow());
}

/** The violations that would go if the car in `slot` needed no option. */
export function violationsAt(slot: i32): i32 {
  const count = vectors();
  let sum = i16x8.splat(0);
  for (let v = 0; v < count; v++) {
    sum = i16x8.add(sum, i16x8.mul(removalGain[slot * count + v], classOptions[order[slot] * count + v]));
    if (SMALL) break;
  }
  return sumLanes(sum);
}

/** Writes, for every slot, the change in violations from swapping it with slot `i`. */
export function swapDeltas(i: i32, deltas: List<i32>): void {
  const count = vectors();
  const zero = i16x8.splat(0);
  deltas.clear(cars);
  for (let v = 0; v < count; v++) {
    const own = classOptions[order[i] * count + v];
    // As a mask: all bits are set in the lanes of the options that the car needs.
    const has = i16x8.neg(own);
    // What slot i gains or loses for an option in which the two cars differ.
    const here = v128.bitselect(i16x8.neg(removalGain[i * count + v]), additionCost[i * count + v], has);
    for (let j = 0; j < cars; j++) {
      const there = v128.bitselect(additionCost[j * count + v], i16x8.neg(removalGain[j * count + v]), has);
      deltas[j] += sumLanes(i16x8.mul(i16x8.add(here, there), v128.xor(own, classOptions[order[j] * count + v])));
    }
    // A window through both slots keeps its load, but was counted above as if it gained a car and lost one.
    for (let j = max(0, i - maxWindow() + 1); j < min(cars, i + maxWindow()) && !stopped; j++) {
      let correction = zero;
      for (let end = max(i, j), first = min(i, j); end < first + maxWindow(); end++) {
        const windowSlack = slack[end * count + v];
        correction = i16x8.add(
          correction,
          v128.and(
            i16x8.sub(gainOfRemoving(windowSlack), costOfAdding(windowSlack)),
            withinWindow[(end - first) * count + v],
          ),
        );
      }
      deltas[j] += sumLanes(i16x8.mul(correction, v128.xor(own, classOptions[order[j] * count + v])));
      if (!SMALL) spend(maxWindow() >> 3);
    }
  }
  spend(cars * count);
}
