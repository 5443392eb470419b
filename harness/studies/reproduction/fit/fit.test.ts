import { parse } from 'csv-parse/sync';
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { packageFile } from '../../../system/package.js';
import { compareFits, errorOfTable, fitOf, RULED_OUT } from './fit.js';
import { FITTED } from './fitted.js';
import { mostDifferent, READINGS } from '../readings.js';

const TWELVE = Array.from({ length: 12 }, (_, i) => i);
const STEADY = TWELVE.map((i) => (i + 1) / 12);

/** One published row that solves an instance per column, against runs that take `seconds(i)`, with 1,000 steps a second. */
function trial(seconds, { standIns = [], work = (i) => 1000 * seconds(i) } = {}) {
  const times = { seconds: TWELVE.map((i) => [seconds(i)]), work: TWELVE.map((i) => [work(i)]) };
  return {
    curves: [{ table: 4, published: STEADY, reach: 1, standIns, times }],
    limits: { seconds: 10, work: 10_000 },
  };
}
const steady = (scale) => (i) => (scale * (i + 0.99)) / 12;

it('finds the time scale at which the curves meet, by either clock', () => {
  expect(['seconds', 'work'].map((clock) => fitOf(trial(steady(2.2)), clock))).toEqual([
    { clock: 'seconds', scale: 2.2, error: 0, atLimit: false },
    { clock: 'work', scale: 2200, error: 0, atLimit: false },
  ]);
  expect(
    fitOf(
      trial((i) => (i < 6 ? steady(20)(i) : Infinity)),
      'seconds',
    ),
  ).toMatchObject({ scale: 10, atLimit: true });
});

it('measures the error in instances', () => {
  // Nothing is solved, so the differences are 1 to 12, whose squares add up to 650.
  const idle = trial(() => Infinity);
  const fit = fitOf(idle, 'seconds');
  expect([fit.error, errorOfTable(idle, fit, 4)].map((error) => error.toFixed(6))).toEqual(
    Array(2).fill(Math.sqrt(650 / 12).toFixed(6)),
  );
});

it('rules out a worse reading, unless other stand-ins could explain it', () => {
  const losing = (i) => (i === 7 ? Infinity : steady(1)(i));
  const worse = (standIns) => compareFits([steady(1), losing].map((seconds) => trial(seconds, { standIns })))[1].worse;
  expect(worse([])).toBe(1);
  expect(worse([5, 6, 7, 8, 9, 10, 11])).toBeLessThan(RULED_OUT);
});

it('prefers the limit in work, unless seconds fit clearly better', () => {
  const trials = [trial(steady(1)), trial(steady(1), { work: () => 500 })];
  expect(compareFits(trials).map(({ chosen }) => chosen.clock)).toEqual(['work', 'seconds']);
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
    chosen.map(({ propagation, neighborhoodSize, seconds, steps, unit }) => ({
      reading: { propagation, neighborhoodSize },
      seconds,
      limit: { unit, limit: unit === 'work' ? steps : seconds },
    })),
  );
});
