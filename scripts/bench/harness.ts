// Benchmarks of the harness itself: overhead per run, reports and start-up time.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, readFileSync, statSync } from 'node:fs';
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

/** 200 runs per seed. */
function gridConfig(cars: number, seeds: number, workLimit: number): Record<string, unknown> {
  return {
    instances: generated(cars, 10),
    seeds,
    workLimit,
    grid: { failLimit: '20 to 100 by 20', maxBlockSize: [5, 10, 15, 20] },
  };
}

/** Makes a sweep in a new folder. `overhead` is the wall time that is not search. */
function sweep(
  config: object,
  ...flags: string[]
): ReturnType<typeof measureCli> & { folder: string; runs: Run[]; overhead: number } {
  const folder = mkdtempSync(join(scratch, 'sweep-'));
  const measured = measureCli('run', scratchFile('sweep.json', config), '--out', folder, ...flags);
  const runs = runsIn(folder);
  return { ...measured, folder, runs, overhead: measured.seconds - sum(runs.map(({ seconds = 0 }) => seconds)) };
}

/** All of the wall time that is not search: start-up, checking, the journal and the reports. */
export function overhead(): void {
  const { seconds, MB, runs, overhead } = sweep(gridConfig(20, 500, 1), '--threads', '1');
  show(`${runs.length} tiny runs`, { seconds, MB, 'harness ms per run': (1000 * overhead) / runs.length });
}

/** The cost of one more run of a module that only reports a sequence, and of a built-in solver, reports included. */
export function modules(): void {
  const module = scratchFile(
    'empty.mjs',
    "import { carsOf, insertStalls } from 'carseq'; export default { search: ({ instance, report }) => report(insertStalls(instance, carsOf(instance))) };",
  );
  for (const solver of ['module', 'paper']) {
    const config = { instances: generated(100, 10), workLimit: 1, solver, solvers: { module: { module } } };
    const [few, many] = [100, 3100].map((seeds) => sweep({ ...config, seeds }, '--threads', '1').overhead);
    show(solver, { 'harness ms per run': (1000 * (many - few)) / 30_000, '1,000 runs (s)': few });
  }
}

export function reportSize(): void {
  const { folder } = sweep(gridConfig(100, 500, 10));
  show('report on 100,000 runs of 100 cars', {
    ...measureCli('report', folder),
    'report.html (MB)': statSync(join(folder, 'report.html')).size / 1e6,
  });
}

/** The million records are copies of one real run under the planned names, since only their handling is measured. */
export function shards(): void {
  const SHARDS = 1000;
  const config = scratchFile('shards.json', gridConfig(100, 5000, 10));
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
