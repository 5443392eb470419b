// The judge of every stored line. It shares no code with the searches, and stays plain on purpose.
import type { Instance, Line } from './instance.js';

export type Verdict =
  { readonly valid: true; readonly stalls: number } | { readonly valid: false; readonly reason: string };

/** Checks a line against an instance and counts the stalls before its last car. Slots and options count from 1. */
export function check(instance: Instance, line: Line): Verdict {
  const classes = new Map(instance.classes.map((carClass) => [carClass.id, carClass]));
  const built = new Map<number, number>();
  const needs: (readonly boolean[] | undefined)[] = [];
  let used = 0;
  for (const id of line) {
    if (id !== null && !classes.has(id)) {
      return { valid: false, reason: `slot ${needs.length + 1} holds class ${id}, which the instance does not have` };
    }
    needs.push(id === null ? undefined : classes.get(id)?.options);
    if (id === null) continue;
    built.set(id, (built.get(id) ?? 0) + 1);
    used = needs.length;
  }
  const reason = wrongDemand(instance, built) ?? firstOverload(instance, needs);
  return reason === undefined ? { valid: true, stalls: used - instance.cars } : { valid: false, reason };
}

function wrongDemand(instance: Instance, built: ReadonlyMap<number, number>): string | undefined {
  const wrong = instance.classes.find(({ id, demand }) => (built.get(id) ?? 0) !== demand);
  return wrong && `class ${wrong.id} appears ${built.get(wrong.id) ?? 0} times, but its demand is ${wrong.demand}`;
}

function firstOverload(instance: Instance, needs: readonly (readonly boolean[] | undefined)[]): string | undefined {
  let first: { start: number; reason: string } | undefined;
  instance.options.forEach(({ capacity, window }, o) => {
    // A line shorter than the window is one window.
    const size = Math.min(window, needs.length);
    let load = 0;
    for (let end = 0; end < needs.length; end++) {
      if (needs[end]?.[o]) load++;
      if (end >= size && needs[end - size]?.[o]) load--;
      const start = end - size + 1;
      if (start < 0 || load <= capacity) continue;
      const reason =
        `option ${o + 1} (${capacity}/${window}) is overloaded in the window of slots ${start + 1} to ${end + 1}: ` +
        `${load} cars need it, and its capacity is ${capacity}`;
      if (!first || start < first.start) first = { start, reason };
      break;
    }
  });
  return first?.reason;
}
