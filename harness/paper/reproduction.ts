import { InputError, quote } from '../../solver/problem/errors.js';
import { loadExperiment, type LoadedExperiment, type Overrides } from '../config/load.js';
import { packageFile } from '../package.js';

export const QUICK = { seeds: 3, timeLimit: 0.25 };
const TABLES = Array.from({ length: 10 }, (_, i) => `table-${String(i + 1).padStart(2, '0')}`);
const DEFAULT = [...TABLES, 'rcomet-race'];
const ALL = [...DEFAULT, 'dropped-ideas'];

function configsFor(word: string): string[] {
  if (/^all$/i.test(word)) return ALL;
  if (/^dropped(-ideas)?$/i.test(word)) return ['dropped-ideas'];
  if (/^(rcomet-)?race$/i.test(word)) return ['rcomet-race'];
  const table = TABLES[Number(word.replace(/^table[- ]?/i, '')) - 1];
  if (!table) throw new InputError(`unknown table ${quote(word)}; name 1 to 10, "race", "dropped" or "all"`);
  return [table];
}

/** The shipped configs of the named tables as one experiment, so that they share their runs. */
export function loadReproduction(
  words: readonly string[],
  quick: boolean,
  overrides: Overrides,
  notify?: (message: string) => void,
): LoadedExperiment {
  const chosen = words.length > 0 ? words.flatMap((word) => word.split(',')).flatMap(configsFor) : DEFAULT;
  const files = ALL.filter((name) => chosen.includes(name)).map((name) => `configs/${name}.yaml`);
  const seeds = overrides.seeds ?? QUICK.seeds;
  const timeLimit = overrides.timeLimit ?? (overrides.workLimit === undefined ? QUICK.timeLimit : undefined);
  const loaded = loadExperiment(files.map(packageFile), quick ? { ...overrides, seeds, timeLimit } : overrides, notify);
  return {
    ...loaded,
    experiment: { ...loaded.experiment, name: quick ? 'reproduction-quick' : 'reproduction', reproduction: true },
    configs: loaded.configs.map(({ text }, i) => ({ file: files[i], text })),
  };
}
