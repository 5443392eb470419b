import { expect, it } from 'vitest';
import { outcomes, project, run, taking } from '../testing/modules.js';

async function storedWith(source, keys = {}) {
  const space = project({ 'mine.mjs': source }, {}, { seeds: 2, ...keys });
  space.env.NEED = '5';
  await run(space);
  return space;
}

it.each([
  ['a work limit', {}, ''],
  [
    'a time limit, and a module that is slow to load',
    { workLimit: undefined, timeLimit: 100 },
    'await new Promise((done) => setTimeout(done, 2000));',
  ],
])('outdates the stored runs after a change that no hash sees, under %s', async (_, keys, head) => {
  const space = await storedWith(taking(head, 'Number(process.env.NEED)'), keys);
  space.env.NEED = '9';
  expect((await run(space, '--seeds', '3')).stderr).toMatch(
    /at work 5, and is now .* no longer count[^]*0 stored, 3 to make/,
  );
  expect(space.records('p/out').filter(({ work }) => work === 5).length).toBeGreaterThanOrEqual(2);
  await space.call('merge', 'p/out', '--out', 'merged');
  expect([outcomes(space), outcomes(space, 'merged')]).toEqual(Array(2).fill([9, 9, 9]));
});

it('keeps the runs of a module that has not changed', async () => {
  const space = await storedWith(taking('', 'Number(process.env.NEED)'));
  const { stderr } = await run(space);
  expect(stderr).toContain('2 stored, 0 to make');
  expect(stderr).not.toContain('Warning');
});

it('keeps the runs of a module that is not deterministic', async () => {
  const space = await storedWith(taking('', 'Math.floor(1e5 * Math.random())'), { workLimit: 1e6 });
  expect((await run(space)).stderr).toMatch(/mine is not deterministic[^]*2 stored, 0 to make/);
});

it('says so where a replay does not end', async () => {
  const space = await storedWith(taking('', "(() => { while (process.env.NEED === 'endless'); })()"));
  space.env.NEED = 'endless';
  expect((await run(space)).stderr).toMatch(/replay check of mine could not finish: mine hung[^]*2 stored, 0 to make/);
});
