// What `reproduce` runs: the shipped config files under the fitted reading and limit, and the runs that test their
// claims.
import { parseChoice } from '../../../solver/spelling.js';
import type { Notify } from '../../../solver/warnings.js';
import { parseConfigDocument } from '../../config/document.js';
import { loadTogether, type LoadedExperiment, type Overrides } from '../../config/load.js';
import { readInput } from '../../system/files.js';
import { packageFile } from '../../system/package.js';
import { CLAIMS, WITH_RCOMET } from './claims/claims.js';
import { fitConfig } from './fit/design.js';
import { FITTED } from './fit/fitted.js';
import { POOL_PREFIX, pools } from './claims/pools.js';
import { defaultRowOf } from './published.js';
import { countingSteps, readingName, type FittedReading } from './readings.js';
import { selectionConfig } from './selection/design.js';
import { rowFor } from './variants.js';

export const SEEDS = { usual: 11, quick: 3 };
const TABLES = Array.from({ length: 10 }, (_, i) => `table-${String(i + 1).padStart(2, '0')}`);
const DEFAULT = [...TABLES, 'rcomet-race'];
const ALL = [...DEFAULT, 'dropped-ideas'];
const FUTURE = ['future-objectives', 'future-heuristics', 'future-factors'];

/** Speed shows on the typical instance, which needs no long run. */
const FOR_SPEED = { timeLimit: 0.15, parameters: { countWork: 'calls' } };

/** One of the config files that make up a reproduction. */
interface Part {
  readonly file: string;
  readonly source: string | Readonly<Record<string, unknown>>;
  readonly overrides: Overrides;
}

/** The parts that each argument of `reproduce` stands for. */
const ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(TABLES.map((name, t) => [t + 1, [name]])),
  race: ['rcomet-race'],
  dropped: ['dropped-ideas'],
  all: ALL,
  selection: ['selection'],
  readings: ['readings'],
  future: FUTURE,
};

const partsNamed = (word: string): readonly string[] => ARGUMENTS[parseChoice(word, Object.keys(ARGUMENTS), 'table')];
const hasLimit = ({ timeLimit, workLimit }: Overrides): boolean => timeLimit !== undefined || workLimit !== undefined;

/** Any work limit, the user's too, is in the fitted steps. A time limit of the user's replaces it. */
function fittedLimit(
  fitted: FittedReading,
  hasRcomet: boolean,
  { timeLimit }: Overrides,
): { workLimit: number; parameters: object } {
  return { workLimit: fitted.steps, parameters: timeLimit === undefined ? countingSteps(fitted, hasRcomet) : {} };
}

function tablePart(name: string, quick: boolean, overrides: Overrides): Part {
  const [best] = FITTED;
  const file = `configs/${name}.yaml`;
  const shipped = parseConfigDocument(file, readInput(packageFile(file))).data as { name: string };
  const { workLimit, parameters } = fittedLimit(best, WITH_RCOMET.includes(name), overrides);
  const source = {
    ...shipped,
    timeLimit: undefined,
    workLimit,
    seeds: quick ? SEEDS.quick : SEEDS.usual,
    parameters: { ...best.reading, ...parameters },
    reference: defaultRowOf(shipped.name),
  };
  return { file: `${file}, under the fitted reading`, source, overrides: { ...overrides, untilDecided: false } };
}

/** A table per pool and reading, with the configurations that the claims of these config files compare. */
function claimsPart(configs: readonly string[], quick: boolean, overrides: Overrides): Part {
  const whole = overrides.untilDecided ?? false;
  const claims = CLAIMS.filter((claim) => claim.configs.some((one) => configs.includes(one)));
  const tables = FITTED.slice(0, whole ? undefined : 1).flatMap((fitted, place) =>
    Object.entries(pools(whole)).flatMap(([name, { instances, seeds, forSpeed }]) => {
      const rows = claims
        .filter((claim) => claim.pool === name && (place === 0 || !claim.open))
        .flatMap(({ pairs }) => pairs.flat().map((variant) => rowFor(variant, readingName(fitted.reading))));
      if (rows.length === 0) return [];
      const hasRcomet = rows.some(({ solver }) => solver);
      return {
        name: `${POOL_PREFIX}${name}${place > 0 ? `-${place + 1}` : ''}`,
        instances,
        seeds: quick ? 1 : seeds,
        ...(forSpeed && overrides.workLimit === undefined ? FOR_SPEED : fittedLimit(fitted, hasRcomet, overrides)),
        rows: [...new Map(rows.map((row) => [row.label, row])).values()],
      };
    }),
  );
  return { file: 'the instance pools and configurations of the claims', source: { name: 'claims', tables }, overrides };
}

function selectionPart(quick: boolean, overrides: Overrides): Part {
  const [best] = FITTED;
  const source = { ...selectionConfig(best.reading, quick), ...fittedLimit(best, false, overrides) };
  return {
    file: 'the instance pool of the selection effect',
    source,
    overrides: { ...overrides, untilDecided: false },
  };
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
  const usual = overrides.untilDecided ? [...ALL, 'selection'] : DEFAULT;
  const chosen = words.length > 0 ? words.flatMap(partsNamed) : usual;
  const [tables, future] = [ALL, FUTURE].map((names) => names.filter((name) => chosen.includes(name)));
  const parts = [
    ...tables.map((name) => tablePart(name, quick, overrides)),
    ...future.map((name) => futurePart(name, quick, overrides)),
    ...(chosen.includes('readings') ? [readingsPart(quick, overrides)] : []),
    ...(chosen.includes('selection') ? [selectionPart(quick, overrides)] : []),
    ...(tables.length > 0 ? [claimsPart(tables, quick, overrides)] : []),
  ];
  const loaded = loadTogether(parts, notify);
  // The selection effect shares runs with the tables, and so their folder.
  const name =
    tables.length > 0 || chosen.includes('selection') ? 'reproduction' : future.length > 0 ? 'future' : 'readings';
  return {
    ...loaded,
    experiment: { ...loaded.experiment, name: name + (quick ? '-quick' : ''), study: { kind: 'reproduction' } },
    configs: loaded.configs.map(({ text }, i) => ({ file: parts[i].file, text })),
  };
}
