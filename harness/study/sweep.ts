// A study in a folder, on this machine or on a cluster: prepare the folder, make the runs, and write the reports.
import type { LoadedExperiment } from '../config/load.js';
import { claimFolder } from '../report/claim.js';
import type { Report } from '../report/model.js';
import { damageWarning } from '../report/warnings.js';
import { Executor, type Execution } from '../run/execute.js';
import { cancelTasks } from '../run/slurm/client.js';
import { Cluster, type ClusterOptions } from '../run/slurm/cluster.js';
import { submissionNames } from '../run/slurm/submission.js';
import { JournalWriter } from '../store/journal.js';
import { lockFolder } from '../store/lock.js';
import { existingManifest, experimentId, prepareFolder } from '../store/manifest.js';
import { Results } from '../store/results.js';
import { usableCores } from '../system/cores.js';
import { pursue, type Ending, type LoopOptions } from './loop.js';
import { openFolder, reportOn, reportWriter } from './reports.js';
import { studyOf } from './wanted.js';

export const MOST_THREADS = 4096;

export interface SweepOptions
  extends
    Omit<LoopOptions, 'detach'>,
    Pick<Execution, 'folder' | 'hangTimeout' | 'workerFile' | 'notify' | 'onRun'>,
    Pick<ClusterOptions, 'onSubmit' | 'onPoll'> {
  /** Default: one per core. */
  readonly threads?: number;
  /** Submit the runs to Slurm; with "detach", without waiting for them. */
  readonly slurm?: 'wait' | 'detach';
  /** The seconds on the clock that this call may take, its reports included. */
  readonly budget?: number;
  /** For the manifest. */
  readonly command?: string;
  /** Called after the last run, before the reports are written. */
  readonly onEnd?: () => void;
}

export interface Sweep {
  readonly ending: Ending;
  /** Why the sweep gave up. */
  readonly trouble?: string;
  /** A shard has none: a thousand shards should not each report on all runs. */
  readonly report?: Report;
}

/** What a budget keeps back for the reports: a base, and seconds per stored run. */
const RESERVE = { base: 1, perRun: 5e-5, mostShare: 0.25 };

/** Aborts when the budget has just enough left for the reports. */
function watchBudget(budget: number, results: Results): { signal: AbortSignal; stop: () => void } {
  const controller = new AbortController();
  const start = performance.now();
  const timer = setInterval(() => {
    const reserve = Math.min(RESERVE.mostShare * budget, RESERVE.base + RESERVE.perRun * results.nextSerial);
    if ((performance.now() - start) / 1000 >= budget - reserve) controller.abort();
  }, 50).unref();
  return { signal: controller.signal, stop: () => clearInterval(timer) };
}

export async function sweep(loaded: LoadedExperiment, options: SweepOptions): Promise<Sweep> {
  const { experiment } = loaded;
  const { folder, shard, slurm, threads = usableCores(), notify } = options;
  // Refuses a foreign or later folder before anything is written into it.
  existingManifest(folder);
  claimFolder(folder);
  const results = new Results();
  const budget = watchBudget(options.budget ?? Infinity, results);
  const signal = AbortSignal.any([budget.signal, options.signal ?? []].flat());
  const unlock = await lockFolder(folder, experimentId(experiment), shard && `${shard.index}/${shard.count}`);
  try {
    prepareFolder(folder, loaded, slurm ? (loaded.slurm.cpus ?? 1) : threads, options.command);
    // On a cluster the folder is locked only while submitting, so that others can add to the queue.
    if (slurm) unlock();
    damageWarning(results.update(folder).damage).forEach((warning) => notify?.(warning));
    // Loaded now, it delays neither a timed run nor the answer to Ctrl-C.
    const write = shard ? undefined : await reportWriter();

    const settings = { ...options, threads, signal, results, programs: experiment.programs };
    const executor = slurm ? undefined : new Executor({ ...settings, journal: new JournalWriter(folder) });
    const runner = executor ?? new Cluster(loaded, results, settings);
    let ending = await pursue(studyOf(experiment), results, runner, { ...settings, detach: slurm === 'detach' })
      .finally(() => executor?.close())
      .finally(options.onEnd);
    if (ending === 'interrupted' && !options.signal?.aborted) {
      ending = 'spent';
      if (slurm) cancelTasks(submissionNames(folder));
    }
    if (!write || ending === 'detached') return { ending, trouble: runner.trouble };
    const report = reportOn(openFolder(folder, results));
    write(report, notify);
    return { ending, trouble: runner.trouble, report };
  } finally {
    budget.stop();
    unlock();
  }
}
