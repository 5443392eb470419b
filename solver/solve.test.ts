import { createHash } from 'node:crypto';
import fc from 'fast-check';
import { afterEach, describe, expect, it, vi } from 'vitest';
import { generateOne } from '../generator/generate.js';
import { defaultsOf } from './parameters.js';
import { check } from './problem/checker.js';
import { SOLVERS } from './registry.js';
import { solve } from './solve.js';
import { arbitraryInstance, bruteForce, forAll, makeInstance } from './testing/instances.js';

const hard = generateOne({ cars: 100, options: 8, configurations: 20, seed: 3 }, 0);
const wide = makeInstance(
  '1/7 3/9 2/15 1/2 4/6 2/3 1/3 5/12 1/4',
  Array.from({ length: 70 }, (_, k) => [1 + (k % 3), ((k * 37) & (k * 91 + 300) & 511).toString(2).padStart(9, '0')]),
);
const steps = ({ improvements }) => improvements.map(({ work, stalls }) => [work, stalls]);

// A changed hash calls for a new revision, or stored runs of the old behaviour would be reused. Parameters that are
// added later stay out of it, as long as their defaults change no trajectory.
const GOLDEN = {
  paper: { revision: 1, parameters: 25, hash: 'f6dc18ebddf5' },
  rcomet: { revision: 1, parameters: 5, hash: '87b9b38505b9' },
  fast: { revision: 2, parameters: 5, hash: '17e60a8f1994' },
};
const OFF_PATH = {
  paper: [
    {
      tailOptimization: true,
      circleOptimization: true,
      growingNeighborhood: true,
      changingBlockSize: true,
      growingShift: true,
      patience: 20,
    },
    { swapSearch: true, blockOrder: 'smallest', blockSearch: 'dfs', shiftWalking: true },
    { blockOrder: 'random', lnsWalking: false, blockWalking: false },
  ],
  rcomet: [{ restartPeriod: 50, stagnation: 5 }],
  fast: [{ start: 'random', noise: 100_000 }],
};

afterEach(() => vi.restoreAllMocks());

describe.each([...SOLVERS.keys()])('%s', (solver) => {
  it('keeps the behaviour of its revision', () => {
    const { revision, parameters } = SOLVERS.get(solver);
    const runs = [{}, ...OFF_PATH[solver]].flatMap((given) =>
      [hard, wide].map((instance) => solve(instance, { solver, parameters: given, seed: 7, workLimit: 600 })),
    );
    const defaults = Object.entries(defaultsOf(parameters)).slice(0, GOLDEN[solver].parameters);
    const hash = createHash('sha256')
      .update(JSON.stringify([defaults, runs.map((run) => [steps(run), run.sequence])]))
      .digest('hex')
      .slice(0, 12);
    expect({ revision, parameters: defaults.length, hash }).toEqual(GOLDEN[solver]);
  });

  it('returns a valid sequence for any options, classes and windows', () =>
    forAll(arbitraryInstance({ options: 64, classes: 90, demand: 3, window: 40 }), 25, (instance) => {
      const { sequence, stalls } = solve(instance, { solver, workLimit: 30 });
      expect(check(instance, sequence)).toMatchObject({ valid: true, stalls });
    }));

  it('handles one car, no options, windows of 1,000 and 20,000 cars', () => {
    const stallsOf = (ratios, classes) => solve(makeInstance(ratios, classes), { solver, workLimit: 3 }).stalls;
    expect(stallsOf('1/2', [[1, '1']])).toBe(0);
    expect(stallsOf('', [[5, '']])).toBe(0);
    expect(stallsOf('1/1000', [[3, '1']])).toBe(1998);
    expect(stallsOf('1/2', [[20_000, '1']])).toBe(19_999);
  });

  it('is never better than brute force, and finds no stalls where none are needed', () =>
    forAll(arbitraryInstance({ classes: 5 }), 150, (instance) => {
      const [found, optimum] = [solve(instance, { solver, workLimit: 3000 }).stalls, bruteForce(instance)];
      if (optimum === 0) expect(found).toBe(0);
      else expect(found).toBeGreaterThanOrEqual(optimum);
    }));

  it('does not depend on how classes are numbered, ordered, split or padded', () =>
    forAll(fc.tuple(arbitraryInstance({ classes: 12, demand: 6 }), fc.nat()), 40, ([instance, seed]) => {
      const rewritten = instance.classes
        .flatMap((one) => [
          { ...one, demand: one.demand - 1 },
          { ...one, demand: 1 },
        ])
        .reverse()
        .map((one, k) => ({ ...one, id: k + 1 }));
      const [plain, other] = [instance, { ...instance, classes: rewritten }].map((one) =>
        solve(one, { solver, seed, workLimit: 50 }),
      );
      expect(steps(other)).toEqual(steps(plain));
    }));

  it('gives the seeds 1, 11 and 111 different trajectories', () => {
    expect(
      new Set([1, 11, 111].map((seed) => solve(hard, { solver, seed, workLimit: 500 }).sequence.join())).size,
    ).toBe(3);
  });

  it('is stopped by the clock but not steered, wherever the limit falls', () => {
    for (const instance of [hard, wide]) {
      for (const timeLimit of [0.001, 0.02, 0.05, 0.2]) {
        let now = 0;
        vi.spyOn(performance, 'now').mockImplementation(() => now++);
        const timed = solve(instance, { solver, timeLimit });
        // The fake clock ticks at each look, and a search may still report a few lines before it sees the limit.
        expect(timed.seconds).toBeLessThan(timeLimit + 0.05);
        expect(timed.improvements.slice(1).every(({ seconds }) => seconds <= 1.05 * timeLimit)).toBe(true);
        const again = solve(instance, { solver, workLimit: timed.improvements.at(-1).work, target: timed.stalls });
        expect([steps(again), again.sequence]).toEqual([steps(timed), timed.sequence]);
      }
    }
  });
});

it('looks at the clock inside a tree search that has no fail limit to speak of', () => {
  for (const methods of ['lns', 'block', 'shift']) {
    let looks = 0;
    const parameters = {
      methods,
      failLimit: 1e9,
      neighborhoodSize: 100,
      minShiftLength: 90,
      maxShiftLength: 90,
      minBlockSize: 1,
      maxBlockSize: 2,
      lnsWalking: false,
      blockWalking: false,
    };
    expect(
      solve(hard, { solver: 'paper', parameters, workLimit: 1e9, onPulse: () => ++looks > 300 }).work,
    ).toBeLessThan(300);
  }
});

it('refuses bad parameters and instances', () => {
  expect(() => solve(hard, { solver: 'paper', parameters: { faillimit: 3 } })).toThrow('did you mean "failLimit"');
  expect(() => solve(hard, { solver: 'paper', parameters: { maxBlockSize: 2 } })).toThrow(
    'minBlockSize (3) is greater than maxBlockSize (2)',
  );
  expect(() => solve({ ...hard, cars: 99 })).toThrow('add up to 100');
});
