import { describe, expect, it } from 'vitest';
import { madeUp } from '../../../testing/runs.js';
import { rowFor } from '../variants.js';
import { CLAIMS } from './claims.js';
import { POOL_PREFIX } from './pools.js';
import {
  faster,
  fasterWhereBothSolve,
  noGain,
  slightlyFaster,
  solvesAll,
  solvesMore,
  solvesNextToNothing,
} from './rules.js';
import { testClaims } from './verdicts.js';

const X = Infinity;
const TERMS = { budget: { unit: 'seconds', limit: 10 }, alpha: 0.05, margin: 1.2 };
const sample = (cost, count = 60) =>
  Array.from({ length: count }, (_, i) => {
    const own = typeof cost === 'function' ? cost(i) : cost;
    return [{ time: own, cost: own < X ? 0 : 1, hasSequence: true, failed: false }];
  });
const holds = (rule, own, other, count) => rule(sample(own, count), sample(other, count), TERMS, 60).holds;
const around = (spread) => (i) => (i % 2 ? spread : 1 / spread);

it.each([
  ['a gain', 0.5, [true, true, false]],
  ['a loss', 2, [false, false, true]],
  ['no gain beyond the margin', around(1.15), [false, undefined, true]],
  ['room for a gain beyond the margin', around(1.25), [undefined, undefined, undefined]],
])('judges "faster", "a little faster" and "no gain" on %s', (_, own, expected) => {
  expect([faster, slightlyFaster, noGain].map((rule) => holds(rule, own, 1))).toEqual(expected);
});

it('tells a reversed claim from no effect, and from a gain under the margin', () => {
  const failureMode = (rule, own, other, count) =>
    rule(sample(own, count), sample(other, count), TERMS, 60).failureMode;
  expect([2, around(1.05), 0.9, around(1.25)].map((own) => failureMode(faster, own, 1))).toEqual([
    'reversed',
    'no effect',
    'smaller than the margin',
    undefined,
  ]);
  // A loss that is neither shown nor ruled out is no reason to say "no effect".
  expect(
    faster(
      sample((i) => (i % 2 ? 3 : 0.9)),
      sample(1),
      TERMS,
      60,
    ).failureMode,
  ).not.toBe('no effect');
  const solving = (count) => (i) => (i < count ? 1 : X);
  expect([400, 500, 520].map((count) => failureMode(solvesMore, solving(count), solving(500), 1000))).toEqual([
    'reversed',
    'no effect',
    'smaller than the margin',
  ]);
});

it('calls no gain small while the share solved or the cost left favours the configuration', () => {
  const typical = (i) => (i < 54 ? around(1.05)(i) : X);
  const leaving = (cost) => sample(typical).map(([run]) => [{ ...run, cost: run.cost * cost }]);
  const some = (i) => (i < 58 ? 1 : X);
  expect([faster, noGain, solvesMore].map((rule) => holds(rule, some, typical))).toEqual([
    undefined,
    undefined,
    undefined,
  ]);
  expect(faster(leaving(1), leaving(5), TERMS, 60)).toMatchObject({ holds: true });
  expect(noGain(leaving(1), leaving(5), TERMS, 60)).toMatchObject({ holds: false });
});

it('judges speed where both solve apart from how much they solve', () => {
  const quickButPatchy = (i) => (i % 3 ? X : 1);
  expect(holds(fasterWhereBothSolve, quickButPatchy, 5)).toBe(true);
  expect(holds(fasterWhereBothSolve, 5, quickButPatchy)).toBe(false);
  expect(holds(fasterWhereBothSolve, X, 5)).toBe(undefined);
  expect(holds(solvesMore, 5, quickButPatchy)).toBe(true);
  expect(holds(solvesMore, quickButPatchy, 5)).toBe(false);
  expect(holds(solvesMore, 1, 5, 12)).toBe(undefined);
  expect(holds(solvesMore, 1, 5, 100)).toBe(false);
});

it('confirms that a configuration solves next to nothing only where the control solves something', () => {
  expect(
    [
      [X, 1],
      [X, X],
      [5, 1],
      [(i) => (i < 5 ? 1 : X), 1],
    ].map((pair) => holds(solvesNextToNothing, ...pair)),
  ).toEqual([true, undefined, false, undefined]);
  expect(holds(solvesAll, 1, 1)).toBe(true);
  expect(holds(solvesAll, (i) => (i ? 1 : X), 1)).toBe(undefined);
  expect(holds(solvesAll, 1, 1, 16)).toBe(undefined);
});

it('quotes no difference of more than 100 points', () => {
  const few = sample((i) => (i < 3 ? 1 : X), 16);
  expect(solvesMore(sample(1, 16), few, TERMS, 16).figures).toContain('81 percentage points (CI 60 to 100)');
});

it('counts no test twice', () => {
  const tests = CLAIMS.filter(({ repeats }) => !repeats).map(({ pool, pairs }) => JSON.stringify([pool, pairs]));
  expect(new Set(tests).size).toBe(tests.length);
});

describe('a finding', () => {
  const READINGS = ['propagation=room', 'propagation=windows'];
  /** `cost` gives a configuration's time on an instance from its label, or a run's own fields. */
  function verdict(table, text, cost, pool = false, parameters = {}, readings = READINGS) {
    const claim = CLAIMS.find((one) => one.claim.startsWith(text));
    const own = readings.flatMap((reading) => claim.pairs.flat().map((variant) => rowFor(variant, reading).label));
    const labels = ['rcomet', ...own];
    const rows = Object.fromEntries(
      labels.map((label) => [label, [Array.from({ length: 64 }, (_, i) => cost(label, i))]]),
    );
    const { experiment, stored } = madeUp(rows, { name: POOL_PREFIX + claim.pool, pool });
    const tables = [...experiment.tables, { ...experiment.tables[0], name: table }];
    // RComet may be a pool's first row, and has no parameter of the portfolio.
    const configurations = experiment.configurations.map((configuration) => ({
      ...configuration,
      parameters: configuration.label === 'rcomet' ? {} : parameters,
    }));
    return testClaims({ ...experiment, configurations, tables, study: { kind: 'reproduction' } }, stored).find(
      (one) => one.claim === claim,
    );
  }
  const at = (cost, i) => (typeof cost === 'function' ? cost(i) : cost);
  const largerBlocks = (room, windows, pool) =>
    verdict(
      'table-5',
      'Larger blocks',
      (label, i) => (label.includes('=22') ? at(label.includes('room') ? room : windows, i) : 1),
      pool,
    );

  it('follows the runs under both readings', () => {
    const cases = [
      [2, 2],
      [0.5, 0.5],
      [2, 0.5],
      [2, around(3)],
      [0.5, around(3)],
      [2, { status: 'error' }],
      [2, undefined],
    ];
    expect(cases.map((costs) => largerBlocks(...costs).finding)).toEqual([
      'holds',
      'reversed',
      'depends on the reading',
      ...Array(4).fill('undecided'),
    ]);
    expect(largerBlocks(2, 0.5).cases).toMatchObject([
      { reading: 'propagation=room', holds: true },
      { reading: 'propagation=windows', holds: false },
    ]);
  });

  it('names a way of failing only if every reading fails in it', () => {
    const cases = [
      [1.1, 1.1],
      [around(1.05), around(1.05)],
      [0.5, 1.1],
      [0.5, around(1.05)],
      [around(1.05), 0.5],
    ];
    expect(cases.map((costs) => largerBlocks(...costs).finding)).toEqual([
      'smaller than the margin',
      'no effect',
      ...Array(3).fill('not replicated'),
    ]);
  });

  it('calls no claim reversed that was tested under one reading alone', () => {
    const loss = (label) => (label.includes('=22') ? 0.5 : 1);
    const judged = verdict('table-5', 'Larger blocks', loss, false, {}, READINGS.slice(0, 1));
    expect([judged.finding, judged.cases[0].failureMode]).toEqual(['not replicated', 'reversed']);
  });

  it('depends on the engine where seconds and calls disagree', () => {
    const run = (secondsToBest, workToBest) => ({
      status: 'solved',
      stalls: 0,
      secondsToBest,
      workToBest,
      work: workToBest,
    });
    const judged = (many) =>
      verdict(
        'table-6',
        'A larger fail limit is ahead',
        (label) => (label.includes('=130') ? many : run(1, 100)),
        false,
        { countWork: 'calls' },
      );
    expect([run(2, 50), run(0.5, 50), run(2, 200)].map((many) => judged(many).finding)).toEqual([
      'depends on the engine',
      'holds',
      'reversed',
    ]);
  });

  it('reports what the paper leaves open, whatever the runs say', () => {
    const judged = verdict('table-7', 'Shifts near 30', (label) => (label.includes('maxShift') ? 1 : 2));
    expect([judged.finding, judged.cases[0].tests[0].ratio.estimate]).toEqual(['not claimed', 2]);
  });

  it('needs each rival, with no correction for their number', () => {
    const peak = (many) =>
      verdict('dropped-ideas', 'Both neighbourhoods', (label, i) =>
        label.includes('=interval') ? many(i) : label.includes('=random') ? 2 : 1,
      ).finding;
    // Ahead on 41 of 64 instances is p = 0.034.
    expect([(i) => (i < 41 ? 3 : 0.3), around(3), () => 0.5].map(peak)).toEqual(['holds', 'undecided', 'reversed']);
  });

  it("stops at the first interim analysis that settles it, at that analysis's alpha", () => {
    expect(largerBlocks(2, 2, true).cases[0].tests).toMatchObject([{ instances: 16, holds: true }]);
    // Of 64 instances in the order of their ids, no first part is significant at its share, and the whole is p = 0.034.
    const order = Array.from({ length: 64 }, (_, k) => `i${k}`).sort();
    const narrow = (i) => (order.indexOf(`i${i}`) < 46 ? around(3)(order.indexOf(`i${i}`)) : 3);
    expect([false, true].map((pool) => largerBlocks(narrow, narrow, pool).finding)).toEqual(['holds', 'undecided']);
  });
});
