import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { check } from '../../solver/problem/checker.js';
import { dayOf, plantOrder } from '../../solver/problem/day.js';
import { InputError } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { COMMON_OBJECTIVES } from '../../solver/problem/objective.js';
import { solve as search } from '../../solver/solve.js';
import { arbitraryDay, dayFiles, readDay } from '../../solver/testing/days.js';
import { arbitraryInstance, forAll } from '../../solver/testing/instances.js';
import { smallInstance, workspace } from '../testing/workspace.js';
import { generate, lowerBound, solve } from './solve.js';

const [instance] = parseInstances(smallInstance(0));

describe.each(['paper', 'rcomet', 'fast'])('%s', (solver) => {
  it('starts from an initial sequence, and ends no worse', () =>
    forAll(
      fc.tuple(arbitraryInstance({ classes: 8, window: 7 }), fc.constantFrom(...COMMON_OBJECTIVES), fc.nat(99)),
      40,
      ([given, objective, seed]) => {
        const first = solve(given, { solver: 'rcomet', objective, seed, workLimit: 2 });
        const options = { solver, objective, initial: first.sequence };
        expect(solve(given, { ...options, workLimit: 0 })).toMatchObject({
          cost: first.cost,
          sequence: first.sequence,
        });
        expect(solve(given, { ...options, workLimit: 20 }).cost).toBeLessThanOrEqual(first.cost);
      },
    ));

  it('refuses an initial sequence that is not valid', () => {
    const { sequence } = solve(instance, { workLimit: 0 });
    expect(() => solve(instance, { solver, initial: sequence.slice(1) })).toThrow(
      /initial sequence is not valid: class/,
    );
    expect(() => solve(instance, { solver, initial: '0 1' })).toThrow(/must be a list/);
  });
});

it("starts a day from a planner's order, and never ends above the plant's valid one", async () => {
  let rescued = 0;
  await forAll(
    fc.tuple(
      arbitraryDay().filter(({ cars, limit }) => cars.length <= limit),
      fc.constantFrom('greedy', 'random'),
    ),
    100,
    ([described, start]) => {
      const day = dayOf(readDay(dayFiles(described)));
      const options = { objective: 'roadef', workLimit: 0, parameters: { start } };
      const found = solve(day, options);
      const plant = check(day, plantOrder(day), 'roadef');
      expect(found.cost).toBeLessThanOrEqual(plant.valid ? plant.cost : Infinity);
      expect(check(day, found.sequence, 'roadef')).toMatchObject({ cost: found.cost, parts: found.parts });
      rescued += Number(found.improvements.length > 1);
      const { sequence: initial, cost } = search(day, { ...options, workLimit: 300 });
      expect(search(day, { ...options, initial }).cost).toBe(cost);
    },
  );
  expect(rescued).toBeGreaterThan(0);
});

it("returns the plant's order where the search ends with a worse score", () => {
  // Two batches overload the ratio by over 1,000 cars, which costs more than the plant's two further colour changes.
  const cars = ['red 1', 'blue 0', 'red 1', 'blue 0'].flatMap((car) => Array(100).fill(car));
  const day = readDay(dayFiles({ ratios: ['100/200 high'], cars, limit: 200, ranking: ['paint', 'high'] }));
  const options = { objective: 'roadef', workLimit: 1 };
  const { cost, parts, vehicles, improvements } = solve(day, options);
  expect({ cost, parts }).toEqual({ cost: 3_000_000, parts: { high: 0, low: 0, paint: 3 } });
  expect(vehicles).toEqual(cars.map((_, c) => `c${c + 1}`));
  expect([improvements.at(-2).cost > cost, improvements.at(-1).cost]).toEqual([true, cost]);
});

it('refuses an unknown option, and says where a parameter belongs', async () => {
  expect(() => solve(instance, { failLimit: 1 })).toThrow(
    new InputError('solve(): "failLimit" belongs under "parameters"'),
  );
  expect(() => solve(instance, { worklimit: 1 })).toThrow(
    'solve(): unknown option "worklimit"; did you mean "workLimit"?',
  );
  expect(() => generate({ cars: 9, options: 2, configurations: 3, seeds: 2 })).toThrow(/^generate\(\): .*mean "seed"/);
  await expect(lowerBound(instance, { failLimit: 1 })).rejects.toThrow('lowerBound(): unknown option "failLimit"');
});

it('takes as --initial what solve has printed or written, and names a file that is wrong', async () => {
  const space = workspace({ 'short.txt': '0 1' });
  const solved = (...args) => space.call('solve', 'data/a.txt', '--solver', 'paper', ...args);
  const { stdout } = await solved('--work-limit', '5', '--json', '--solution', 'order.txt');
  const { sequence, counters } = JSON.parse(stdout);
  expect(counters['lns.calls']).toBeGreaterThan(0);
  space.write('result.json', stdout);
  for (const file of ['result.json', 'order.txt']) {
    const again = await solved(
      '--seed',
      '9',
      '--initial',
      file,
      '--work-limit',
      '1',
      '--count-work',
      'calls-and-fails',
      '--json',
    );
    expect(JSON.parse(again.stdout).sequence).toEqual(sequence);
  }
  const { stderr } = await space.exits(2).call('solve', 'data/a.txt', '--initial', 'short.txt');
  expect(stderr).toMatch(/short.txt: the initial sequence is not valid: class/);
});
