import type { Argv } from 'yargs';
import { loadExperiment } from '../config/load.js';
import { positional } from './flags.js';
import { overridesOf, SWEEP_FLAGS, sweepCommand } from './sweeping.js';
import { notify } from './terminal.js';

export function run(cli: Argv): void {
  cli.command(
    'run <config>',
    'Make the runs of a config that its folder lacks, and report',
    (command) =>
      command
        .positional('config', positional('A YAML or JSON file'))
        .options(SWEEP_FLAGS)
        .example('$0 run sweep.yaml --out out/sweep', 'Run, or resume')
        .example('$0 run sweep.yaml --seeds 20 --time-limit 1m --dry-run', 'See what a longer sweep would take')
        .example('$0 run sweep.yaml --out out/sweep --slurm', 'Run on a cluster'),
    (flags) => sweepCommand(loadExperiment(flags.config, overridesOf(flags), notify), flags),
  );
}
