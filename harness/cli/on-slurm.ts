import type { LoadedExperiment } from '../config/load.js';
import type { Report } from '../report/model.js';
import { formatCount, plural } from '../report/numbers.js';
import type { SweepOptions } from '../run/sweep.js';
import { shellQuote } from '../shell.js';
import { planSubmission, submit, type SlurmPlan } from '../slurm/submit.js';
import { waitForTasks } from '../slurm/wait.js';
import { Progress } from './progress.js';
import { refreshReports } from './report.js';
import { notify, print } from './terminal.js';

interface SlurmOptions extends SweepOptions {
  readonly threads: number;
  readonly signal: AbortSignal;
  readonly dryRun?: boolean;
  readonly wait?: boolean;
}

function describePlan({ total, todo, queued, tasks, minutes }: SlurmPlan): string {
  const counts = `${plural(total, 'run')}: ${formatCount(total - todo.length)} stored, ${formatCount(queued)} queued, ${formatCount(todo.length - queued)} to submit`;
  return tasks.length === 0 ? `${counts}.` : `${counts} in ${plural(tasks.length, 'task')} of at most ${minutes} min.`;
}

export async function sweepOnSlurm(loaded: LoadedExperiment, options: SlurmOptions): Promise<Report | undefined> {
  const { folder, signal } = options;
  if (options.dryRun) return void print(describePlan(planSubmission(loaded, options)));
  const plan = await submit(loaded, options);
  notify(describePlan(plan));
  for (const job of plan.jobs) notify(`Submitted job array ${job}.`);
  const advice = `The jobs go on. "carseq status ${shellQuote(folder)}" shows them, "carseq cancel" stops them, and "${options.command}" resumes.`;
  if (options.wait === false && plan.todo.length > 0) return void notify(advice);

  const progress = new Progress(plan.todo.length, 'runs');
  await waitForTasks(folder, plan, signal, (done, queue) => progress.update(done, `queue: ${queue}`)).finally(() =>
    progress.stop(),
  );
  if (signal.aborted) notify(`Interrupted. ${advice}`);
  const report = await refreshReports(folder, {}, plan.results);
  if (report.health.finished === report.health.total || signal.aborted) return report;
  notify(
    `The tasks have ended, but not every run finished; see their logs under ${folder}/slurm. The same command submits what is missing.`,
  );
  process.exitCode = 1;
  return report;
}
