import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf } from '../../solver/problem/errors.js';
import { idOf } from '../run/plan.js';
import { queuedTasks, type QueuedTask } from './client.js';
import { submissionNames } from './submission.js';
import type { SlurmPlan } from './submit.js';

/** Slurm's manual asks programs not to call squeue in a tight loop. */
const POLL_MS = { first: 1000, longest: 30_000 };
const MOST_FAILURES = 20;

export function describeQueue(tasks: readonly QueuedTask[]): string {
  const states = [...new Set(tasks.map(({ state }) => state))].sort();
  return (
    states.map((state) => `${tasks.filter((task) => task.state === state).length} ${state.toLowerCase()}`).join(', ') ||
    'no tasks'
  );
}

/** Returns when the queue holds no task of the folder, or on the signal. */
export async function waitForTasks(
  folder: string,
  { todo, results }: SlurmPlan,
  signal: AbortSignal,
  onPoll: (done: number, queue: string) => void,
): Promise<void> {
  // A run that is tried again has a record already, and is done only once that is replaced.
  let open = todo.map((run) => ({ id: idOf(run), before: results.runs.get(idOf(run)) }));
  for (let pause = POLL_MS.first, failures = 0; !signal.aborted; pause = Math.min(POLL_MS.longest, pause * 1.15)) {
    let queue: QueuedTask[] | string;
    try {
      queue = queuedTasks(submissionNames(folder));
      failures = 0;
    } catch (error) {
      // A busy controller times out now and then.
      if (++failures === MOST_FAILURES) throw error;
      queue = messageOf(error);
    }
    results.update(folder);
    open = open.filter(({ id, before }) => results.runs.get(id) === before);
    onPoll(todo.length - open.length, typeof queue === 'string' ? queue : describeQueue(queue));
    if (queue.length === 0) return;
    await sleep(pause, undefined, { signal }).catch(() => {});
  }
}
