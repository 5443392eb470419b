import { describe, expect, it } from 'vitest';
import { hasShared, SHARED } from '../../../solver/testing/instances.js';
import { tableOf } from '../../testing/runs.js';
import { ENDLESS, workspace } from '../../testing/workspace.js';
import { tableLatex } from '../formats/latex-table.js';
import { sectionOf } from '../section.js';
import { costsTable as ofSection, parseFigures } from './costs.js';

const costsTable = (data, options) => ofSection({ data, compared: data, published: [], ...options });

const left = (stalls, secondsToBest = 1) => ({ status: 'limit', stalls, secondsToBest });
const texts = (cells) => cells.map((cell) => (cell.best ? `*${cell.text}` : (cell.text ?? cell)));

const TWO = tableOf({
  a: [
    [left(2, 1), left(7)],
    [left(6, 3), left(7)],
  ],
  b: [
    [left(3), left(7)],
    [left(3), left(9)],
  ],
});

it('gives the best and the mean beside the best known, and marks the best of a row', () => {
  const { header, rows } = costsTable(TWO);
  expect(header).toEqual(['instance', 'best known', 'a best', 'a mean', 'b best', 'b mean']);
  expect(rows.map(texts)).toEqual([
    ['i-0', '2', '*2', '4.00', '3', '*3.00'],
    ['i-1', '7', '*7', '*7.00', '*7', '8.00'],
    ['mean', '4.50', '*4.50', '*5.50', '5', '*5.50'],
    ['at best known', '2', '2', '1', '1', '0'],
  ]);
});

it('gives other figures on request, in their order', () => {
  const { header, rows } = costsTable(TWO, { show: parseFigures('time, SD,gap') });
  expect(header.slice(2, 6)).toEqual(['a time (s)', 'a sd', 'a gap', 'b time (s)']);
  expect(rows.slice(0, 3).map(texts)).toEqual([
    ['i-0', '2', '2', '2.83', '2.00', '1', '0.00', '1.00'],
    ['i-1', '7', '1', '0.00', '0.00', '1', '1.41', '1.00'],
    ['mean', '4.50', '1.5', '1.41', '1.00', '1', '0.71', '1.00'],
  ]);
  expect(() => parseFigures('best,meen')).toThrow(/"meen".*"mean"/);
});

it('gives a letter only to a long name, and none that is a name', () => {
  const { header, notes } = costsTable(tableOf({ A: [[1]], 'a long name': [[1]] }), { show: ['best'] });
  expect(header.slice(2)).toEqual(['A best', 'B best']);
  expect(notes[0]).toBe('B: a long name.');
});

it('counts as optimal only what a bound proves', () => {
  const bounded = (stalls, lowerBound) => ({ ...left(stalls), lowerBound });
  const { header, rows, notes } = costsTable(
    tableOf({ a: [[1, bounded(2, 2), bounded(5, 3)]], b: [[1, left(3), left(5)]] }),
  );
  expect(header.slice(0, 3)).toEqual(['instance', 'bound', 'best known']);
  expect(rows.at(-1)).toEqual(['optimal', '', '2', '2', '2', '1', '1']);
  expect(notes.join(' ')).toContain('known for 2 of 3');
});

it('gives no mean where a seed has no sequence', () => {
  expect(texts(costsTable(tableOf({ a: [[left(2)], [{ status: 'error' }]] })).rows[0])).toEqual(['i-0', '2', '–']);
});

it('marks only the best of all configurations, whichever are shown', () => {
  const rows = Array.from({ length: 13 }, (_, r) => [`c${r}`, [[left(r === 12 ? 1 : 5), left(2 + r)]]]);
  const compared = tableOf(Object.fromEntries(rows));
  for (const data of [compared, { ...compared, rows: compared.rows.slice(0, 1) }]) {
    const table = costsTable(data, { compared });
    expect(table.rows.slice(0, 2).map((row) => texts(row).slice(0, 4))).toEqual([
      ['i-0', '1', '5', '5'],
      ['i-1', '2', '*2', '*2'],
    ]);
    expect(table.notes.join(' ')).toContain('the best of all 13 configurations');
  }
});

it('shows published results as marked columns, which are never the best or the best known', () => {
  const published = [{ name: 'X', byInstanceId: { i0: { cost: 1, seconds: 60 } } }];
  const { header, rows, notes } = costsTable(TWO, { published });
  expect(header.slice(-2)).toEqual(['X† cost', 'X† time (s)']);
  expect(rows.map((row) => row.slice(0, -2))).toEqual(costsTable(TWO).rows);
  expect(rows.map((row) => texts(row.slice(-2)))).toEqual([
    ['1§', '60'],
    ['–', '–'],
    ['–', '–'],
    ['1', ''],
  ]);
  expect(notes.slice(-2)).toEqual(['† As published, and not checked by us.', expect.stringMatching(/^§ Below/)]);
});

it('leaves out a published cost below a proved bound', () => {
  const published = [{ name: 'X', byInstanceId: { i0: { cost: 2 }, i1: { cost: 3 } } }];
  const run = { ...left(5), lowerBound: 3 };
  const { rows } = costsTable(tableOf({ a: [[run, run]] }), { published });
  expect(rows.map((row) => row.at(-1))).toEqual(['–', '3§', '–', '1']);
});

it('leads and ranks with the costs where optima are above 0', () => {
  const sectionWith = (lowerBound) => {
    const seed = (stalls) => [[1, 1, { ...left(stalls), lowerBound }]];
    return sectionOf(tableOf({ a: seed(2), b: seed(3), c: seed(4) }), {}, { published: [], notes: [] });
  };
  expect(sectionWith(2)).toMatchObject({ costs: 'before', ranking: { measure: 'cost' } });
  expect(sectionWith(0)).toMatchObject({ costs: undefined, ranking: { measure: 'par2' } });
});

describe('in LaTeX', () => {
  const names = ['paper', 'rcomet', 'fast', 'simulated-annealing', 'maxBlockSize=5'];
  const seeds = [10, 11, 11].map((stalls) => Array.from({ length: 39 }, () => left(stalls)));
  const five = tableOf(Object.fromEntries(names.map((name) => [name, seeds])));
  const instances = five.instances.map((instance) => ({ ...instance, name: 'pb_400_10' }));
  const latex = (options) => tableLatex({ title: 'T', ...costsTable({ ...five, instances }, options) }).join('\n');

  it('sets five solvers on 39 instances as one table, with their names above their columns', () => {
    const published = [{ name: 'Gurobi', byInstanceId: { i0: { cost: 12, seconds: 3600 } } }];
    for (const text of [latex(), latex({ published }).split('\n\\else\n')[0]]) {
      expect(text.match(/begin\{tabular\}/g)).toHaveLength(1);
      expect(text).toContain('\\multicolumn{2}{c}{rcomet}');
      expect(text).toMatch(/\\end\{minipage\}\n\\end\{table\*\}$/);
    }
  });

  it('keeps three figures per solver in one table where the page has two columns', () => {
    const [wide, narrow] = latex({ show: parseFigures('best,mean,sd') }).split('\n\\else\n');
    expect(wide.match(/begin\{tabular\}/g)).toHaveLength(1);
    expect(narrow.match(/begin\{tabular\}/g)).toHaveLength(2);
  });

  it('never splits a solver between panels', () => {
    const text = latex({ show: parseFigures('all') });
    expect(text.match(/begin\{tabular\}/g).length).toBeGreaterThan(1);
    expect(new Set(text.match(/multicolumn\{\d+\}/g))).toEqual(new Set(['multicolumn{5}']));
  });
});

it('leads with the costs where nothing is solved, and leaves the zeros out of the page', async () => {
  const space = workspace({
    'endless.txt': ENDLESS,
    's.json': { instances: 'endless.txt', seeds: 2, workLimit: 240, grid: { failLimit: [20, 80] } },
  });
  const { stdout } = await space.call('run', 's.json', '--out', 'out', '--plots');
  expect(stdout.indexOf('A best')).toBeGreaterThan(0);
  expect(stdout.indexOf('A best')).toBeLessThan(stdout.indexOf('Instances solved'));
  expect(space.read('out/report.html')).not.toContain('Instances solved');
  expect(space.csv('out/per-instance.csv')[0]).toMatchObject({
    best_cost: '8',
    mean_cost: '8',
    sd_cost: '0',
    best_known: '',
  });
  expect(space.read('out/tables.tex')).toContain('\\textbf{8}');
});

describe.skipIf(!hasShared)('on public instances', () => {
  it('knows the optimum without a bound, says that the runs reach it, and credits the source', async () => {
    const space = workspace({
      's.json': { instances: ['6-76', '4-72'], solver: 'fast', seeds: 2, workLimit: 300_000 },
    });
    await space.call('instances', 'import', `${SHARED}/instances/csplib`);
    const { stdout } = await space.call('run', 's.json', '--out', 'out');
    expect(stdout).toMatch(/with 4 of 4 runs optimal.*\n.*--goal optimal/);
    expect(space.csv('out/per-instance.csv').map(({ best_known }) => best_known)).toEqual(['6', '0']);
    expect(space.read('out/report.html')).toContain('CSPLib Problem 001');
    expect((await space.call('report', 'out', '--goal', 'optimal')).stdout).toContain('4/4');
  });
});
