// Benchmarks of the harness itself: overhead per run, reports and start-up time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { median, sum } from 'simple-statistics';
import { loadExperiment } from '../../harness/config/load.js';
import { plannedRuns } from '../../harness/experiment/plan.js';
import { idOf, recipeOf } from '../../harness/experiment/recipe.js';
import { JournalWriter } from '../../harness/store/journal.js';
import { prepareFolder, readManifest } from '../../harness/store/manifest.js';
import type { RunRecord } from '../../harness/store/record.js';
import { listedRuns, Results } from '../../harness/store/results.js';
import type { Run } from '../../harness/store/run-table.js';
import { CLI, measureCli, scratch, scratchFile, show } from './measure.js';

const generated = (cars: number, count: number): object => ({
  generate: { cars, options: 5, configurations: 12, count, threshold: 0.8 },
});
const runsIn = (folder: string): Run[] =>
  Array.from(listedRuns(readManifest(folder).experiment, new Results().update(folder)), ({ run }) => run);

/** The wall time of a sweep on one thread that is not search: start-up, checking, the journal and the reports. */
function overheadOf(config: object): number {
  const folder = mkdtempSync(join(scratch, 'sweep-'));
  const { seconds } = measureCli('run', scratchFile('sweep.json', config), '--out', folder, '--threads', '1');
  return seconds - sum(runsIn(folder).map((run) => run.seconds ?? 0));
}

/** The cost of one more run of a module that only reports a sequence, and of a built-in solver, reports included. */
export function modules(): void {
  const module = scratchFile(
    'empty.mjs',
    "import { carsOf, insertStalls } from 'carseq'; export default { search: ({ instance, report }) => report(insertStalls(instance, carsOf(instance))) };",
  );
  for (const solver of ['module', 'paper']) {
    const config = { instances: generated(100, 10), workLimit: 1, solver, solvers: { module: { module } } };
    const [few, many] = [100, 3100].map((seeds) => overheadOf({ ...config, seeds }));
    show(solver, { 'harness ms per run': (1000 * (many - few)) / 30_000, '1,000 runs (s)': few });
  }
}

/** The million records are copies of one real run under the planned names, since only their handling is measured. */
export function shards(): void {
  const SHARDS = 1000;
  const grid = { failLimit: '20 to 100 by 20', maxBlockSize: [5, 10, 15, 20] };
  const config = scratchFile('shards.json', { instances: generated(100, 10), seeds: 5000, workLimit: 10, grid });
  const sample = join(scratch, 'sample');
  measureCli('run', config, '--out', sample, '--shard', `1/${SHARDS}`);
  const loaded = loadExperiment(config);
  const runs = [...plannedRuns(loaded.experiment)];

  const [{ file }] = runsIn(sample);
  const record = { ...(JSON.parse(readFileSync(file, 'utf8').split('\n')[0]) as RunRecord), crc: undefined };
  const folders = Array.from({ length: SHARDS }, (_, i) => join(scratch, `shard-${i + 1}`));
  folders.forEach((folder, shard) => {
    prepareFolder(folder, loaded, 1);
    const journal = new JournalWriter(folder);
    for (const run of runs.filter((_, position) => position % SHARDS === shard)) {
      const { configuration, instance, seed } = run;
      journal.append({ ...record, ...recipeOf(configuration), id: idOf(run), instance: instance.id, seed });
    }
    journal.close();
  });
  show('carseq merge, with all reports', measureCli('merge', ...folders, '--out', join(scratch, 'merged')));
  show('carseq report', measureCli('report', join(scratch, 'merged')));
}

/** The wall time of whole processes, interleaved. */
export function startUp(): void {
  const commands = { node: ['-e', '0'], '--help': [CLI, '--help'], 'solve 4-72': [CLI, 'solve', '4-72'] };
  const rounds = Array.from({ length: 41 }, () =>
    Object.values(commands).map((words) => {
      const start = performance.now();
      execFileSync(process.execPath, words);
      return performance.now() - start;
    }),
  );
  const medianOf = (c: number): number => median(rounds.map((round) => round[c]));
  Object.keys(commands).forEach((name, c) => show(name, { ms: medianOf(c), ratio: medianOf(c) / medianOf(0) }));
}
