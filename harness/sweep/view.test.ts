import { spawnSync } from 'node:child_process';

import { beforeAll, expect, it } from 'vitest';
import { toScreen } from '../report/formats/screen.js';
import { toText } from '../report/formats/text.js';
import { openFolder } from '../studies/registry.js';
import { moduleTaking, plainInstances, tool, withoutLoadWarning, workspace } from '../testing/workspace.js';
import { reportOn } from './reports.js';

// The size makes a row slower, and the two other parameters do nothing.
const space = workspace({
  ...plainInstances(14),
  'mine.js': moduleTaking({ size: 1, colourOfTheFactoryWalls: 'red', spare: 0 }, '5 * p.size ** 3'),
  'grid.json': {
    instances: 'many',
    seeds: 3,
    workLimit: 2000,
    solver: 'mine',
    solvers: { mine: { module: 'mine.js' } },
    grid: {
      size: [5, 4, 3, 2, 1],
      colourOfTheFactoryWalls: ['red', 'ultramarine-blue', 'WARM-MAGNOLIA'],
      spare: [0, 1, 2, 3],
    },
  },
});
let whole;
beforeAll(async () => void (whole = (await space.call('run', 'grid.json', '--out', 'out', '--plots')).stdout));
const report = (...flags) => space.call('report', 'out', ...flags);

it('leads with the best configuration, its lead, and the parameter that matters, and gives each parameter a column', () => {
  expect(withoutLoadWarning(whole)).toMatch(
    /^grid\n\nBest: size=1, .*\n(Against the reference \(size=1, |The best is the reference).*\nParameters that matter, by PAR-2: size \(best 1, worst 5\)\. No (significant )?effect/,
  );
  const verdicts = whole.match(/: (unclear|equivalent|better|worse)\b.*/g);
  expect(verdicts).toHaveLength(3);
  expect(whole.match(/The best configurations come first/g)).toHaveLength(1);
  expect(whole).toMatch(/^size +colourOfTheFactoryWalls +spare +167 .*\n.*\n1 /m);
  const rows = space.csv('out/statistics.csv');
  expect(rows[0]).not.toHaveProperty('failLimit');
  expect(rows[0]).toMatchObject({
    solver: 'mine',
    size: '5',
    colourOfTheFactoryWalls: 'red',
    to_the_best: 'behind',
  });
  expect(
    rows
      .filter(({ size }) => size === '1')
      .map((row) => row.to_the_best)
      .sort(),
  ).toEqual(['best', ...Array(11).fill('level')]);
  expect(space.csv('out/effects.csv')[0]).toMatchObject({ parameter: 'size', size: '5', spare: '' });
  expect(space.csv('out/runs.csv').find(({ instance }) => instance === '1')).toMatchObject({
    set: 'many',
    cars: '4',
    options: '1',
    utilisation: '0.75',
  });
});

it('fits a terminal, and says which rows it leaves out', () => {
  const text = toText(reportOn(openFolder(space.path('out'))), 80);
  expect(Math.max(...text.split('\n').map(({ length }) => length))).toBeLessThanOrEqual(80);
  expect(toScreen(reportOn(openFolder(space.path('out'))), 80)).toContain('50 more rows are in tables.txt');
  expect(text + whole).not.toContain('more rows are in');
});

it('filters configurations and instances into a marked view, and leaves the whole files alone', async () => {
  const before = space.read('out/runs.csv');
  expect(
    (await report('--where', 'size=1,2', '--where', 'spare=3', '--where', 'instance=1*', '--plots')).stdout,
  ).toMatch(/^FILTERED VIEW \(--where size=1,2 /);
  const runs = space.csv('out/view/runs.csv');
  expect([runs.length, new Set(runs.map(({ size, spare }) => size + spare))]).toEqual([
    6 * 5 * 3,
    new Set(['13', '23']),
  ]);
  expect(space.csv('out/view/statistics.csv').map(({ runs }) => runs)).toEqual(Array(6).fill('15'));
  expect(space.read('out/view/report.html')).toContain('(filtered view)');
  expect(space.read('out/view/tables.txt')).toMatch(/The filter leaves out the reference, size=1, .* so size=2, /);
  expect(space.read('out/view/plots/01-grid-effect-size.svg')).toContain('>Filtered view (--where size=1,2');
  expect(space.read('out/plots/01-grid-ratios.svg')).toMatch(
    />Against size=1, .*>Only the best 12 of 59 configurations/s,
  );
  expect(space.read('out/runs.csv')).toBe(before);
});

it('shows the top configurations with the figures that they have among all', async () => {
  const all = space.csv('out/statistics.csv').sort((a, b) => a.par2 - b.par2);
  expect((await report('--top', '3', '--sort', 'par2')).stdout).toContain(
    'Only the first 3 of 60 configurations by par2',
  );
  expect(space.csv('out/view/statistics.csv').map(({ par2 }) => par2)).toEqual(all.slice(0, 3).map(({ par2 }) => par2));
  expect(all).toEqual(expect.arrayContaining(space.csv('out/view/statistics.csv')));
  expect(space.csv('out/view/runs.csv')).toHaveLength(3 * 14 * 3);
});

it.each([
  [['--where', 'sise=1'], 'did you mean "size"'],
  [['--where', 'size=9'], 'valid: 5, 4, 3, 2, 1'],
  [['--where', 'size'], 'expected NAME=VALUE'],
  [['--sort', 'speed'], 'unknown column "speed"'],
  [['--reference', 'size=2'], 'fits 12 configurations'],
  [['--where', 'size=1', '--reference', 'size=2'], '--where leaves out the configuration'],
])('refuses %j', async (flags, message) => {
  expect((await space.exits(2).call('report', 'out', ...flags)).stderr).toContain(message);
});

it.skipIf(!tool('pdflatex') || !tool('pdftotext'))('fits a plain article, with every row and a vector plot', () => {
  space.write(
    'out/paper.tex',
    '\\documentclass{article}\\usepackage{booktabs,graphicx}\\begin{document}\\input{tables}\\noindent\\includegraphics[width=8cm]{plots/01-grid-solved-log}\\end{document}',
  );
  const inFolder = (program, ...words) => spawnSync(program, words, { cwd: space.path('out'), encoding: 'utf8' });
  const { status, stdout } = inFolder('pdflatex', '-interaction=nonstopmode', '-halt-on-error', 'paper.tex');
  expect([status, stdout.match(/Overfull.*|Float too large.*/g)]).toEqual([0, null]);
  const text = inFolder('pdftotext', 'paper.pdf', '-').stdout;
  expect(text.match(/\b\d+\/42\b/g)).toHaveLength(60);
  expect(text).toContain('Instances solved, of 14');
  expect(withoutLoadWarning(space.read('out/tables/01-grid-1.tex'))).toMatch(
    /^% Needs .*\n\\begin\{table\*?\}[^]*\\label\{tab:01-grid-1\}/,
  );
});

it('takes another reference', async () => {
  const best = space.csv('out/statistics.csv').find(({ rank }) => rank === '1').row;
  await report('--reference', 'best');
  expect(space.csv('out/statistics.csv').find(({ result }) => result === 'reference').row).toBe(best);
  await report('--reference', 'spare=1, size=5, colourOfTheFactoryWalls=red', '--sort', 'size');
  expect(space.csv('out/statistics.csv')[0]).toMatchObject({
    size: '1',
    result: 'better',
    reference: 'size=5, colourOfTheFactoryWalls=red, spare=1',
  });
});
