import { loadExperiment } from '../config/load.js';
import { defineCommand } from './command.js';
import { positional } from './flags.js';
import { overridesOf, SWEEP_FLAGS, sweepCommand } from './sweeping.js';
import { notify } from './terminal.js';

export const run = defineCommand(
  (command) =>
    command
      .positional('config', positional('A YAML or JSON file'))
      .options(SWEEP_FLAGS)
      .example('$0 run sweep.yaml --out out/sweep', 'Run, or resume')
      .example('$0 run sweep.yaml --seeds 20 --time-limit 1m --dry-run', 'See what a longer sweep would take')
      .example('$0 run sweep.yaml --out out/sweep --slurm', 'Run on a cluster'),
  (flags) => sweepCommand(loadExperiment(flags.config, overridesOf(flags), notify), flags),
);
