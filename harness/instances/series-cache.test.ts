import { readdirSync } from 'node:fs';
import { expect, it } from 'vitest';
import { workspace } from '../testing/workspace.js';

const SERIES = { cars: 40, options: 5, configurations: 12, threshold: 0.85 };

function sweepOf(generate) {
  const space = workspace({ 'sweep.json': { instances: [{ generate }], seeds: 1, workLimit: 5 } });
  const run = async (out) => {
    const { stderr } = await space.call('run', 'sweep.json', '--out', out);
    return { generates: stderr.includes('Generating'), runs: space.figures(out).at(-1) };
  };
  return { space, run };
}

it('generates a series once, and again if its copy is damaged', async () => {
  const { space, run } = sweepOf({ ...SERIES, count: 3 });
  const first = await run('first');
  expect([first.generates, first.runs.length]).toEqual([true, 3]);
  expect(await run('second')).toEqual({ ...first, generates: false });

  const copy = `cache/generated/${readdirSync(space.path('cache/generated'))[0]}`;
  space.write(copy, space.read(copy).replace('"capacity":', '"capacity":1'));
  expect(await run('third')).toEqual(first);
});

it('does without a cache that cannot be written', async () => {
  const { space, run } = sweepOf(SERIES);
  space.write('cache', 'a file, where a folder should be');
  expect((await run('out')).runs).toHaveLength(1);
});

it('takes instances by their numbers in the series', async () => {
  const [whole, part] = [{ count: 5 }, { numbers: [1, 4] }].map((which) => sweepOf({ ...SERIES, ...which }));
  const { runs } = await whole.run('out');
  expect((await part.run('out')).runs).toEqual([runs[1], runs[4]]);

  const { stderr } = await sweepOf({ ...SERIES, numbers: [1], count: 2 })
    .space.exits(2)
    .call('run', 'sweep.json');
  expect(stderr).toMatch(/sweep\.json.*numbers takes the place of count and feasible/);
});
