import { runTask } from '../run/slurm/task.js';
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
    const trouble = await runTask(folder, submission, Number(index), signal);
    notify(`Task ${index}: ${trouble ?? (signal.aborted ? 'interrupted.' : 'finished.')}`);
    if (trouble !== undefined) process.exitCode = 1;
  },
);
