import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import seedrandom from 'seedrandom';
import { probit, quantile, sum } from 'simple-statistics';
import { expect, it } from 'vitest';
import { ENDLESS, workspace } from '../testing/workspace.js';
import { runTimes } from './run-times.js';

const RUN = ['run', 'sweep.json', '--out', 'out', '--threads', '1'];
const cells = Array.from({ length: 600 }, (_, r) => ({ instance: `i${r % 20}`, setting: `s${r % 3}` }));

/** The 5th, 50th and 95th percentile of the total of all cells, under a limit of 10 s. */
function predicted(samples) {
  const draws = runTimes(samples, seedrandom('draws'));
  const totals = Array.from({ length: 100 }, () => {
    const timeOf = draws.next().value;
    return sum(cells.map((cell) => Math.min(10, timeOf(cell))));
  });
  return quantile(totals, [0.05, 0.5, 0.95]);
}

it.each([1, 2, 3])('predicts heavy-tailed runs from a few that were cut short, with seed %i', (seed) => {
  const random = seedrandom(`truth ${seed}`);
  const scales = Array.from({ length: 20 }, () => 0.3 * Math.exp(1.5 * probit(random())));
  // Log-normal, which is not the model's own distribution.
  const times = cells.map((_, r) => scales[r % 20] * Math.exp(probit(random())));
  const real = sum(times.map((time) => Math.min(10, time)));
  const [low, likely, high] = predicted(
    times.slice(0, 60).map((time, r) => ({ ...cells[r], seconds: Math.min(0.5, time), ended: time < 0.5 })),
  );
  expect(Math.abs(Math.log(likely / real))).toBeLessThan(Math.log(2));
  expect([low < real, real < high]).toEqual([true, true]);
});

it('reaches up to the worst case where no run has ended', () => {
  const [low, , high] = predicted(cells.slice(0, 20).map((cell) => ({ ...cell, seconds: 0.2, ended: false })));
  expect(low).toBeLessThan(0.9 * 6000);
  expect(high).toBeGreaterThan(0.98 * 6000);
});

it('counts the whole limit for runs that cannot end, in a shard too, and leaves no file', () => {
  const space = workspace({ 'e.txt': ENDLESS, 'sweep.json': { instances: 'e.txt', seeds: 4, timeLimit: '10h' } });
  mkdirSync((space.env.TMPDIR = space.path('tmp')));
  const before = readdirSync(space.folder, { recursive: true });
  expect(space.cli(...RUN, '--dry-run').stdout).toMatch(/Expected: 40 h 0 min \(.* MB on disk, from a pilot/);
  expect(space.cli(...RUN, '--dry-run', '--shard', '1/2').stdout).toContain('Expected: 20 h 0 min');
  expect(readdirSync(space.folder, { recursive: true })).toEqual(before);
});

it('runs a module only when asked to, and not where stored runs tell', async () => {
  const space = workspace({
    'e.txt': ENDLESS,
    'mine.js': `import { carsOf, insertStalls } from 'carseq';
export default { search({ instance, report }) { report(insertStalls(instance, carsOf(instance))); } };`,
    'sweep.json': {
      instances: 'e.txt',
      seeds: 3,
      timeLimit: '10h',
      solver: 'mine',
      solvers: { mine: { module: './mine.js' } },
    },
  });
  const unasked = (await space.call(...RUN, '--dry-run')).stdout;
  expect(unasked).toContain('No run of mine tells its time. --pilot');
  expect(unasked).not.toContain('Expected');
  // It gives up at once, so its limit does not count.
  expect(space.cli(...RUN, '--dry-run', '--pilot').stdout).toMatch(/Expected: [\d.]+ s .* a pilot of 3 short runs/);
  expect(existsSync(space.path('out'))).toBe(false);
  await space.call(...RUN);
  expect((await space.call(...RUN, '--dry-run', '--pilot', '--seeds', '6')).stdout).toMatch(/from 3 stored runs\.$/m);
});
