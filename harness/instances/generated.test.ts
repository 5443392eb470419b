// These are the files of the first release. The last search is long enough for `fast` to turn to the flow.
import { expect, it } from 'vitest';
import { generate } from './generated.js';

it.each([
  [{ cars: 100, options: 8, configurations: 20, threshold: 0.8, feasibleWork: 3000 }, [1, 4, 5, 6, 8, 9, 15, 17]],
  [{ cars: 60, options: 10, configurations: 25, threshold: 0.7, feasibleWork: 1500 }, [1, 2, 4, 5, 6, 7, 8, 9]],
  [{ cars: 1000, options: 5, configurations: 12, threshold: 0.85, feasibleWork: 40_000 }, [0, 1, 2, 3, 4, 6, 8, 10]],
])('keeps the same feasible instances for %j, however fast changes', (options, kept) => {
  const names = generate({ ...options, count: 8, feasible: true }).map(({ name }) => name);
  expect(names.map((name) => Number(name.split('_').at(-1)))).toEqual(kept);
});
