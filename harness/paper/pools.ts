// The instances on which the claims are judged. All have a line without stalls, and no compared solver had a say in
// them: the public ones are taken whole, but for those on which RComet was tuned, and `fast` picks the generated ones.
import { SETS } from '../instances/catalogue.js';

const generated = (seed: number, count: number, more: object): object => ({
  generate: { cars: 100, options: 8, configurations: 20, seed, count, feasible: true, ...more },
});
/** So that a short run has a chance. */
const QUICKLY_FEASIBLE = { feasibleWork: 3000 };

export type PoolName = 'csplib' | 'hard' | 'tight' | 'mild' | 'broad';

export interface Pool {
  readonly instances: readonly unknown[];
  readonly seeds: number;
  readonly timeLimit: number;
}

/** Without `whole`, a small sample that needs no further download. */
export function pools(whole: boolean): Record<PoolName, Pool> {
  const published = SETS['perron-shaw']
    .filter((name) => whole && name.startsWith('carseq_100_') && !SETS.hard12.includes(name))
    .map((name) => `perron-shaw#${name}`);
  const tight = [...published, generated(11, whole ? 55 : 12, QUICKLY_FEASIBLE)];
  const mild = [generated(12, whole ? 120 : 36, { threshold: 0.8, ...QUICKLY_FEASIBLE })];
  const short = (instances: unknown[], seeds: number): Pool => ({
    instances,
    seeds: whole ? seeds : 3,
    timeLimit: 0.2,
  });
  return {
    csplib: { instances: ['csplib-easy'], seeds: 3, timeLimit: 10 },
    hard: { instances: [...published, generated(13, whole ? 75 : 12, {})], seeds: whole ? 5 : 1, timeLimit: 2 },
    tight: short(tight, 40),
    mild: short(mild, 30),
    broad: short([...tight, ...mild], 20),
  };
}

export const POOL_PREFIX = 'claims-';
