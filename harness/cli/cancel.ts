import { cancelTasks } from '../run/slurm/client.js';
import { submissionNames } from '../run/slurm/submission.js';
import { readManifest } from '../store/manifest.js';
import { plural } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { SWEEP_FOLDER } from './flags.js';
import { print } from './terminal.js';

export const cancel = defineCommand(
  (command) => command.positional('folder', SWEEP_FOLDER).example('$0 cancel out/sweep', 'The finished runs are kept'),
  ({ folder }) => {
    readManifest(folder);
    print(`Cancelled ${plural(cancelTasks(submissionNames(folder)), 'Slurm task')}. The finished runs are kept.`);
  },
);
