import { InputError, quote } from '../../solver/problem/errors.js';
import { loadTogether, type ConfigSource, type LoadedExperiment, type Overrides } from '../config/load.js';
import { CLAIMS, readingsOf, rowFor } from '../paper/claims.js';
import { POOL_PREFIX, pools } from '../paper/pools.js';
import { packageFile } from '../system/package.js';

export const QUICK = { seeds: 3, timeLimit: 0.25 };
/** With --until-decided the time goes to the claims, and the paper's tables get this. */
const BRIEF = { seeds: 3, timeLimit: 2 };
const TABLES = Array.from({ length: 10 }, (_, i) => `table-${String(i + 1).padStart(2, '0')}`);
const DEFAULT = [...TABLES, 'rcomet-race'];
const ALL = [...DEFAULT, 'dropped-ideas'];

const FUTURE = ['future-objectives', 'future-heuristics', 'future-factors'];

function configsFor(word: string): string[] {
  if (/^future(-work)?$/i.test(word)) return FUTURE;
  if (/^all$/i.test(word)) return ALL;
  if (/^dropped(-ideas)?$/i.test(word)) return ['dropped-ideas'];
  if (/^(rcomet-)?race$/i.test(word)) return ['rcomet-race'];
  const table = TABLES[Number(word.replace(/^table[- ]?/i, '')) - 1];
  if (!table) throw new InputError(`unknown table ${quote(word)}; name 1 to 10, "race", "dropped", "all" or "future"`);
  return [table];
}

/** A table per pool, with the rows that the claims of these configs compare. */
function claimsConfig(configs: readonly string[], whole: boolean): ConfigSource {
  const tables = Object.entries(pools(whole)).flatMap(([name, pool]) => {
    const rows = CLAIMS.filter(
      (claim) => claim.pool === name && claim.configs.some((one) => configs.includes(one)),
    ).flatMap((claim) =>
      readingsOf(claim).flatMap((reading) => claim.pairs.flat().map((variant) => rowFor(variant, reading))),
    );
    const distinct = [...new Map(rows.map((row) => [row.label, row])).values()];
    return rows.length > 0 ? { name: POOL_PREFIX + name, ...pool, rows: distinct } : [];
  });
  return { name: 'claims', tables };
}

/** The shipped configs of the named tables, and the tests of their claims, as one experiment that shares its runs. */
export function loadReproduction(
  words: readonly string[],
  quick: boolean,
  overrides: Overrides,
  notify?: (message: string) => void,
): LoadedExperiment {
  const { untilDecided = false, workLimit } = overrides;
  const usual = untilDecided ? ALL : DEFAULT;
  const chosen = words.length > 0 ? words.flatMap((word) => word.split(',')).flatMap(configsFor) : usual;
  const names = [...ALL, ...FUTURE].filter((name) => chosen.includes(name));
  const files = names.map((name) => `configs/${name}.yaml`);
  const scaled = ({ seeds, timeLimit }: Overrides): Overrides => ({
    ...overrides,
    seeds: overrides.seeds ?? seeds,
    timeLimit: overrides.timeLimit ?? (workLimit === undefined ? timeLimit : undefined),
  });
  const forTables = { ...scaled(quick ? QUICK : untilDecided ? BRIEF : {}), untilDecided: false };
  const forClaims = scaled(quick ? { ...QUICK, seeds: 1 } : {});
  const forFuture = (name: string): Overrides => ({
    ...scaled(quick ? { seeds: 1, timeLimit: 0.05 } : {}),
    untilDecided: name !== 'future-factors',
  });
  const withClaims = names.some((name) => ALL.includes(name));
  const loaded = loadTogether(
    [
      ...files.map((file, i) => ({
        source: packageFile(file),
        overrides: FUTURE.includes(names[i]) ? forFuture(names[i]) : forTables,
      })),
      ...(withClaims ? [{ source: claimsConfig(chosen, untilDecided), overrides: forClaims }] : []),
    ],
    notify,
  );
  return {
    ...loaded,
    experiment: {
      ...loaded.experiment,
      name: `${withClaims ? 'reproduction' : 'future'}${quick ? '-quick' : ''}`,
      reproduction: true,
    },
    configs: loaded.configs.map(({ text }, i) => ({ file: files[i] ?? 'the pools and rows of the claims', text })),
  };
}
