import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { arbitraryDay, dayFiles, readDay } from '../../testing/days.js';
import { forAll, hasShared, SHARED, shared } from '../../testing/instances.js';
import { dayOf } from '../day.js';
import { parseCheckables } from './checkable.js';
import { parseInstances } from './parse.js';
import { toRoadefFiles, toSolutionFile, warnOfFragileIdents } from './roadef-write.js';
import { DAY_FILES } from './roadef.js';
import { formatIdents } from './sequence-text.js';
import { toStoredText } from './stored.js';
import { toCsplib } from './write.js';

const FILES = dayFiles({
  ratios: ['1/2 high', '2/3 low'],
  before: ['Grün 10'],
  cars: ['Grün 11', 'red 01', 'Grün 11'],
  limit: 2,
});
const stored = (instance) => toStoredText(dayOf(instance));
const changed = (change) => Object.fromEntries(Object.entries(FILES).map(([kind, text]) => [kind, change(text)]));

it.each([
  ['commas and Windows line ends', (text) => `\ufeff${text.replaceAll(';', ',').replaceAll('\n', '\r\n')}`],
  ['numbers with exponents', (text) => text.replace(/(?<=^|;)(\d)(?=;|$)/gm, '$1E+00')],
  ['quoted cells', (text) => text.replace(/[^;\n]+/g, '"$&"')],
  ['tabs in UTF-16', (text) => Buffer.from(`\ufeff${text.replaceAll(';', '\t')}`, 'utf16le')],
  [
    'dates with dashes, and a colour in capitals',
    (text) => text.replace(/(\d) (\d+) /g, '$1-$2-').replace('c3;Grün', 'c3;GRÜN'),
  ],
  ['Latin-1 and empty rows', (text) => Buffer.from(`${text};;;\n\n`, 'latin1')],
])('reads a day that was saved with %s', (_, save) => {
  expect(stored(readDay(changed(save)))).toBe(stored(readDay(FILES)));
});

it.each([
  [{ vehicles: FILES.vehicles.replace('c3', 'c1') }, 'vehicles.txt:5: the ident c1 is used twice, first on line 3'],
  [{ vehicles: FILES.vehicles.replace('red', '') }, 'vehicles.txt:4: this car has no colour'],
  [
    { vehicles: FILES.vehicles.replace('red', 'Grün') },
    'paint_batch_limit.txt: no order can keep the batch limit of 2',
  ],
  [{ paint_batch_limit: 'limitation\n0\n' }, 'paint_batch_limit.txt:2: expected a batch limit of at least 1'],
  [{ optimization_objectives: 'rank;name\n1;cost\n' }, 'optimization_objectives.txt:2: expected a rank and a name'],
  [
    { optimization_objectives: 'rank;name\n1;high\nn/a;paint\n' },
    'optimization_objectives.txt:3: expected a rank and a name',
  ],
])('names the fault %# under roadef, and still gives the ratios', (files, message) => {
  const instance = readDay({ ...FILES, ...files });
  expect(() => dayOf(instance)).toThrow(message);
  expect(toCsplib(instance)).toBe(toCsplib(readDay(FILES)));
});

it('names a missing file', () => {
  const { vehicles, ratios, optimization_objectives } = FILES;
  expect(() => dayOf(readDay({ vehicles, ratios, optimization_objectives }))).toThrow(
    'day: the objective roadef needs paint_batch_limit.txt',
  );
});

it('reads back what it stores, and what it gives to a program', () =>
  forAll(arbitraryDay(), 100, (day) => {
    const instance = readDay(dayFiles(day));
    if (instance.whole.reason) return;
    const written = Object.entries(toRoadefFiles(instance.whole)).map(([name, text]) => [name.slice(0, -4), text]);
    for (const again of [parseInstances(stored(instance), 'copy')[0], readDay(Object.fromEntries(written))]) {
      expect([stored(again), toCsplib(again)]).toEqual([stored(instance), toCsplib(instance)]);
    }
  }));

it.skipIf(!hasShared)("reads Hexaly's form as the same day as its folder", () => {
  const folder = join(SHARED, 'instances/renault/A/022_3_4_EP_RAF_ENP');
  const files = Object.fromEntries(DAY_FILES.map((kind) => [kind, readFileSync(join(folder, `${kind}.txt`))]));
  const facts = ({ options, day: { priorities, ranking, batchLimit, before, vehicles }, classes }) => [
    ...[options, priorities, ranking, batchLimit, before.map((car) => car.options)],
    vehicles.map(({ carClass }) => classes[carClass]),
  ];
  expect(facts(dayOf(shared('formats/022_3_4_EP_RAF_ENP.in')))).toEqual(facts(dayOf(readDay(files))));
});

const withDates = (before, today) => ({
  ...FILES,
  vehicles: FILES.vehicles.replace('2003 38 2', before).replaceAll('2003 38 3', today),
});
const messagesOf = (files) => {
  const messages = [];
  readDay({ ...FILES, ...files }, (message) => messages.push(message));
  return messages;
};

it.each([
  ['2026 14 1', '2026-03-31'],
  ['2026-03-30', '2026 14 2'],
  ['2025-W52-5', '2026/01/02'],
  ['31/03/2026', '01/04/2026'],
  ['3/31/26', '4/1/26'],
  ['01/04/2026', '02/04/2026'],
  ['04.03.2026', '03.04.2026'],
  ['31-Mar-26', 'Apr 1, 2026'],
  ['46111', '2026-03-31 00:00:00'],
  ['2003 53 1', '2004 1 1'],
])('takes %s for the day before %s', (before, today) => {
  expect(stored(readDay(withDates(before, today)))).toBe(stored(readDay(FILES)));
});

it.each([
  [withDates('03/04/2026', '04/03/2026'), /vehicles.txt:\d: it is unclear whether/],
  [withDates('2026 4 1', '2026-03-31'), /vehicles.txt:\d: it is unclear whether/],
  [withDates('30/03/2026', '03/31/2026'), 'vehicles.txt:3: "03/31/2026" has its fields in another order'],
  [withDates('2026-02-30', '2026-03-01'), 'vehicles.txt:2: "2026-02-30" is no date'],
  [withDates('#N/A', '2026-03-01'), 'vehicles.txt:2: the column "Date" holds #N/A'],
  [withDates('# 2026-02-28', '2026-03-01'), 'vehicles.txt:2: expected a date'],
  [{ vehicles: FILES.vehicles.replace('red', '#N/A') }, 'vehicles.txt:4: the column "Paint Color" holds #N/A'],
  [{ vehicles: FILES.vehicles.replace(/(.*\n)(.*\n)/, '$2$1') }, 'vehicles.txt:1: this row is above the header'],
  [{ vehicles: FILES.vehicles.slice(0, -3) }, 'vehicles.txt:5: expected 0 or 1 for R2, but found an empty cell'],
  ...['02-Jan', 'Jan-02', '01.02.2026', '02/01', '46024'].map((cell) => [
    { ratios: FILES.ratios.replace('1/2', cell) },
    /ratios.txt:2: .*a spreadsheet has turned it into a date/,
  ]),
  [{ ratios: FILES.ratios.replace('1/2', '0,5') }, /ratios.txt:2: .*turned it into a number/],
  [{ ratios: FILES.ratios.replace('1/2', '#VALUE!') }, 'ratios.txt:2: the column "Ratio" holds #VALUE!'],
  [{ ratios: FILES.ratios.replace('R2', 'Roof') }, 'ratios.txt:3: "Roof" is no column of vehicles.txt'],
  [{ ratios: FILES.ratios.replace('1/2', '1/2000') }, 'ratios.txt:2: the window of option 1'],
  [{ paint_batch_limit: 'limitation\n"1,000"\n' }, 'paint_batch_limit.txt:2: the mark in "1,000"'],
  [{ paint_batch_limit: 'limitation\n2\n3\n' }, 'paint_batch_limit.txt:3: a day has one batch limit'],
  [{ paint_batch_limit: '2026;week 14\n2\n' }, 'paint_batch_limit.txt:1: expected a header with the column limitation'],
  [{ paint_batch_limit: 'limitation\nten\n' }, 'paint_batch_limit.txt:1: expected the batch limit, a number'],
  [
    { optimization_objectives: 'rank;objective name\n#REF!;high\n2;low\n' },
    'optimization_objectives.txt:2: the column',
  ],
  [
    { optimization_objectives: '#REF!;high\n2;low\n' },
    'optimization_objectives.txt:1: expected a header with the columns rank',
  ],
])('refuses the files %#', (files, message) => {
  expect(() => dayOf(readDay({ ...FILES, ...files }))).toThrow(message);
});

it('reads title rows, notes and other columns in all four files, and says so', () => {
  const files = changed(
    (text) =>
      `2026;week 14\nDate;2026-03-31\n${text.replace(/;?\n/, ';Notes\n').replace(/;?\n$/, ';rush\n')}Paint shop agreed\n`,
  );
  expect(stored(readDay(files))).toBe(stored(readDay(FILES)));
  expect(
    messagesOf(files)
      .map((text) => /^(\w+).txt: not read: .* lines 1, 2, \d; the column "Notes"/.exec(text)[1])
      .sort(),
  ).toEqual(DAY_FILES.toSorted());
  expect(messagesOf({})).toEqual([]);
});

it('keeps the quote in an ident', () => {
  const vehicles = FILES.vehicles.replace('c1', '"R17""-1"');
  expect(dayOf(readDay({ ...FILES, vehicles })).day.vehicles[0].ident).toBe('R17"-1');
});

it('reads a day without ratios, and warns of each option that has none', () => {
  const ratios = 'Ratio;Prio;Ident\n';
  expect(dayOf(readDay({ ...FILES, ratios }))).toMatchObject({ cars: 3, options: [] });
  expect(messagesOf({ ratios })).toEqual([expect.stringContaining('column R1'), expect.stringContaining('column R2')]);
});

it('warns where a stray date leaves most cars in the day before', () => {
  const vehicles = FILES.vehicles.replace('2003 38 3', '2030 38 3');
  expect(messagesOf({ vehicles })).toEqual([expect.stringMatching(/vehicles.txt:3: .*2030 38 3.* 1 of the 4 cars/)]);
});

it('names the vehicles where they have too many classes', () => {
  const cars = Array.from({ length: 4097 }, (_, colour) => `${colour} 1`);
  expect(() => dayOf(readDay(dayFiles({ ratios: ['1/2 high'], cars })))).toThrow('vehicles.txt: the number of classes');
});

it.each([
  [['A-1', '=1+1', '007'], /change 2 of its idents: "=1\+1" would be run as a formula/],
  [['A-1', '123456789012345678'], /rewritten as a number/],
  [['3-12', 'MAR1'], /change 2 of its idents.* a date/],
  [['A-1', '1041', 'R17"'], /^$/],
])('warns if a spreadsheet would change the idents %j', (idents, message) => {
  const messages = [];
  warnOfFragileIdents('order.txt', idents, (text) => messages.push(text));
  expect(messages.join()).toMatch(message);
});

it('reads back any ident from a solution file and from a printed sequence', () => {
  const idents = ['R17" rim', '"a;b', '#7'];
  const vehicles = FILES.vehicles.replace(/c(\d)/g, (_, c) => `"${idents[c - 1].replaceAll('"', '""')}"`);
  const instance = readDay({ ...FILES, vehicles });
  for (const text of [`Monday\nrank;ident\n${toSolutionFile(idents)}`, `solution ${formatIdents(idents)}`]) {
    expect(parseCheckables({ file: 'f', content: text }, instance, 'roadef')[0].sequence).toEqual([0, 1, 0]);
  }
});
