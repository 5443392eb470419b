import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { check } from '../problem/checker.js';
import { buildModel } from '../problem/model.js';
import { solve } from '../solve.js';
import {
  arbitraryInstance,
  bruteForce,
  forAll,
  hasShared,
  makeInstance,
  shared,
  SHARED,
} from '../testing/instances.js';
import { buildAutomaton } from './automaton.js';
import { lowerBound } from './bound.js';
import { checkBound, lagrangianBound } from './certificate.js';

it('has states that accept exactly the valid sequences', () =>
  forAll(fc.tuple(arbitraryInstance({ demand: 9 }), fc.array(fc.nat(), { maxLength: 9 })), 400, ([instance, picks]) => {
    const model = buildModel(instance);
    const symbols = picks.map((pick) => pick % (model.groups.length + 1));
    const fits = model.options.every(({ capacity, window }, o) =>
      symbols.every(
        (_, i) =>
          symbols.slice(i, i + window).filter((symbol) => ((model.groups[symbol]?.mask ?? 0n) >> BigInt(o)) & 1n)
            .length <= capacity,
      ),
    );
    const { next, symbols: width } = buildAutomaton(model, 10_000);
    expect(symbols.reduce((state, symbol) => (state < 0 ? -1 : next[state * width + symbol]), 0) >= 0).toBe(fits);
  }));

it('is never above the optimum, and often beats the single-option bound', async () => {
  let stronger = 0;
  await forAll(
    fc.tuple(arbitraryInstance({ options: 8, classes: 5, window: 4 }), fc.constantFrom(6000, 6000, 12)),
    300,
    async ([instance, maxStates]) => {
      const bound = await lowerBound(instance, { maxStates });
      expect(bound.lowerBound).toBeLessThanOrEqual(bruteForce(instance));
      expect(bound.lowerBound).toBeGreaterThanOrEqual(bound.singleOptionBound);
      stronger += Number(bound.lowerBound > bound.singleOptionBound);
    },
  );
  expect(stronger).toBeGreaterThan(10);
});

it('proves nothing false from any prices', () =>
  forAll(
    fc.tuple(arbitraryInstance(), fc.array(fc.integer({ min: -20, max: 30 }), { minLength: 4 })),
    500,
    ([instance, prices]) => {
      expect(lagrangianBound(instance, [...instance.options.keys()], 10, prices)?.lowerBound ?? 0).toBeLessThanOrEqual(
        bruteForce(instance),
      );
    },
  ));

it('proves by the length of the sequence what the flow cannot', async () => {
  const methods = new Set();
  await forAll(arbitraryInstance({ options: 6, classes: 5, window: 4 }), 600, async (instance) => {
    const { lowerBound: bound, certificate } = await lowerBound(instance);
    methods.add(certificate.method);
    if (certificate.method !== 'length') return;
    expect(bound).toBeLessThanOrEqual(bruteForce(instance));
    expect(checkBound(instance, { ...certificate, lowerBound: bruteForce(instance) + 1 }).valid).toBe(false);
  });
  expect(methods).toContain('length');
});

it('finds two long windows whose periods clash, although short ones are overloaded more often', async () => {
  const instance = makeInstance('1/49 1/18 1/3 1/4 1/5', [
    [10, '11000'],
    [14, '01000'],
    [40, '00111'],
  ]);
  const { lowerBound: bound, singleOptionBound } = await lowerBound(instance, { maxStates: 1000, maxSubsets: 1 });
  expect(bound).toBeGreaterThan(singleOptionBound);
  expect(bound).toBe(solve(instance, { workLimit: 20_000 }).stalls);
});

it('bounds an instance whose excess no search could count', async () => {
  const wide = makeInstance(Array(12).fill('60/1000').join(' '), [
    [90_000, '1'.repeat(12)],
    [10_000, '0'.repeat(12)],
  ]);
  expect(() => solve(wide, { objective: 'excess' })).toThrow('over the limit');
  expect((await lowerBound(wide, { objective: 'excess', maxStates: 100 })).lowerBound).toBeGreaterThan(9e8);
});

describe('a certificate', async () => {
  // Any two cars share an option, so none can touch.
  const instance = makeInstance('1/2 1/2 1/2', [
    [3, '110'],
    [3, '011'],
    [3, '101'],
  ]);
  const { certificate, ...bound } = await lowerBound(instance);

  it('proves what no single option does', () => {
    expect(bound).toEqual({ lowerBound: 8, singleOptionBound: 2, flow: 'all options' });
    expect(checkBound(instance, JSON.parse(JSON.stringify(certificate)))).toMatchObject({
      valid: true,
      stalls: 8,
    });
  });

  it.each([
    { lowerBound: 9 },
    { prices: certificate.prices.map((price, k) => price + Number(k === 0)) },
    { prices: certificate.prices.map((price) => 2 * price + 1e9) },
    { prices: certificate.prices.map((price) => price + 0.5) },
    { prices: certificate.prices.slice(1) },
    { scale: 1e8 },
    { scale: -1 },
    { options: [1] },
    { options: [1, 4] },
    { value: '9000000000', lowerBound: 9 },
    { method: 'single-option', option: 1 },
    { method: 'trivial' },
  ])('fails when it is changed to %j', (change) => {
    expect(checkBound(instance, { ...certificate, ...change }).valid).toBe(false);
  });

  it('fails for another instance', () => {
    expect(
      checkBound(
        makeInstance('1/2 1/2 1/2', [
          [3, '100'],
          [3, '010'],
          [3, '001'],
        ]),
        certificate,
      ).valid,
    ).toBe(false);
  });
});

describe.skipIf(!hasShared)('results/optima', () => {
  const folder = join(import.meta.dirname, '../../results/optima');
  const table = parse(readFileSync(join(folder, 'optima.csv')), { columns: true });

  it('has a valid sequence and certificate for every best known result', () => {
    const known = parse(readFileSync(join(SHARED, 'instances/best-known.csv')), { columns: true });
    expect(table.map(({ instance }) => instance).sort()).toEqual(known.map(({ instance }) => instance).sort());
    for (const { set, instance: name, lower_bound } of known) {
      const instance = shared(`instances/${set}/${name}.txt`);
      const { sequence, certificate } = JSON.parse(readFileSync(join(folder, `${name}.json`), 'utf8'));
      const proved = { valid: true, stalls: Number(lower_bound) };
      expect([check(instance, sequence), checkBound(instance, certificate)], name).toMatchObject([proved, proved]);
      expect(table.find((row) => row.instance === name)).toMatchObject({
        lower_bound,
        stalls: lower_bound,
        optimal: 'true',
      });
    }
  });

  it.each(['windows', 'excess'])(
    'has a valid sequence and certificate that meet at every known bound under %s',
    (objective) => {
      const known = parse(readFileSync(join(SHARED, 'instances/best-known-violations.csv')), { columns: true });
      for (const row of known) {
        const instance = shared(`instances/${row.set}/${row.instance}.txt`);
        const { sequence, certificate } = JSON.parse(
          readFileSync(join(folder, objective, `${row.instance}.json`), 'utf8'),
        );
        expect([check(instance, sequence, objective), checkBound(instance, certificate)], row.instance).toMatchObject([
          { cost: Number(row[`${objective}_bound`]) },
          { objective, cost: Number(row[`${objective}_bound`]) },
        ]);
      }
    },
  );

  it('is what the bound finds today', async () => {
    expect((await lowerBound(shared('instances/csplib/10-93.txt'))).lowerBound).toBe(2);
    expect((await lowerBound(shared('instances/gagne/pb_300_05.txt'))).lowerBound).toBe(14);
  });
});
