import fc from 'fast-check';
import seedrandom from 'seedrandom';
import { expect, it } from 'vitest';
import { defaultsOf } from '../../../../solver/parameters.js';
import { SOLVERS } from '../../../../solver/registry.js';
import { forAll } from '../../../../solver/testing/instances.js';
import { sizeOf } from '../../../experiment/families.js';
import { countOf, isExcluded, valueAt } from '../../../experiment/ranges.js';
import { candidateAt, keyOf, positionOf } from './candidates.js';
import { drawAlong, drawAnywhere, firstCandidate } from './sampling.js';

const axes = [
  { name: 'methods', parts: [['lns'], ['lns', 'block']] },
  { name: 'maxBlockSize', parts: [2, 5, 20] },
  { name: 'failLimit', parts: [{ from: 1, by: 1, count: 1e6 }] },
];
const branch = {
  label: '',
  solver: 'paper',
  kind: 'built-in',
  revision: 1,
  defaults: defaultsOf(SOLVERS.get('paper').parameters),
  fixed: {},
  axes,
  exclusions: [{ maxBlockSize: [20] }],
};
const at = (...indices) => candidateAt([branch], { branch: 0, indices });

it('counts through values and ranges without the noise of binary fractions', () => {
  const parts = [7, { from: 0.1, by: 0.1, count: 3 }, 'a'];
  expect(Array.from({ length: countOf(parts) }, (_, i) => valueAt(parts, i))).toEqual([7, 0.1, 0.2, 0.3, 'a']);
  expect([0.3, 0.25, 0.4].filter((x) => isExcluded([{ x: parts }], { x }))).toEqual([0.3]);
});

it('has no configuration where values are excluded or conflict, and one where a parameter is inactive', () => {
  expect([sizeOf([branch]).rows, at(1, 0, 0), at(1, 2, 0)]).toEqual([2e6, undefined, undefined]);
  expect(at(1, 1, 79)).toMatchObject({
    label: 'methods=lns+block, maxBlockSize=5, failLimit=80',
    parameters: { maxBlockSize: 5 },
  });
  expect(keyOf(at(0, 0, 0))).toBe(keyOf(at(0, 1, 0)));
});

it('gives small values more room where an axis spans orders of magnitude', () => {
  expect([0, 999, 999_999].map((index) => positionOf(axes[2], index))).toEqual([0, expect.closeTo(0.25, 2), 1]);
});

it('starts at the configuration nearest to the defaults', () => {
  const baseline = { solver: 'paper', kind: 'built-in', revision: 1, given: {} };
  expect(firstCandidate({ branches: [branch], baseline }, () => 0).label).toBe('methods=lns, failLimit=80');
});

it('draws only points of the space', () =>
  forAll(fc.integer(), 200, (seed) => {
    const random = seedrandom.alea(String(seed));
    const start = drawAnywhere([branch], random);
    for (const { indices } of [start, drawAlong([branch], start, Math.abs(seed) % 3, random)]) {
      expect(
        indices.filter((index, a) => !(Number.isInteger(index) && index >= 0 && index < countOf(axes[a].parts))),
      ).toEqual([]);
    }
  }));
