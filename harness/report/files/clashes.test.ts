import { existsSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { OwnFiles } from '../../folder/own-files.js';
import { workspace } from '../../testing/workspace.js';
import { reportsIn } from './clashes.js';

const RUN = ['run', 'sweep.json', '--out', 'out'];
const CONFIG = { instances: 'data', seeds: 1, workLimit: 10, grid: { failLimit: [20, 80] } };
const mine = (...names) => Object.fromEntries(names.map((name) => [name, `my ${name}`]));
const untouched = (space, files) => expect(Object.keys(files).map(space.read)).toEqual(Object.values(files));

it("refuses a folder with a user's files under the reports' names, and writes nothing", async () => {
  const files = mine('out/report.tex', 'out/tables.tex', 'out/runs.csv', 'out/verdicts.csv');
  const space = workspace({ 'sweep.json': CONFIG, ...files });
  for (const part of ['a', 'b']) await space.call('run', 'sweep.json', '--out', part);
  for (const command of [
    RUN,
    ['merge', 'a', '--out', 'out'],
    ['tune', 'sweep.json', '--out', 'out'],
    ['tune', 'sweep.json', '--out', 'out', '--dry-run'],
    ['compare', 'a', 'b', '--out', 'out'],
  ]) {
    expect((await space.exits(2).call(...command)).stderr).toContain('tables.tex, report.tex, runs.csv, verdicts.csv');
  }
  untouched(space, files);
  expect(readdirSync(space.path('out'))).toHaveLength(4);
});

it('leaves stray and edited files in a sweep alone, and still removes its own stale plots', async () => {
  const others = mine('out/notes.txt', 'out/locks/keys.json', 'out/plots/figure.svg', 'out/a.0123abcd.tmp');
  const space = workspace({ 'sweep.json': CONFIG, ...others }, { plots: true });
  utimesSync(space.path('out/a.0123abcd.tmp'), 0, 0);
  await space.call(...RUN);
  const later = mine('out/report.tex', 'out/verdicts.csv', 'out/plots/01-sweep-effect-mine.svg');
  for (const [name, text] of Object.entries(later)) space.write(name, text);
  space.write('sweep.json', { ...CONFIG, grid: undefined });
  const { stderr } = await space.call(...RUN);
  expect(stderr.match(/\S+ is not as carseq wrote it/g)).toEqual([
    `${join('out', 'report.tex')} is not as carseq wrote it`,
  ]);
  untouched(space, { ...others, ...later });
  expect(existsSync(space.path('out/plots/01-sweep-effect-failLimit.svg'))).toBe(false);
  expect(space.csv('out/runs.csv')).toHaveLength(3);
});

it('draws nothing with --no-plots, and lets no earlier plot pass for a current one', async () => {
  const space = workspace({ 'sweep.json': CONFIG }, { plots: true });
  const plot = 'out/plots/01-sweep-solved-log.svg';
  await space.call(...RUN);
  expect(space.read('out/report.html')).toContain('<figure');
  space.write(plot, 'my plot');
  space.write('out/plots/notes.txt', 'my notes');
  expect((await space.call(...RUN, '--no-plots')).stderr).toContain(
    `1 plot file of an earlier report, which may not show these results: ${join(plot)}.`,
  );
  expect(readdirSync(space.path('out/plots')).sort()).toEqual(['01-sweep-solved-log.svg', 'notes.txt']);
  expect(space.read(plot)).toBe('my plot');
  expect(space.read('out/report.html')).not.toMatch(/<figure|plots\//);

  rmSync(space.path('out/plots'), { recursive: true });
  await space.call('report', 'out');
  expect(space.read(plot)).toContain('<svg');
  for (const [out, ...command] of [
    ['out', 'report', 'out'],
    ['merged', 'merge', 'out', '--out', 'merged'],
    ['both', 'compare', 'out', 'merged', '--out', 'both'],
  ]) {
    await space.call(...command, '--no-plots');
    expect(readdirSync(space.path(out))).toContain('report.html');
    expect(readdirSync(space.path(out))).not.toContain('plots');
  }
});

it('knows the name of every report that a sweep writes', async () => {
  const space = workspace({ 'sweep.json': { ...CONFIG, grid: { failLimit: [20, 80], maxBlockSize: [5, 9] } } });
  await space.call(...RUN, '--plots');
  const written = [...new OwnFiles(space.path('out')).names()];
  expect(written.length).toBeGreaterThan(30);
  expect(reportsIn(space.path('out')).sort()).toEqual(written.sort());
});

it('lets generate and convert replace only a file that was named', async () => {
  const files = mine('made/gen_40_5_12_s1_00.txt', 'made/a.txt');
  const space = workspace(files);
  const generate = ['generate', '--cars', '40', '--options', '5', '--configurations', '12', '--out'];
  await space.exits(2).call(...generate, 'made');
  // The second call finds its own files.
  for (const out of ['new', 'new']) await space.call(...generate, out);
  await space.exits(2).call('convert', 'data/a.txt', '--out', 'made');
  untouched(space, files);
  await space.call('convert', 'data/a.txt', '--out', 'made/a.txt');
  expect(space.read('made/a.txt')).toBe(space.read('data/a.txt'));
});
