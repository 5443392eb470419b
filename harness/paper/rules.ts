// The rules by which the runs of two rows confirm or contradict a claim. They are the same for every claim.
import { sum } from 'simple-statistics';
import { compareSamples, isAhead, type Observation, type Sample } from '../analysis/comparison.js';
import { meanInterval, signFlipTest, wilsonInterval } from '../analysis/inference.js';
import type { Ratio } from '../analysis/ratio.js';
import { DEFAULT_MARGIN, type Budget } from '../experiment/experiment.js';
import { describeRatio, describeValues } from '../report/wording.js';

export interface Finding {
  /** Undefined while the runs allow both. */
  readonly holds?: boolean;
  readonly figures: string;
  /** The first row's time over the second's. */
  readonly ratio?: Ratio;
}

/** `alpha` is the error rate that this look may spend, and `pool` the number of instances that there are. */
export type Rule = (own: Sample, other: Sample, budget: Budget, alpha: number, pool: number) => Finding;

/** The paper counts in twelve instances, so a share under one of them is nothing that it could have seen. */
const SHARE_MARGIN = 1 / 12;

const WITHIN_MARGIN = ', so any gain is within the margin';

const isSolved = ({ cost }: Observation): boolean => cost < Infinity;
const shareSolved = (runs: readonly Observation[]): number => runs.filter(isSolved).length / runs.length;
const tally = (sample: Sample): string => `${sample.flat().filter(isSolved).length}/${sample.flat().length}`;
const either = (confirmed: boolean, contradicted: boolean): boolean | undefined =>
  confirmed || (contradicted ? false : undefined);

interface Speed {
  readonly gain: boolean;
  readonly loss: boolean;
  /** Whether a gain beyond the margin is excluded. */
  readonly small: boolean;
}

function speedRule(judge: (speed: Speed) => boolean | undefined): Rule {
  return (own, other, budget, alpha) => {
    const comparison = compareSamples(own, other, budget, alpha);
    const { ratio, p, values } = comparison;
    const [gain, loss] = [p <= alpha && isAhead(comparison), p <= alpha && !isAhead(comparison)];
    const small = loss || ratio.low >= 1 / DEFAULT_MARGIN;
    const holds = judge({ gain, loss, small });
    const left = values && values.difference !== 0 ? `, with ${describeValues(values, 'stalls')}` : '';
    return {
      holds,
      ratio,
      figures: `${describeRatio(ratio)}, solving ${tally(own)} against ${tally(other)}${left}${!gain && !loss && small ? WITHIN_MARGIN : ''}`,
    };
  };
}

export const faster = speedRule(({ gain, small }) => either(gain, small));
/** A small gain is all that is claimed, so only a loss contradicts it. */
export const slightlyFaster = speedRule(({ gain, loss }) => either(gain, loss));
export const noGain = speedRule(({ gain, small }) => either(small, gain));

/** On the instances that both rows solve at least once, over the runs that solve. */
export const fasterWhereBothSolve: Rule = (own, other, budget, alpha, pool) => {
  const both = [...own.keys()].filter((i) => own[i].some(isSolved) && other[i].some(isSolved));
  if (both.length === 0) return { figures: 'no instance that both solve' };
  const [a, b] = [own, other].map((sample) => both.map((i) => sample[i].filter(isSolved)));
  const { holds, ratio } = faster(a, b, budget, alpha, pool);
  return { holds, ratio, figures: `${describeRatio(ratio as Ratio)} on the ${both.length} instances that both solve` };
};

export const solvesMore: Rule = (own, other, _budget, alpha) => {
  const differences = own.map((runs, i) => shareSolved(runs) - shareSolved(other[i]));
  const gain = sum(differences) > 0 && signFlipTest(differences) <= alpha;
  // Where no instance has differed yet, the t interval has no width; one more that does keeps it honest.
  const high = meanInterval([...differences, 1], alpha)?.high ?? 1;
  const small = high < SHARE_MARGIN;
  return {
    holds: either(gain, small),
    figures: `solves ${tally(own)} against ${tally(other)}${!gain && small ? WITHIN_MARGIN : ''}`,
  };
};

/** It means little unless the control solves a good part of the same runs. */
export const solvesNextToNothing: Rule = (own, control, _budget, alpha) => {
  const [mine, theirs] = [own, control].map((sample) =>
    wilsonInterval(sum(sample.map(shareSolved)), sample.length, alpha),
  );
  return {
    holds: either(mine.high < SHARE_MARGIN && theirs.low > 2 * SHARE_MARGIN, mine.low > SHARE_MARGIN),
    figures: `solves ${tally(own)} against ${tally(control)}`,
  };
};

/** A line proves that an instance can be solved, and a time-out proves nothing, so this never contradicts. */
export const solvesAll: Rule = (own, _other, _budget, _alpha, pool) => {
  const solved = own.filter((runs) => runs.some(isSolved)).length;
  return { holds: either(solved === pool, false), figures: `solves ${solved} of ${pool} instances` };
};
