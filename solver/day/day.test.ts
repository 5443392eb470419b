import { describe, expect, it } from 'vitest';
import { lowerBound } from '../bound/bound.js';
import { checkBound } from '../bound/certificate.js';
import { check } from '../problem/checker.js';
import { dayOf } from '../problem/day.js';
import { solve } from '../solve.js';
import { allParts, arbitraryDay, dayFiles, plainParts, plainScore, readDay } from '../testing/days.js';
import { forAll, makeInstance } from '../testing/instances.js';

const ROADEF = { objective: 'roadef' };
const carsIn = (day, { vehicles }) => vehicles.map((ident) => day.cars[ident.slice(1) - 1]);

it('finds the optimum of small days, bounds each part truly, and refuses those that no order keeps', () =>
  forAll(arbitraryDay(), 150, async (day) => {
    const [instance, all] = [readDay(dayFiles(day)), allParts(day)];
    if (all.length === 0) return expect(() => dayOf(instance)).toThrow('no order can keep the batch limit');
    const solution = solve(instance, { ...ROADEF, workLimit: 30_000 });
    expect(solution.parts).toEqual(plainParts(day, carsIn(day, solution)));
    expect(solution.cost).toBe(Math.min(...all.map((parts) => plainScore(day, parts))));

    const least = (part) => Math.min(...all.map((parts) => parts[part]));
    const { parts } = await lowerBound(instance, ROADEF);
    expect(parts.high).toBeLessThanOrEqual(least('high'));
    expect(parts.low).toBeLessThanOrEqual(least('low'));
    expect(parts.paint).toBe(least('paint'));
  }));

// `solve` throws where the kernel's count of its best sequence is not the checker's.
it('counts right on longer days with windows and options of several vectors, whatever its moves', () =>
  forAll(arbitraryDay({ cars: 90, window: 30, options: 30 }), 80, (day) => {
    const instance = readDay(dayFiles(day));
    if (instance.whole.reason) return;
    for (const moves of ['swap', 'reflection', 'nudge', 'swap+reflection+nudge']) {
      const solution = solve(instance, { ...ROADEF, workLimit: 10_000, parameters: { moves, noise: 200_000 } });
      expect(plainScore(day, plainParts(day, carsIn(day, solution)))).toBe(solution.cost);
    }
  }));

/** Any two of its cars share an option. */
const CLASH = {
  ratios: ['1/2 high', '1/2 high', '1/2 high'],
  before: ['red 110', 'red 111'],
  cars: Array(3).fill(['red 110', 'blue 011', 'red 101']).flat(),
  limit: 3,
  ranking: ['high', 'paint', 'low'],
};

it('repeats a timed search from its seed and work', () => {
  const day = { ...CLASH, cars: Array(30).fill(CLASH.cars).flat() };
  const instance = readDay(dayFiles(day));
  const timed = solve(instance, { ...ROADEF, timeLimit: 0.03 });
  const again = solve(instance, { ...ROADEF, workLimit: timed.improvements.at(-1).work });
  expect([again.cost, again.sequence]).toEqual([timed.cost, timed.sequence]);
});

describe('a certificate', async () => {
  const instance = readDay(dayFiles(CLASH));
  const bound = await lowerBound(instance, ROADEF);

  it('proves by prices what no ratio proves alone', () => {
    expect(bound.parts.high).toBe(Math.min(...allParts({ ...CLASH, limit: 99 }).map(({ high }) => high)));
    expect(bound.lowerBound).toBeGreaterThan(bound.singleOptionBound);
  });

  it('fails with another claim, other prices or another day before', () => {
    const { certificate } = bound;
    const [first] = certificate.high;
    const reasons = [
      checkBound(instance, { ...certificate, lowerBound: certificate.lowerBound + 1 }),
      checkBound(instance, {
        ...certificate,
        high: [{ ...first, prices: first.prices.map((price, k) => price + 100_000 * k) }],
      }),
      checkBound(readDay(dayFiles({ ...CLASH, before: [] })), certificate),
    ].map(({ reason }) => reason);
    expect(reasons).toEqual(
      [/^it claims/, /^for high, its prices give/, /^for high, its prices give/].map((start) =>
        expect.stringMatching(start),
      ),
    );
  });
});

it('names a batch that is too long', () => {
  const instance = readDay(dayFiles({ ...CLASH, cars: ['red 100', 'red 100', 'blue 000'], limit: 1 }));
  expect(check(instance, [0, 0, 1], 'roadef').reason).toBe(
    'slots 1 to 2 are 2 cars of the colour red, and the batch limit is 1',
  );
});

it('is refused by the solvers and instances that know no colours', () => {
  for (const solver of ['paper', 'rcomet']) {
    expect(() => solve(readDay(dayFiles(CLASH)), { ...ROADEF, solver })).toThrow(`${solver} cannot minimise roadef`);
  }
  expect(() => solve(makeInstance('1/2', [[2, '1']]), ROADEF)).toThrow('test has no colours');
});
