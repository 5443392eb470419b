import { createHash } from 'node:crypto';
import { describe, expect, it } from 'vitest';
import { generateOne } from '../../generator/generate.js';
import { lowerBound } from '../bound/bound.js';
import { solve } from '../solve.js';
import { arbitraryInstance, bruteForce, forAll, hasShared, shared, timesTheCars } from '../testing/instances.js';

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
  const sequenceOf = (given) => solve(instance, { solver: 'fast', parameters: given, workLimit: 5000 }).sequence;
  expect(sequenceOf(parameters)).not.toEqual(sequenceOf({}));
});

it.skipIf(!hasShared)('solves the hard satisfiable CSPLib instances', () => {
  for (const name of ['4-72', '16-81', '26-82', '41-66']) {
    expect(solve(shared(`instances/csplib/${name}.txt`), { workLimit: 500_000 }).stalls).toBe(0);
  }
});

describe('on a long, tight sequence', () => {
  const instance = timesTheCars(generateOne({ cars: 100, options: 8, configurations: 20, seed: 3 }, 1), 200);

  it('reaches the bound through the flow, and not without it', async () => {
    const target = (await lowerBound(instance)).lowerBound;
    expect(solve(instance, { workLimit: 300_000, target }).stalls).toBe(target);
    expect(solve(instance, { workLimit: 300_000, target, parameters: { flow: false } }).stalls).toBeGreaterThan(
      target + 5,
    );
  });

  it.each(['stalls', 'excess'])('replays each improvement from its work under %s', (objective) => {
    const { improvements, sequence, cost } = solve(instance, { objective, workLimit: 60_000 });
    const { work } = improvements.at(-1);
    expect(work).toBeGreaterThan(1500);
    expect(solve(instance, { objective, workLimit: work, target: cost }).sequence).toEqual(sequence);
    expect(solve(instance, { objective, workLimit: work - 1 }).cost).toBeGreaterThan(cost);
    expect(createHash('sha256').update(sequence.join()).digest('hex').slice(0, 12)).toBe(
      { stalls: 'd68a4b991969', excess: '8acca834b895' }[objective],
    );
  });
});

it('keeps the trajectory without the flow, by which `generate --feasible` chooses instances', () => {
  const instance = generateOne({ cars: 100, options: 10, configurations: 25, seed: 3, threshold: 0.85 }, 0);
  const { sequence } = solve(instance, { parameters: { flow: false }, workLimit: 150_000 });
  expect(createHash('sha256').update(sequence.join()).digest('hex').slice(0, 12)).toBe('14b2637a238b');
});

it.skipIf(!hasShared)('reaches the bound on a production day with long windows', () => {
  expect(solve(shared('instances/roadef/B_028_ch1_S22_J2.txt'), { workLimit: 300_000, target: 50 }).stalls).toBe(50);
});
