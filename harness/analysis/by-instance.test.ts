import { expect, it } from 'vitest';
import { tableOf } from '../testing/runs.js';
import { distancesToBest, figuresByInstance } from './by-instance.js';

it("takes an instance's median time, and of two the worse", () => {
  const data = tableOf({
    a: [
      [1, 2],
      [3, Infinity],
    ],
  });
  expect(figuresByInstance(data, data.rows[0], 'par2')).toEqual([3, Infinity]);
  expect(figuresByInstance(data, data.rows[0], 'cost')).toEqual([0, 0.5]);
});

it('measures a profile from the best configuration on each instance, and leaves out what a configuration does not solve', () => {
  const figures = [
    [1, 8, Infinity, Infinity],
    [3, 2, 5, Infinity],
  ];
  expect(distancesToBest(figures, 'par2')).toEqual([
    [1, 4],
    [1, 1, 3],
  ]);
  expect(distancesToBest(figures, 'cost')[0]).toEqual([0, 6]);
});
