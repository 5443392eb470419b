// traces.csv and counters.csv, which need each run's whole record. They have millions of lines, so they are made a batch at a time.
import { hasViolations } from '../../experiment/objectives.js';
import { idOf, type PlannedRun } from '../../experiment/recipe.js';
import { mapRecords } from '../../store/journal.js';
import type { RunRecord } from '../../store/record.js';
import { listedRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import type { Report } from '../model.js';
import { csvText } from './fields.js';

const BATCH = { runs: 20_000, bytes: 10_000_000 };

/** The lines of each run of runs.csv that is `wanted`, in that order. Each line starts with its run's three columns. */
function* linesPerRecord(
  { manifest: { experiment }, results }: Report,
  linesOf: (record: RunRecord, planned: PlannedRun) => string[],
  wanted: (run: Run) => boolean | undefined = () => true,
): Generator<string> {
  const text = csvText();
  let batch: (PlannedRun & { run: Run })[] = [];
  const read = (): string[] =>
    mapRecords(
      batch.map(({ run }) => run),
      (record, index) => {
        const { configuration, instance, seed } = batch[index];
        const start = `${text(configuration.label)},${text(instance.name)},${seed}`;
        return linesOf(record, batch[index])
          .map((line) => `${start},${line}\n`)
          .join('');
      },
    );
  let bytes = 0;
  for (const listed of listedRuns(experiment, results)) {
    if (!wanted(listed.run)) continue;
    bytes += listed.run.length;
    if (batch.push(listed) < BATCH.runs && bytes < BATCH.bytes) continue;
    yield* read();
    [batch, bytes] = [[], 0];
  }
  yield* read();
}

/** Only a sweep with violations has the last two columns. Its runs have no stalls to show. */
export function* tracesCsv(report: Report): Generator<string> {
  const withCosts = hasViolations(report.manifest.experiment);
  yield `config,instance,seed,seconds,work,stalls${withCosts ? ',objective,cost' : ''}\n`;
  yield* linesPerRecord(report, ({ trace }, { configuration: { objective } }) =>
    trace.map(
      ([seconds, work, cost]) =>
        `${seconds},${work ?? ''},${objective === 'stalls' ? cost : ''}${withCosts ? `,${objective},${cost}` : ''}`,
    ),
  );
}

export function* countersCsv(report: Report): Generator<string> {
  const text = csvText();
  const linesOf = ({ counters = {} }: RunRecord, planned: PlannedRun): string[] =>
    Object.entries(counters).map(([name, value]) => `${text(name)},${value},${idOf(planned)}`);
  yield 'config,instance,seed,counter,value,run\n';
  yield* linesPerRecord(report, linesOf, ({ hasCounters }) => hasCounters);
}
