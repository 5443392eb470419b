import fc from 'fast-check';
import { expect, it } from 'vitest';
import { forAll } from '../../solver/testing/instances.js';
import { workspace } from '../testing/workspace.js';
import { JournalWriter } from './journal.js';
import { encodeRecord } from './record.js';
import { decodeSummary, summaryOf } from './summary.js';
import { TraceBatch } from './traces.js';

const number = fc.oneof(
  fc.nat().map((n) => n / 1e6),
  fc.constant(1e-7),
);
const text = fc.constantFrom('AMD EPYC', 'é "x" \\', ',"trace":[[1,2,3]]');
const maybe = (arbitrary) => fc.option(arbitrary, { nil: undefined, freq: 2 });
const outcomes = fc.record({
  lowerBound: maybe(fc.nat()),
  cpu: text,
  cpuSeconds: maybe(number),
  remark: maybe(text),
  trace: fc.array(fc.tuple(number, fc.option(fc.nat()), fc.nat()), { maxLength: 4 }),
  costs: fc.option(
    fc.tuple(fc.nat(), fc.nat(), fc.nat()).map(([stalls, windows, excess]) => ({ stalls, windows, excess })),
    { nil: undefined },
  ),
});
const recordOf = ({ lowerBound, cpu, cpuSeconds, remark, trace, costs }) => ({
  ...{
    id: 'abc-def-7',
    solver: 'mine',
    parameters: { instance: 'x', seed: 3, trace: cpu },
    instance: 'def',
    seed: 7,
    lowerBound,
    at: 5,
    cpu,
  },
  ...{ status: 'limit', seconds: 0.25, work: 9, cpuSeconds, remark, trace, line: '0 - 1', costs },
});

it('reads of any record what parsing it would give', () =>
  forAll(outcomes.map(recordOf), 1000, (record) => {
    const summary = decodeSummary(Buffer.from(encodeRecord(record).trimEnd()));
    expect({ ...summary, record: summary.record() }).toEqual({ ...summaryOf(record), record });
  }));

it('reads the traces of runs in any order, from several files', () =>
  forAll(fc.array(outcomes.map(recordOf), { minLength: 1 }), 20, (records) => {
    const { folder } = workspace();
    const writers = [new JournalWriter(folder), new JournalWriter(folder)];
    const places = records.map((record, i) => writers[i % 2].append(record));
    writers.forEach((writer) => writer.close());
    const batch = new TraceBatch();
    places.toReversed().forEach((place) => batch.add(place));
    batch.read();
    const traces = records.map((_, i) =>
      JSON.parse(`[${Buffer.from(batch.text.subarray(batch.starts[i], batch.ends[i]))}]`),
    );
    expect(traces.reverse()).toEqual(records.map(({ trace }) => trace));
  }));
