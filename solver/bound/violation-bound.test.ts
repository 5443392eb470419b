import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { buildModel } from '../problem/model.js';
import { arbitraryInstance, countViolations, forAll, makeInstance, optimumOf } from '../testing/instances.js';
import { lowerBound } from './bound.js';
import { checkBound, lagrangianBound } from './certificate.js';

describe.each(['windows', 'excess'])('the bound on %s', (objective) => {
  it('is never above the optimum, with all options or subsets, and mostly meets it', async () => {
    const tally = { positive: 0, met: 0, subsets: 0 };
    await forAll(
      fc.tuple(arbitraryInstance({ options: 5, window: 6 }), fc.constantFrom(undefined, undefined, 20)),
      300,
      async ([instance, maxStates]) => {
        const [bound, optimum] = [await lowerBound(instance, { objective, maxStates }), optimumOf(instance, objective)];
        expect(bound.lowerBound).toBeLessThanOrEqual(optimum);
        tally.positive += Number(optimum > 0);
        tally.met += Number(optimum > 0 && bound.lowerBound === optimum);
        tally.subsets += Number(bound.flow === 'subsets');
      },
    );
    expect(tally.met).toBeGreaterThan(0.8 * tally.positive);
    expect(tally.subsets).toBeGreaterThan(0);
  });

  it('is exactly the cheapest order at any prices', () =>
    forAll(
      fc.tuple(
        arbitraryInstance({ classes: 3, window: 5 }),
        fc.array(fc.integer({ min: -20, max: 30 }), { minLength: 3 }),
      ),
      150,
      ([instance, prices]) => {
        const cheapest = (order) =>
          order.length < instance.cars
            ? Math.min(...instance.classes.map(({ id }) => cheapest([...order, id]) - prices[id]))
            : 10 * countViolations(relevant, order, objective);
        const { optionIndices } = buildModel(instance, undefined, objective);
        const relevant = {
          ...instance,
          options: instance.options.map((option, o) =>
            optionIndices.includes(o) ? option : { capacity: 1, window: 1 },
          ),
        };
        const worth = instance.classes.reduce((sum, { id, demand }) => sum + demand * prices[id], 0);
        expect(lagrangianBound(instance, [...instance.options.keys()], 10, prices, objective).value).toBe(
          BigInt(worth + cheapest([])),
        );
      },
    ));

  it('holds on a sequence that is too long to be walked whole', async () => {
    // Any two cars share one of the options, so each pair of neighbours is at least one violation.
    const long = makeInstance('1/2 1/2 1/2', [
      [3000, '110'],
      [3000, '011'],
      [3000, '101'],
    ]);
    expect((await lowerBound(long, { objective })).lowerBound).toBe(8999);
  });
});

describe('a certificate for violations', async () => {
  const instance = makeInstance('1/2 1/2 1/2', [
    [3, '110'],
    [3, '011'],
    [3, '101'],
  ]);
  const { certificate } = await lowerBound(instance, { objective: 'excess' });
  const [part] = certificate.parts;

  it('proves its cost, and of the stalls only that there is one', () => {
    expect(checkBound(instance, JSON.parse(JSON.stringify(certificate)))).toEqual({
      valid: true,
      objective: 'excess',
      cost: 8,
      stalls: 1,
    });
  });

  it('adds up the bounds of disjoint subsets', () => {
    const twice = makeInstance('1/2 1/2 1/2 1/2 1/2 1/2', [
      [3, '110110'],
      [3, '011011'],
      [3, '101101'],
    ]);
    const parts = [part, { ...part, options: [4, 5, 6] }];
    expect(checkBound(twice, { ...certificate, parts, lowerBound: 16 })).toMatchObject({ valid: true, cost: 16 });
  });

  it.each([
    { lowerBound: 9 },
    { lowerBound: 16, parts: [part, part] },
    { objective: 'stalls' },
    { scale: 2 ** 20 },
    { parts: [] },
    { parts: [{ ...part, value: String(2 * part.value) }], lowerBound: 16 },
    { parts: [{ ...part, prices: [2 ** 40, 0, 0] }] },
    { parts: [{ ...part, options: [1, 2, 4] }] },
  ])('fails when it is changed to %j', (change) => {
    expect(checkBound(instance, { ...certificate, ...change }).valid).toBe(false);
  });
});
