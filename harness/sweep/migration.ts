// A command that writes into a folder of an earlier format first stores it in the newest.
import type { Notify } from '../../solver/warnings.js';
import { queuedTasks } from '../run/slurm/client.js';
import { submissionNames } from '../run/slurm/submission.js';
import { lockFolder } from '../store/lock.js';
import { needsRewrite, rewriteFolder } from '../store/rewrite.js';
import { shellQuote } from '../system/shell.js';

function hasQueuedTasks(folder: string): boolean {
  try {
    return queuedTasks(submissionNames(folder)).length > 0;
  } catch {
    // The folder has left its cluster.
    return false;
  }
}

/** The caller holds the folder's lock. */
export function migrateLocked(folder: string, notify?: Notify): void {
  if (!needsRewrite(folder)) return;
  if (hasQueuedTasks(folder)) {
    throw new Error(
      `an earlier carseq has tasks in the queue that need ${folder} as it is; wait for them, or run: carseq cancel ${shellQuote(folder)}`,
    );
  }
  rewriteFolder(folder, notify);
}

export async function migrateFolder(folder: string, notify?: Notify): Promise<void> {
  if (!needsRewrite(folder)) return;
  const unlock = await lockFolder(folder, 'a migration');
  try {
    migrateLocked(folder, notify);
  } finally {
    unlock();
  }
}
