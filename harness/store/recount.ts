// A record without `costs` has only its stalls, and its line tells its violations. The checker counts the same, but
// would take most of the time of a large report.
import { dirname } from 'node:path';
import type { Instance } from '../../solver/problem/instance.js';
import type { Costs } from '../../solver/problem/objective.js';
import { getOrMake } from '../system/maps.js';
import { storedInstance } from './manifest.js';
import type { Summary } from './summary.js';

type Counter = (line: string) => Partial<Costs>;

const ZERO = 48;

/** For lines as the journal holds them. */
export function violationCounter({ cars, options, classes }: Instance): Counter {
  const places: number[] = [];
  classes.forEach(({ id }, k) => (places[id] = k));
  const needs = options.map((_, o) => Uint8Array.from(classes, (one) => Number(one.options[o])));
  const order = new Uint16Array(cars);
  return (line) => {
    for (let at = 0, car = 0; at < line.length; at++) {
      const from = at;
      let id = 0;
      for (let code; (code = line.charCodeAt(at)) >= ZERO; at++) id = 10 * id + code - ZERO;
      if (at > from) order[car++] = places[id];
    }
    let windows = 0;
    let excess = 0;
    for (let o = 0; o < options.length; o++) {
      const { capacity, window } = options[o];
      const need = needs[o];
      // `over` is the load, less the capacity, of the window that ends at `end`. Its sign bit saves a branch.
      for (let end = 0, over = -capacity; end < cars; end++) {
        over += need[order[end]];
        if (end < window - 1) continue;
        windows += -over >>> 31;
        excess += over & (-over >> 31);
        over -= need[order[end - window + 1]];
      }
    }
    return { windows, excess };
  };
}

export class Recount {
  private readonly counters = new Map<string, Counter>();

  completed(summary: Summary, file: string): Summary {
    const { stalls, windows, instance, line } = summary;
    if (stalls === undefined || windows !== undefined || line === undefined) return summary;
    if (stalls === 0) return Object.assign(summary, { windows: 0, excess: 0 });
    const count = getOrMake(this.counters, instance, () => {
      try {
        return violationCounter(storedInstance(dirname(dirname(file)), instance));
      } catch {
        // Its stalls stand, even if the copy of its instance is lost.
        return () => ({});
      }
    });
    return Object.assign(summary, count(line));
  }
}
