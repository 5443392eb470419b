import { appendFileSync, readdirSync, readFileSync } from 'node:fs';
import { globSync } from 'tinyglobby';
import { expect, it } from 'vitest';
import { workspace } from '../testing/workspace.js';

it('keeps the home path out of the reports of a sweep, a view and a comparison', async () => {
  const space = workspace({ 's.json': { instances: 'data', seeds: 1, workLimit: 10, grid: { failLimit: [20, 80] } } });
  for (const out of ['a', 'b']) await space.call('run', 's.json', '--out', `home/${out}`);
  const home = space.env.HOME;
  const [a, b] = ['home/a', 'home/b'].map((folder) => space.path(folder));
  appendFileSync(`${a}/journal/${readdirSync(`${a}/journal`)[0]}`, 'a damaged line\n');
  await space.call('report', a);
  await space.call('report', a, '--where', `row=failLimit=20,${home}/x`);
  await space.call('compare', a, b, '--out', 'both', '--plots');

  const files = globSync(['home/a/**', 'both/**'], { cwd: space.path('.'), absolute: true });
  expect(files.filter((file) => readFileSync(file, 'utf8').includes(home))).toEqual([]);
  expect(space.read('home/a/tables.txt')).toMatch(/Damaged journal.*~.a.journal/);
  expect(space.read('home/a/view/report.html')).toContain('carseq replay .. ');
  expect(space.read('both/tables.txt')).toMatch(/failLimit=20 \(~.b\)/);
  expect(space.read('both/report.html')).toMatch(/carseq replay '?~\/b'? /);
});
