// What `run`, `reproduce` and `tune` share: their flags, and a sweep with its progress and messages.
import { join } from 'node:path';
import type { InferredOptionTypes } from 'yargs';
import { InputError } from '../../solver/problem/errors.js';
import type { LoadedExperiment, LoadOptions } from '../config/load.js';
import { parseDuration, parseSeeds, parseWork } from '../config/values.js';
import { isTimed } from '../experiment/experiment.js';
import type { Shard } from '../experiment/plan.js';
import type { Report } from '../report/model.js';
import { studyOf } from '../studies/registry.js';
import { sweep, type Sweep, type SweepOptions } from '../sweep/sweep.js';
import { MOST_THREADS, usableCores } from '../system/cores.js';
import { shellQuote } from '../system/shell.js';
import { plural } from '../text/numbers.js';
import { dryRun } from './dry-run.js';
import { flag, objectiveFlag, path, whole } from './flags.js';
import { PRINT_FLAGS, printReport } from './report.js';
import { SweepProgress } from './sweep-progress.js';
import { commandClock, commandLine, notify, onInterrupt, print } from './terminal.js';

/** Reports on more runs would delay the answer to Ctrl-C. */
const MOST_TO_REPORT = 2000;

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InputError('expected I/N with I from 1 to N, such as 3/10');
  return { index, count };
}

export const STUDY_FLAGS = {
  ...flag('out', 'The folder for the journal and the reports; default: out/NAME', path),
  ...flag(
    'threads',
    'Runs at a time; default: one per core, under a time limit a physical one',
    whole(1, MOST_THREADS),
  ),
  ...flag('seeds', 'Instead of the config file\'s: N for 1 to N, or a list such as "3,7" or "6 to 10"', parseSeeds),
  ...flag('time-limit', "Instead of the config file's limit: seconds, or a time such as 10m", parseDuration),
  ...flag('work-limit', "Instead of the config file's limit: the solver's own steps", parseWork),
  ...objectiveFlag("Instead of the config file's objective"),
  ...PRINT_FLAGS,
  bounds: { type: 'boolean', describe: 'Prove lower bounds, and stop a run that reaches its bound' },
  'dry-run': { type: 'boolean', describe: 'Check the config file, and estimate the time and the disk space' },
  ...flag('hang-timeout', 'Time without progress, or past its limit, that ends a run; default 60 s', parseDuration),
  slurm: { type: 'boolean', describe: 'Submit the runs as a Slurm job array' },
  wait: { type: 'boolean', describe: 'With --slurm, --no-wait returns once the jobs are submitted' },
} as const;

export const SWEEP_FLAGS = {
  ...STUDY_FLAGS,
  'until-decided': {
    type: 'boolean',
    describe: 'Run each configuration only until a group-sequential test decides its comparison',
  },
  ...flag('budget', 'The most wall-clock time, such as 8h; the same command then goes on', parseDuration),
  pilot: { type: 'boolean', implies: 'dry-run', describe: 'Let --dry-run time modules and programs, by running them' },
  ...flag('max-runs', 'The most runs to make', parseWork),
  'rerun-disturbed': { type: 'boolean', describe: 'Try once more the runs that stayed starved or suspended' },
  ...flag('shard', 'Make only part I of N of the runs, as in 3/10', parseShard),
} as const;

export type SweepFlags = Partial<InferredOptionTypes<typeof SWEEP_FLAGS>>;

export function overridesOf(flags: SweepFlags): LoadOptions {
  return {
    countLarge: flags['dry-run'] && !flags.slurm && !flags.shard && !flags['until-decided'],
    dryRun: flags['dry-run'],
    seeds: flags.seeds,
    timeLimit: flags['time-limit'],
    workLimit: flags['work-limit'],
    bounds: flags.bounds,
    objective: flags.objective,
    untilDecided: flags['until-decided'],
  };
}

export function folderOf(name: string, { out }: SweepFlags): string {
  return out ?? join('out', name.replace(/[^\p{L}\p{N}_-]+/gu, '-'));
}

function closingMessages(
  { ending, trouble, report }: Sweep,
  { folder, command, slurm }: SweepOptions,
  progress: SweepProgress,
): string[] {
  const { made, errors, firstError } = progress;
  const jobs = `The jobs go on. "carseq status ${shellQuote(folder)}" shows them, "carseq cancel" stops them, and "${command}" resumes.`;
  const endings = {
    finished: undefined,
    failing: trouble,
    detached: jobs,
    spent: 'The budget is spent. The same command goes on from here.',
    interrupted: `Interrupted. ${slurm ? jobs : `The finished runs are kept; to resume, run: ${command}`}`,
  };
  const count = `Made ${plural(made, 'run')}${errors > 0 ? `, with ${plural(errors, 'error')}` : ''}${errors > 0 && !report ? `, such as: ${firstError}` : '.'}`;
  return [endings[ending] ?? [], slurm || ending === 'failing' ? [] : count].flat();
}

/** There is no report after a dry run, a shard or a submission. */
export async function runStudy(loaded: LoadedExperiment, flags: SweepFlags): Promise<Report | undefined> {
  if (flags.slurm && flags.shard) throw new InputError('--slurm splits the runs itself, so it takes no --shard');
  if (flags['until-decided'] && flags.shard) {
    throw new InputError('--until-decided needs all runs in sight, so it takes no --shard; --slurm works');
  }
  const options = {
    folder: folderOf(loaded.experiment.name, flags),
    threads: flags.threads ?? usableCores(isTimed(loaded.experiment)),
    shard: flags.shard,
    slurm: flags.slurm ? (flags.wait === false ? ('detach' as const) : ('wait' as const)) : undefined,
    budget: flags.budget,
    // Starting and loading the config are part of the budget.
    startedAt: commandClock.startedAt,
    maxRuns: flags['max-runs'],
    rerunDisturbed: flags['rerun-disturbed'],
    hangTimeout: flags['hang-timeout'],
    plots: flags.plots,
    command: commandLine(),
    mostToReport: MOST_TO_REPORT,
    notify,
  };
  if (flags['dry-run']) return void print(await dryRun(loaded, { ...options, pilot: flags.pilot }));
  const progress = new SweepProgress(options.threads, !!flags.slurm);
  const { onPlan, onRun, onSubmit, onPoll, onEnd } = progress;
  const study = studyOf(loaded.experiment);
  const result = await sweep(study, loaded, {
    ...options,
    onPlan,
    onRun,
    onSubmit,
    onPoll,
    onEnd,
    signal: onInterrupt(),
  });
  closingMessages(
    study.exploratory && result.ending === 'spent' ? { ...result, ending: 'finished' } : result,
    options,
    progress,
  ).forEach(notify);
  if (options.shard) {
    notify('A shard writes no reports: use "carseq merge" on the folders, or "carseq report" on a shared one.');
  } else if (result.ending === 'interrupted' && !result.report) {
    notify(`The reports were not brought up to date; for that, run: carseq report ${shellQuote(options.folder)}`);
  }
  const errors = flags.slurm ? (result.report?.health.errors.length ?? 0) : progress.errors;
  if ((errors > 0 && !study.exploratory) || result.ending === 'failing') process.exitCode = 1;
  return result.report;
}

export async function sweepCommand(loaded: LoadedExperiment, flags: SweepFlags): Promise<void> {
  const report = await runStudy(loaded, flags);
  if (report) printReport(report, flags);
}
