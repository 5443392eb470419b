import { InputError } from '../../solver/problem/errors.js';
import { MAX_SEED } from '../../solver/solve.js';
import { parseChoice } from '../../solver/spelling.js';
import type { Experiment } from '../experiment/experiment.js';
import { runId } from '../experiment/recipe.js';
import { findRecord, replay as replayRun } from '../run/replay.js';
import { openFolder } from '../study/reports.js';
import { defineCommand } from './command.js';
import { flag, optional, SWEEP_FOLDER, whole } from './flags.js';
import { onInterrupt, print } from './terminal.js';

/** A choice may be left out where there is only one. */
function nameRun(
  { setups, instances }: Experiment,
  given: { config?: string; instance?: string; seed?: number },
): string {
  const pick = (what: string, name: string | undefined, names: string[]): number => {
    if (name === undefined && names.length > 1) {
      throw new InputError(`name a run, or give --${what}, such as "${names[0]}"`);
    }
    return name === undefined ? 0 : names.indexOf(parseChoice(name, names, what));
  };
  const setup =
    setups[
      pick(
        'config',
        given.config,
        setups.map(({ label }) => label),
      )
    ];
  const instance =
    instances[
      pick(
        'instance',
        given.instance,
        instances.map(({ name }) => name),
      )
    ];
  return runId(setup.id, instance.id, given.seed ?? 1);
}

export const replay = defineCommand(
  (command) =>
    command
      .positional('folder', SWEEP_FOLDER)
      .positional('run', optional('A name from the column "run" of runs.csv'))
      .options({
        ...flag('config', 'Instead of a name: the "config" of the run in runs.csv', String),
        ...flag('instance', 'Its instance', String),
        ...flag('seed', 'Its seed; default 1', whole(0, MAX_SEED)),
      })
      .example('$0 replay out/sweep --config failLimit=80 --instance 4-72 --seed 3', 'Check one run'),
  async (flags) => {
    const {
      manifest: { experiment },
      results,
    } = openFolder(flags.folder);
    const record = findRecord(flags.folder, experiment, results, flags.run ?? nameRun(experiment, flags));
    const difference = await replayRun(flags.folder, record, onInterrupt());
    if (difference !== undefined) throw new Error(`the replay of ${record.id} differs: ${difference}`);
    print(
      `The replay of ${record.id} is identical.\n${record.line === undefined ? '' : `${record.objective} ${record.trace.at(-1)?.[2]}\nsolution ${record.line}`}`,
    );
  },
);
