// What a sweep says while it runs, here or on a cluster.
import { warn } from '../../solver/warnings.js';
import { Workload } from '../experiment/plan.js';
import { printable } from '../report/model.js';
import type { Submission } from '../run/slurm/cluster.js';
import type { RunRecord } from '../store/record.js';
import type { Plan } from '../sweep/loop.js';
import { usableCores } from '../system/cores.js';
import { formatCount, formatDuration, formatWithUnit, plural } from '../text/numbers.js';
import { WARNINGS } from '../text/warnings.js';
import { Progress } from './progress.js';
import { notify } from './terminal.js';

export function describePlan({ total, last }: Pick<Plan, 'total' | 'last'>, todo: Workload, threads: number): string {
  const seconds = todo.wallSeconds(threads);
  const worst = seconds === undefined ? formatWithUnit(todo.work, { unit: 'work' }) : formatDuration(seconds);
  const counts = `${plural(total, 'run')}: ${formatCount(total - todo.runs)} stored, ${formatCount(todo.runs)} to make.`;
  if (todo.runs === 0) return counts;
  return `${counts} Worst case: ${worst} on ${plural(threads, 'thread')}.${last ? '' : ' More follow where the results call for them.'}`;
}

export function describeSubmission({ total, todo }: Plan, { queued, tasks, minutes }: Submission): string {
  const counts = `${plural(total, 'run')}: ${formatCount(total - todo.length)} stored, ${formatCount(queued)} queued, ${formatCount(todo.length - queued)} to submit`;
  return tasks.length === 0 ? `${counts}.` : `${counts} in ${plural(tasks.length, 'task')} of at most ${minutes} min.`;
}

export class SweepProgress {
  made = 0;
  errors = 0;
  firstError?: string;
  private plan?: Plan;
  private progress?: Progress;

  constructor(
    private readonly threads: number,
    private readonly onSlurm: boolean,
  ) {}

  private detail(...more: string[]): string {
    const open = this.plan?.open ?? [];
    const parts = [
      ...more,
      this.errors > 0 && plural(this.errors, 'error'),
      open.length > 0 && `${open.length} open: ${open.slice(0, 2).join('; ')}${open.length > 2 ? '; …' : ''}`,
    ];
    return printable(parts.filter(Boolean).join(', '));
  }

  readonly onPlan = (plan: Plan): void => {
    const first = this.plan === undefined;
    this.plan = plan;
    if (this.onSlurm && plan.todo.length > 0) return;
    if (!first) return (this.progress ??= new Progress(0, 'runs')).extend(plan.todo.length);
    const todo = Workload.of(plan.todo);
    notify(describePlan(plan, todo, this.threads));
    if (plan.todo.length === 0) return;
    if (
      this.threads > usableCores(true) &&
      plan.todo.some(({ configuration }) => configuration.budget.unit === 'seconds')
    ) {
      warn(notify, WARNINGS.tooManyThreads(this.threads, usableCores(true)));
    }
    this.progress = new Progress(plan.todo.length, 'runs', todo.wallSeconds(this.threads));
  };

  readonly onRun = ({ error }: RunRecord): void => {
    this.errors += Number(error !== undefined);
    this.firstError ??= error;
    this.progress?.update(++this.made, this.detail());
  };

  readonly onSubmit = (submission: Submission): void => {
    this.onEnd();
    notify(describeSubmission(this.plan as Plan, submission));
  };

  readonly onPoll = (done: number, queue: string): void => {
    (this.progress ??= new Progress(this.plan?.todo.length ?? 0, 'runs')).update(done, this.detail(`queue: ${queue}`));
  };

  readonly onEnd = (): void => {
    this.progress?.stop();
    this.progress = undefined;
  };
}
