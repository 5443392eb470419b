import { InputError } from '../../solver/problem/errors.js';
import { loadExperiment, type LoadedExperiment } from '../config/load.js';
import { refuseClashes } from '../report/files/clashes.js';
import { existingManifest, readManifest } from '../store/manifest.js';
import { copyParts } from '../store/merge.js';
import { removeSecrets } from '../store/rewrite.js';
import { studyOf } from '../studies/registry.js';
import { foreignCode, loadFromFolder } from '../sweep/from-folder.js';
import { isFolder } from '../system/files.js';
import { defineCommand } from './command.js';
import { confirmCode, YES_FLAG } from './consent.js';
import { positional } from './flags.js';
import { overridesOf, SWEEP_FLAGS, sweepCommand, type SweepFlags } from './sweeping.js';
import { notify } from './terminal.js';

const OVERRIDES = ['seeds', 'time-limit', 'work-limit', 'objective', 'bounds', 'until-decided'] as const;

async function fromFolder(folder: string, flags: SweepFlags & { yes?: boolean }): Promise<LoadedExperiment> {
  const manifest = readManifest(folder);
  const { refusals } = studyOf(manifest.experiment);
  if (refusals) throw InputError.at(folder, undefined, refusals.rerun);
  const loaded = loadFromFolder(folder, manifest, notify);
  const override = OVERRIDES.find((name) => flags[name] !== undefined);
  if (override) throw new InputError(`a folder's sweep is made again as it was, so --${override} needs a config file`);
  if (flags.out === undefined) {
    throw new InputError(`to make the sweep of ${folder} again, name a new folder with --out`);
  }
  if (flags.pilot || !flags['dry-run']) await confirmCode(folder, foreignCode(folder, loaded.experiment), flags.yes);
  if (flags['dry-run']) return loaded;
  // Both refuse a folder that is not carseq's, before anything is copied into it.
  existingManifest(flags.out);
  refuseClashes(flags.out);
  await copyParts([folder], flags.out, ['modules']);
  removeSecrets(flags.out, [folder], notify);
  return loaded;
}

export const run = defineCommand(
  (command) =>
    command
      .positional('config', positional('A YAML or JSON file, or the folder of a sweep to make again'))
      .options({ ...SWEEP_FLAGS, ...YES_FLAG })
      .example('$0 run sweep.yaml --out out/sweep', 'Run, or resume')
      .example('$0 run sweep.yaml --seeds 20 --time-limit 1m --dry-run', 'See what a longer sweep would take')
      .example('$0 run sweep.yaml --out out/sweep --slurm', 'Run on a cluster')
      .example('$0 run their-sweep --out out/again', "Make someone's sweep again, from its folder alone"),
  async (flags) => {
    const { config } = flags;
    const loaded = isFolder(config)
      ? await fromFolder(config, flags)
      : loadExperiment(config, overridesOf(flags), notify);
    loaded.axes?.forEach((line) => notify(line));
    return sweepCommand(loaded, flags);
  },
);
