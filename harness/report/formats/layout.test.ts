import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forAll } from '../../../solver/testing/instances.js';
import { panelsOf } from './layout.js';
import { gridLines } from './plain-text.js';

const word = fc.stringMatching(/^[a-zA-Z0-9=+,]{1,30}$/);
const grids = fc.tuple(fc.integer({ min: 2, max: 20 }), fc.integer({ min: 1, max: 4 })).chain(([columns, labels]) => {
  const row = fc.array(
    fc.oneof(
      word,
      fc.nat().map(String),
      fc.array(word, { maxLength: 4 }).map((words) => words.join(' ')),
    ),
    { minLength: columns, maxLength: columns },
  );
  return fc.record({
    header: row,
    rows: fc.array(row, { maxLength: 5 }),
    labels: fc.constant(Math.min(labels, columns - 1)),
  });
});

it('fits any table to any width, and loses no character of any cell', () =>
  forAll(fc.tuple(grids, fc.integer({ min: 30, max: 120 })), 300, ([grid, width]) => {
    expect(Math.max(...gridLines(grid, width).map(({ length }) => length))).toBeLessThanOrEqual(width);
    const panels = panelsOf(grid, { width, gap: 2, measure: ({ length }) => length });
    grid.rows.forEach((cells, r) => {
      const shown = panels.flatMap(({ rows, widths }) =>
        widths.map((_, c) =>
          rows[r]
            .map((line) => line[c])
            .join('')
            .replaceAll(' ', ''),
        ),
      );
      expect(shown).toEqual(expect.arrayContaining(cells.map((cell) => cell.replaceAll(' ', ''))));
    });
  }));

it('repeats the labels in each panel, and leaves a table that fits alone', () => {
  const grid = { header: ['row', 'first', 'second', 'third', 'fourth'], rows: [['a', '1', '2', '3', '4']] };
  expect(gridLines(grid, 20)).toEqual([
    'row  first  second',
    '---  -----  ------',
    'a        1       2',
    '',
    'row  third  fourth',
    '---  -----  ------',
    'a        3       4',
  ]);
  expect(gridLines(grid, 33)).toEqual(gridLines(grid, Infinity));
});

it('keeps the columns of a group in one panel', () => {
  const header = ['id', 'a1', 'a2', 'b1', 'b2', 'c1', 'c2'];
  const grid = { header, rows: [], groups: [1, 3, 5].map((first) => ({ first, count: 2 })) };
  const panels = panelsOf(grid, { width: 14, gap: 2, measure: ({ length }) => length });
  expect(panels.map(({ columns }) => columns.map((c) => header[c]).join(' '))).toEqual([
    'id a1 a2',
    'id b1 b2',
    'id c1 c2',
  ]);
});
