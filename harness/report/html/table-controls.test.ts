import { describe, expect, it } from 'vitest';
import { filterRows, sortKeyOf } from './table-controls.js';

it.each([
  ['950', '9999', '12.5k', '1.2M', '14.4M', 'error'],
  ['-2.5 (-4 to -1)', '−1', '+0.3', '+22 (+19 to +24)'],
  ['– (at most 0.5)', '1.04 (0.83–1.3)', '– (at least 19)', '25 (at least 12)'],
  ['<0.001', '0.002', '1.000'],
  ['9/36', '5/12', '1,200/1,200'],
  ['best', 'level', 'mixed', 'behind'],
  ['better', 'equivalent', 'unclear (open)', 'worse'],
])('sorts %s before %s, and so on', (...texts) => {
  const byKey = ([a], [b]) => a[0] - b[0] || a[1] - b[1];
  const keyed = texts.map((text) => [sortKeyOf(text, false), text]).reverse();
  expect(keyed.sort(byKey).map(([, text]) => text)).toEqual(texts);
});

it('takes a label for a name, even where it looks like a fraction or a verdict', () => {
  expect(sortKeyOf('4/72', true)).toEqual([0, 4]);
  expect(sortKeyOf('best', true)).toEqual(sortKeyOf('annealing', true));
});

describe('a filter', () => {
  const grid = [
    ['lns', '20', '3'],
    ['lns (2 errors)', '200', '30'],
    ['lns+block', '20', '30'],
    ['lns first', '0.5', '3'],
  ];
  const names = ['methods', 'failLimit', 'size'];
  const values = grid.map((cells) => [cells.map((cell, c) => `${names[c]}=${cell.replace(/ \(.*/, '')}`)]);
  const kept = (query, headings, labels, own = values) =>
    filterRows(
      query,
      headings,
      labels.map((cells, r) => ({ labels: cells, values: own[r] })),
    ).flatMap((keeps, r) => (keeps ? r : []));

  it.each([
    ['', [0, 1, 2, 3]],
    ['failLimit=20', [0, 2]],
    ['FAILLIMIT = 20.0', [0, 2]],
    ['failLimit=', [0, 1, 2, 3]],
    ['limit=20', []],
    ['methods=lns', [0, 1]],
    ['methods=lns, failLimit=20, size=3', [0]],
    ['size=30 block', [2]],
    ['methods=lns first, size=3', [3]],
  ])('%j keeps the rows %j, whether or not each parameter has a column', (query, rows) => {
    expect(kept(query, names, grid)).toEqual(rows);
    expect(
      kept(
        query,
        ['configuration'],
        grid.map((cells) => [`${cells.join(', ')} (2 late)`]),
      ),
    ).toEqual(rows);
  });

  it('keeps a pair of configurations if one of them has all the values', () => {
    const pair = [[['a', 'b']], [[...values[1], ...values[3]]]];
    expect(kept('size=3 failLimit=0.5', ['configuration', 'against'], ...pair)).toEqual([0]);
    expect(kept('size=3 failLimit=200', ['configuration', 'against'], ...pair)).toEqual([]);
  });

  it('keeps one row for its whole name, and several for a part', () => {
    const names = [['pb_1'], ['pb_10'], ['other']];
    expect(kept('pb_1', ['instance'], names)).toEqual([0]);
    expect(kept('pb_', ['instance'], names)).toEqual([0, 1]);
  });
});
