import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { listed } from './axes.js';
import { parseSpan } from './spans.js';

const valuesOf = (range, kind) => listed(parseSpan(range, kind).parts);

it.each([
  [{ from: 0.9, to: 0.999, steps: 4 }, undefined, [0.9, 0.933, 0.966, 0.999]],
  [{ from: 0, to: 1, steps: 4 }, undefined, [0, 0.333, 0.667, 1]],
  [{ from: 20, to: 130, steps: 4 }, 'whole', [20, 57, 93, 130]],
  [{ from: 0.001, to: 10, scale: 'log', steps: 5 }, undefined, [0.001, 0.01, 0.1, 1, 10]],
  [{ from: 1, to: 10, scale: 'log', steps: 3 }, undefined, [1, 3, 10]],
  [{ from: 1, to: 10, scale: 'log', steps: 3 }, 'fractions', [1, 3.16, 10]],
  [{ from: '1.0', to: '10', scale: 'log', steps: 3 }, undefined, [1, 3.16, 10]],
  [{ from: 1, to: 3, scale: 'log', steps: 9 }, undefined, [1, 2, 3]],
  [{ from: 2, to: 6, scale: 'log' }, undefined, [2, 3, 4, 5, 6]],
  ['0.5 to 2.5 by 1', undefined, [0.5, 1.5, 2.5]],
  ['1.0 to 3.0', 'whole', [1, 2, 3]],
])('reads %j for numbers of the kind %s', (range, kind, values) => expect(valuesOf(range, kind)).toEqual(values));

it.each([
  [{ from: 0, to: 1, scale: 'log' }, 'starts above 0'],
  [{ from: 1, to: 9, scale: 'log', by: 2 }, 'takes "steps", not "by"'],
  [{ from: 1, to: 9, steps: 3, by: 2 }, 'not both'],
  [{ from: 1, to: 9, steps: 1 }, 'steps'],
  [{ from: 1, to: 9, scale: 'ln' }, 'scale'],
  [{ from: 9, to: 1, scale: 'log' }, 'up to another'],
])('refuses %j', (range, cause) => expect(() => parseSpan(range)).toThrow(cause));

it('draws a continuous range from many short numbers, in rising order from end to end', () => {
  const ends = fc.tuple(
    fc.integer({ min: 1, max: 99 }),
    fc.integer({ min: 1, max: 9999 }),
    fc.integer({ min: -9, max: -5 }),
  );
  forAll(fc.tuple(ends, fc.constantFrom('linear', 'log')), 200, ([[start, length, power], scale]) => {
    const [from, to] = [start, start + length].map((digits) => Number(`${digits}e${power}`));
    const values = valuesOf({ from, to, scale });
    expect([values[0], values.at(-1)]).toEqual([from, to]);
    expect(values.length).toBeGreaterThanOrEqual(40);
    expect(values.filter((value, i) => value <= values[i - 1] || Number(value.toPrecision(5)) !== value)).toEqual([]);
  });
});
