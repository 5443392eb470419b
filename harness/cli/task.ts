import { messageOf } from '../../solver/problem/errors.js';
import { redactFiles } from '../folder/redact-files.js';
import { submissionFolder } from '../run/slurm/submission.js';
import { runTask } from '../run/slurm/task.js';
import { withoutHome } from '../system/home.js';
import { defineCommand } from './command.js';
import { positional, SWEEP_FOLDER } from './flags.js';
import { notify, onInterrupt } from './terminal.js';

/** Only job scripts call this, so the help leaves it out. */
export const task = defineCommand(
  (command) =>
    command
      .positional('folder', SWEEP_FOLDER)
      .positional('submission', positional('Its name'))
      .positional('index', positional('The array index')),
  async ({ folder, submission, index }) => {
    const signal = onInterrupt();
    const trouble = await runTask(folder, submission, Number(index), signal).catch(messageOf);
    notify(`Task ${index}: ${trouble ?? (signal.aborted ? 'interrupted.' : 'finished.')}`);
    // The log lies in the folder of results, and has whatever a module printed.
    redactFiles(submissionFolder(folder, submission), [`task-${index}.log`], withoutHome);
    if (trouble !== undefined) process.exitCode = 1;
  },
);
