// A Monte Carlo simulation (our own) of selection bias in the paper's design. A replicate picks twelve instances from a
// larger pool, and makes the last column of Tables 4 to 10 from our runs on them.
//
// With selection, it picks among the instances that one seed of the defaults solves, and shows that seed as the row of
// the defaults, as the paper seems to have done. Without, it picks blindly, and treats the defaults like any other row.
import seedrandom from 'seedrandom';
import { median, shuffle, sum } from 'simple-statistics';

const TWELVE = 12;
const REPLICATES = 2000;

/** Per instance and seed, whether the run solves it. */
export type Outcomes = readonly (readonly boolean[])[];

export interface Pool {
  readonly defaults: Outcomes;
  readonly others: readonly Outcomes[];
  /** The indices of the paper's own instances, which are picked before any generated one. */
  readonly preferred: readonly number[];
}

interface Design {
  readonly selected: boolean;
  /** A row is the median of this many seeds, which is odd and at most the pool's. */
  readonly seeds: number;
}

/** The instances solved, of twelve. */
export interface LastColumn {
  readonly defaults: number;
  readonly others: readonly number[];
}

/** Runs are independent, so dealing out each instance's seeds anew gives seeds that are as good as fresh ones. */
function medianRow(outcomes: Outcomes, instances: readonly number[], seeds: number, random: () => number): number {
  const dealt = instances.map((i) => shuffle([...outcomes[i]], random));
  return median(Array.from({ length: seeds }, (_, seed) => dealt.filter((runs) => runs[seed]).length));
}

/** Leaves out the replicates in which the selecting seed solves fewer than twelve instances of the pool. */
export function simulate({ defaults, others, preferred }: Pool, { selected, seeds }: Design): LastColumn[] {
  const random = seedrandom.alea('selection');
  const generated = [...defaults.keys()].filter((i) => !preferred.includes(i));
  const isSolvedOnce = (i: number): boolean => defaults[i][Math.floor(random() * defaults[i].length)];
  return Array.from({ length: REPLICATES }).flatMap(() => {
    const candidates = [...preferred, ...shuffle(generated, random)];
    const instances = (selected ? candidates.filter(isSolvedOnce) : candidates).slice(0, TWELVE);
    if (instances.length < TWELVE) return [];
    const row = (outcomes: Outcomes): number => medianRow(outcomes, instances, seeds, random);
    return { defaults: selected ? TWELVE : row(defaults), others: others.map(row) };
  });
}

/** The chance that a seed solves an instance, given that another seed does. NaN if none does, or with one seed. */
export function repeatChance(outcomes: Outcomes): number {
  const solved = outcomes.map((runs) => runs.filter(Boolean).length);
  return sum(solved.map((count) => count * (count - 1))) / (sum(solved) * (outcomes[0].length - 1));
}
