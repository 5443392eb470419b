import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../../../system/package.js';
import { compareFits, fitOf, RULED_OUT } from './fit.js';
import { FITTED } from './fitted.js';
import { describeValidation, validationCsv } from './chapter.js';
import { mostDifferent, READINGS } from '../readings.js';

const TWELVE = Array.from({ length: 12 }, (_, i) => i);
const STEADY = TWELVE.map((i) => (i + 1) / 12);

/** One published row that solves an instance per column, against runs that take `steps(i)`. */
function trial(steps, standIns = []) {
  const curve = { table: 4, published: STEADY, reach: 1, standIns, steps: TWELVE.map((i) => [steps(i)]) };
  return { curves: [curve], limit: 10_000 };
}
const steady = (scale) => (i) => (scale * (i + 0.99)) / 12;

it('finds the scale at which the curves meet, and says when it is the largest tried', () => {
  expect(fitOf(trial(steady(2200)))).toEqual({ scale: 2200, error: 0, atLimit: false });
  expect(fitOf(trial((i) => (i < 6 ? steady(20_000)(i) : Infinity)))).toMatchObject({ scale: 10_000, atLimit: true });
});

it('measures the error in instances', () => {
  // Nothing is solved, so the differences are 1 to 12, whose squares add up to 650.
  expect(fitOf(trial(() => Infinity)).error).toBeCloseTo(Math.sqrt(650 / 12), 6);
});

it('rules out a worse reading, unless other stand-ins could explain it', () => {
  const losing = (i) => (i === 7 ? Infinity : steady(1000)(i));
  const worse = (standIns) => compareFits([steady(1000), losing].map((steps) => trial(steps, standIns)))[1].worse;
  expect(worse([])).toBe(1);
  expect(worse([5, 6, 7, 8, 9, 10, 11])).toBeLessThan(RULED_OUT);
});

it('validates a scale on held-out rows only if they agree with it', () => {
  const heldOut = trial(steady(2200));
  expect(describeValidation(2200, heldOut)).toMatch(/, and validate this scale: their RMSE at it is 0.00/);
  expect(describeValidation(1000, heldOut)).toMatch(/do not validate.* would choose 2200 steps, with an RMSE of 0.00/);
  expect(parse(validationCsv(1000, heldOut), { columns: true })[0]).toMatchObject({
    published_solved: '12',
    solved: '5',
  });
});

it('takes the best reading, and then those that differ most', () => {
  const ranked = READINGS.filter(({ neighborhoodSize }) => neighborhoodSize <= 7).map((reading) => ({ reading }));
  expect(mostDifferent(ranked, 4).map(({ reading }) => Object.values(reading).join(' '))).toEqual([
    'room 2',
    'windows 7',
    'room 7',
    'windows 2',
  ]);
});

it('runs the paper under the readings and limits that the published fit chose', () => {
  const chosen = parse(readFileSync(packageFile('results/readings/readings.csv')), { columns: true, cast: true })
    .filter(({ place_for_claims }) => place_for_claims)
    .sort((a, b) => a.place_for_claims - b.place_for_claims);
  expect(FITTED).toEqual(
    chosen.map(({ propagation, neighborhoodSize, steps, steps_per_iteration }) => ({
      reading: { propagation, neighborhoodSize },
      steps,
      stepsPerIteration: steps_per_iteration,
    })),
  );
});
