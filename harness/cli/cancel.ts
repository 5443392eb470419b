import type { Argv } from 'yargs';
import { plural } from '../experiment/numbers.js';
import { cancelTasks } from '../run/slurm/client.js';
import { submissionNames } from '../run/slurm/submission.js';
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
      print(`Cancelled ${plural(cancelTasks(submissionNames(folder)), 'Slurm task')}. The finished runs are kept.`);
    },
  );
}
