// A sweep on this machine: lock the folder, run what it lacks, and write the reports.
import { availableParallelism } from 'node:os';
import type { LoadedExperiment } from '../config/load.js';
import { buildReport } from '../report/build.js';
import type { Report } from '../report/model.js';
import { damageWarning } from '../report/warnings.js';
import { JournalWriter } from '../store/journal.js';
import { lockFolder } from '../store/lock.js';
import { experimentId, prepareFolder } from '../store/manifest.js';
import { Results } from '../store/results.js';
import { proveBounds } from './bounds.js';
import { executeRuns, type Ending, type Execution } from './execute.js';
import { planSweep, type Plan, type Shard } from './plan.js';

export const MOST_THREADS = 4096;

export interface SweepOptions extends Pick<Execution, 'hangTimeout' | 'workerFile' | 'signal' | 'onRun'> {
  readonly folder: string;
  /** Default: one per core. */
  readonly threads?: number;
  readonly shard?: Shard;
  readonly rerunDisturbed?: boolean;
  /** For the manifest. */
  readonly command?: string;
  readonly notify?: (message: string) => void;
  /** Called just before the first run. */
  readonly onStart?: (plan: Plan, threads: number) => void;
  /** Called after the last, before the reports are written. */
  readonly onEnd?: () => void;
}

export interface Sweep {
  readonly ending: Ending;
  /** Runs that this call stored. */
  readonly made: number;
  /** The messages of the first few that failed. */
  readonly failures: readonly string[];
  /** A shard has none: a thousand shards should not each report on all runs. */
  readonly report?: Report;
}

export async function sweep(loaded: LoadedExperiment, options: SweepOptions): Promise<Sweep> {
  const { experiment } = loaded;
  const { folder, shard, threads = availableParallelism(), notify } = options;
  const unlock = await lockFolder(folder, experimentId(experiment), shard && `${shard.index}/${shard.count}`);
  try {
    prepareFolder(folder, loaded, threads, options.command);
    const results = new Results().update(folder);
    damageWarning(results.damage).forEach((warning) => notify?.(warning));
    const plan = planSweep(experiment, results, options);
    const lowerBounds = await proveBounds(folder, plan.todo, { ...options, threads });
    // The plotting library is slow to load: now it delays neither a timed run nor the answer to Ctrl-C.
    const writer = shard ? undefined : await import('../report/write.js');

    let made = 0;
    const failures: string[] = [];
    options.onStart?.(plan, threads);
    const ending = await executeRuns(plan.todo, {
      ...options,
      threads,
      programs: experiment.programs,
      lowerBounds,
      journal: new JournalWriter(folder),
      results,
      onRun: (record, run) => {
        made++;
        if (record.error !== undefined && failures.length < 3) failures.push(record.error);
        options.onRun?.(record, run);
      },
    }).finally(options.onEnd);
    const report = writer && buildReport(folder, {}, results);
    if (report) writer.writeReports(report);
    return { ending, made, failures, report };
  } finally {
    unlock();
  }
}
