import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { generateOne } from '../../generator/generate.js';
import { searchWith } from '../module.js';
import { check, costsOfOrder } from '../problem/checker.js';
import { COMMON_OBJECTIVES } from '../problem/objective.js';
import { solve } from '../solve.js';
import { arbitraryInstance, forAll, makeInstance } from '../testing/instances.js';
import { definePortfolio } from './define.js';

const hard = generateOne({ cars: 60, options: 6, configurations: 14, threshold: 0.85 }, 0);
const USUAL = { parameters: {}, seed: 1, objective: 'stalls', timeLimit: Infinity, workLimit: 50, target: 0 };
const run = (definition, options = {}, instance = hard) =>
  searchWith(definePortfolio(definition), instance, { ...USUAL, onPulse() {}, ...options });
const trajectory = ({ sequence, work, improvements, counters }) => ({
  sequence,
  work,
  trace: improvements.map((point) => [point.work, point.cost]),
  counters: Object.entries(counters).filter(([name]) => !name.endsWith('.seconds')),
});
const mirror = (search) => search.offer(search.sequence().reverse());

describe("with only the paper's methods", () => {
  it.each([
    {},
    { methods: 'lns+shift', countWork: 'calls' },
    { methodOrder: 'block lns lns', swapSearch: true, tailOptimization: true, tailPeriod: 3 },
    { countWork: 'calls-and-fails', patience: 2, growingShift: true, changingBlockSize: true, valueOrder: 'dsu' },
  ])('follows the trajectory of paper under %j', async (parameters) => {
    for (const objective of COMMON_OBJECTIVES) {
      const options = { parameters, objective, workLimit: parameters.patience ? 50_000 : 300 };
      const own = await run(
        { methods: { mirror } },
        { ...options, parameters: { methods: 'lns+block+shift', ...parameters } },
      );
      expect(trajectory(own)).toEqual(trajectory(solve(hard, { solver: 'paper', ...options })));
    }
  });

  it('does so too if select names them in turn', async () => {
    const select = ({ methods, counts }) => methods.reduce((a, b) => (counts[b].calls < counts[a].calls ? b : a));
    expect(trajectory(await run({ select }))).toEqual(trajectory(solve(hard, { solver: 'paper', workLimit: 50 })));
  });
});

it('calls the methods that are on in their order, which methodOrder sets even beside select', async () => {
  const callsUnder = async (parameters, select) => {
    const calls = [];
    const methods = { a: () => calls.push('a'), b: () => calls.push('b') };
    await run({ methods, select }, { parameters, workLimit: 2 });
    return calls.join('');
  };
  expect(await callsUnder({})).toBe('abab');
  expect(await callsUnder({ methods: 'lns+b' })).toBe('bb');
  expect(await callsUnder({ methods: 'lns', methodOrder: 'b b a' })).toBe('bbabba');
  expect(await callsUnder({ methods: 'a+b' }, () => 'b')).toBe('bbbb');
  expect(await callsUnder({ methodOrder: 'a b' }, () => 'b')).toBe('abab');
});

it('takes an offer if its order costs no more, or on request, and keeps the best', () =>
  forAll(
    fc.tuple(arbitraryInstance({ classes: 6, window: 7 }), fc.constantFrom(...COMMON_OBJECTIVES)),
    60,
    async ([instance, objective]) => {
      const costs = [];
      const shuffle = (search) => {
        const [before, cost, acceptWorse] = [search.sequence(), search.cost, search.random() < 0.3];
        const order = before
          .map((id) => [search.random(), id])
          .sort(([a], [b]) => a - b)
          .map(([, id]) => id);
        const offered = costsOfOrder(instance, order)[objective];
        const taken = search.offer(order, { acceptWorse });
        expect(taken).toBe(acceptWorse || offered <= cost);
        expect(search.cost).toBe(taken ? offered : cost);
        expect(check(instance, search.sequence(), objective)).toMatchObject({ valid: true, cost: search.cost });
        costs.push(search.cost);
      };
      const { improvements } = await run({ methods: { shuffle } }, { objective, workLimit: 10 }, instance);
      expect(improvements.at(-1).cost).toBeLessThanOrEqual(Math.min(...costs));
    },
  ));

it.each(COMMON_OBJECTIVES)('repairs only the slots that it is given, under %s', async (objective) => {
  let changed = 0;
  const head = (search) => {
    const before = search.sequence();
    const found = search.repair([...Array(search.parameters.width).keys()]);
    const after = search.sequence();
    expect(after.slice(found ? 12 : 0)).toEqual(before.slice(found ? 12 : 0));
    changed += Number(String(after) !== String(before));
  };
  const { counters } = await run({ parameters: { width: 12, methods: 'head' }, methods: { head } }, { objective });
  expect(changed).toBeGreaterThan(5);
  expect(counters['head.accepted']).toBeGreaterThanOrEqual(changed);
  expect(counters['head.fails']).toBeGreaterThan(0);
});

it('credits each new best cost to one method, and keeps counters of the user beside its own', async () => {
  const counting = (search) => search.count('mirrored', Number(mirror(search)));
  const { counters, improvements, work } = await run({ methods: { mirror: counting } }, { workLimit: 300 });
  const total = (figure) =>
    ['lns', 'block', 'shift', 'mirror'].reduce((sum, name) => sum + counters[`${name}.${figure}`], 0);
  const costs = improvements.slice(1).map(({ cost }) => cost);
  expect(total('improved')).toBe(costs.length);
  expect(total('lateImprovements')).toBe(costs.filter((cost) => cost <= costs.at(-1) + 2).length);
  expect(counters['lns.calls']).toBe(work);
  expect(counters.mirrored).toBe(counters['mirror.accepted']);
});

describe('a fault', () => {
  const swallowing = (act) => (search) => {
    try {
      act(search);
    } catch {
      // The run fails all the same.
    }
  };
  it.each([
    [(search) => search.offer(search.sequence().slice(1)), /wrong sequence: class \d+ appears/],
    [(search) => search.offer([...search.sequence(), 999]), /holds class 999/],
    [(search) => search.offer(search.sequence().map(String)), /index 0 holds "\d+"/],
    [(search) => search.offer(), /takes a list of class ids, but got nothing/],
    [(search) => search.offer(search.sequence(), true), /only option of offer/],
    [(search) => search.repair([0, search.sequence().length]), /the slot \d+, but the sequence has the slots 0 to/],
    [(search) => search.repair([1.5]), /the slot 1.5/],
    [swallowing((search) => search.repair([-1])), /the slot -1/],
    [
      (search) =>
        search.repair({
          *[Symbol.iterator]() {
            yield Number(search.repair([1]));
          },
        }),
      /only while a method/,
    ],
    [(search) => search.count('lns.calls'), /counts "lns.calls" itself/],
    [(search) => search.count('x', NaN), /finite number/],
    [(search) => search.parameters.methods.pop(), /Cannot delete/],
    [async () => {}, /async/],
    [() => (function* () {})(), /is a generator/],
    [
      () => {
        throw 'plain text';
      },
      /plain text/,
    ],
  ])('in a method names it, and the place: %#', async (mine, message) => {
    const error = await run({ methods: { mine } }).catch((thrown) => thrown);
    expect(error.message).toMatch(/^the method mine failed: /);
    expect(error.message).toMatch(message);
    expect(error.stack).toMatch(/define\.test\.ts:\d+/);
  });

  it.each([
    [() => 'lsn', /select failed: unknown method "lsn"; did you mean "lns"/],
    [() => 'shift', /it chose shift, which is switched off/],
    [() => {}, /must return the name of a method/],
    [(search) => mirror(search), /only while a method/],
  ])('in select is named: %#', (select, message) =>
    expect(run({ select }, { parameters: { methods: 'lns+block' } })).rejects.toThrow(message),
  );

  it.each([
    [{ methods: { lns: mirror } }, /the name lns is taken/],
    [{ methods: { 'a+b': mirror } }, /one word/],
    [{ methods: { mirror: 3 } }, /mirror must be a function/],
    [{ methods: { *mine() {} } }, /mine is a generator/],
    [{ async *select() {} }, /select is a generator/],
    [{ method: {} }, /did you mean "methods"/],
    [{ parameters: { failLimit: 0.5 } }, /failLimit: expected a whole number/],
  ])('in the definition is refused at once: %j', (definition, message) =>
    expect(() => definePortfolio(definition)).toThrow(message),
  );
});

it("leaves all 200 counters to the user's methods, and no more", async () => {
  const counting = (count) => ({
    methods: { mine: (search) => Array.from({ length: count }, (_, i) => search.count(`c${i}`)) },
  });
  const options = { workLimit: 1, parameters: { methods: 'lns+mine', swapSearch: true } };
  expect((await run(counting(200), options)).counters).toMatchObject({
    c199: 1,
    'mine.calls': 1,
    'swapSearch.calls': 1,
  });
  await expect(run(counting(201), options)).rejects.toThrow('"c200" is over the limit of 200');
});

it('fails where acceptWorse cannot take an order, because its stalls are over the limit', async () => {
  const instance = makeInstance('1/500 1/500', [
    [3000, '10'],
    [3000, '01'],
  ]);
  const sorted = (search) => search.offer(search.sequence().toSorted(), { acceptWorse: true });
  const options = { workLimit: 1, parameters: { methods: 'sorted' } };
  await expect(run({ methods: { sorted } }, options, instance)).rejects.toThrow('over the limit of 2,000,000 slots');
});

it('refuses a module whose search is a generator', () =>
  expect(searchWith({ *search() {} }, hard, { ...USUAL, onPulse() {} })).rejects.toThrow('search is a generator'));

it('is not disturbed by a method that changes its copy, or runs another search', async () => {
  const meddle = (search) => {
    search.sequence().fill(0);
    solve(hard, { solver: 'paper', seed: 5, workLimit: 3 });
    void run({}, { workLimit: 1 });
  };
  const [quiet, meddled] = [await run({ methods: { own() {} } }), await run({ methods: { own: meddle } })];
  expect(trajectory(meddled)).toEqual(trajectory(quiet));
});

it('ends a method that loops until it succeeds, once the time is up', async () => {
  const stubborn = (search) => {
    for (;;) {
      search.repair(search.sequence().keys());
      expect(check(hard, search.sequence()).valid).toBe(true);
    }
  };
  const { counters } = await run({ methods: { stubborn } }, { timeLimit: 0.02, parameters: { methods: 'stubborn' } });
  expect(counters['stubborn.calls'] ?? 0).toBeLessThanOrEqual(1);
});

it('gives each run a state of its own, and starts from an initial sequence', async () => {
  const seen = [];
  const portfolio = {
    state: () => ({ calls: 0 }),
    methods: { look: ({ state, cost }) => seen.push([++state.calls, cost]) },
  };
  const { sequence: initial, cost } = solve(hard, { solver: 'paper', workLimit: 3 });
  for (let again = 0; again < 2; again++) {
    await run(portfolio, { initial, workLimit: 1, parameters: { methods: 'look' } });
  }
  expect(seen).toEqual([
    [1, cost],
    [1, cost],
  ]);
});
