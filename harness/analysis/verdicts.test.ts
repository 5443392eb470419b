import fc from 'fast-check';
import { sum } from 'simple-statistics';
import { describe, expect, it } from 'vitest';
import { simulate } from '../../scripts/bench/simulation.js';
import { forAll } from '../../solver/testing/instances.js';
import { answerOf } from '../report/prose/answer.js';
import { describeRatio, describeVerdict } from '../report/prose/verdicts.js';
import { madeUp, tableOf } from '../testing/runs.js';
import { looksAt } from './group-sequential.js';
import { leadersOf } from './leaders.js';
import { rowStatistics } from './statistics.js';
import { arrangeRuns } from './table-runs.js';

const X = Infinity;
const ERROR = { status: 'error' };
const left = (stalls) => ({ status: 'limit', stalls });
const seed = (count, run) => Array.from({ length: count }, (_, i) => (typeof run === 'function' ? run(i) : run));
const against = (reference, row, more) =>
  rowStatistics(tableOf({ reference: [reference], row: [row] }, more))[1].againstReference;
const wobble = (i) => 1.1 ** ((i % 5) / 2 - 1);

it('gives the time over that of the reference, in words', () => {
  const decision = against(
    seed(20, (i) => 1 + i / 2),
    seed(20, (i) => ((1 + i / 2) / 1.4) * wobble(i)),
  );
  expect(decision).toMatchObject({ outcome: 'better', ratio: { estimate: expect.closeTo(1 / 1.4, 2) } });
  expect(describeVerdict('mine', decision, {})).toBe('mine is 1.4× faster (95% CI 1.3–1.5): better.');
  expect(describeRatio({ estimate: 2, low: 1.5, high: X })).toBe('2.0× slower (95% CI at least 1.5)');
});

it('gives the interval of the sign test for one seed', () => {
  // Of 12 ratios, the third from each end bounds a 95% interval of their median.
  expect(
    against(
      seed(12, 1),
      seed(12, (i) => i + 1),
    ).ratio,
  ).toMatchObject({ low: expect.closeTo(3, 2), high: expect.closeTo(10, 2) });
});

it('bounds the ratio on one side where one configuration never solves', () => {
  expect(against(seed(12, X), seed(12, 3))).toMatchObject({
    outcome: 'better',
    ratio: { estimate: undefined, low: 0, high: 0.25 },
  });
});

it('calls configurations equivalent only within the margin', () => {
  const rows = [seed(40, 2), seed(40, (i) => 2 * wobble(i))];
  expect(against(...rows).outcome).toBe('equivalent');
  expect(against(...rows, { margin: 1.01 })).toMatchObject({ outcome: 'unclear', reason: 'interval too wide' });
  const rarely = (time) => seed(40, (i) => (i < 3 ? time : X));
  expect(against(rarely(1), rarely(9))).toMatchObject({ outcome: 'unclear', reason: 'too few runs solve' });
});

it('says how many more instances a clear difference needs', () => {
  const { reason, moreInstances } = against(seed(3, 2), seed(3, 1));
  expect(reason).toBe('too few instances');
  expect(against(seed(3 + moreInstances, 2), seed(3 + moreInstances, 1)).outcome).toBe('better');
  expect(moreInstances).toBeLessThan(8);
});

it('lets fewer stalls win where runs do not solve', () => {
  const data = tableOf({ reference: [seed(8, left(17))], row: [seed(8, (i) => left(6 + 2 * (i % 2)))] });
  const statistics = rowStatistics(data);
  const interval = { low: expect.closeTo(-11, 2), high: expect.closeTo(-9, 2) };
  expect(statistics[1].againstReference).toMatchObject({ outcome: 'better', values: { difference: -10, interval } });
  expect(leadersOf(data, statistics).best.row.label).toBe('row');
});

it('never lets errors improve a configuration, on either side', () =>
  forAll(
    fc.array(fc.tuple(fc.integer({ min: 1, max: 11 }), fc.integer({ min: 1, max: 11 }), fc.boolean()), {
      minLength: 8,
      maxLength: 12,
    }),
    40,
    (cases) => {
      const [reference, row] = [0, 1].map((side) => cases.map((one) => one[side]));
      const failing = row.map((cost, i) => (cases[i][2] ? ERROR : cost));
      const [whole, broken] = [row, failing].map(
        (runs) => rowStatistics(tableOf({ reference: [reference], row: [runs] }))[1],
      );
      expect(broken.runs).toBe(whole.runs);
      expect(broken.par2).toBeGreaterThanOrEqual(whole.par2);
      expect(broken.againstReference.effect).toBeLessThanOrEqual(whole.againstReference.effect);
      expect(broken.againstReference.ratio.high).toBeGreaterThanOrEqual(whole.againstReference.ratio.high);
      // Beside a reference that fails now and then, a configuration is faster only if it is so whatever those runs would have been.
      const { outcome, shown } = against(failing, reference);
      if (outcome === 'better' && shown[0].aspect !== 'errors') expect(against(row, reference).outcome).toBe('better');
    },
  ));

it('calls no configuration equivalent that may be faster beyond the margin', () => {
  expect(
    against(
      seed(12, 2),
      seed(12, (i) => (i < 5 ? 2.1 : 1)),
    ).outcome,
  ).toBe('unclear');
});

it("widens a look's interval and raises its p-value by the look's share", () => {
  const rows = [seed(16, 0.5), seed(16, (i) => 0.6 + i / 2)];
  const [plain, look] = [false, true].map(
    (pool) =>
      rowStatistics(tableOf({ reference: Array(9).fill(rows[0]), row: Array(9).fill(rows[1]) }, { pool }))[1]
        .againstReference,
  );
  expect([look.seeds, look.p]).toEqual([1, expect.closeTo(plain.p / looksAt(16, 9)[0].share, 12)]);
  expect(look.ratio.low).toBeLessThan(plain.ratio.low);
});

it('spends the error rate once over all looks', () => {
  const looks = looksAt(250, 10);
  expect(sum(looks.map(({ share }) => share))).toBeCloseTo(1, 12);
  expect(looks.map(({ instances, seeds }) => `${instances}x${seeds}`).join(' ')).toBe(
    '16x1 32x1 64x1 128x1 250x1 250x2 250x3 250x5 250x8 250x10',
  );
});

describe.each([
  ['exponential', 0],
  ['log-normal', 0.6],
])('in simulation, with %s times and a share of %d timed out', (times, timeOuts) => {
  it('holds the true ratio', () => {
    expect(
      simulate({ times, timeOuts, factor: 1.5, instances: 12, seeds: 3, pool: false, sweeps: 300 }).coverage,
    ).toBeGreaterThanOrEqual(0.93);
  });

  it('makes few false calls although it looks many times', () => {
    const { coverage, falseCalls } = simulate({
      times,
      timeOuts,
      factor: 1,
      instances: 64,
      seeds: 3,
      pool: true,
      sweeps: 150,
    });
    expect(coverage).toBeGreaterThanOrEqual(0.93);
    expect(falseCalls).toBeLessThanOrEqual(0.06);
  });

  it.each([
    ['is faster and loses a quarter of the instances', { factor: 0.5, loses: 0.25 }],
    ['differs only in the cost left', { factor: 1, extraCost: 1, timeOuts: 1 }],
    ['is faster and fails in a fifth of its runs', { factor: 0.5, errors: [0, 0.2] }],
  ])('makes few false calls on a configuration that %s', (_, row) => {
    const size = { instances: 40, seeds: 3, pool: false, sweeps: 100 };
    const { falseCalls, decided } = simulate({ times, timeOuts, ...size, ...row });
    expect(falseCalls).toBeLessThanOrEqual(0.06);
    expect(decided).toBeGreaterThan(0);
  });

  it('decides a factor of 3 with a small part of the pool', () => {
    const { decided, runs } = simulate({
      times,
      timeOuts,
      factor: 3,
      instances: 250,
      seeds: 10,
      pool: true,
      sweeps: 30,
    });
    expect(decided).toBe(1);
    expect(runs).toBeLessThan(250);
  });
});

describe('where costs are compared', () => {
  const solving = (count, time, objective = 'stalls') =>
    seed(20, (i) =>
      i < count ? { status: 'solved', [objective]: 0, secondsToBest: time } : { status: 'limit', [objective]: i },
    );

  it.each([0, 2])('calls copies equivalent of which %d runs solve', (count) => {
    const verdict = against(solving(count, 1), solving(count, 1));
    expect(describeVerdict('It', verdict, {})).toBe('It has as many stalls per run: equivalent.');
  });

  it('gives the time to solve no say', () => {
    expect(against(solving(8, 1), solving(8, 9)).outcome).toBe('worse');
    expect(against(solving(8, 1), solving(8, 9), { kind: 'costs' }).outcome).toBe('equivalent');
    expect(against(solving(15, 1, 'roadef'), solving(15, 9, 'roadef'), { compareBy: 'roadef' }).outcome).toBe(
      'equivalent',
    );
  });

  it('blames no unsolved runs for an unclear verdict, and takes a few ties for no equivalence', () => {
    expect(
      against(
        seed(12, left(5)),
        seed(12, (i) => left(4 + 2 * (i % 2))),
      ).reason,
    ).toBe('interval too wide');
    expect(against(seed(3, X), seed(3, X))).toMatchObject({ outcome: 'unclear', reason: 'too few instances' });
  });
});

it.each([
  ['another revision', { revision: 'b' }, 'It no longer solves 8 of 32 instances: worse.'],
  ['other parameters', { revision: 'b', parameters: { size: 2 } }, 'It solves 24 of 32 runs against 32: worse.'],
])('describes the instances lost by %s', (_, change, sentence) => {
  const { experiment, stored } = madeUp({ old: [seed(32, 1)], new: [seed(32, (i) => (i < 24 ? 1 : X))] });
  Object.assign(experiment.configurations[1], change);
  const [, { againstReference }] = rowStatistics(arrangeRuns(experiment, experiment.tables[0], stored));
  expect(describeVerdict('It', againstReference, {})).toBe(sentence);
});

it("names Holm's correction where only it keeps a difference from being significant", () => {
  const same = [seed(8, 2)];
  const data = tableOf({ reference: same, a: [seed(8, (i) => (i < 7 ? 1 : 2))], b: same, c: same, d: same });
  expect(describeVerdict('a', rowStatistics(data)[1].againstReference, data.table)).toMatch(
    /: unclear, not significant after Holm's correction\.$/,
  );
});

it('names the value of a parameter best that its plot shows lowest', () => {
  // Size 3 has the lower geometric mean and size 7 the lower PAR-2.
  const times = { 3: seed(30, (i) => (i < 28 ? 0.5 : 11)), 7: seed(30, 1), 30: seed(30, 5) };
  const cells = Object.keys(times).flatMap((size) => ['x', 'y'].map((other) => [size, other]));
  const rows = cells.map((values, configuration) => ({ label: values.join(), configuration, values }));
  const data = tableOf(Object.fromEntries(cells.map((cell) => [cell.join(), [times[cell[0]]]])), {
    axes: ['size', 'other'],
    rows,
  });
  expect(leadersOf(data, rowStatistics(data)).influences[0]).toEqual({
    parameter: 'size',
    best: '7',
    worst: '30',
    outcome: 'better',
  });
});

it('says so where the best configuration does not have the lowest PAR-2', () => {
  const data = tableOf({ a: [seed(30, (i) => (i < 28 ? 0.5 : 11))], b: [seed(30, 1)] });
  const statistics = rowStatistics(data);
  expect(answerOf({ compared: data, ranked: statistics, leaders: leadersOf(data, statistics) })).toContain(
    'b has the lowest PAR-2, 1 s, but no verdict calls it better.',
  );
});

it('gives no reason about times beside a figure of cost', () => {
  const verdict = against(
    seed(12, (i) => (i === 0 ? 1 : left(5))),
    seed(12, (i) => (i === 0 ? 9 : left(4 + 2 * (i % 2)))),
  );
  expect(verdict.reason).toBe('too few runs solve');
  expect(describeVerdict('It', verdict, {})).toMatch(/^It has [\d.]+ more stalls per run \(95% CI .*\): unclear\.$/);
});
