import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { arbitraryDay, dayFiles, readDay } from '../../testing/days.js';
import { forAll, hasShared, SHARED, shared } from '../../testing/instances.js';
import { dayOf } from '../day.js';
import { parseInstances } from './parse.js';
import { DAY_FILES } from './roadef.js';
import { toRoadefFiles } from './roadef-write.js';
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
  [{ optimization_objectives: '1;cost\n' }, 'optimization_objectives.txt:1: expected a rank and a name'],
  [{ optimization_objectives: '1;high\nn/a;paint\n' }, 'optimization_objectives.txt:2: expected a rank and a name'],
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
    if (typeof instance.whole === 'string') return;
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
