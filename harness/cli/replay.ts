import { InputError } from '../../solver/problem/errors.js';
import { MAX_SEED } from '../../solver/solve.js';
import { parseChoice } from '../../solver/spelling.js';
import type { Experiment } from '../experiment/experiment.js';
import { runId } from '../experiment/recipe.js';
import { printable } from '../report/model.js';
import { damageWarning } from '../report/prose/warnings.js';
import { findRecord, withReplays } from '../run/replay.js';
import { openFolder } from '../studies/registry.js';
import { foreignCode, withProgramsHere } from '../sweep/from-folder.js';
import { replayAll } from '../sweep/replay-all.js';
import type { OpenedFolder } from '../sweep/study.js';
import { MOST_THREADS, usableCores } from '../system/cores.js';
import { formatCount, plural } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { confirmCode, YES_FLAG } from './consent.js';
import { flag, optional, SWEEP_FOLDER, whole } from './flags.js';
import { notify, onInterrupt, print } from './terminal.js';

/** A choice may be left out where there is only one. */
function nameRun(
  { configurations, instances }: Experiment,
  given: { config?: string; instance?: string; seed?: number },
): string {
  const pick = <T>(what: 'config' | 'instance', items: readonly T[], nameOf: (item: T) => string): T => {
    const [name, names] = [given[what], items.map(nameOf)];
    if (name === undefined && names.length > 1) {
      throw new InputError(`name a run, or give --${what}, such as "${names[0]}", or --all`);
    }
    return items[name === undefined ? 0 : names.indexOf(parseChoice(name, names, what))];
  };
  const configuration = pick('config', configurations, ({ label }) => label);
  const instance = pick('instance', instances, ({ name }) => name);
  return runId(configuration.id, instance.id, given.seed ?? 1);
}

const MOST_SHOWN = 20;

async function checkFolder(
  { folder, manifest, results, health }: OpenedFolder,
  threads: number,
  yes?: boolean,
): Promise<void> {
  const experiment = withProgramsHere(manifest.experiment);
  await confirmCode(folder, foreignCode(folder, experiment), yes);
  damageWarning(results.damage).forEach(({ text }) => notify(text));
  const { identical, differing, skipped, lacksInputs } = await replayAll(experiment, results, {
    folder,
    threads,
    signal: onInterrupt(),
  });
  const { missing } = health();
  const lines = [
    ...[...differing].slice(0, MOST_SHOWN).map(([id, difference]) => `The replay of ${id} differs: ${difference}`),
    ...[...skipped].map(([reason, count]) => `Not replayed: ${plural(count, 'run')}, since ${reason}.`),
    ...(missing > 0 ? [`Not replayed: ${plural(missing, 'run')} that the folder lacks.`] : []),
    `Replayed ${plural(identical + differing.size, 'run')}: ${formatCount(identical)} identical, ${formatCount(differing.size)} different.`,
  ];
  print(lines.map(printable).join('\n'));
  if (differing.size > 0 || lacksInputs) process.exitCode = 1;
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
        all: { type: 'boolean', describe: 'Replay every run that can be, and exit with 1 if one differs' },
        ...flag('threads', 'With --all, runs at a time; default: one per core', whole(1, MOST_THREADS)),
        ...YES_FLAG,
      })
      .conflicts('all', ['run', 'config', 'instance', 'seed'])
      .example('$0 replay their-sweep --all', 'Check a whole folder')
      .example('$0 replay out/sweep --config failLimit=80 --instance 4-72 --seed 3', 'Check one run'),
  async (flags) => {
    const { folder } = flags;
    const opened = openFolder(folder);
    if (flags.all) return checkFolder(opened, flags.threads ?? usableCores(), flags.yes);
    const { experiment } = opened.manifest;
    const record = findRecord(folder, experiment, opened.results, flags.run ?? nameRun(experiment, flags));
    const place = { folder, programs: withProgramsHere(experiment).programs, threads: 1, signal: onInterrupt() };
    const difference = await withReplays(place, (again) => again(record, 0));
    if (difference !== undefined) throw new Error(`the replay of ${record.id} differs: ${difference}`);
    print(
      `The replay of ${record.id} is identical.\n${record.line === undefined ? '' : `${record.objective} ${record.trace.at(-1)?.[2]}\nsolution ${record.line}`}`,
    );
  },
);
