import { expect, it } from 'vitest';
import { readPublishedFile } from './published-file.js';

const NAMES = ['4-72', '10-93', 'pb_200_01'];
const CLEAN = { '4-72': { cost: 0, seconds: 1.5 }, '10-93': { cost: 1234, seconds: 600 } };

function read(content) {
  const messages = [];
  const results = readPublishedFile({ file: 'p.csv', content }, NAMES, (message) => messages.push(message));
  return { results: Object.fromEntries(results), messages };
}

it.each([
  ['plainly', 'instance,cost,seconds\n4-72,0,1.5\n10-93,1234,600\n'],
  ['with a BOM, CRLF and other capitals', '\ufeffSeconds,Cost,Instance\r\n1.5,0,4-72\r\n600,1234,10-93\r\n,,\r\n'],
  ['in UTF-16 with tabs', Buffer.from('\ufeffinstance\tcost\tseconds\r\n4-72\t0\t1.5\r\n10-93\t1234\t600', 'utf16le')],
  ['with decimal commas', 'sep=;\ninstance;cost;seconds\n4-72;0,00;1,5\n10-93;1.234;600\n'],
  ['with spaces between thousands', 'instance;cost;seconds\n4-72;0;1,5\n10-93;1\u202f234;600\n'],
  ['with commas between thousands', 'instance,cost,seconds\n4-72,0*,1.5\n10-93,"1,234",6.00E+02\n'],
  ['with names turned into months', 'instance,cost,seconds\nApr-72,0,1.5\nOct-93,1234,600\n'],
  ['with names turned into German months', 'instance;cost;seconds\nApr 72;0;1,5\nOkt 93;1234;600\n'],
  ['with names turned into dates', 'instance,cost,seconds\n01/04/1972,0,1.5\n1993-10-01,1234,600\n'],
  ["with a paper's or a file's names", 'instance,cost,seconds\n4/72,0,1.5\ndata/10-93.txt,1234,600\nPB-200-01,–,\n'],
])('reads a file saved %s', (_, content) => {
  expect(read(content).results).toEqual(CLEAN);
});

it.each([
  ['instance;cost;seconds\n4-72;7;1,234\n', { cost: 7, seconds: 1.234 }],
  ['instance,cost,seconds\n4-72,"1,234",60\n', { cost: 1234, seconds: 60 }],
  ['instance,cost\n4-72,31.001\n10-93,2.5\n', { cost: 31.001 }],
  ['instance\tcost\tseconds\n4-72\t7\t1.234\n', { cost: 7, seconds: 1.234 }],
])('tells decimals from thousands by the delimiter and the column in %j', (content, result) => {
  expect(read(content).results['4-72']).toEqual(result);
});

it('names an unknown instance, and keeps the others', () => {
  const { results, messages } = read('instance,cost\n4-72,3\npb_200_1,2\n');
  expect(results).toEqual({ '4-72': { cost: 3 } });
  expect(messages).toEqual([expect.stringContaining('"pb_200_1" on line 3 (did you mean "pb_200_01"?)')]);
});

it.each([
  ['instance,cost\n4-72,few\n', 'p.csv:2: expected a number of at least 0 in the column "cost", but found "few"'],
  ['instance,cost\n4-72,-1\n', 'p.csv:2: expected a number of at least 0'],
  ['instance,cost\n4-72,#REF!\n', 'p.csv:2: the column "cost" holds #REF!'],
  ['instance,cost\n4-72,1\n4/72,2\n', 'p.csv:3: "4-72" is given twice, here and on line 2'],
  ['instance,cost,seconds\n4-72,1,"1,234"\n', 'p.csv:2: "1,234" may have decimals or thousands'],
  ['instance;cost\n4-72;4.249\n', 'p.csv:2: "4.249" may have decimals or thousands'],
  ['instance,cost\n4-72,31.001\n10-93,34.051\n', 'p.csv:2: "31.001" may have decimals or thousands'],
  ['instance;cost;seconds\n4-72;7;3.600\n', 'p.csv:2: "3.600" may have decimals or thousands'],
  ['instance,stalls\n4-72,1\n', 'p.csv:1: expected a header with the columns instance and cost'],
  ['instance,cost\nother,1\n', 'there is no cost for any instance of the experiment; it has "other" on line 2'],
])('refuses %j', (content, message) => {
  expect(() => read(content)).toThrow(message);
});
