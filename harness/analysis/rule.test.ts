import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { answerOf } from '../report/prose/answer.js';
import { describeVerdict } from '../report/prose/verdicts.js';
import { tableOf } from '../testing/runs.js';
import { signFlipInterval, signFlipTest } from './inference.js';
import { leadersOf } from './leaders.js';
import { mirrored } from './rule.js';
import { rowStatistics } from './statistics.js';

const X = Infinity;
const ERROR = { status: 'error' };
const NO_SEQUENCE = { status: 'limit' };
const left = (stalls) => ({ status: 'limit', stalls });
const runs = (count, run) => Array.from({ length: count }, (_, i) => (typeof run === 'function' ? run(i) : run));

function judged(reference, row) {
  const data = tableOf({ reference: [reference], row: [row] });
  const statistics = rowStatistics(data);
  const verdict = statistics[1].againstReference;
  const leaders = leadersOf(data, statistics);
  return { verdict, statistics, best: leaders.best.row.label, sentence: describeVerdict('row', verdict, data.table) };
}

describe.each([
  [
    '5% faster and 8 lost',
    32,
    1,
    (i) => (i < 24 ? 0.95 : X),
    'mixed',
    'reference',
    'is 1.05× faster (95% CI 1.05–1.05), but solves 24 of 32 runs against 32',
  ],
  [
    'twice as fast and most lost',
    32,
    1,
    (i) => (i < 12 ? 0.5 : X),
    'mixed',
    'reference',
    'is 2.0× faster (95% CI 2.0–2.0) where both solve, but solves 12 of 32',
  ],
  [
    '5% faster and 3 lost',
    32,
    1,
    (i) => (i < 29 ? 0.95 : X),
    'unclear',
    'reference',
    'solves 29 of 32 runs against 32',
  ],
  [
    'twice as fast and 3 lost',
    32,
    1,
    (i) => (i < 29 ? 0.5 : X),
    'unclear',
    'reference',
    'but solves 29 of 32 runs against 32',
  ],
  [
    '5% faster and 8 far slower',
    32,
    0.1,
    (i) => (i < 24 ? 0.095 : 9),
    'mixed',
    'reference',
    'is much slower on 8 of 32',
  ],
  ['the same but 8 far slower', 32, 0.1, (i) => (i < 24 ? 0.1 : 9), 'worse', 'reference', 'is much slower on 8 of 32'],
  ['a thousandth slower', 12, 1, 1.001, 'equivalent', 'reference', 'is 1.001× slower'],
  ['twice as fast', 12, 1, 0.5, 'better', 'row', 'is 2.0× faster'],
  ['beside a reference that crashes', 6, ERROR, 1, 'better', 'row', 'fails in 0 of 6 runs against 6'],
  [
    'faster where it does not crash',
    24,
    1,
    (i) => (i < 12 ? 0.5 : ERROR),
    'mixed',
    'reference',
    'but fails in 12 of 24 runs against 0',
  ],
  [
    'the only one with sequences',
    8,
    NO_SEQUENCE,
    left(3),
    'better',
    'row',
    'gives a sequence in 8 of 8 runs against 0',
  ],
  [
    'cheaper by unlike amounts',
    10,
    left(90),
    (i) => left(i < 9 ? 89 : 1),
    'better',
    'row',
    'has 9.8 fewer stalls per run (95% CI 1–',
  ],
  [
    'a little cheaper on most and far dearer on some',
    20,
    left(9),
    (i) => left(i < 17 ? 8 : 50),
    'unclear',
    'reference',
    'more stalls',
  ],
])('a configuration that is %s', (_, count, reference, row, outcome, best, words) => {
  it(`is ${outcome}`, () => {
    const found = judged(runs(count, reference), runs(count, row));
    expect([found.verdict.outcome, found.best]).toEqual([outcome, best]);
    expect(found.sentence).toContain(words);
  });
});

it('names no value of a parameter best that loses instances', () => {
  const time = (a) => runs(32, (i) => (a === 'new' ? (i < 22 ? 0.95 : X) : 1));
  const cells = ['old', 'new'].flatMap((a) => ['1', '2'].map((b) => [a, b]));
  const rows = cells.map((values, configuration) => ({ label: values.join(), configuration, values }));
  const data = tableOf(Object.fromEntries(cells.map((cell) => [cell.join(), [time(cell[0])]])), {
    axes: ['a', 'b'],
    rows,
  });
  const statistics = rowStatistics(data);
  expect(answerOf({ compared: data, ranked: statistics, leaders: leadersOf(data, statistics) }).at(-1)).toBe(
    'Parameters that matter, by PAR-2: a (old and new are each better in some way). No effect beyond the margin: b.',
  );
});

it('gives an interval of the mean that agrees with the sign-flip test', () =>
  forAll(fc.array(fc.integer({ min: -3, max: 40 }), { minLength: 6, maxLength: 30 }), 60, (differences) => {
    const { low, high } = signFlipInterval(differences, 0.05);
    const pValueAt = (mean) => signFlipTest(differences.map((one) => one - mean));
    if (low > 0) expect(pValueAt(0)).toBeLessThanOrEqual(0.05);
    if (low < 0 && high > 0) expect(pValueAt(0)).toBeGreaterThan(0.05);
    // The ends have five digits.
    for (const outside of [low - 0.01, high + 0.01]) expect(pValueAt(outside)).toBeLessThanOrEqual(0.05);
    for (const inside of high - low > 0.02 ? [low + 0.01, high - 0.01] : []) {
      expect(pValueAt(inside)).toBeGreaterThan(0.05);
    }
  }));

it('gives the range of six differences as their sign-flip interval, and none for five', () => {
  // Only a mean beyond all six has a p-value of 2/64.
  expect(signFlipInterval([1, 2, 3, 5, 8, 13], 0.05)).toEqual({ low: 1, high: 13 });
  expect(signFlipInterval([1, 2, 3, 5, 8], 0.05)).toBeUndefined();
});

it('sees a difference on every one of many instances, though one of them is far larger', () => {
  expect(signFlipTest([...Array(29).fill(1), 100])).toBeLessThan(0.001);
});

// Instances of a few kinds, so that differences add up to something significant.
const run = fc.oneof(
  { weight: 4, arbitrary: fc.constantFrom(0.5, 0.95, 1, 1.001, 2, 9) },
  fc.constantFrom(left(1), left(2), left(30)),
  fc.constantFrom(ERROR, NO_SEQUENCE, 1, 1),
);
const kinds = fc.array(fc.tuple(run, run, fc.integer({ min: 1, max: 14 })), { minLength: 1, maxLength: 4 });

it('makes no sentence that contradicts the figures beside it', () =>
  forAll(kinds, 400, (groups) => {
    const [reference, row] = [0, 1].map((side) => groups.flatMap((group) => runs(group[2], group[side])));
    const { verdict, statistics, sentence, best } = judged(reference, row);
    const { outcome, ratio } = verdict;
    const [theirs, ours] = statistics;
    expect(judged(row, reference).verdict.outcome).toBe(mirrored(outcome));
    expect(sentence).toMatch(new RegExp(`: ${outcome}[.,]`));
    expect(sentence).not.toMatch(/as good|no longer|NaN|undefined|Infinity/);
    if (outcome === 'better' || outcome === 'worse') {
      const side = outcome === 'better' ? 1 : -1;
      expect(best).toBe(side > 0 ? 'row' : 'reference');
      expect(side * (ours.solved - theirs.solved)).toBeGreaterThanOrEqual(-ours.runs / 12);
      expect(side * (theirs.row.errors - ours.row.errors)).toBeGreaterThanOrEqual(-ours.runs / 12);
      expect(sentence).not.toMatch(
        side > 0 ? /(×|is|is much) slower|more stalls/ : /(×|is|is much) faster|fewer stalls/,
      );
      expect(sentence).not.toMatch(/^row:/);
    }
    if (outcome === 'mixed') expect(sentence).toContain(', but ');
    if (outcome === 'equivalent') {
      expect(ratio.low).toBeGreaterThanOrEqual(1 / 1.2);
      expect(ratio.high).toBeLessThanOrEqual(1.2);
      expect(Math.abs(ours.solved - theirs.solved)).toBeLessThanOrEqual(ours.runs / 12);
    } else if (outcome !== 'unclear') {
      // No interval that it quotes holds "no difference".
      for (const [, low] of sentence.matchAll(/× \w+ \(95% CI ([\d.]+)–/g)) expect(Number(low)).toBeGreaterThan(1);
      for (const [, low] of sentence.matchAll(/per run \(95% CI (-?[\d.]+)/g)) expect(Number(low)).toBeGreaterThan(0);
    }
  }));

it('gives no difference in cost where the means cancel out', () => {
  const seeds = (...all) => all.map((stalls) => stalls.map(left));
  const data = tableOf({ reference: seeds([1, 1], [1, 2], [1, 2]), row: seeds([1, 1], [1, 1], [2, 2]) });
  const { differences } = rowStatistics(data)[1].againstReference;
  expect(differences.find(({ aspect }) => aspect === 'cost').cost.difference).toBe(0);
});
