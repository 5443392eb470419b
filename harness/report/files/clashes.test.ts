import { existsSync, readdirSync, rmSync, utimesSync } from 'node:fs';
import { join } from 'node:path';
import { globSync } from 'tinyglobby';
import { expect, it, vi } from 'vitest';
import { OwnFiles } from '../../folder/own-files.js';
import { openFolder } from '../../studies/registry.js';
import { reportOn } from '../../sweep/reports.js';
import { workspace } from '../../testing/workspace.js';
import { reportsIn } from './clashes.js';
import { writeReports } from './write.js';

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

const inHistory = (space) =>
  Object.fromEntries(
    globSync('out/history/edited-*/**', { cwd: space.path('.') }).map((path) => [
      path.replace(/history.[^/]+./, ''),
      space.read(path),
    ]),
  );

it.each(['kept', 'lost'])(
  'moves edited reports to history/ and leaves stray files alone, with the ledger %s',
  async (ledger) => {
    const others = mine('out/notes.txt', 'out/locks/keys.json', 'out/plots/figure.svg', 'out/a.0123abcd.tmp');
    const space = workspace({ 'sweep.json': CONFIG, ...others }, { plots: true });
    utimesSync(space.path('out/a.0123abcd.tmp'), 0, 0);
    await space.call(...RUN);
    const current = ['report.tex', 'report.html', 'runs.csv', 'tables/01-sweep-2.tex', 'plots/01-sweep-stalls.pdf'];
    const edits = mine(...[...current, 'plots/01-sweep-effect-failLimit.svg'].map((name) => `out/${name}`));
    for (const [name, text] of Object.entries(edits)) space.write(name, text);
    if (ledger === 'lost') rmSync(space.path('out/.carseq-written'));
    space.write('sweep.json', { ...CONFIG, grid: undefined });
    expect((await space.call(...RUN)).stderr).toContain(`are now in ${join('out', 'history', 'edited-')}`);
    untouched(space, others);
    expect(inHistory(space)).toEqual(ledger === 'lost' ? expect.objectContaining(edits) : edits);
    for (const name of current) expect(space.read(`out/${name}`)).not.toMatch(/^my /);
    expect(readdirSync(space.path('out/plots')).join()).not.toContain('effect');
    expect(space.csv('out/runs.csv')).toHaveLength(3);
    expect((await space.call(...RUN)).stderr).not.toContain('history');
  },
);

it('keeps current plots under --no-plots, and no outdated one', async () => {
  const space = workspace({ 'sweep.json': CONFIG }, { plots: true });
  const plots = () => readdirSync(space.path('out/plots'));
  await space.call(...RUN);
  const drawn = plots();
  await space.call(...RUN, '--no-plots');
  await space.call('report', 'out', '--no-plots', '--columns', '3');
  expect(plots()).toEqual(drawn);
  expect(space.read('out/report.html')).not.toMatch(/<figure|plots\//);

  space.write('out/plots/01-sweep-solved-log.svg', 'my plot');
  space.write('sweep.json', { ...CONFIG, name: 'other' });
  await space.call(...RUN, '--no-plots');
  expect(existsSync(space.path('out/plots'))).toBe(false);
  expect(inHistory(space)).toEqual({ 'out/plots/01-sweep-solved-log.svg': 'my plot' });

  await space.call(...RUN);
  await space.call(...RUN, '--no-plots', '--work-limit', '20');
  expect(existsSync(space.path('out/plots/01-other-stalls.pdf'))).toBe(false);
});

it('warns of a file that another program holds open, and writes the others', async () => {
  const space = workspace({ 'sweep.json': CONFIG });
  await space.call(...RUN);
  const { write } = OwnFiles.prototype;
  const held = vi.spyOn(OwnFiles.prototype, 'write').mockImplementation(function (name, content) {
    if (name === 'runs.csv') throw Object.assign(new Error('busy'), { code: 'EBUSY' });
    write.call(this, name, content);
  });
  const notes = [];
  rmSync(space.path('out/report.html'));
  writeReports(reportOn(openFolder(space.path('out'))), { writesPlots: false }, (note) => notes.push(note));
  held.mockRestore();
  expect(notes).toEqual([expect.stringContaining('runs.csv is out of date, since another program has it open')]);
  expect(space.read('out/report.html')).toContain('The answer');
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
