import { expect, it } from 'vitest';
import { tableOf } from '../../testing/runs.js';
import { logSteps, stepHeadings } from './steps.js';

it('heads a column in a unit that fits it', () => {
  expect(stepHeadings([2e-5, 0.1 / 12, 0.5, 10], { unit: 'seconds' }, false)).toEqual([
    '20µs',
    '8.33ms',
    '0.5s',
    '10s',
  ]);
  expect(stepHeadings([500, 25_000, 3e6], { unit: 'work' }, false)).toEqual(['500', '25k', '3M']);
});

it('never gives two columns one heading', () => {
  expect(stepHeadings([1.001, 1.002], { unit: 'seconds' }, false)).toEqual(['1.001s', '1.002s']);
});

it('takes logarithmic steps only where the first column would hold nearly everything', () => {
  expect(logSteps(tableOf({ a: [[0.04, 0.1, 0.2, 0.9, 7]] }))).toEqual([0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 12]);
  expect(logSteps(tableOf({ a: [[0.04, 0.1, 0.2, 3, 7]] }))).toBeUndefined();
});
