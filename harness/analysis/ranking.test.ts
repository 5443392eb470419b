import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { tableOf } from '../testing/runs.js';
import { homogeneousGroups, MOST_PAIRED, rankingOf } from './ranking.js';

const X = Infinity;
const left = (...costs) => costs.map((stalls) => ({ status: 'limit', stalls }));
const summary = ({ ranks, pairs }) => ({
  ranks: ranks.map(({ row, meanRank }) => `${row.label} ${meanRank}`),
  pairs: pairs.map(({ row, other, wins, ties, losses }) => `${row.label}${other.label} ${wins}/${ties}/${losses}`),
});

it('ranks by PAR-2 over the seeds', () => {
  // On the first instance, a time-out counts as 24 and puts a behind b.
  const data = tableOf({
    a: [
      [1, X],
      [X, X],
    ],
    b: [
      [12, X],
      [12, X],
    ],
    c: [
      [2, 1],
      [2, 1],
    ],
  });
  expect(summary(rankingOf(data, 'par2'))).toEqual({
    ranks: ['c 1', 'b 2.25', 'a 2.75'],
    pairs: ['cb 2/0/0', 'ca 2/0/0', 'ba 1/1/0'],
  });
});

it('ranks by mean cost, with a missing sequence last', () => {
  const data = tableOf({ a: [left(3, undefined)], b: [left(3, undefined)], c: [left(4, 90)] });
  expect(summary(rankingOf(data, 'cost')).pairs).toEqual(['ab 0/2/0', 'ac 1/0/1', 'bc 1/0/1']);
});

it("corrects for each pair once, by Holm's method", () => {
  const times = (time) => [Array(8).fill(time)];
  const { pairs } = rankingOf(tableOf({ a: times(1), b: times(2), c: times(2) }), 'par2');
  expect(pairs.map(({ p, pHolm }) => [p, pHolm])).toEqual([
    [2 / 256, 6 / 256],
    [2 / 256, 6 / 256],
    [1, 1],
  ]);
});

it('corrects for all the pairs from which those among the best were chosen', () => {
  const rows = Array.from({ length: 100 }, (_, r) => [`r${r}`, [Array(20).fill(1 + r / 10)]]);
  const [{ p, pHolm }] = rankingOf(tableOf(Object.fromEntries(rows)), 'par2').pairs;
  expect(pHolm).toBe(4950 * p);
});

it('needs three configurations with a finished seed', () => {
  expect(rankingOf(tableOf({ a: [[1]], b: [[2]], c: [[undefined]] }), 'par2')).toBeUndefined();
});

it('ranks thousands of configurations, and tests only the pairs among the best', () => {
  const rows = Array.from({ length: 2000 }, (_, r) => [`r${r}`, [[10 - r / 1000, 11 - r / 1000]]]);
  const { ranks, pairs } = rankingOf(tableOf(Object.fromEntries(rows)), 'par2');
  expect(ranks).toHaveLength(2000);
  expect(pairs).toHaveLength((MOST_PAIRED * (MOST_PAIRED - 1)) / 2);
  expect([pairs[0].row.label, pairs[0].other.label]).toEqual(['r1999', 'r1998']);
});

it('puts two configurations into one group exactly if they do not differ significantly', () =>
  forAll(fc.array(fc.boolean(), { minLength: 15, maxLength: 15 }), 100, (significant) => {
    const rows = [0, 1, 2, 3, 4, 5];
    const pairs = rows
      .flatMap((row) => rows.slice(row + 1).map((other) => ({ row, other })))
      .map((pair, p) => ({ ...pair, pHolm: significant[p] ? 0.05 : 0.051 }));
    const groups = homogeneousGroups({ pairs }, rows);
    const apart = pairs.map(({ row, other }) => !groups.some((group) => group.includes(row) && group.includes(other)));
    expect(apart).toEqual(significant);
    expect(groups.filter((a) => groups.some((b) => a !== b && a.every((one) => b.includes(one))))).toEqual([]);
  }));
