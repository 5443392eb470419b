import { expect, it } from 'vitest';
import { generate } from '../../../instances/generated.js';
import { solve } from '../../../../solver/solve.js';
import { SERIES } from './series.js';

it.each(Object.entries(SERIES))('lists what the feasibility filter keeps for %s', (_, series) => {
  const { options, feasibleWork, numbers } = series;
  const listed = generate({ ...options, numbers });
  // Rejecting a candidate takes the whole work limit, so only the start of the list is found again.
  expect(listed.slice(0, 3)).toEqual(generate({ ...options, feasible: true, feasibleWork, count: 3 }));
  const stalls = listed.map((one) => solve(one, { parameters: { flow: false }, workLimit: feasibleWork }).stalls);
  expect(stalls).toEqual(numbers.map(() => 0));
});
