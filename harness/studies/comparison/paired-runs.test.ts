import { describe, expect, it, vi } from 'vitest';
import { judgeTogether } from '../../analysis/verdicts.js';
import { compareAcrossFolders } from './paired-runs.js';

vi.mock('../../store/journal.js', () => ({ recordAt: (run) => run }));

const X = Infinity;

/** `time` gives a run's time from its instance and seed, and `more` its further fields. */
const sample = (instances, seeds, time, more = () => ({})) =>
  Array.from({ length: instances }, (_, i) =>
    Array.from({ length: seeds }, (_, s) => {
      const own = typeof time === 'function' ? time(i, s) : time;
      return {
        time: own,
        cost: own < X ? 0 : undefined,
        hasSequence: own < X,
        failed: false,
        run: { secondsToBest: own < X ? own : undefined, trace: [[own, 0, 0]] },
        ...more(i),
      };
    }),
  );

function outcome(own, other, unit = 'work') {
  const comparison = compareAcrossFolders(own, other, { budget: { unit, limit: 5000 }, alpha: 0.05, margin: 1.2 });
  return judgeTogether([comparison], 1.2)[0].outcome;
}

it('pairs runs by seed, so that few instances can show a slowdown', () => {
  expect([outcome(sample(2, 4, 200), sample(2, 4, 100)), outcome(sample(2, 1, 200), sample(2, 1, 100))]).toEqual([
    'worse',
    'unclear',
  ]);
});

it('counts one lost instance among many, also where another is gained', () => {
  const without = (lost) => sample(100, 3, (i) => (i === lost ? X : 100));
  expect([outcome(without(0), without(-1)), outcome(without(-1), without(0)), outcome(without(0), without(1))]).toEqual(
    ['worse', 'better', 'mixed'],
  );
});

it('takes no instance for lost that a single seed solves late in one folder, and another in the other', () => {
  const without = (lost) => sample(30, 1, (i) => (i === lost ? X : 4000));
  expect(outcome(without(0), without(1))).toBe('unclear');
});

describe('on 21 timed pairs', () => {
  const time = (i) => (100 + 50 * i) * 1.05 ** ((i % 3) - 1);
  const disturbedAt =
    (...places) =>
    (i) => ({ disturbed: places.includes(i) });
  const before = sample(21, 1, (i) => (i === 3 ? X : 100 + 50 * i), disturbedAt(3));
  const after = (factor) => sample(21, 1, (i) => (i === 9 ? X : factor * time(i)), disturbedAt(9));

  it('sees code that is twice as slow, though two runs stayed disturbed', () => {
    expect(outcome(after(2), before, 'seconds')).toBe('worse');
  });

  it.each([1, 1.15])('sees no loss in a disturbed run, or in a drift of %d', (factor) => {
    expect(['equivalent', 'unclear']).toContain(outcome(after(factor), before, 'seconds'));
  });

  it('takes an instance for lost only if it was solved with time to spare', () => {
    const losing = (seconds) => [X, seconds].map((last) => sample(21, 1, (i) => (i === 20 ? last : 100)));
    expect([4500, 4000].map((seconds) => outcome(...losing(seconds), 'seconds'))).toEqual(['equivalent', 'worse']);
  });
});
