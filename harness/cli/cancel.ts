import type { Argv } from 'yargs';
import { plural } from '../report/numbers.js';
import { queuedTasks, slurm } from '../slurm/client.js';
import { submissionNames } from '../slurm/submission.js';
import { readManifest } from '../store/manifest.js';
import { SWEEP_FOLDER } from './flags.js';
import { print } from './terminal.js';

export function cancel(cli: Argv): void {
  cli.command(
    'cancel <folder>',
    "Cancel a sweep's Slurm jobs",
    (command) =>
      command.positional('folder', SWEEP_FOLDER).example('$0 cancel out/sweep', 'The finished runs are kept'),
    ({ folder }) => {
      readManifest(folder);
      const tasks = queuedTasks(submissionNames(folder));
      if (tasks.length > 0) slurm('scancel', [...new Set(tasks.map(({ job }) => job))]);
      print(`Cancelled ${plural(tasks.length, 'Slurm task')}. The finished runs are kept.`);
    },
  );
}
