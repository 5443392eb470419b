import { expect, it } from 'vitest';
import { dayFiles, readDay } from '../../testing/days.js';
import { makeInstance } from '../../testing/instances.js';
import { parseCheckables } from './checkable.js';

const day = readDay(
  dayFiles({ ratios: ['1/2 high'], cars: ['red 1', 'blue 0', 'green 0'], limit: 2, ranking: ['high'] }),
);
const plain = makeInstance('1/2 1/3', [
  [2, '10'],
  [1, '01'],
]);
const read = (content, instance) => parseCheckables({ file: 'f', content }, instance)[0];

it.each([
  '1;c3\n2;c1\n3;c2',
  '2.0;c1\n1.0;c3\n3.0;c2',
  'Rang;Wagen\n1,0;c3\n2,0;c1\n3,0;c2\nEnde',
  '999;c3\n1,000;c1\n1,001;c2',
  '1. c3\n2. c1\n3. c2',
  'c1,2\nc2,3\nc3,1',
  'Rang;Ident\n2;c1\n3;c2\n1;c3',
  'Ident\nc3\nc1\nc2',
  'Solution\nIdent,Colour,Position\nc1,red,2\nc2,blue,3\nc3,green,1',
  'Date;SeqRank;Ident\n2026 14 1;1;old\n2026 14 2;1;c3\n2026 14 2;2;c1\n2026 14 2;3;c2',
])("reads a day's order from %j", (text) => {
  expect(read(text, day)).toEqual({ sequence: [2, 0, 1], objective: 'roadef' });
});

it.each(['slot,class\n1,0\n2,\n3,0\n4,1', 'class\n0\n-\n0\n1', '1;0\n2;-\n3;0\n4;1', '0 -\n0 1'])(
  'reads class ids from %j',
  (text) => expect(read(text, plain).sequence).toEqual([0, null, 0, 1]),
);

it.each([
  ['1;c3\n1.0;c1\n3;c2', 'the rank 1 is given twice'],
  ['SeqRank;Ident\n1;c3\n2;c1', "it lacks 1 of the day's cars, such as c2"],
])('finds that %j is no order of the day', (text, reason) => {
  expect(read(text, day).sequence).toEqual({ valid: false, reason });
});

it.each([
  [
    'Tag;Rang;Wagen\n7;1;c3\n7;2;c1\n7;3;c2',
    'f: expected two columns, or a header that names the columns SeqRank and Ident',
  ],
  ['Rang;Ident;Farbe\n2;c1;rot\n3;c2;blau\n1;c3;rot', 'f: expected two columns'],
  ['rank;ident\n1;c3\nx;c1\n3;c2', 'f:3: expected a number for rank, but found "x"'],
])('refuses the layout of %j', (text, message) => {
  expect(() => read(text, day)).toThrow(message);
});
