import { InputError } from '../../solver/problem/errors.js';
import { utilisation, type Instance } from '../../solver/problem/instance.js';
import { parseChoice } from '../../solver/spelling.js';
import { InstanceCollector } from '../config/instances.js';
import { parseDuration } from '../config/values.js';
import { readCached } from '../instances/cache.js';
import { cacheFolder } from '../system/home.js';
import { DEFAULT_HOST, isDaySet, SET_NAMES, SETS } from '../instances/catalogue.js';
import { importPath } from '../instances/import.js';
import { gridLines } from '../report/formats/plain-text.js';
import { NO_FIGURE, plural } from '../text/numbers.js';
import { defineCommand } from './command.js';
import { flag, positionals } from './flags.js';
import { Progress } from './progress.js';
import { notify, print, terminalWidth } from './terminal.js';

/** The production days are 320 files, and the paper needs none of them. */
const USUAL_SETS = SET_NAMES.filter((set) => !isDaySet(set));
const COLUMNS = ['cars', 'options', 'classes', 'mean use', 'highest use'];

/** Each column as a range over the instances. */
function figuresOf(instances: readonly Instance[]): string[] {
  const rows = instances.map((instance) => {
    const use = utilisation(instance);
    const meanUse = use.reduce((sum, one) => sum + one / use.length, 0);
    return [instance.cars, use.length, instance.classes.length, meanUse, Math.max(0, ...use)];
  });
  return COLUMNS.map((_, c) => {
    const ends = [Math.min, Math.max]
      .map((pick) => pick(...rows.map((row) => row[c])))
      .map((end) => (c < 3 ? String(end) : `${Math.round(100 * end)}%`));
    return rows.length === 0 ? NO_FIGURE : [...new Set(ends)].join('–');
  });
}

function listSets(): void {
  const rows = Object.entries(SETS).map(([set, names]) => {
    const present = names.flatMap((name) => readCached(name) ?? []);
    return [set, `${present.length}/${names.length}`, ...figuresOf(present)];
  });
  print(gridLines({ header: ['set', 'present', ...COLUMNS], rows }, terminalWidth()).join('\n'));
  notify(`The cache is ${cacheFolder('instances')}. "carseq instances list SET" shows each instance.`);
}

function listInstances(entries: readonly string[]): void {
  const collector = new InstanceCollector(notify);
  for (const path of entries) collector.add({ path }, '.');
  const contents = collector.contents();
  const rows = collector.entries().map(({ id, name }) => [name, ...figuresOf([contents.get(id) as Instance])]);
  print(gridLines({ header: ['instance', ...COLUMNS], rows }, terminalWidth()).join('\n'));
}

function importPaths(paths: readonly string[]): void {
  const names = paths.flatMap(importPath);
  if (names.length === 0) {
    throw new InputError(
      `${paths.join(', ')}: none of the public instances is here; a config file can name your own files directly`,
    );
  }
  notify(`Imported ${plural(new Set(names).size, 'instance')}.`);
  listSets();
}

async function fetchAndList(sets: readonly string[], host: string, timeout: number): Promise<void> {
  let progress: Progress | undefined;
  const onFile = (done: number, total: number): void => (progress ??= new Progress(total, 'files')).update(done);
  const chosen = sets.map((set) => parseChoice(set, SET_NAMES, 'set'));
  const { fetchSets } = await import('../instances/fetch.js');
  const count = await fetchSets(chosen, { host, timeout, notify, onFile }).finally(() => progress?.stop());
  notify(`Downloaded ${plural(count, 'file')}.`);
  listSets();
}

export const instances = defineCommand((group) =>
  group
    .command(
      'fetch [sets..]',
      'Download the sets into your cache',
      (command) =>
        command
          .positional('sets', positionals(`${SET_NAMES.join(', ')}; default: all but those of ROADEF`))
          .options({
            ...flag('mirror', `Instead of ${DEFAULT_HOST}`, String),
            ...flag('timeout', 'The longest silence of the server; default 30 s', parseDuration),
          })
          .example('$0 instances fetch hard12', 'Only what Tables 4 to 10 need'),
      ({ sets, mirror = DEFAULT_HOST, timeout = 30 }) =>
        fetchAndList(sets?.length ? sets : USUAL_SETS, mirror, timeout),
    )
    .command(
      'import <paths..>',
      'Take local copies into your cache',
      (command) =>
        command
          .positional('paths', { ...positionals('Files, zip archives or folders'), demandOption: true })
          .example('$0 instances import ~/Downloads/data.txt', 'Instances are known by their numbers'),
      ({ paths }) => importPaths(paths),
    )
    .command(
      'list [entries..]',
      'Show sizes and utilisation',
      (command) =>
        command
          .positional('entries', positionals('Sets, files or folders; default: a summary of the sets'))
          .example('$0 instances list hard12', 'Each instance of a set'),
      ({ entries }) => (entries?.length ? listInstances(entries) : listSets()),
    )
    .demandCommand(1, 'name fetch, import or list')
    .example('$0 instances fetch', 'Download the sets that the paper needs'),
);
