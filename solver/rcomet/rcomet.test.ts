import { expect, it } from 'vitest';
import { generateOne } from '../../generator/generate.js';
import { unlikeUnits } from '../../harness/analysis/comparison.js';
import { solve } from '../solve.js';

const instance = generateOne({ cars: 100, options: 8, configurations: 20, seed: 3 }, 0);

it('counts an iteration as several steps, along one trajectory', () => {
  const plain = solve(instance, { solver: 'rcomet', workLimit: 500 });
  const weighted = solve(instance, { solver: 'rcomet', workLimit: 20_039, parameters: { stepsPerIteration: 40 } });
  expect(plain.improvements.length).toBeGreaterThan(1);
  expect([weighted.sequence, weighted.work]).toEqual([plain.sequence, 20_000]);
  expect(weighted.improvements.map(({ work }) => work)).toEqual(plain.improvements.map(({ work }) => 40 * work));
});

it("shares a unit of work with the portfolio only where both count the portfolio's steps", () => {
  const recipe = (solver, parameters) => ({ solver, parameters, budget: { unit: 'work', limit: 1 } });
  const [steps, weighted] = [{ countWork: 'calls-and-fails' }, { stepsPerIteration: 40 }];
  const pairs = [
    [steps, weighted],
    [steps, {}],
    [{ countWork: 'calls' }, weighted],
    [{}, {}],
  ];
  expect(pairs.map(([paper, rcomet]) => unlikeUnits(recipe('paper', paper), recipe('rcomet', rcomet)))).toEqual([
    false,
    true,
    true,
    true,
  ]);
});
