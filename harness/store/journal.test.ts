import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { workspace } from '../testing/workspace.js';
import { JournalWriter, recordAt } from './journal.js';
import { encodeRecord } from './record.js';
import { Results } from './results.js';

const space = workspace();
let folders = 0;
const record = (id, more) => ({
  id: `${id}-i-1`,
  instance: 'i',
  seed: 1,
  kind: 'built-in',
  parameters: {},
  status: 'limit',
  at: 1,
  cpu: 'c',
  trace: [[0.1, 2, 3]],
  ...more,
});

const held = (results, ids) => ids.filter((id) => results.named(id, 'i', 1));
const namesOf = (list) => list.map(({ id }) => id.split('-')[0]);

function journalOf(records) {
  const folder = space.path(`j${folders++}`);
  const writer = new JournalWriter(folder);
  const places = records.map((one) => writer.append(one));
  writer.close();
  return { folder, file: writer.file, places, read: () => new Results().update(folder) };
}

const records = fc
  .array(fc.string({ unit: 'binary' }), { minLength: 1, maxLength: 6 })
  .map((texts) => texts.map((error, i) => record(`r${i}`, { error })));

it('keeps exactly the whole records of a file that is cut anywhere', () =>
  forAll(fc.tuple(records, fc.nat()), 150, ([written, at]) => {
    const { file, places, read } = journalOf(written);
    const bytes = readFileSync(file);
    const cut = at % (bytes.length + 1);
    writeFileSync(file, bytes.subarray(0, cut));
    const results = read();
    const whole = written.filter((_, i) => places[i].offset + places[i].length <= cut);
    expect([Array.from(results.all(), ({ error }) => error), results.damage]).toEqual([
      whole.map(({ error }) => error),
      [],
    ]);
  }));

it('names the line of any changed byte, and loses only that record', () =>
  forAll(fc.tuple(records, fc.nat(), fc.nat(), fc.integer({ min: 1, max: 255 })), 150, ([written, which, at, flip]) => {
    const { file, places, read } = journalOf(written);
    const line = which % written.length;
    const bytes = readFileSync(file);
    bytes[places[line].offset + (at % places[line].length)] ^= flip;
    writeFileSync(file, bytes);
    const results = read();
    expect(held(results, namesOf(written))).toEqual(namesOf(written.filter((_, i) => i !== line)));
    expect(results.damage[0]).toMatch(new RegExp(`\\.jsonl:(${line + 1}|${line + 2})$`));
  }));

it('reads long records, Windows line ends, and a record that is finished later', () => {
  const long = record('long', { line: '1 '.repeat(400_000) });
  const { folder, file, read } = journalOf([record('first'), long]);
  writeFileSync(
    file,
    `\ufeff${readFileSync(file, 'utf8').replaceAll('\n', '\r\n')}${encodeRecord(record('late')).slice(0, 20)}`,
  );
  const results = read();
  expect(recordAt(results.named('long', 'i', 1))).toMatchObject(long);
  appendFileSync(file, encodeRecord(record('late')).slice(20));
  expect([held(results.update(folder), ['first', 'long', 'late']), results.damage]).toEqual([
    ['first', 'long', 'late'],
    [],
  ]);
});

it('counts the first clean try of a run, in whatever order the files come', () => {
  const tries = [
    { status: 'error', at: 9 },
    { disturbed: 'starved', at: 1 },
    { at: 3 },
    { at: 4, status: 'solved' },
  ].map((more) => record('r', more));
  return forAll(fc.shuffledSubarray(tries, { minLength: 4 }), 20, (order) => {
    expect(journalOf(order).read().named('r', 'i', 1).at).toBe(3);
  });
});
