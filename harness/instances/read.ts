import { existsSync, readdirSync, realpathSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { instanceUnder } from '../../solver/problem/day.js';
import { InputError } from '../../solver/problem/errors.js';
import { parseInstances } from '../../solver/problem/formats/parse.js';
import { DAY_FILES, parseRoadef, type DayFile } from '../../solver/problem/formats/roadef.js';
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_OBJECTIVE, type Objective } from '../../solver/problem/objective.js';
import { unknownName } from '../../solver/spelling.js';
import { SOLVER_WARNINGS, warn, type Notify } from '../../solver/warnings.js';
import { isFile, isFolder, readInput } from '../system/files.js';
import { expandHome } from '../system/home.js';
import { readSet } from './cache.js';
import { matcherOf, setPart, suggestPublic } from './catalogue.js';

/** `data.txt#4-72` is one instance of a file that holds several. */
export function splitSelector(path: string): { file: string; name?: string } {
  const at = path.lastIndexOf('#');
  return at < 0 || existsSync(path)
    ? { file: path }
    : { file: path.slice(0, at), name: path.slice(at + 1).replace(/[/\\]/g, '-') };
}

/** A day's file may have any of these endings. Where a folder has several, the first counts. */
const ENDINGS = ['txt', 'csv', 'tsv', 'txt.csv', 'csv.txt', 'txt.txt', 'xlsx', 'xlsm', 'xlsb', 'xls', 'ods', 'numbers'];
const DAY_FILE = new RegExp(`^(${DAY_FILES.join('|')})\\.(${ENDINGS.join('|')})$`, 'i');

const REDUCED_NOTE =
  "ROADEF 2005 data is read as the day's cars and all its ratios; paint, priorities and the day before count only under the objective roadef.";

/** Which of a day's four files a path is, if any. A spreadsheet may have changed the ending. */
export const dayFileKind = (path: string): DayFile | undefined =>
  DAY_FILE.exec(basename(path))?.[1].toLowerCase() as DayFile | undefined;

function dayFilesIn(folder: string): Map<DayFile | undefined, string> {
  const names = isFolder(folder) ? readdirSync(folder).filter(dayFileKind) : [];
  const rank = (name: string): number => ENDINGS.indexOf(name.slice(name.indexOf('.') + 1).toLowerCase());
  return new Map(names.sort((a, b) => rank(b) - rank(a)).map((name) => [dayFileKind(name), join(folder, name)]));
}

/** A file such as vehicles.csv or "vehicles (1).txt" beside vehicles.txt may be the newer version. */
function warnOfOtherVersions(folder: string, found: ReadonlyMap<DayFile | undefined, string>, notify: Notify): void {
  const names = readdirSync(folder).filter((name) => !/^(\.|~\$)|(~|\.bak)$/.test(name));
  for (const [kind, file] of found) {
    const others = names.filter((name) => name !== basename(file) && name.toLowerCase().includes(kind as DayFile));
    if (others.length > 0) warn(notify, SOLVER_WARNINGS.otherDayFiles(file, others));
  }
}

/** The folder of the production day that a path is, or is a file of. A day needs at least two of its files. */
export function roadefFolder(path: string): string | undefined {
  const folder = dayFileKind(path) && isFile(path) ? dirname(path) : path;
  return dayFilesIn(folder).size >= 2 ? folder : undefined;
}

function readAll(path: string, notify: Notify): Instance[] {
  const folder = roadefFolder(path) ?? path;
  const found = dayFilesIn(folder);
  if (found.size === 0) return parseInstances(readInput(path), path, notify);
  // A file that is named by itself counts before others of its kind.
  if (folder !== path) found.set(dayFileKind(path), path);
  warnOfOtherVersions(folder, found, notify);
  const files = Object.fromEntries([...found].map(([kind, file]) => [kind, { file, content: readInput(file) }]));
  return [parseRoadef(basename(resolve(folder)), { folder, ...files }, notify)];
}

function readNamed(path: string, notify: Notify): Instance[] {
  const { file, name } = splitSelector(expandHome(path));
  const part = existsSync(file) ? undefined : setPart(path);
  if (part) return readSet(part.set, part.names);
  const meant = existsSync(file) || file === '-' ? undefined : suggestPublic(path);
  if (meant) throw InputError.at(path, undefined, `no such file or public instance; did you mean "${meant}"?`);
  const instances = readAll(file, notify);
  if (name === undefined) return instances;
  const chosen = instances.filter((instance) => matcherOf(name).test(instance.name));
  if (chosen.length > 0) return chosen;
  const names = instances.map((instance) => instance.name);
  throw InputError.at(file, undefined, unknownName('instance', name, names));
}

/** The instance that the objective works on. `notify` hears if that is less than the whole of a production day. */
export function takenUnder(instance: Instance, objective: Objective, notify?: Notify): Instance {
  if (objective !== 'roadef' && instance.whole !== undefined) notify?.(REDUCED_NOTE);
  return instanceUnder(instance, objective);
}

/**
 * Reads every instance in a file of any supported format or, if there is no such file, the public instances of that name.
 * `notify` hears of anything that had to be supplied. Under the objective `roadef`, a day's classes have colours.
 */
export function readInstances(
  path: string,
  notify: Notify = () => {},
  objective: Objective = DEFAULT_OBJECTIVE,
): Instance[] {
  return readNamed(path, notify).map((instance) => takenUnder(instance, objective, notify));
}

/** Reads a file that holds one instance, or the one named as in `data.txt#4-72`. */
export function readInstance(
  path: string,
  notify: Notify = () => {},
  objective: Objective = DEFAULT_OBJECTIVE,
): Instance {
  return takenUnder(readOne(path, notify), objective, notify);
}

/** Like `readInstance`, for a caller that does not know the objective yet. */
export function readOne(path: string, notify: Notify): Instance {
  const [first, ...others] = readNamed(path, notify);
  if (others.length === 0) return first;
  throw InputError.at(
    path,
    undefined,
    `this holds ${others.length + 1} instances; name one, as in "${splitSelector(path).file}#${first.name}"`,
  );
}

/** Whether writing to `file` would replace the instance at `path`, or one of its files. */
export function isPartOf(path: string, file: string): boolean {
  const source = splitSelector(expandHome(path)).file;
  const own = [source, ...dayFilesIn(roadefFolder(source) ?? source).values()].filter(isFile);
  return existsSync(file) && own.some((one) => realpathSync(one) === realpathSync(file));
}
