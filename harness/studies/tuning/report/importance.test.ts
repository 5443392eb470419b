import seedrandom from 'seedrandom';
import { mean, sum } from 'simple-statistics';
import { expect, it } from 'vitest';
import { Leaderboard } from '../race/leaderboard.js';
import { newcomers } from '../race/thompson-sampling.js';
import { candidateAt, keyOf } from '../space/candidates.js';
import { drawAnywhere } from '../space/sampling.js';
import { importanceOf } from './importance.js';

const real = (name) => ({ name, parts: [{ from: 0, by: 0.01, count: 101 }] });
const onOff = (name) => ({ name, parts: ['off', 'on'] });
const when = (name, parent) => ({ name, patterns: [{ [parent]: ['on'] }] });
const branch = (solver, axes, more = {}) => ({
  label: solver,
  solver,
  revision: 1,
  defaults: {},
  fixed: {},
  axes,
  exclusions: [],
  ...more,
});

/** Races a solver whose log time is `logTime`, with noise, and with runs capped as in a real race. */
function sharesAfterRace(branches, logTime, seed) {
  const random = seedrandom.alea(`race ${seed}`);
  const leaderboard = new Leaderboard(branches);
  let first;
  while (!first) first = candidateAt(branches, drawAnywhere(branches, random));
  let [entrants, latest] = [[first], []];
  for (let round = 0; round < 10; round++) {
    const cap = (leaderboard.incumbent?.typicalScore ?? Infinity) + Math.log(3);
    const pairs = round === 0 ? 4 : Math.floor(40 / Math.max(4, entrants.length));
    const scores = entrants.flatMap((candidate) =>
      Array.from({ length: pairs }, (_, pair) => {
        const value = logTime(candidate.given, candidate.solver) + 0.3 * Math.log(-Math.log(random()));
        // The first rounds of a real race are planned before there is an incumbent to cap them.
        const capped = round > 1 && value > cap;
        return { candidate, instance: `${pair}`, value: capped ? cap : value, capped };
      }),
    );
    leaderboard.update(scores);
    const hasEntered = (candidate) => leaderboard.entrants.has(keyOf(candidate));
    latest = newcomers({ leaderboard, random, latest, hasEntered }, 18);
    entrants = [leaderboard.incumbent.candidate, ...leaderboard.challengers().slice(0, 19 - latest.length), ...latest];
  }
  return Object.fromEntries(importanceOf(leaderboard).map(({ name, share }) => [name, share]));
}

// A switch that adds d has the variance d²/4, and a slope of d over a uniform axis d²/12, times the share in which it is active.
it.each([
  {
    kind: 'a parent of several conditional parameters',
    branches: [
      branch('mine', [onOff('parent'), ...['a', 'b', 'c', 'free'].map(real)], {
        conditions: ['a', 'b', 'c'].map((name) => when(name, 'parent')),
      }),
    ],
    logTime: (p) => (p.parent === 'on' ? p.a - 0.5 : 1.5) + 1.5 * p.free,
    variances: { parent: 2.25 / 4, free: 2.25 / 12, a: 1 / 24, b: 0, c: 0 },
  },
  {
    kind: 'a parent that is best where its child is inactive',
    branches: [
      branch('mine', [onOff('parent'), real('child'), real('free')], { conditions: [when('child', 'parent')] }),
    ],
    logTime: (p) => (p.parent === 'on' ? 1 : 0) + p.free,
    variances: { parent: 1 / 4, free: 1 / 12, child: 0 },
  },
  {
    kind: 'a parent that only its child makes matter',
    branches: [
      branch('mine', [onOff('parent'), real('child'), real('free')], { conditions: [when('child', 'parent')] }),
    ],
    logTime: (p) => (p.parent === 'on' ? 2 * p.child - 1 : 0) + 0.7 * p.free,
    variances: { child: 4 / 24, free: 0.49 / 12, parent: 0 },
  },
  {
    kind: 'a chain of conditions',
    branches: [
      branch('mine', [onOff('top'), onOff('middle'), real('leaf')], {
        conditions: [when('middle', 'top'), when('leaf', 'middle')],
      }),
    ],
    logTime: (p) => (p.top === 'off' ? 1.5 : p.middle === 'on' ? -0.5 : 0.5),
    variances: { top: 2.25 / 4, middle: 1 / 8, leaf: 0 },
  },
  {
    kind: 'solvers with parameters of their own',
    branches: [branch('quick', [real('a'), real('b')]), branch('slow', [real('c')])],
    logTime: (p, solver) => (solver === 'quick' ? 1.5 * p.a - 0.75 : 1.2),
    variances: { '': 1.44 / 4, a: 2.25 / 24, b: 0, c: 0 },
  },
  {
    kind: 'a space with exclusions',
    branches: [
      branch('mine', [onOff('dummy'), real('a')], {
        exclusions: [{ dummy: ['on'], a: [{ from: 0.5, by: 0.01, count: 51 }] }],
      }),
    ],
    logTime: (p) => 1.5 * p.a,
    variances: { a: 1, dummy: 0 },
  },
])('finds the true shares for $kind', ({ branches, logTime, variances }) => {
  // An eliminated configuration has few runs, so the shares of a single race scatter by about 0.06.
  const races = [1, 2, 3].map((seed) => sharesAfterRace(branches, logTime, seed));
  for (const shares of races) expect(Object.keys(shares)[0]).toBe(Object.keys(variances)[0]);
  for (const [name, variance] of Object.entries(variances)) {
    const error = mean(races.map((shares) => shares[name])) - variance / sum(Object.values(variances));
    expect(Math.abs(error), name).toBeLessThan(0.12);
  }
});
