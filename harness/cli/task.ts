import type { Argv } from 'yargs';
import { runTask } from '../slurm/task.js';
import { positional, SWEEP_FOLDER } from './flags.js';
import { notify, onInterrupt } from './terminal.js';

/** Only job scripts call this, so the help leaves it out. */
export function task(cli: Argv): void {
  cli.command(
    'task <folder> <submission> <index>',
    false,
    (command) =>
      command
        .positional('folder', SWEEP_FOLDER)
        .positional('submission', positional('Its name'))
        .positional('index', positional('The array index')),
    async ({ folder, submission, index }) => {
      const ending = await runTask(folder, submission, Number(index), onInterrupt());
      notify(`Task ${index}: ${ending}.`);
      if (ending === 'failing') process.exitCode = 1;
    },
  );
}
