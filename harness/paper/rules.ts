// The rules by which the runs of two rows confirm or contradict a claim. They are the same for every claim.
import { sum } from 'simple-statistics';
import { compareSamples } from '../analysis/comparison.js';
import { COUNT_MARGIN, shareGains, whereBothSolve, type Difference, type Terms } from '../analysis/differences.js';
import { ALPHA, meanInterval, wilsonInterval } from '../analysis/inference.js';
import type { Ratio } from '../analysis/ratio.js';
import { mayMatter, verdictOf, type Verdict } from '../analysis/rule.js';
import { isSolved, type Observation, type Sample } from '../analysis/sample.js';
import { describeFigures, describeRatio } from '../report/prose/verdicts.js';

export interface Finding {
  /** Undefined while the runs allow both. */
  readonly holds?: boolean;
  readonly figures: string;
  /** The first row's time over the second's. */
  readonly ratio?: Ratio;
}

/** `pool` is the number of instances that there are. */
export type Rule = (own: Sample, other: Sample, terms: Terms, pool: number) => Finding;

const WITHIN_MARGIN = ', so any gain is within the margin';

const shareSolved = (runs: readonly Observation[]): number => runs.filter(isSolved).length / runs.length;
const tally = (sample: Sample): string => `${sample.flat().filter(isSolved).length}/${sample.flat().length}`;
const either = (confirmed: boolean, contradicted: boolean): boolean | undefined =>
  confirmed || (contradicted ? false : undefined);

function judge(
  own: Sample,
  other: Sample,
  terms: Terms,
): Required<Pick<Verdict, 'shown' | 'differences' | 'ratio'>> & Verdict {
  const comparison = compareSamples(own, other, terms);
  const verdict = verdictOf(comparison, (comparison.p * ALPHA) / terms.alpha, terms.margin, 1);
  return { ...comparison, shown: [], ...verdict };
}

/** While this holds of what is solved or of the cost left, nobody may say that any gain is small. */
const favoursRow = (one: Difference): boolean =>
  one.aspect !== 'time' && one.lean > 0 && (one.significant || mayMatter(one));

interface Speed {
  readonly gain: boolean;
  readonly loss: boolean;
  /** Whether a gain beyond the margin is excluded. */
  readonly small: boolean;
  /** 1 or -1 where the row is significantly ahead or behind, if only within the margin; else 0. */
  readonly side: number;
}

function speedRule(holdsWith: (speed: Speed) => boolean | undefined): Rule {
  return (own, other, terms) => {
    const verdict = judge(own, other, terms);
    const { outcome, ratio, shown, differences, doubt } = verdict;
    // Of a mixed result, the graver aspect decides a claim.
    const side = doubt ? 0 : (shown[0]?.lean ?? 0);
    const decided = outcome !== 'equivalent' && outcome !== 'unclear';
    const [gain, loss] = [decided && side > 0, decided && side < 0];
    const small = !decided && ratio.low >= 1 / terms.margin && !differences.some(favoursRow);
    const figures = describeFigures(verdict, 'stalls').replace(/^is /, '') || describeRatio(ratio);
    return {
      holds: holdsWith({ gain, loss, small, side }),
      ratio,
      figures: `${figures}; solving ${tally(own)} against ${tally(other)}${small ? WITHIN_MARGIN : ''}`,
    };
  };
}

export const faster = speedRule(({ gain, loss, small }) => either(gain, loss || small));
/** A small gain is all that is claimed, so only a loss contradicts it. */
export const slightlyFaster = speedRule(({ side }) => either(side > 0, side < 0));
export const noGain = speedRule(({ gain, loss, small }) => either(loss || small, gain));

/** On the instances that both rows solve at least once, over the runs that solve. */
export const fasterWhereBothSolve: Rule = (own, other, terms, pool) => {
  const [a, b] = whereBothSolve(own, other);
  if (a.length === 0) return { figures: 'no instance that both solve' };
  const { holds, ratio } = faster(a, b, terms, pool);
  return { holds, ratio, figures: `${describeRatio(ratio as Ratio)} on the ${a.length} instances that both solve` };
};

export const solvesMore: Rule = (own, other, terms) => {
  const { differences } = judge(own, other, terms);
  const solved = differences.find(({ aspect }) => aspect === 'solved') as Difference;
  const [gain, loss] = [1, -1].map((side) => solved.significant && solved.lean === side);
  // Where no instance has differed yet, the t interval has no width; one more that does keeps it honest.
  const high = meanInterval([...shareGains(own, other, isSolved), 1], terms.alpha)?.high ?? 1;
  const small = high < COUNT_MARGIN && !differences.some((one) => one.aspect !== 'outliers' && favoursRow(one));
  return {
    holds: either(gain, loss || small),
    figures: `solves ${tally(own)} against ${tally(other)}${small && !loss ? WITHIN_MARGIN : ''}`,
  };
};

/** It means little unless the control solves a good part of the same runs. */
export const solvesNextToNothing: Rule = (own, control, { alpha }) => {
  const [mine, theirs] = [own, control].map((sample) =>
    wilsonInterval(sum(sample.map(shareSolved)), sample.length, alpha),
  );
  return {
    holds: either(mine.high < COUNT_MARGIN && theirs.low > 2 * COUNT_MARGIN, mine.low > COUNT_MARGIN),
    figures: `solves ${tally(own)} against ${tally(control)}`,
  };
};

/** A line proves that an instance can be solved, and a time-out proves nothing, so this never contradicts. */
export const solvesAll: Rule = (own, _other, _terms, pool) => {
  const solved = own.filter((runs) => runs.some(isSolved)).length;
  return { holds: either(solved === pool, false), figures: `solves ${solved} of ${pool} instances` };
};
