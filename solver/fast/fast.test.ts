import { expect, it } from 'vitest';
import { generateOne } from '../../generator/generate.js';
import { solve } from '../solve.js';
import { arbitraryInstance, bruteForce, forAll, hasShared, shared } from '../testing/instances.js';

it('reaches the optimum of small instances', () =>
  forAll(arbitraryInstance({ classes: 5, window: 8 }), 400, (instance) => {
    const target = bruteForce(instance);
    expect(solve(instance, { solver: 'fast', workLimit: 100_000, target }).stalls).toBe(target);
  }));

it.each([
  { moves: 'swap' },
  { moves: 'reflection' },
  { moves: 'nudge' },
  { start: 'random' },
  { focus: 0 },
  { noise: 500_000 },
  { scanLength: 10 },
])('%j changes the search', (parameters) => {
  const instance = generateOne({ cars: 100, options: 8, configurations: 20, seed: 3 }, 0);
  const lineOf = (given) => solve(instance, { solver: 'fast', parameters: given, workLimit: 5000 }).sequence;
  expect(lineOf(parameters)).not.toEqual(lineOf({}));
});

it.skipIf(!hasShared)('solves the hard satisfiable CSPLib instances', () => {
  for (const name of ['4-72', '16-81', '26-82', '41-66']) {
    expect(solve(shared(`instances/csplib/${name}.txt`), { workLimit: 500_000 }).stalls).toBe(0);
  }
});
