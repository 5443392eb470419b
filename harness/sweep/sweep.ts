// A study in a folder, on this machine or on a cluster: prepare the folder, make the runs, and write the reports.
import type { LoadedExperiment } from '../config/load.js';
import { isTimed } from '../experiment/experiment.js';
import { adviseOnce } from '../folder/shown-advice.js';
import { adoptFolder, refuseClashes } from '../report/files/clashes.js';
import type { Report } from '../report/model.js';
import { damageWarning } from '../report/prose/warnings.js';
import { Executor, type Execution } from '../run/execute.js';
import { cancelTasks } from '../run/slurm/client.js';
import { Cluster, type ClusterOptions } from '../run/slurm/cluster.js';
import { submissionNames } from '../run/slurm/submission.js';
import { JournalWriter } from '../store/journal.js';
import { lockFolder } from '../store/lock.js';
import { existingManifest, experimentId, prepareFolder, readManifest } from '../store/manifest.js';
import { describeCopies } from '../store/module-inputs.js';
import type { Results } from '../store/results.js';
import { usableCores } from '../system/cores.js';
import { keepEarlierReports } from './earlier-study.js';
import { runBatches, type Ending, type LoopOptions, type Stage } from './loop.js';
import { migrateLocked } from './migration.js';
import { reportOn, reportWriter, type WriteOptions } from './reports.js';
import { refuseUnkeptLimits, resume } from './resume.js';
import type { Study } from './study.js';

export interface SweepOptions
  extends
    WriteOptions,
    Omit<LoopOptions, 'detach' | 'keepErrors'>,
    Pick<Execution, 'folder' | 'hangTimeout' | 'workerFile' | 'notify' | 'onRun'>,
    Pick<ClusterOptions, 'onSubmit' | 'onPoll'> {
  /** Default: one per core. */
  readonly threads?: number;
  /** Submit the runs to Slurm; with "detach", without waiting for them. */
  readonly slurm?: 'wait' | 'detach';
  /** The seconds on the clock that this call may take, its reports included. */
  readonly budget?: number;
  /** When the budget began, as `performance.now()` gives it. Default: now. */
  readonly startedAt?: number;
  /** After the signal, write no reports on more runs than this. */
  readonly mostToReport?: number;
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

/** Aborts when a stage's time is up, or the budget has just enough left for the reports. */
function watchDeadline(
  stage: Stage,
  results: Results,
  budget: number,
  startedAt: number,
): { signal: AbortSignal; stop: () => void } {
  const controller = new AbortController();
  const check = (): void => {
    const reserve = Math.min(RESERVE.mostShare * budget, RESERVE.base + RESERVE.perRun * results.nextSerial);
    if ((performance.now() - startedAt) / 1000 >= stage.seconds() - reserve) controller.abort();
  };
  check();
  const timer = setInterval(check, 50).unref();
  return { signal: controller.signal, stop: () => clearInterval(timer) };
}

type ResolvedOptions = SweepOptions & { readonly threads: number; readonly startedAt: number };

async function runStage(
  loaded: LoadedExperiment,
  results: Results,
  stage: Stage,
  options: ResolvedOptions,
): Promise<Sweep> {
  const { folder, slurm, budget = Infinity, startedAt } = options;
  const clock = watchDeadline(stage, results, budget, startedAt);
  const signal = AbortSignal.any([clock.signal, options.signal ?? []].flat());
  const { programs, cores } = loaded.experiment;
  const settings = { ...options, maxRuns: stage.maxRuns, signal, results, programs, cores };
  const executor = slurm ? undefined : new Executor({ ...settings, journal: new JournalWriter(folder) });
  const runner = executor ?? new Cluster(loaded, results, settings);
  try {
    const ending = await runBatches(stage.nextBatch, results, runner, {
      ...settings,
      keepErrors: stage.keepErrors,
      detach: slurm === 'detach',
    });
    if (ending !== 'interrupted' || options.signal?.aborted) return { ending, trouble: runner.trouble };
    if (slurm) cancelTasks(submissionNames(folder));
    return { ending: 'spent' };
  } finally {
    clock.stop();
    await executor?.close();
  }
}

export async function sweep(study: Study, loaded: LoadedExperiment, given: SweepOptions): Promise<Sweep> {
  const { experiment } = loaded;
  const options = {
    ...given,
    threads: given.threads ?? usableCores(isTimed(experiment)),
    startedAt: given.startedAt ?? performance.now(),
  };
  const { folder, shard, slurm, threads, notify } = options;
  refuseUnkeptLimits(loaded, !slurm);
  // Refuses a foreign or later folder, before anything is written into it.
  existingManifest(folder);
  refuseClashes(folder, study.files);
  const unlock = await lockFolder(folder, experimentId(experiment), shard && `${shard.index}/${shard.count}`);
  try {
    migrateLocked(folder, notify);
    adoptFolder(folder, study.files);
    keepEarlierReports(folder, experiment, notify);
    prepareFolder(folder, loaded, slurm ? (loaded.slurm.cpus ?? 1) : threads, options.command);
    adviseOnce(folder, loaded.advice, notify);
    // On a cluster the folder is locked only while submitting, so that others can add to the queue.
    if (slurm) unlock();
    const results = await resume(loaded, options);
    // Otherwise the report says it.
    if (shard) damageWarning(results.damage).forEach((warning) => notify?.(warning.text, warning));
    // Loaded now, it delays neither a timed run nor the answer to Ctrl-C.
    const write = shard ? undefined : await reportWriter(options);

    let outcome: Sweep = { ending: 'finished' };
    try {
      for (const stage of study.stages(experiment, { folder, results }, options)) {
        outcome = await runStage(loaded, results, stage, options);
        if (outcome.ending !== 'finished' && outcome.ending !== 'spent') break;
      }
    } finally {
      options.onEnd?.();
      // Only now are the scripts known that the runs imported.
      adviseOnce(folder, describeCopies(folder, experiment), notify);
    }
    const skipsReports = outcome.ending === 'interrupted' && results.nextSerial > (options.mostToReport ?? Infinity);
    if (!write || outcome.ending === 'detached' || skipsReports) return outcome;
    const report = reportOn(study.open({ folder, manifest: readManifest(folder), results: results.update(folder) }));
    write(report, notify);
    return { ...outcome, report };
  } finally {
    unlock();
  }
}
