// The public instance sets: where they come from and how to recognise them. The data itself is never shipped.
import { InputError } from '../../solver/problem/errors.js';
import { closeName, unknownName } from '../../solver/spelling.js';
import { FILE_HASHES, INSTANCE_IDS, PERRON_SHAW_HASHES } from './checksums.js';
import { DAY_HASHES } from './day-checksums.js';
import { idOfHash } from './id.js';

export const DEFAULT_HOST = 'https://raw.githubusercontent.com';
const CSPLIB = 'csplib/csplib/2b13c5922cab57759eb36dbecd6e5d0145659531/Problems/prob001/data';
const OSCAR = 'oscar-lib/LearningForOptimizing/9bd40de443bb1023ddae5d28f1ecc8275ed3b47f/examples/csp';
const RENAULT = 'Adri-c314/CarSequencing/34bf54f891b34f516783653888d0902e97d4ead9/Input';

const matching = (pattern: RegExp): string[] => Object.keys(INSTANCE_IDS).filter((name) => pattern.test(name));

const csplibHard = ['10-93', '16-81', '19-71', '21-90', '26-82', '36-92', '4-72', '41-66', '6-76'];
const csplibEasy = matching(/^\d+-\d+$/).filter((name) => !csplibHard.includes(name));
/** The instances that take the place of the paper's own seven generated instances, which are not public. */
export const STAND_INS = ['04', '06', '11', '13', '18', '19', '21'].map((number) => `carseq_100_8_20_${number}`);

/** The production days of ROADEF 2005. `folder` lies below the host, and `hash` is that of the whole day. */
export const DAYS = Object.entries(DAY_HASHES).flatMap(([letter, hashes]) =>
  Object.entries(hashes).map(([name, hash]) => ({
    name,
    hash,
    set: `roadef-${letter.toLowerCase()}`,
    folder: `${RENAULT}/Instances_set_${letter}/${name}`,
  })),
);

/** By name, the id of every public instance. */
export const PUBLIC_IDS: Readonly<Record<string, string>> = {
  ...INSTANCE_IDS,
  ...Object.fromEntries(DAYS.map(({ name, hash }) => [name, idOfHash(hash)])),
};

export const SETS: Readonly<Record<string, readonly string[]>> = {
  'csplib-easy': csplibEasy,
  'csplib-hard': csplibHard,
  gagne: matching(/^pb_/),
  'perron-shaw': matching(/^carseq_/),
  hard12: ['16-81', '26-82', '4-72', '41-66', '90-05', ...STAND_INS],
  ...Object.fromEntries(DAYS.map(({ set }) => [set, DAYS.flatMap((day) => (day.set === set ? day.name : []))])),
};
export const SET_NAMES = Object.keys(SETS);
export const isDaySet = (set: string): boolean => DAYS.some((day) => day.set === set);

/** The files that hold many instances, with their `names`. A `path` is below the host: owner, repository, commit and file. */
export const COLLECTIONS = Object.entries({
  'data.txt': [...csplibHard, ...csplibEasy],
  'ProblemDataSet200to400.zip': SETS.gagne,
}).map(([file, names]) => ({ path: `${CSPLIB}/${file}`, hash: FILE_HASHES[file], names }));

/** The instances that have a file each. `hash` is that of the instance. */
export const SINGLE_FILES = Object.entries(PERRON_SHAW_HASHES).map(([name, hash]) => ({
  name,
  hash,
  path: `${OSCAR}/csp_${name.split('_')[1]}/${name}.txt`,
}));

/** A name in which `*` stands for anything. */
export function matcherOf(pattern: string): RegExp {
  return new RegExp(`^${pattern.replace(/[\\^$.+?()[\]{}|]/g, '\\$&').replace(/\*+/g, '.*')}$`, 's');
}

/** What `gagne`, `gagne#pb_300_*` or `4-72` names; undefined for anything that is not public. */
export function setPart(entry: string): { set: string; names: readonly string[] } | undefined {
  const name = entry.replace(/^(\d+)\/(\d+)$/, '$1-$2');
  const home = SET_NAMES.find((one) => SETS[one].includes(name));
  if (home) return { set: home, names: [name] };
  const [, set, pattern] = /^([^#]*)(?:#(.*))?$/s.exec(entry) as (string | undefined)[];
  if (set === undefined || !SET_NAMES.includes(set)) return undefined;
  if (pattern === undefined) return { set, names: SETS[set] };
  const names = SETS[set].filter((one) => matcherOf(pattern.replaceAll('/', '-')).test(one));
  if (names.length === 0) throw new InputError(unknownName(`instance of ${set}`, pattern, SETS[set]));
  return { set, names };
}

/** The sets that hold the instance with this id. */
export function setsOf(id: string): string[] {
  return SET_NAMES.filter((set) => SETS[set].some((name) => PUBLIC_IDS[name] === id));
}

/** For a name that is no file, the public name that may have been meant. */
export function suggestPublic(entry: string): string | undefined {
  const [name, part] = entry.split(/(?=#)/);
  const close = /[./\\]/.test(name)
    ? undefined
    : closeName(name, part ? SET_NAMES : [...SET_NAMES, ...Object.keys(PUBLIC_IDS)]);
  return close && close + (part ?? '');
}
