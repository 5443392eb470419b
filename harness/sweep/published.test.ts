import { rmSync } from 'node:fs';
import { expect, it } from 'vitest';
import { experimentId, readManifest } from '../store/manifest.js';
import { ENDLESS, workspace } from '../testing/workspace.js';

const CONFIG = { instances: 'endless.txt', seeds: 2, workLimit: 240, bounds: true, grid: { failLimit: [20, 40, 80] } };

it('keeps published results in the folder, and changes no run, id or statistic by them', async () => {
  const space = workspace({
    'endless.txt': ENDLESS,
    's.json': CONFIG,
    'theirs.csv': 'instance;cost;seconds\nendless;1;2,5\nother;3;1\n',
  });
  const figures = () => [
    experimentId(readManifest(space.path('out')).experiment),
    ...['runs', 'statistics', 'ranks', 'pairs'].map((name) => space.read(`out/${name}.csv`)),
  ];
  await space.call('run', 's.json', '--out', 'out');
  const before = figures();
  expect(space.csv('out/pairs.csv')).toHaveLength(6);

  space.write('s.json', { ...CONFIG, published: { Theirs: 'theirs.csv' } });
  expect((await space.call('run', 's.json', '--out', 'out')).stderr).toContain('"other" on line 3');
  expect(figures()).toEqual(before);

  rmSync(space.path('theirs.csv'));
  await space.call('merge', 'out', '--out', 'copy');
  const { stdout } = await space.call('report', 'copy', '--show', 'mean,time');
  expect(stdout).toMatch(/Theirs† cost\n.*\nendless .* –\n/);
  expect(stdout).toContain('The published costs of Theirs are below a proved lower bound on endless (1, bound 8)');

  const other = await space.call('report', 'copy', '--objective', 'windows');
  expect(other.stdout).toContain('The published costs of Theirs count stalls, so they are left out');
  expect(other.stdout).not.toContain('Theirs†');
});
