import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { optionDemand, slotsNeeded, utilisation } from '../solver/problem/instance.js';
import { hasShared, SHARED, shared } from '../solver/testing/instances.js';
import { classify, generateOne } from './generate.js';

const sizes = { cars: 100, options: 8, configurations: 20, seed: 5 };

it("follows the paper's recipe and both rejection rules", () => {
  for (const index of [0, 1, 2, 3]) {
    const instance = generateOne(sizes, index);
    const patterns = instance.classes.map(({ options }) => options.map(Number).join(''));
    expect(patterns.slice(0, 8)).toEqual([128, 64, 32, 16, 8, 4, 2, 1].map((bit) => bit.toString(2).padStart(8, '0')));
    expect(new Set([...patterns, '00000000']).size).toBe(21);
    expect(instance.classes.reduce((sum, { demand }) => sum + demand, 0)).toBe(100);
    for (const { capacity, window } of instance.options) {
      expect(['1/2', '1/3', '2/3', '2/4', '3/4', '3/5']).toContain(`${capacity}/${window}`);
    }
    expect(Math.max(...utilisation(instance))).toBeLessThanOrEqual(1);
    expect(utilisation(instance).filter((use) => use < 0.91).length).toBeLessThanOrEqual(4);
  }
});

it('measures utilisation by slots or by the ratio', () => {
  const judged = (cars, count) =>
    ['slots', 'ratio'].map((utilisation) => classify([{ capacity: 1, window: 3 }], () => count, { cars, utilisation }));
  // 34 cars fill 100 slots exactly, and are 102% of what the ratio allows. 91 of 300 are 91% of it.
  expect([judged(100, 34), judged(100, 33), judged(300, 91), judged(300, 92)]).toEqual([
    ['hard', 'infeasible'],
    ['hard', 'hard'],
    ['easy', 'easy'],
    ['hard', 'hard'],
  ]);
  const instance = generateOne({ ...sizes, utilisation: 'ratio' }, 0);
  const uses = instance.options.map(({ capacity, window }, o) => (optionDemand(instance, o) * window) / capacity);
  expect(instance.name).toBe('gen_100_8_20_ratio_s5_00');
  expect(Math.max(...uses)).toBeLessThanOrEqual(100);
  expect(uses.filter((use) => use > 91).length).toBeGreaterThanOrEqual(4);
});

it.skipIf(!hasShared)("passes all public instances of the paper's generator by the ratio, but not by slots", () => {
  const instances = readdirSync(`${SHARED}/instances/perron-shaw`).map((file) =>
    shared(`instances/perron-shaw/${file}`),
  );
  const passing = (utilisation) =>
    instances.filter((one) => classify(one.options, (o) => optionDemand(one, o), { ...one, utilisation }) === 'hard');
  expect([instances, passing('ratio'), passing('slots')].map(({ length }) => length)).toEqual([82, 82, 63]);
});

it("has the paper's μ", () => {
  expect([0, 1, 2, 3, 4, 5].map((count) => slotsNeeded({ capacity: 2, window: 5 }, count))).toEqual([
    0, 1, 2, 6, 7, 11,
  ]);
});

it('gives a seed the same instance in every release, since configs name instances by it', () => {
  expect(
    generateOne(sizes, 1)
      .classes.map(({ demand }) => demand)
      .join(' '),
  ).toBe('2 7 6 5 3 3 6 2 6 4 8 4 4 6 2 5 6 7 6 8');
  expect(generateOne({ ...sizes, seed: 6 }, 1).classes).not.toEqual(generateOne(sizes, 1).classes);
});

it.each([
  [{ configurations: 7 }, 'at least 8'],
  [{ options: 3, configurations: 8 }, 'at most 7'],
  [{ cars: 100_001 }, 'over the limit'],
  [{ threshold: 2 }, 'between 0 and 1'],
  [{ utilisation: 'cars' }, 'slots or ratio'],
  [
    { options: 1, configurations: 1, maxAttempts: 500 },
    'no instance passed in 500 attempts: 0 were too easy and 500 used an option over 100%',
  ],
])('explains why %j cannot be met', (change, message) => {
  expect(() => generateOne({ ...sizes, ...change }, 0)).toThrow(message);
});
