// What `reproduce` runs: the shipped config files under the fitted reading and limit, and the runs that test their
// claims.
import { InputError, quote } from '../../../solver/problem/errors.js';
import type { Notify } from '../../../solver/warnings.js';
import { parseConfigDocument } from '../../config/document.js';
import { loadTogether, type LoadedExperiment, type Overrides } from '../../config/load.js';
import { readInput } from '../../system/files.js';
import { packageFile } from '../../system/package.js';
import { CLAIMS } from './claims/claims.js';
import { fitConfig } from './fit/design.js';
import { FITTED } from './fit/fitted.js';
import { fittedLimit, POOL_PREFIX, pools } from './claims/pools.js';
import { defaultRowOf } from './published.js';
import { readingName } from './readings.js';
import { rowFor } from './variants.js';

export const SEEDS = { usual: 11, quick: 3 };
const TABLES = Array.from({ length: 10 }, (_, i) => `table-${String(i + 1).padStart(2, '0')}`);
const DEFAULT = [...TABLES, 'rcomet-race'];
const ALL = [...DEFAULT, 'dropped-ideas'];
/** These report times or hold RComet, so their limit is in seconds. */
const TIMED = [...TABLES.slice(0, 3), 'rcomet-race'];
const FUTURE = ['future-objectives', 'future-heuristics', 'future-factors'];

/** One of the config files that make up a reproduction. */
interface Part {
  readonly file: string;
  readonly source: string | Readonly<Record<string, unknown>>;
  readonly overrides: Overrides;
}

function configsFor(word: string): string[] {
  if (/^future(-work)?$/i.test(word)) return FUTURE;
  if (/^all$/i.test(word)) return ALL;
  if (/^readings?$/i.test(word)) return ['readings'];
  if (/^dropped(-ideas)?$/i.test(word)) return ['dropped-ideas'];
  if (/^(rcomet-)?race$/i.test(word)) return ['rcomet-race'];
  const table = TABLES[Number(word.replace(/^table[- ]?/i, '')) - 1];
  if (!table) {
    throw new InputError(
      `unknown table ${quote(word)}; name 1 to 10, "race", "dropped", "all", "readings" or "future"`,
    );
  }
  return [table];
}

const hasLimit = ({ timeLimit, workLimit }: Overrides): boolean => timeLimit !== undefined || workLimit !== undefined;

function tablePart(name: string, quick: boolean, overrides: Overrides): Part {
  const [best] = FITTED;
  const file = `configs/${name}.yaml`;
  const shipped = parseConfigDocument(file, readInput(packageFile(file))).data as { name: string };
  // A limit of the user's own is in seconds or rounds, as in any sweep.
  const limit = TIMED.includes(name) || hasLimit(overrides) ? { timeLimit: best.seconds } : fittedLimit(best);
  const source = {
    ...shipped,
    timeLimit: undefined,
    ...limit,
    seeds: quick ? SEEDS.quick : SEEDS.usual,
    parameters: { ...best.reading, ...limit.parameters },
    reference: defaultRowOf(shipped.name),
  };
  return { file: `${file}, under the fitted reading`, source, overrides: { ...overrides, untilDecided: false } };
}

/** A table per pool and reading, with the configurations that the claims of these config files compare. */
function claimsPart(configs: readonly string[], quick: boolean, overrides: Overrides): Part {
  const whole = overrides.untilDecided ?? false;
  const claims = CLAIMS.filter((claim) => claim.configs.some((one) => configs.includes(one)));
  const tables = FITTED.slice(0, whole ? undefined : 1).flatMap((fitted, place) =>
    Object.entries(pools(whole, fitted)).flatMap(([name, pool]) => {
      const rows = claims
        .filter((claim) => claim.pool === name && (place === 0 || !claim.open))
        .flatMap(({ pairs }) => pairs.flat().map((variant) => rowFor(variant, readingName(fitted.reading))));
      if (rows.length === 0) return [];
      return {
        name: `${POOL_PREFIX}${name}${place > 0 ? `-${place + 1}` : ''}`,
        ...pool,
        ...(quick && { seeds: 1 }),
        ...(overrides.workLimit !== undefined && { parameters: undefined }),
        rows: [...new Map(rows.map((row) => [row.label, row])).values()],
      };
    }),
  );
  return { file: 'the instance pools and configurations of the claims', source: { name: 'claims', tables }, overrides };
}

function futurePart(name: string, quick: boolean, overrides: Overrides): Part {
  const file = `configs/${name}.yaml`;
  const brief = quick && { seeds: overrides.seeds ?? 1, ...(!hasLimit(overrides) && { timeLimit: 0.05 }) };
  return {
    file,
    source: packageFile(file),
    overrides: { ...overrides, ...brief, untilDecided: name !== 'future-factors' },
  };
}

function readingsPart(quick: boolean, overrides: Overrides): Part {
  const source = fitConfig(quick, hasLimit(overrides));
  return { file: 'the readings and their tables', source, overrides: { ...overrides, untilDecided: true } };
}

/** The named tables, and the tests of their claims, as one experiment that shares its runs. */
export function loadReproduction(
  words: readonly string[],
  quick: boolean,
  overrides: Overrides,
  notify?: Notify,
): LoadedExperiment {
  const usual = overrides.untilDecided ? ALL : DEFAULT;
  const chosen = words.length > 0 ? words.flatMap((word) => word.split(',')).flatMap(configsFor) : usual;
  const [tables, future] = [ALL, FUTURE].map((names) => names.filter((name) => chosen.includes(name)));
  const parts = [
    ...tables.map((name) => tablePart(name, quick, overrides)),
    ...future.map((name) => futurePart(name, quick, overrides)),
    ...(chosen.includes('readings') ? [readingsPart(quick, overrides)] : []),
    ...(tables.length > 0 ? [claimsPart(tables, quick, overrides)] : []),
  ];
  const loaded = loadTogether(parts, notify);
  const name = tables.length > 0 ? 'reproduction' : future.length > 0 ? 'future' : 'readings';
  return {
    ...loaded,
    experiment: { ...loaded.experiment, name: name + (quick ? '-quick' : ''), study: { kind: 'reproduction' } },
    configs: loaded.configs.map(({ text }, i) => ({ file: parts[i].file, text })),
  };
}
