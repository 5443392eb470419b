import fc from 'fast-check';
import { expect, it } from 'vitest';
import { arbitraryInstance, forAll, makeInstance } from '../testing/instances.js';
import { check } from './checker.js';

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

it('agrees with a count of every window', () => {
  const lines = arbitraryInstance().chain((one) => {
    const slots = [...one.classes.flatMap(({ id, demand }) => Array(demand).fill(id)), ...Array(6).fill(null)];
    return fc.tuple(fc.constant(one), fc.shuffledSubarray(slots, { minLength: slots.length }));
  });
  return forAll(lines, 500, ([one, line]) => {
    const fits = one.options.every(({ capacity, window }, o) =>
      line.every((_, i) => line.slice(i, i + window).filter((id) => one.classes[id]?.options[o]).length <= capacity),
    );
    expect(check(one, line).valid).toBe(fits);
  });
});
