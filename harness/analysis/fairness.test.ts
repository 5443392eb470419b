// No verdict may come from runs that were unfair: disturbed, on different CPU models, or with steps of unequal length.
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { describeVerdict } from '../report/prose/verdicts.js';
import { keepsDefaults } from '../studies/tuning/validation.js';
import { madeUp, tableOf } from '../testing/runs.js';
import { IN_WORK_ALONE } from './group-sequential.js';
import { selectBest } from './leaders.js';
import { rankingOf } from './ranking.js';
import { rowStatistics } from './statistics.js';
import { arrangeRuns } from './table-runs.js';

const WORK = { budget: { unit: 'work', limit: 1000 } };
const STARVED = { disturbed: 'starved' };
const solved = (secondsToBest, more) => ({ status: 'solved', stalls: 0, secondsToBest, ...more });
const left = (stalls, more) => ({ status: 'limit', stalls, ...more });
const seed = (count, run) => Array.from({ length: count }, (_, i) => (typeof run === 'function' ? run(i) : run));

function judged(reference, row, more) {
  const data = tableOf({ reference, row }, more);
  const statistics = rowStatistics(data);
  const verdict = statistics[1].againstReference;
  return { ...verdict, ...selectBest(data, statistics), sentence: describeVerdict('It', verdict, data.table) };
}

describe('runs that stayed disturbed', () => {
  it.each([
    ['slower', 1, solved(4, STARVED)],
    ['faster', 4, solved(1, STARVED)],
    ['as fast', 1, solved(1, STARVED)],
    ['unsolved', 1, left(3, STARVED)],
    ['dearer', left(1), left(9, STARVED)],
    ['as dear', left(9), left(9, STARVED)],
  ])('give no verdict, no best and no rejected winner where all are %s', (_, reference, row) => {
    const found = judged([seed(12, reference)], [seed(12, row)]);
    expect(found).toMatchObject({ outcome: 'unclear', noBest: 'too many runs stayed disturbed' });
    expect(found.sentence).toMatch(/: unclear, 12 runs stayed disturbed\.$/);
    expect(keepsDefaults(found)).toBe(false);
  });

  it('leave their figures in the table', () => {
    expect(judged([seed(12, 1)], [seed(12, solved(4, STARVED))]).ratio.estimate).toBe(4);
  });

  it.each([
    ['better', solved, 1],
    ['equivalent', solved, 2],
    ['better', left, 1],
  ])('leave a clear result %s where they are few', (outcome, run, figure) => {
    const runs = (value, at) => [0, 1, 2].map((s) => seed(20, (i) => run(value, i === at + s && s < 2 ? STARVED : {})));
    const found = judged(runs(2, 0), runs(figure, 5));
    expect([found.outcome, found.noBest]).toEqual([outcome, undefined]);
  });

  it('give only verdicts on time that hold whatever their times were', () => {
    const time = fc.integer({ min: 1, max: 11 });
    const pair = fc.tuple(fc.integer({ min: 4, max: 11 }), fc.integer({ min: 1, max: 4 }), fc.nat(7), time);
    return forAll(fc.array(pair, { minLength: 12, maxLength: 12 }), 60, (cases) => {
      const reference = [cases.map(([other]) => other)];
      const { outcome } = judged(reference, [cases.map(([, own, luck]) => solved(own, luck === 3 ? STARVED : {}))]);
      const truth = judged(reference, [cases.map(([, own, luck, real]) => (luck === 3 ? real : own))]);
      expect([truth.outcome, 'unclear']).toContain(outcome);
    });
  });

  it('make no rank test significant', () => {
    const rankingWith = (more) =>
      rankingOf(tableOf({ a: [seed(12, 1)], b: [seed(12, 1)], c: [seed(12, solved(4, more))] }), 'par2');
    const pValues = ({ friedman, pairs }) => [friedman.p, Math.min(...pairs.map(({ p }) => p))];
    expect(pValues(rankingWith(STARVED))).toEqual([1, 1]);
    expect(Math.max(...pValues(rankingWith({})))).toBeLessThan(0.001);
  });

  it('change nothing under a work limit', () => {
    const runs = (workToBest, more) => [seed(12, solved(1, { workToBest, ...more }))];
    expect(judged(runs(10), runs(40, STARVED), WORK).sentence).toBe(judged(runs(10), runs(40), WORK).sentence);
  });
});

describe('CPU models', () => {
  const on = (cpu, time) => solved(cpu === 'old' ? 5 * time : time, { cpu, workToBest: time });

  it('give no verdict, best or ranks where they differ, except on work', () => {
    const [a, b] = [[seed(12, on('old', 2))], [seed(12, on('new', 1))]];
    expect(judged(a, b)).toMatchObject({
      sentence: 'It: unclear, runs from different CPU models are not compared.',
      noBest: 'the timed runs come from different CPU models',
    });
    expect(rankingOf(tableOf({ a, b, c: b }), 'par2')).toBeUndefined();
    expect(judged(a, b, WORK).outcome).toBe('better');
  });

  it('lose nothing where each instance and seed stayed on one machine', () => {
    const runs = (time) => ['old', 'new', 'new'].map((cpu) => seed(8, on(cpu, time)));
    expect(judged(runs(2), runs(1))).toMatchObject({ outcome: 'better', effect: 1, ratio: { low: 0.5, high: 0.5 } });
  });

  it('leave out only the pairs that differ', () => {
    const row = [seed(20, (i) => on(i < 12 ? 'old' : 'new', 1))];
    expect(judged([seed(20, on('new', 1))], row)).toMatchObject({ outcome: 'equivalent', instances: 8, otherCpu: 12 });
  });
});

describe('under a work limit', () => {
  const runs = (workToBest, seconds, more) => [seed(12, solved(seconds, { workToBest, seconds, ...more }))];

  it.each([
    [runs(50, 0.5), /^It needs 2.0× fewer rounds \(.*\): better\.$/],
    [runs(50, 3), /^It needs 2.0× fewer rounds \(.*\), but is 3.0× slower \(.*\): mixed\.$/],
    [runs(200, 0.25), /^It needs 2.0× more rounds \(.*\), but is 4.0× faster \(.*\): mixed\.$/],
    [runs(100, 2), /^It needs as many rounds \(.*\), but is 2.0× slower \(.*\): mixed\.$/],
    [runs(50, 1.15), /: better/],
    [runs(50, 3, { ...STARVED, waited: 0.7 }), /: better/],
    [runs(50, 3, { cpu: 'old' }), /: better/],
  ])('a verdict names its unit, and holds only while the time agrees (%#)', (row, sentence) => {
    expect(judged(runs(100, 1), row, WORK).sentence).toMatch(sentence);
  });

  it('takes a difference of under a millisecond for noise', () => {
    expect(judged(runs(100, 0.0001), runs(100, 0.0009), WORK).outcome).toBe('equivalent');
  });

  it('leaves the time out of a question on work alone', () => {
    const { experiment, stored } = madeUp({ reference: runs(100, 1), row: runs(50, 3) }, WORK);
    const data = arrangeRuns(experiment, experiment.tables[0], stored, IN_WORK_ALONE);
    expect(rowStatistics(data)[1].againstReference.outcome).toBe('better');
  });
});

it('names no best before every configuration has finished a seed', () => {
  const data = tableOf({ a: [[1, 1]], b: [[2, 2]], c: [[0.5, undefined]] });
  expect(selectBest(data, rowStatistics(data))).toEqual({ noBest: 'not all have finished a seed' });
});
