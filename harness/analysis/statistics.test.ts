import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { describe, expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { tableOf } from '../testing/runs.js';
import { dominance } from './sample.js';
import { holm, meanInterval, signFlipTest, wilsonInterval } from './inference.js';
import { geometricMeanTime, rowStatistics } from './statistics.js';

const X = Infinity;

describe('published worked examples', () => {
  it("Darwin's maize in Fisher's The Design of Experiments: 1,726 of 32,768 signs", () => {
    expect(signFlipTest([49, -67, 8, 16, 6, 23, 28, 41, 14, 29, 56, 24, 75, 60, -48])).toBe(1726 / 32768);
  });

  it("the depression scores of R's wilcox.test, as signed ranks: 0.01953 on one side", () => {
    expect(signFlipTest([8, -3, 9, 4, 7, 6, 5, -2, 1]) / 2).toBeCloseTo(0.01953, 5);
  });

  it.each([
    [81, 263, 0.2553, 0.3662],
    [15, 148, 0.0624, 0.1605],
    [0, 20, 0, 0.1611],
    [1, 29, 0.0061, 0.1718],
  ])("Newcombe's (1998) score interval for %i of %i", (successes, trials, low, high) => {
    expect(wilsonInterval(successes, trials)).toEqual({ low: expect.closeTo(low, 4), high: expect.closeTo(high, 4) });
  });

  it("Student's sleep data in R's t.test: 0.700 to 2.460", () => {
    expect(meanInterval([1.2, 2.4, 1.3, 1.3, 0, 1, 1.8, 0.8, 4.6, 1.4])).toEqual({
      low: expect.closeTo(0.7001142, 5),
      high: expect.closeTo(2.4598858, 5),
    });
    expect([meanInterval([-1, 1]).high, meanInterval([-1, 0, 1]).high * Math.sqrt(3)]).toEqual([
      expect.closeTo(12.706, 3),
      expect.closeTo(4.303, 3),
    ]);
  });

  it("Holm's method, as in Wikipedia's example: the first and the last are rejected", () => {
    expect(holm([0.01, 0.04, 0.03, 0.005])).toEqual([0.03, 0.06, 0.06, 0.02]);
  });
});

it('comes close to the exact sign test beyond the reach of enumeration', () => {
  // 2 P(X >= 61) for X ~ Binomial(100, 1/2).
  expect(signFlipTest([...Array(61).fill(1), ...Array(39).fill(-1)])).toBeCloseTo(0.0352, 2);
});

it('counts the same sign patterns as plain enumeration, with ties too', () =>
  forAll(fc.array(fc.integer({ min: -4, max: 4 }), { minLength: 1, maxLength: 10 }), 200, (values) => {
    const sums = values.reduce((all, value) => all.flatMap((total) => [total + value, total - value]), [0]);
    const extreme = sums.filter((total) => Math.abs(total) >= Math.abs(sums[0]));
    expect(signFlipTest(values.map((value) => value / 3))).toBe(extreme.length / sums.length);
  }));

it('ties two time-outs, and lets any solved run beat one', () => {
  expect(dominance([X, X], [X, X])).toBe(0);
  expect(dominance([11.9, X], [X, X])).toBe(0.5);
  expect(dominance([1, 3], [2, 3])).toBe(0.25);
});

it('gives the share, spread and penalised means', () => {
  const [row] = rowStatistics(
    tableOf({
      row: [
        [2, X],
        [4, 6],
      ],
    }),
  );
  expect(row).toMatchObject({
    runs: 4,
    solved: 3,
    spread: { min: 1, median: 1.5, max: 2 },
    par2: 9,
    par10: 33,
    meanStalls: 0.25,
  });
});

it('does not take more seeds of one instance for more evidence', () => {
  const [, other] = rowStatistics(tableOf({ reference: Array(50).fill([5, 5]), other: Array(50).fill([1, 1]) }));
  expect(other.againstReference).toMatchObject({ effect: 1, p: 0.5, outcome: 'unclear' });
});

describe('by simulation', () => {
  /** The share of sweeps in which any configuration is called different. Instances differ by orders of magnitude, and runs time out. */
  function shareCalled({ instances, rows, slowdown, sweeps }) {
    const random = seedrandom.alea(`${instances} ${rows}`);
    let called = 0;
    for (let sweep = 0; sweep < sweeps; sweep++) {
      const means = Array.from({ length: instances }, () => 10 ** (3 * random() - 1.5));
      const row = (factor) => Array.from({ length: 5 }, () => means.map((mean) => -mean * factor * Math.log(random())));
      const table = tableOf(
        Object.fromEntries(Array.from({ length: rows }, (_, r) => [`r${r}`, row(r === 0 ? 1 : slowdown)])),
      );
      called += Number(
        rowStatistics(table).some(({ againstReference }) => ['better', 'worse'].includes(againstReference?.outcome)),
      );
    }
    return called / sweeps;
  }

  it.each([
    [12, 2],
    [12, 7],
    [40, 2],
  ])(
    'identical configurations are called different at most about 5%% of the time: %i instances, %i configurations',
    (instances, rows) => {
      const share = shareCalled({ instances, rows, slowdown: 1, sweeps: 500 });
      expect(share).toBeLessThan(0.06);
    },
  );

  it('a configuration that is three times slower is found', () => {
    expect(shareCalled({ instances: 12, rows: 2, slowdown: 3, sweeps: 200 })).toBeGreaterThan(0.85);
  });
});

it('takes a geometric mean of more runs than their product could hold, and of runs under a millisecond', () => {
  const costs = Array.from({ length: 1000 }, (_, i) => (i % 2 ? 0.00001 : 0.1));
  expect(geometricMeanTime(costs, { unit: 'seconds', limit: 10 })).toBeCloseTo(0.001, 10);
  expect(geometricMeanTime(Array(1000).fill(X), { unit: 'work', limit: 5000 })).toBeCloseTo(5000, 6);
});
