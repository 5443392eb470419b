import { mean } from 'simple-statistics';
import { expect, it } from 'vitest';
import { chartFigure } from '../../../report/plots/charts.js';
import { madeUp } from '../../../testing/runs.js';
import { selectionChapters } from './chapter.js';
import { SELECTION_ROWS, SELECTION_TABLE } from './design.js';
import { repeatChance, simulate } from './simulate.js';

const outcomes = (instances, seeds, solves) =>
  Array.from({ length: instances }, (_, i) => Array.from({ length: seeds }, (_, seed) => solves(i, seed)));
const leads = (pool, design) => simulate(pool, design).map(({ defaults, others }) => defaults - mean(others));

it('gives equally good configurations a lead of three where each run fails one time in four, but only by selection', () => {
  const same = outcomes(40, 4, (_, seed) => seed > 0);
  const pool = { defaults: same, others: [same, same], preferred: [] };
  expect(mean(leads(pool, { selected: true, seeds: 1 }))).toBeCloseTo(3, 1);
  expect(mean(leads(pool, { selected: false, seeds: 1 }))).toBeCloseTo(0, 1);
  expect(repeatChance(same)).toBeCloseTo(2 / 3);
});

it('gives no lead where the instance alone decides', () => {
  const same = outcomes(40, 3, (i) => i % 2 === 0);
  const pool = { defaults: same, others: [same], preferred: [] };
  for (const selected of [true, false]) expect(new Set(leads(pool, { selected, seeds: 3 }))).toEqual(new Set([0]));
  expect(repeatChance(same)).toBe(1);
});

it("takes the paper's own instances first, and with selection only those that the seed solves", () => {
  const pool = {
    defaults: outcomes(40, 1, (i) => i !== 0),
    others: [outcomes(40, 1, (i) => i < 5)],
    preferred: [0, 1, 2, 3, 4],
  };
  const columns = (selected) => new Set(simulate(pool, { selected, seeds: 1 }).map((one) => JSON.stringify(one)));
  expect([...columns(false), ...columns(true)]).toEqual([
    '{"defaults":11,"others":[5]}',
    '{"defaults":12,"others":[4]}',
  ]);
});

function chapterOf(seconds) {
  const runs = (row) => [0, 1, 2].map((seed) => Array.from({ length: 37 }, (_, i) => seconds(row, i, seed)));
  const rows = Object.fromEntries([{}, ...SELECTION_ROWS].map((_, row) => [`row ${row}`, runs(row)]));
  const { experiment, stored } = madeUp(rows, { name: SELECTION_TABLE });
  return selectionChapters(experiment, stored)[0];
}

it('sets the simulated peaks against the published ones', () => {
  const chapter = chapterOf((_row, i, seed) => ((i + seed) % 3 ? 1 : Infinity));
  // The 27 other rows of Tables 5 to 7 end at 259 instances in all, and the best at 11.
  expect(chapter.charts[0].observed.value).toBeCloseTo(12 - 259 / 27);
  expect(chapter.tables[0].rows.map((row) => row[1])).toEqual('2.4 1.0 2.1 2.7 2.2 4.0 2.0 3.0'.split(' '));
  // Each instance is missed by one of three seeds. The median of multinomial(12; ⅓, ⅓, ⅓) has the mean 3.905.
  expect(chapter.tables[0].rows[0].slice(2, 4)).toEqual(['3.9', '100%']);
  expect(chapter.lead.join(' ')).toContain('our inference');
  expect(chartFigure(chapter.charts[0]).svg).toContain('With selection: 100% reach the line');
});

it('says why there is no simulation', () => {
  expect(chapterOf((row) => (row === 3 ? undefined : 1)).lead[0]).toContain('No seed is finished');
  expect(chapterOf(() => Infinity).lead[0]).toContain('too few instances');
});
