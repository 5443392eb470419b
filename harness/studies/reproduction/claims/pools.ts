// The instance pools on which the claims are tested. Every instance has a sequence without stalls. To avoid selection
// bias, no compared solver chose them: the public sets are taken whole, except for the instances on which RComet was
// tuned, and `fast` filters the generated ones.
import { SETS } from '../../../instances/catalogue.js';
import { SERIES, type Series } from './series.js';

export const POOL_PREFIX = 'claims-';
export type PoolName = 'csplib' | 'hard' | 'tight' | 'mild' | 'broad';

interface Pool {
  readonly instances: readonly unknown[];
  readonly seeds: number;
  /** Whether its runs have a short time limit, in place of the fitted steps. */
  readonly forSpeed?: boolean;
}

export const PUBLIC_OUTSIDE_HARD12 = SETS['perron-shaw']
  .filter((name) => name.startsWith('carseq_100_') && !SETS.hard12.includes(name))
  .map((name) => `perron-shaw#${name}`);

/** Without `whole`, a small sample that needs no further download. */
export function pools(whole: boolean): Record<PoolName, Pool> {
  const published = whole ? PUBLIC_OUTSIDE_HARD12 : [];
  const generated = ({ options, numbers }: Series, sample: number): object => ({
    generate: { ...options, numbers: whole ? numbers : numbers.slice(0, sample) },
  });
  const tight = [...published, generated(SERIES.tight, 12)];
  const mild = [generated(SERIES.mild, 36)];
  return {
    csplib: { instances: ['csplib-easy'], seeds: 3 },
    hard: { instances: [...published, generated(SERIES.hard, 12)], seeds: whole ? 3 : 1 },
    tight: { instances: tight, seeds: whole ? 5 : 3 },
    mild: { instances: mild, seeds: whole ? 8 : 3, forSpeed: true },
    broad: { instances: [...tight, ...mild], seeds: whole ? 5 : 3, forSpeed: true },
  };
}
