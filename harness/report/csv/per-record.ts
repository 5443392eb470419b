// traces.csv and counters.csv, which need each run's whole record. They have millions of lines, so they are made a batch at a time.
import { hasViolations } from '../../experiment/objectives.js';
import { idOf, type PlannedRun } from '../../experiment/recipe.js';
import { mapRecords } from '../../store/journal.js';
import type { RunRecord } from '../../store/record.js';
import { listedRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import type { Report } from '../model.js';
import { csvText } from './fields.js';

/** Small batches die young, which spares the garbage collector. Each journal file is opened once per batch. */
const BATCH_BYTES = { perFile: 100_000, most: 10_000_000 };

/** The lines of each run of runs.csv that is `wanted`, in that order. `start` is the three columns that name a run. */
function* linesPerRecord(
  { manifest: { experiment }, results }: Report,
  linesOf: (record: RunRecord, start: string, planned: PlannedRun) => string[],
  wanted: (run: Run) => boolean | undefined = () => true,
): Generator<string> {
  const text = csvText();
  let batch: (PlannedRun & { run: Run })[] = [];
  const read = (): string[] =>
    mapRecords(
      batch.map(({ run }) => run),
      (record, index) => {
        const { configuration, instance, seed } = batch[index];
        return linesOf(record, `${text(configuration.label)},${text(instance.name)},${seed}`, batch[index]).join('');
      },
    );
  const files = new Set<string>();
  let bytes = 0;
  for (const listed of listedRuns(experiment, results)) {
    if (!wanted(listed.run)) continue;
    batch.push(listed);
    bytes += listed.run.length;
    if (bytes < Math.min(files.add(listed.run.file).size * BATCH_BYTES.perFile, BATCH_BYTES.most)) continue;
    yield* read();
    [batch, bytes] = [[], 0];
  }
  yield* read();
}

/** Only a sweep with violations has the last two columns. Its runs have no stalls to show. */
export function* tracesCsv(report: Report): Generator<string> {
  const withCosts = hasViolations(report.manifest.experiment);
  yield `config,instance,seed,seconds,work,stalls${withCosts ? ',objective,cost' : ''}\n`;
  yield* linesPerRecord(report, ({ trace }, start, { configuration: { objective } }) =>
    trace.map(
      ([seconds, work, cost]) =>
        `${start},${seconds},${work ?? ''},${objective === 'stalls' ? cost : ''}${withCosts ? `,${objective},${cost}` : ''}\n`,
    ),
  );
}

export function* countersCsv(report: Report): Generator<string> {
  const text = csvText();
  const linesOf = ({ counters = {} }: RunRecord, start: string, planned: PlannedRun): string[] =>
    Object.keys(counters).map((name) => `${start},${text(name)},${counters[name]},${idOf(planned)}\n`);
  yield 'config,instance,seed,counter,value,run\n';
  yield* linesPerRecord(report, linesOf, ({ hasCounters }) => hasCounters);
}
