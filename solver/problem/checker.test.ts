import fc from 'fast-check';
import { expect, it } from 'vitest';
import { arbitraryInstance, forAll, makeInstance } from '../testing/instances.js';
import { check } from './checker.js';
import { carsOf, fits, insertStalls } from './order.js';

const instance = makeInstance('1/2 2/5', [
  [2, '10'],
  [3, '01'],
]);

it('counts the stalls before the last car, and no others', () => {
  expect(check(instance, [1, 1, 0, null, 0, 1, null, null])).toMatchObject({ valid: true, stalls: 1 });
  expect(check(instance, [null, 1, 1, 0, null, 0, 1])).toMatchObject({ valid: true, stalls: 2 });
});

it('names the first overloaded window', () => {
  expect(check(instance, [1, 1, 1, 0, 0]).reason).toMatch(/^option 2 \(2\/5\) .* slots 1 to 5: 3 cars/);
  expect(check(instance, [1, 0, 0, null, 1, 1]).reason).toMatch(/^option 1 \(1\/2\) .* slots 2 to 3: 2 cars/);
});

it('holds a sequence that is shorter than a window to the capacity', () => {
  expect(check(makeInstance('1/5', [[2, '1']]), [0, 0]).reason).toMatch(/slots 1 to 2/);
});

it('rejects unknown classes and wrong counts', () => {
  expect(check(instance, [7]).reason).toMatch(/slot 1 holds class 7/);
  expect(check(instance, [0, 1, 0, 1]).reason).toBe('class 1 appears 2 times, but its demand is 3');
});

/** Counts every window afresh, and tries slot after slot. */
function plainCheck({ options, classes, cars }, sequence, objective) {
  const load = (slots, o) => slots.filter((id) => classes.find((one) => one.id === id)?.options[o]).length;
  const overloadsOf = (line) =>
    line.flatMap((_, start) =>
      options
        .map(({ capacity, window }, o) => ({ o, start, capacity, window, held: line.slice(start, start + window) }))
        .filter(({ o, capacity, held }) => load(held, o) > capacity),
    );
  const [first] = overloadsOf(sequence);
  if (objective === 'stalls' && first) {
    const { o, start, capacity, window, held } = first;
    const place = `option ${o + 1} (${capacity}/${window}) is overloaded in the window of slots ${start + 1} to ${start + held.length}`;
    return { valid: false, reason: `${place}: ${load(held, o)} cars need it, and its capacity is ${capacity}` };
  }
  const order = sequence.filter((id) => id !== null);
  const whole = overloadsOf(order).filter(({ held, window }) => held.length === window);
  const line = [];
  for (const id of order) {
    while (overloadsOf([...line.slice(-20), id]).length > 0) line.push(null);
    line.push(id);
  }
  const costs = {
    stalls: (objective === 'stalls' ? sequence : line).findLastIndex((id) => id !== null) + 1 - cars,
    windows: whole.length,
    excess: whole.reduce((sum, { o, capacity, held }) => sum + load(held, o) - capacity, 0),
  };
  return { valid: true, cost: costs[objective], ...costs };
}

it('gives the costs and reasons of a plain count, whatever the ids', () => {
  const cases = fc.tuple(arbitraryInstance({ demand: 4 }), fc.constantFrom(1, 7)).chain(([given, step]) => {
    const one = { ...given, classes: given.classes.map((carClass) => ({ ...carClass, id: carClass.id * step })) };
    const slots = [...carsOf(one), ...Array(4).fill(null)];
    return fc.tuple(fc.constant(one), fc.shuffledSubarray(slots, { minLength: slots.length }));
  });
  return forAll(cases, 300, ([one, line]) => {
    const order = line.filter((id) => id !== null);
    const spaced = insertStalls(one, order);
    for (const sequence of [line, order, spaced]) {
      expect(check(one, sequence)).toEqual(plainCheck(one, sequence, 'stalls'));
    }
    expect(check(one, order, 'excess')).toEqual(plainCheck(one, order, 'excess'));
    expect(spaced.length - one.cars).toBe(plainCheck(one, order, 'excess').stalls);
  });
});

it('follows an instance that changes between calls, up to a large size', () => {
  const one = makeInstance('1/2', [[2, '1']]);
  expect(insertStalls(one, carsOf(one))).toEqual([0, null, 0]);
  Object.assign(one.classes[0], { id: 5, demand: 9000 });
  Object.assign(one, { cars: 9000 });
  one.options[0].window = 3;
  const costs = { valid: true, stalls: 17_998, windows: 8998, excess: 17_996 };
  expect(check(one, insertStalls(one, carsOf(one)))).toMatchObject(costs);
  one.classes[0] = { id: 6, demand: 9000, options: [false] };
  expect(fits(one, [6], 6)).toBe(true);
  expect(() => insertStalls(one, [5])).toThrow('the instance has no class 5');
});
