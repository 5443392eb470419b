// What `reproduce` runs: the shipped config files, and the runs that test the paper's claims.
import { parseChoice } from '../../../solver/spelling.js';
import type { Notify } from '../../../solver/warnings.js';
import { loadTogether, type LoadedExperiment, type Overrides } from '../../config/load.js';
import type { StudyOverrides } from '../../config/table.js';
import { packageFile } from '../../system/package.js';
import { CLAIMS } from './claims/claims.js';
import { fitConfig } from './fit/design.js';
import { FITTED } from './fit/fitted.js';
import { POOL_PREFIX, pools } from './claims/pools.js';
import { countingSteps, readingName, type FittedReading } from './readings.js';
import { selectionConfig } from './selection/design.js';
import { rowFor } from './variants.js';

export const QUICK_SEEDS = 3;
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
  readonly overrides: StudyOverrides;
}

/** The parts that each argument of `reproduce` stands for. */
const ARGUMENTS: Readonly<Record<string, readonly string[]>> = {
  ...Object.fromEntries(TABLES.map((name, t) => [t + 1, [name]])),
  race: ['rcomet-race'],
  dropped: ['dropped-ideas'],
  claims: ['claims'],
  all: [...ALL, 'claims'],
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

function shippedPart(name: string, overrides: StudyOverrides): Part {
  const file = `configs/${name}.yaml`;
  return { file, source: packageFile(file), overrides };
}

function tablePart(name: string, quick: boolean, overrides: Overrides): Part {
  const seeds = overrides.seeds ?? (quick ? QUICK_SEEDS : undefined);
  // A time limit replaces the work limit together with its unit, as in `fittedLimit`.
  const unset = overrides.timeLimit === undefined ? [] : Object.keys(countingSteps(FITTED[0], true));
  return shippedPart(name, { ...overrides, seeds, unset, untilDecided: false });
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
  const brief = quick && { seeds: overrides.seeds ?? 1, ...(!hasLimit(overrides) && { timeLimit: 0.05 }) };
  return shippedPart(name, { ...overrides, ...brief, untilDecided: name !== 'future-factors' });
}

function readingsPart(quick: boolean, overrides: Overrides): Part {
  const source = fitConfig(quick, hasLimit(overrides));
  return { file: 'the readings and their tables', source, overrides: { ...overrides, untilDecided: true } };
}

/** The named parts, as one experiment that shares its runs. Beside named tables, the claims are those tables' own. */
export function loadReproduction(
  words: readonly string[],
  quick: boolean,
  overrides: Overrides,
  notify?: Notify,
): LoadedExperiment {
  const { untilDecided } = overrides;
  const usual = untilDecided ? [...ALL, 'selection'] : DEFAULT;
  const chosen = words.length > 0 ? words.flatMap(partsNamed) : [...usual, 'claims'];
  const [tables, future] = [ALL, FUTURE].map((names) => names.filter((name) => chosen.includes(name)));
  // A table has no test to decide, so `--until-decided` asks for its claims.
  const hasClaims = chosen.includes('claims') || (untilDecided && tables.length > 0);
  const parts = [
    ...tables.map((name) => tablePart(name, quick, overrides)),
    ...future.map((name) => futurePart(name, quick, overrides)),
    ...(chosen.includes('readings') ? [readingsPart(quick, overrides)] : []),
    ...(chosen.includes('selection') ? [selectionPart(quick, overrides)] : []),
    ...(hasClaims ? [claimsPart(tables.length > 0 ? tables : usual, quick, overrides)] : []),
  ];
  const loaded = loadTogether(parts, notify);
  // The claims and the selection effect share runs with the tables, and so their folder.
  const onPaper = tables.length > 0 || hasClaims || chosen.includes('selection');
  const name = onPaper ? 'reproduction' : future.length > 0 ? 'future' : 'readings';
  return {
    ...loaded,
    experiment: { ...loaded.experiment, name: name + (quick ? '-quick' : ''), study: { kind: 'reproduction' } },
    configs: loaded.configs.map(({ text }, i) => ({ file: parts[i].file, text })),
  };
}
