// What `run` and `reproduce` share: their flags, and a sweep with its progress and messages.
import { availableParallelism } from 'node:os';
import { join } from 'node:path';
import type { InferredOptionTypes } from 'yargs';
import { InputError } from '../../solver/problem/errors.js';
import type { LoadedExperiment, Overrides } from '../config/load.js';
import { parseDuration, parseSeeds, parseWork } from '../config/values.js';
import type { Report } from '../report/model.js';
import { formatCount, formatDuration, plural } from '../report/numbers.js';
import { EARLY_FAILURES } from '../run/execute.js';
import { planSweep, worstCase, type Plan, type Shard } from '../run/plan.js';
import { MOST_THREADS, sweep, type SweepOptions } from '../run/sweep.js';
import { Results } from '../store/results.js';
import { flag, path, whole } from './flags.js';
import { sweepOnSlurm } from './on-slurm.js';
import { Progress } from './progress.js';
import { FORMAT_FLAG, printReport } from './report.js';
import { commandLine, notify, onInterrupt, print } from './terminal.js';

function parseShard(text: string): Shard {
  const [index, count] = /^(\d+)\/(\d+)$/.exec(text)?.slice(1).map(Number) ?? [];
  if (!(index >= 1 && index <= count)) throw new InputError('expected I/N with I from 1 to N, such as 3/10');
  return { index, count };
}

export const SWEEP_FLAGS = {
  ...flag('out', 'The folder for the journal and the reports; default: out/NAME', path),
  ...flag('threads', 'Runs at a time; default: one per core', whole(1, MOST_THREADS)),
  ...flag('seeds', 'Instead of the config\'s: N for 1 to N, or a list such as "3,7" or "6 to 10"', parseSeeds),
  ...flag('time-limit', "Instead of the config's limit: seconds, or a time such as 10m", parseDuration),
  ...flag('work-limit', "Instead of the config's limit: the solver's own steps", parseWork),
  ...FORMAT_FLAG,
  bounds: { type: 'boolean', describe: 'Prove lower bounds, and stop a run that reaches its bound' },
  'dry-run': { type: 'boolean', describe: 'Only count the runs and give the worst-case duration' },
  'rerun-disturbed': { type: 'boolean', describe: 'Also make again the runs that were starved or suspended' },
  ...flag('hang-timeout', 'Silence after which a run counts as hung; default 60 s', parseDuration),
  ...flag('shard', 'Make only part I of N of the runs, as in 3/10', parseShard),
  slurm: { type: 'boolean', describe: 'Submit the runs as a Slurm job array' },
  wait: { type: 'boolean', describe: 'With --slurm, --no-wait returns once the jobs are submitted' },
} as const;

export type SweepFlags = InferredOptionTypes<typeof SWEEP_FLAGS>;

export function overridesOf(flags: SweepFlags): Overrides {
  return { seeds: flags.seeds, timeLimit: flags['time-limit'], workLimit: flags['work-limit'], bounds: flags.bounds };
}

function describePlan({ total, todo }: Plan, threads: number): string {
  const seconds = worstCase(todo, threads);
  const work = todo.reduce((sum, { setup: { budget } }) => sum + (budget.unit === 'work' ? budget.limit : 0), 0);
  const worst = seconds === undefined ? `${formatCount(work)} steps of work` : formatDuration(seconds);
  const counts = `${plural(total, 'run')}: ${formatCount(total - todo.length)} stored, ${formatCount(todo.length)} to make.`;
  return todo.length === 0 ? counts : `${counts} Worst case: ${worst} on ${plural(threads, 'thread')}.`;
}

async function sweepHere(loaded: LoadedExperiment, options: SweepOptions): Promise<Report | undefined> {
  let progress: Progress | undefined;
  let [done, errors] = [0, 0];
  const { ending, made, failures, report } = await sweep(loaded, {
    ...options,
    onStart: (plan, threads) => {
      notify(describePlan(plan, threads));
      if (threads > availableParallelism()) {
        notify(`Warning: ${threads} threads on ${plural(availableParallelism(), 'core')} will inflate the times.`);
      }
      if (plan.todo.length > 0) progress = new Progress(plan.todo.length, 'runs', worstCase(plan.todo, threads));
    },
    onRun: ({ status }) => {
      errors += Number(status === 'error');
      progress?.update(++done, errors > 0 ? plural(errors, 'error') : '');
    },
    onEnd: () => {
      progress?.stop();
      if (options.signal?.aborted) {
        notify(`Interrupted. The finished runs are kept; to resume, run: ${options.command}`);
      }
    },
  });
  if (ending === 'failing') {
    notify(`Stopped early, because the first ${EARLY_FAILURES} runs all failed: ${failures[0]}`);
  } else {
    notify(
      `Made ${plural(made, 'run')}${errors > 0 ? `, with ${plural(errors, 'error')}, such as: ${failures[0]}` : '.'}`,
    );
  }
  if (options.shard) {
    notify('A shard writes no reports: use "carseq merge" on the folders, or "carseq report" on a shared one.');
  }
  if (errors > 0) process.exitCode = 1;
  return report;
}

export async function sweepCommand(loaded: LoadedExperiment, flags: SweepFlags): Promise<void> {
  if (flags.slurm && flags.shard) throw new InputError('--slurm splits the runs itself, so it takes no --shard');
  const options = {
    folder: flags.out ?? join('out', loaded.experiment.name.replace(/[^\p{L}\p{N}_-]+/gu, '-')),
    threads: flags.threads ?? availableParallelism(),
    shard: flags.shard,
    rerunDisturbed: flags['rerun-disturbed'],
    hangTimeout: flags['hang-timeout'],
    command: commandLine(),
    notify,
  };
  if (flags['dry-run'] && !flags.slurm) {
    return print(
      describePlan(planSweep(loaded.experiment, new Results().update(options.folder), options), options.threads),
    );
  }
  const signal = onInterrupt();
  const report = await (flags.slurm
    ? sweepOnSlurm(loaded, { ...options, signal, dryRun: flags['dry-run'], wait: flags.wait })
    : sweepHere(loaded, { ...options, signal }));
  if (report) printReport(report, flags.format);
}
