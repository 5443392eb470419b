// The instance pools on which the claims are tested. Every instance has a sequence without stalls. To avoid selection
// bias, no compared solver chose them: the public sets are taken whole, except for the instances on which RComet was
// tuned, and `fast` filters the generated ones.
import { SETS } from '../../../instances/catalogue.js';
import { CALLS_AND_FAILS, type FittedReading } from '../readings.js';

const generated = (seed: number, count: number, more: object): object => ({
  generate: { cars: 100, options: 8, configurations: 20, seed, count, feasible: true, ...more },
});
/** Keeps instances that a short run can solve. */
const QUICKLY_FEASIBLE = { feasibleWork: 3000 };

export type PoolName = 'csplib' | 'hard' | 'tight' | 'mild' | 'broad';

interface Pool {
  readonly instances: readonly unknown[];
  readonly seeds: number;
  readonly timeLimit?: number;
  readonly workLimit?: number;
  readonly parameters?: object;
}

/** The config keys for the limit equivalent to the paper's. */
export function fittedLimit({ limit }: FittedReading): Omit<Pool, 'instances' | 'seeds'> {
  return limit.unit === 'work' ? { workLimit: limit.limit, parameters: CALLS_AND_FAILS } : { timeLimit: limit.limit };
}

/** Speed shows on the typical instance, which needs no long run. */
const FOR_SPEED = { timeLimit: 0.15, parameters: { countWork: 'calls' } };

/** Without `whole`, a small sample that needs no further download. */
export function pools(whole: boolean, fitted: FittedReading): Record<PoolName, Pool> {
  const published = SETS['perron-shaw']
    .filter((name) => whole && name.startsWith('carseq_100_') && !SETS.hard12.includes(name))
    .map((name) => `perron-shaw#${name}`);
  const tight = [...published, generated(11, whole ? 55 : 12, QUICKLY_FEASIBLE)];
  const mild = [generated(12, whole ? 120 : 36, { threshold: 0.8, ...QUICKLY_FEASIBLE })];
  const hard = [...published, generated(13, whole ? 75 : 12, {})];
  return {
    csplib: { instances: ['csplib-easy'], seeds: 3, timeLimit: 10 },
    // RComet runs here, whose work is in another unit.
    hard: { instances: hard, seeds: whole ? 8 : 1, timeLimit: fitted.seconds },
    tight: { instances: tight, seeds: whole ? 20 : 3, ...fittedLimit(fitted) },
    mild: { instances: mild, seeds: whole ? 60 : 3, ...FOR_SPEED },
    broad: { instances: [...tight, ...mild], seeds: whole ? 30 : 3, ...FOR_SPEED },
  };
}

export const POOL_PREFIX = 'claims-';
