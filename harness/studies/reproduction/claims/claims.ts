// The paper's claims, in our words, and the pairs of configurations that test them.
import type { Variant } from '../variants.js';
import type { PoolName } from './pools.js';
import {
  faster,
  fasterWhereBothSolve,
  noGain,
  slightlyFaster,
  solvesAll,
  solvesMore,
  solvesNextToNothing,
  type Rule,
} from './rules.js';

export interface Claim {
  readonly section: string;
  readonly claim: string;
  /** The shipped config files of the tables that it is about. */
  readonly configs: readonly string[];
  readonly rule: Rule;
  /** The rule has to hold for each pair. */
  readonly pairs: readonly (readonly [Variant, Variant])[];
  readonly pool: PoolName;
  /** Whether the paper says that it cannot settle this. It is then reported, and not counted. */
  readonly open?: boolean;
  /** Whether it is about an idea that the paper only sketches, so that what we test is largely our invention. */
  readonly invented?: boolean;
  /** Whether the claim before it already stands for it, as the same test or the same claim. It is then not counted. */
  readonly repeats?: boolean;
}

const FULL = {};
const RCOMET = { solver: 'rcomet' };
const methods = (names: string): Variant => ({ methods: names });
const [LNS, LNS_BLOCK, LNS_SHIFT] = ['lns', 'lns+block', 'lns+shift'].map(methods);
const [FEW_FAILS, MANY_FAILS] = [{ failLimit: 30 }, { failLimit: 130 }];
const lnsAlone = (variant: Variant): Variant => ({ ...LNS, ...variant });
/** For a claim that the paper draws from what is solved by its limit. */
const BY_COUNTS = { pool: 'tight' } as const;
const INVENTED = { invented: true };

type Details = Partial<Pick<Claim, 'pool' | 'open' | 'invented' | 'repeats'>>;

function claimsOf(
  configs: string | string[],
  ...rows: [string, string, Rule, Variant | Variant[], Variant | Variant[], Details?][]
): Claim[] {
  return rows.map(([section, claim, rule, own, others, details]) => ({
    section,
    claim,
    rule,
    configs: [configs].flat(),
    pairs: [own].flat().flatMap((one) => [others].flat().map((other) => [one, other] as const)),
    pool: 'broad',
    ...details,
  }));
}

// prettier-ignore
export const CLAIMS: readonly Claim[] = [
  ...claimsOf('table-01',
    ['6.2', "CSPLib's random instances can all be solved", solvesAll, FULL, FULL, { pool: 'csplib' }],
  ),
  ...claimsOf(['table-02', 'table-03', 'rcomet-race'],
    ['6.3', 'RComet is faster where both solve', fasterWhereBothSolve, RCOMET, FULL],
    ['6.3', 'The portfolio solves more hard instances than RComet', solvesMore, FULL, RCOMET, { pool: 'hard' }],
  ),
  ...claimsOf('table-04',
    ['5', 'Block swapping helps LNS', solvesMore, LNS_BLOCK, LNS, BY_COUNTS],
    ['6.4', 'Block and shift solve next to nothing without LNS', solvesNextToNothing, ['block', 'shift', 'block+shift'].map(methods), FULL, { pool: 'hard' }],
    ['6.4', 'Block helps more than shift', solvesMore, LNS_BLOCK, LNS_SHIFT, BY_COUNTS],
    ['6.4', 'The full portfolio solves more than each subset', solvesMore, FULL, [LNS_BLOCK, LNS_SHIFT, LNS], BY_COUNTS],
    ['6.4', 'LNS + shift is slower than LNS', faster, LNS, LNS_SHIFT],
    ['6.4', 'LNS + shift is slower than LNS, if the shift is unbounded', faster, LNS, { ...LNS_SHIFT, unboundedShift: true }, { repeats: true }],
  ),
  ...claimsOf('table-05',
    ['6.5', 'Small blocks solve easy instances sooner', faster, { maxBlockSize: 5 }, FULL, { pool: 'mild' }],
    ['6.5', 'Small blocks miss hard instances', solvesMore, FULL, { maxBlockSize: 5 }, BY_COUNTS],
    ['6.5', 'Larger blocks slow the solver', faster, FULL, { maxBlockSize: 22 }],
  ),
  ...claimsOf('table-06',
    ['6.5', 'The fail limit has a peak near 80', solvesMore, FULL, [FEW_FAILS, MANY_FAILS], BY_COUNTS],
    ['6.5', 'Too small a fail limit is better than too large a one', solvesMore, FEW_FAILS, MANY_FAILS, BY_COUNTS],
    ['6.5', 'A larger fail limit is behind on hard instances', solvesMore, FEW_FAILS, MANY_FAILS, { ...BY_COUNTS, repeats: true }],
    ['6.5', 'A larger fail limit is ahead on easy instances', faster, MANY_FAILS, FEW_FAILS, { pool: 'mild' }],
  ),
  ...claimsOf('table-07',
    ['6.5', 'Shifts near 30 look best, which the paper leaves open', faster, FULL, [{ maxShiftLength: 5 }, { maxShiftLength: 50 }], { open: true }],
  ),
  ...claimsOf('table-08',
    ['3.2', 'LNS walking helps', faster, LNS, lnsAlone({ lnsWalking: false })],
    ['6.5', 'LNS walking is mandatory', solvesNextToNothing, { lnsWalking: false }, FULL, { pool: 'hard' }],
  ),
  ...claimsOf('table-09', ['6.5', 'Block walking helps', solvesMore, FULL, { blockWalking: false }, BY_COUNTS]),
  ...claimsOf('table-10', ['6.5', 'Shift walking hurts', solvesMore, FULL, { shiftWalking: true }, BY_COUNTS]),
  ...claimsOf('dropped-ideas',
    ['3.1', 'Both neighbourhoods beat either alone', faster, LNS, [{ neighborhoods: 'interval' }, { neighborhoods: 'random' }].map(lnsAlone)],
    ['3.2', 'Tail optimisation is no gain', noGain, lnsAlone({ tailOptimization: true }), LNS, INVENTED],
    ['3.2', 'Swap search is no gain', noGain, lnsAlone({ swapSearch: true }), LNS, INVENTED],
    ['3.2', 'Circle optimisation is no gain', noGain, lnsAlone({ circleOptimization: true }), LNS, INVENTED],
    ['3.2', 'A growing neighbourhood is no gain', noGain, lnsAlone({ growingNeighborhood: true }), LNS, INVENTED],
    ['4.2', 'Slice-based search is a little better than depth-first search', slightlyFaster, FULL, { blockSearch: 'dfs' }],
    ['4.2', 'Trying the smallest blocks first is no gain', noGain, { blockOrder: 'smallest' }, FULL, INVENTED],
    ['4.2', 'A random block order is no gain', noGain, { blockOrder: 'random' }, FULL, INVENTED],
    ['4.3', 'A changing block size is no gain', noGain, { changingBlockSize: true }, FULL, INVENTED],
    ['5.2', 'A growing shift is no gain', noGain, { growingShift: true }, FULL, INVENTED],
  ),
];
