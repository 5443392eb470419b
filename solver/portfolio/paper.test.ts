import { describe, expect, it } from 'vitest';
import { generateOne } from '../../generator/generate.js';
import { generate } from '../../harness/instances/generated.js';
import { portfolio } from '../kernel/binaries.generated.js';
import { defaultsOf } from '../parameters.js';
import { buildModel } from '../problem/model.js';
import { solve } from '../solve.js';
import { arbitraryInstance, bruteForce, forAll, hasShared, shared } from '../testing/instances.js';
import { paper, paperSearch } from './paper.js';

const run = (instance, parameters, workLimit, more = {}) =>
  solve(instance, { solver: 'paper', parameters, workLimit, ...more });
const [hard] = generate({ cars: 100, options: 8, configurations: 20, seed: 3 });

describe('against brute force', () => {
  it('reaches the optimum with its defaults', () =>
    forAll(arbitraryInstance({ classes: 5 }), 300, (instance) => {
      expect(run(instance, {}, 500).stalls).toBe(bruteForce(instance));
    }));

  it('prunes no better sequence: with every slot free, each round gains a stall until the optimum', () =>
    forAll(arbitraryInstance({ classes: 5, window: 7 }), 400, (instance) => {
      const parameters = { methods: ['lns'], neighborhoodSize: 100, failLimit: 1e9, lnsWalking: false };
      const optimum = bruteForce(instance);
      const first = run(instance, parameters, 0).stalls;
      expect(run(instance, parameters, first - optimum).stalls).toBe(optimum);
    }));

  it.each(['sbs', 'dfs'])('searches every order of single-car blocks with %s', (blockSearch) =>
    forAll(arbitraryInstance(), 200, (instance) => {
      const parameters = {
        methods: ['block'],
        minBlockSize: 1,
        maxBlockSize: 1,
        failLimit: 1e9,
        blockWalking: false,
        sliceWidth: 2,
        blockSearch,
      };
      const optimum = bruteForce(instance);
      expect(run(instance, parameters, run(instance, parameters, 0).stalls - optimum).stalls).toBe(optimum);
    }),
  );

  it('re-solves the whole sequence when the shift covers it', () =>
    forAll(arbitraryInstance(), 200, (instance) => {
      const parameters = { methods: ['shift'], minShiftLength: 100, maxShiftLength: 100, failLimit: 1e9 };
      expect(run(instance, parameters, 50).stalls).toBe(bruteForce(instance));
    }));
});

describe('parameters', () => {
  const base = { patience: 5, tailPeriod: 2, circleRadius: 6 };
  const trajectories = (parameters) =>
    [1, 2, 3].map((seed) => run(hard, { ...base, ...parameters }, 3000, { seed }).sequence);
  const usual = trajectories({});

  it.each([
    { methods: ['lns', 'block'] },
    { methods: ['lns', 'shift'] },
    { methods: ['block', 'shift'] },
    { failLimit: 20 },
    { neighborhoodSize: 9 },
    { minBlockSize: 2 },
    { maxBlockSize: 5 },
    { minShiftLength: 9 },
    { maxShiftLength: 5 },
    { lnsWalking: false },
    { blockWalking: false },
    { shiftWalking: true },
    { sliceWidth: 1 },
    { neighborhoods: ['random'] },
    { neighborhoods: ['interval'] },
    { tailOptimization: true },
    { swapSearch: true },
    { growingNeighborhood: true },
    { blockSearch: 'dfs' },
    { blockOrder: 'smallest' },
    { blockOrder: 'random' },
    { changingBlockSize: true },
    { growingShift: true },
    { unboundedShift: true },
  ])('%j changes the search', (parameters) => {
    expect(trajectories(parameters)).not.toEqual(usual);
  });

  it('optimises a circle only once one stall is left', () => {
    let differs = 0;
    for (const instance of generate({ cars: 60, options: 5, configurations: 12, count: 10, threshold: 0.85 })) {
      const [plain, circle] = [false, true].map((circleOptimization) =>
        run(instance, { circleOptimization }, 2000).improvements.map(({ work, stalls }) => [work, stalls]),
      );
      expect(circle.filter(([, stalls]) => stalls > 0)).toEqual(plain.filter(([, stalls]) => stalls > 0));
      differs += Number(String(circle) !== String(plain));
    }
    expect(differs).toBeGreaterThan(0);
  });
});

it.each(['stalls', 'excess'])('shifts without a bound by one greedy descent, under %s', (objective) => {
  const shifting = (more) => {
    const parameters = { methods: ['shift'], shiftWalking: true, maxShiftLength: 100, ...more };
    const { sequence, counters } = run(hard, parameters, 2000, { objective });
    return { sequence, accepted: counters['shift.accepted'], fails: counters['shift.fails'] };
  };
  const unbounded = shifting({ unboundedShift: true });
  // Neither backtracking nor the look-ahead has anything to act on.
  for (const more of [{ failLimit: 1 }, { propagation: 'windows' }]) {
    expect(shifting({ unboundedShift: true, ...more })).toEqual(unbounded);
    expect(shifting(more)).not.toEqual(shifting({}));
  }
  expect(unbounded.accepted).toBeGreaterThan(0);
  expect(unbounded.fails).toBeLessThanOrEqual(2000 - unbounded.accepted);
});

it.skipIf(!hasShared)('keeps improving on the industrial instance', () => {
  const { improvements, stalls } = run(shared('instances/industrial/renault-024-38-3.txt'), {}, 500);
  expect(stalls).toBeLessThan(improvements[0].stalls - 50);
});

it('follows the same trajectory whatever its idle parameters are', () => {
  const instance = generateOne({ cars: 60, options: 6, configurations: 14, threshold: 0.85 }, 0);
  const other = ({ kind, default: usual, choices }) =>
    ({ integer: usual + 3, flag: !usual, choice: choices?.[1], subset: choices?.slice(1) })[kind];
  for (const given of [
    { methods: ['lns'] },
    { methods: ['block'], blockSearch: 'dfs' },
    { methods: ['shift'], circleOptimization: true },
    {},
  ]) {
    const idle = paper.idle({ ...defaultsOf(paper.parameters), ...given });
    const changed = Object.fromEntries(idle.map((name) => [name, other(paper.parameters[name])]));
    const [a, b] = [given, { ...given, ...changed }].map((parameters) =>
      solve(instance, { solver: 'paper', parameters, workLimit: 1500 }),
    );
    expect([b.sequence, b.work]).toEqual([a.sequence, a.work]);
  }
});

it('finds the optimum of small instances without the look-ahead too, by another trajectory', async () => {
  const parameters = { propagation: 'windows' };
  await forAll(arbitraryInstance(), 30, (instance) => {
    const target = bruteForce(instance);
    expect(solve(instance, { solver: 'paper', parameters, workLimit: 5000, target }).stalls).toBe(target);
  });
  const instance = generateOne({ cars: 60, options: 6, configurations: 14, threshold: 0.85 }, 0);
  const [room, windows] = [{}, parameters].map(
    (own) => solve(instance, { solver: 'paper', parameters: own, workLimit: 500 }).sequence,
  );
  expect(windows).not.toEqual(room);
});

it('counts rounds, calls, or calls and fails, along one trajectory', () => {
  const [rounds, calls, both] = ['rounds', 'calls', 'calls-and-fails'].map((countWork) =>
    run(hard, { countWork }, 1e9, { target: 4 }).improvements.slice(1),
  );
  expect(rounds.length).toBeGreaterThan(3);
  expect(calls.map(({ work, cost }) => [Math.ceil(work / 3), cost])).toEqual(
    rounds.map(({ work, cost }) => [work, cost]),
  );
  const fails = both.map(({ work }, i) => work - hard.cars * calls[i].work);
  expect(fails.every((count, i) => count >= 0 && count <= 80 * (calls[i].work - 1))).toBe(true);
  expect(fails.at(-1)).toBeGreaterThan(0);
  // A replay gives a run just the work that its last sequence took.
  const { work, cost } = both.at(-1);
  const costWithin = (limit) => run(hard, { countWork: 'calls-and-fails' }, limit).cost;
  expect(costWithin(work)).toBeLessThanOrEqual(cost);
  expect(costWithin(work - 1)).toBeGreaterThan(cost);
});

it('confines a value heuristic to the first sequence, or to the repairs', () => {
  const sequence = (parameters, work) => run(hard, parameters, work).sequence;
  const dsu = (...valueOrderIn) => ({ valueOrder: 'dsu', valueOrderIn });
  expect([sequence(dsu('start'), 0), sequence(dsu('repairs'), 0)]).toEqual([
    sequence(dsu('start', 'repairs'), 0),
    sequence({}, 0),
  ]);
  expect(sequence(dsu('start'), 300)).not.toEqual(sequence(dsu('start', 'repairs'), 300));
  expect(sequence(dsu('repairs'), 300)).not.toEqual(sequence({}, 300));
});

it('swaps the blocks of a long sequence as the general build does, which tests them one by one', () => {
  const long = {
    ...hard,
    cars: 20 * hard.cars,
    classes: hard.classes.map((one) => ({ ...one, demand: 20 * one.demand })),
  };
  const model = buildModel(long);
  const trajectory = (binary) => {
    const sequences = [];
    const monitor = {
      workLimit: 400,
      target: 0,
      expired: () => false,
      improved: (slots, work) => sequences.push([work, slots.join()]),
    };
    const parameters = defaultsOf(paper.parameters);
    paperSearch([binary])(model, parameters, 1, monitor);
    return sequences;
  };
  const small = trajectory(portfolio[0]);
  expect(small.length).toBeGreaterThan(3);
  expect(small).toEqual(trajectory(portfolio.at(-1)));
});
