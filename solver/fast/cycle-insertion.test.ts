import { expect, it } from 'vitest';
import { buildAutomaton, edgeCosts } from '../bound/automaton.js';
import { check } from '../problem/checker.js';
import { buildModel, toSequence } from '../problem/model.js';
import { makeInstance } from '../testing/instances.js';
import { insertCycles, splitOffCycles } from './cycle-insertion.js';

// One car in three may have the option. Group 0 lacks it, group 1 has it, and 2 is a stall.
const instance = makeInstance('1/3', [
  [2000, '0'],
  [1001, '1'],
]);
const model = buildModel(instance);
const automaton = buildAutomaton(model, 100);
const graph = { model, automaton, costs: edgeCosts(model, automaton) };
const cycle = (times) => ({ symbols: [1, 0, 0], cost: 0, times });
const inserted = (split, core, maxExtraCost) =>
  insertCycles(graph, split, Uint16Array.from(core), maxExtraCost, () => false);

it('sets aside whole repetitions of a cycle, and leaves a core of about the size asked for', () => {
  const { core, cycles } = splitOffCycles(model, { cycles: [cycle(1000.3)] }, 30, () => 0.5);
  expect([cycles, core.cars, core.groups.map(({ demand }) => demand)]).toEqual([[cycle(990)], 31, [20, 11]]);
});

it("inserts the cycles into the core's sequence at no cost", () => {
  const order = inserted({ groups: [0, 1], cycles: [cycle(999)] }, [1, 0, 0, 1], 0);
  expect(check(instance, toSequence(model, order))).toMatchObject({ valid: true, stalls: 0 });
});

it('gives up on a cycle that fits nowhere within the stalls to spare', () => {
  const split = { groups: [0, 1], cycles: [{ symbols: [1, 0], cost: 0, times: 999 }] };
  expect(inserted(split, [1, 0, 0, 1], 2)).toBeUndefined();
});
