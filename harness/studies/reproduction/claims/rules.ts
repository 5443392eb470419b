// The decision rules by which the runs of two configurations confirm or contradict a claim. Most combine a test of
// superiority with a test against the equivalence margin, from analysis/rule.ts. A share solved gets a t interval on
// the paired differences, or a Wilson interval where it stands alone.
import { mean, sum } from 'simple-statistics';
import { compareSamples } from '../../../analysis/comparison.js';
import {
  COUNT_MARGIN,
  orZero,
  shareGains,
  whereBothSolve,
  type Difference,
  type TestSettings,
} from '../../../analysis/differences.js';
import { ALPHA, meanInterval, wilsonInterval } from '../../../analysis/inference.js';
import type { Ratio } from '../../../analysis/ratio.js';
import { mayMatter, verdictOf, type Verdict } from '../../../analysis/rule.js';
import { isSolved, type Observation, type Sample } from '../../../analysis/sample.js';
import { describeFigures, describeRatio } from '../../../report/prose/verdicts.js';
import { formatNumber } from '../../../text/numbers.js';

/** The ways in which a claim can fail, from the mildest on. */
export const FAILURE_MODES = ['smaller than the margin', 'no effect', 'reversed'] as const;
export type FailureMode = (typeof FAILURE_MODES)[number];

export interface RuleResult {
  /** Undefined while the runs allow both. */
  readonly holds?: boolean;
  /** How it fails, once that is known. */
  readonly failureMode?: FailureMode;
  /** Whether more runs may still turn "no effect" into a small one: half the margin is not ruled out. */
  readonly mayBeSmall?: boolean;
  readonly figures: string;
  /** The first configuration's time over the second's. */
  readonly ratio?: Ratio;
}

type Decision = Pick<RuleResult, 'holds' | 'failureMode' | 'mayBeSmall'>;

/** `pool` is the number of instances that there are. */
export type Rule = (own: Sample, other: Sample, settings: TestSettings, pool: number) => RuleResult;

const WITHIN_MARGIN = ', no gain beyond the margin';

const shareSolved = (runs: readonly Observation[]): number => runs.filter(isSolved).length / runs.length;
const tally = (sample: Sample): string => `${sample.flat().filter(isSolved).length}/${sample.flat().length}`;

const HOLDS: Decision = { holds: true };
const fails = (failureMode?: FailureMode): Decision => ({ holds: false, failureMode });

function compare(
  own: Sample,
  other: Sample,
  settings: TestSettings,
): Required<Pick<Verdict, 'shown' | 'differences' | 'ratio'>> & Verdict {
  const comparison = compareSamples(own, other, settings);
  const verdict = verdictOf(comparison, (comparison.p * ALPHA) / settings.alpha, settings.margin, 1);
  return { ...comparison, shown: [], ...verdict };
}

/**
 * While the share solved or the final cost favours the first configuration, a gain beyond the margin is not ruled out.
 */
const favoursFirst = (one: Difference): boolean =>
  one.aspect !== 'time' && one.direction > 0 && (one.significant || mayMatter(one));

/** How the configuration that a claim favours compares, in the figure that the claim is about. */
interface Effect {
  readonly gain: boolean;
  readonly loss: boolean;
  /** Whether a gain beyond the margin is ruled out, and one beyond half of it. */
  readonly marginRuledOut: boolean;
  readonly halfMarginRuledOut: boolean;
  readonly equivalent: boolean;
  /** 1 or -1 where the configuration is significantly ahead or behind, if only within the margin; else 0. */
  readonly side: number;
}

function claimOfGain({ gain, loss, marginRuledOut, halfMarginRuledOut, equivalent, side }: Effect): Decision {
  if (gain) return HOLDS;
  if (loss) return fails('reversed');
  if (!marginRuledOut) return {};
  if (side > 0) return fails('smaller than the margin');
  return equivalent ? { ...fails('no effect'), mayBeSmall: !halfMarginRuledOut } : fails();
}

function speedRule(decide: (effect: Effect) => Decision): Rule {
  return (own, other, settings) => {
    const verdict = compare(own, other, settings);
    const { outcome, ratio, shown, differences, doubt } = verdict;
    // Of a mixed result, the higher-priority aspect decides a claim.
    const side = doubt ? 0 : (shown[0]?.direction ?? 0);
    const decided = outcome !== 'equivalent' && outcome !== 'unclear';
    const [gain, loss] = [decided && side > 0, decided && side < 0];
    const marginRuledOut = !decided && ratio.low >= 1 / settings.margin && !differences.some(favoursFirst);
    const figures = describeFigures(verdict, 'stalls').replace(/^(is|has) /, '') || describeRatio(ratio);
    return {
      ...decide({
        gain,
        loss,
        marginRuledOut,
        halfMarginRuledOut: ratio.low >= 1 / Math.sqrt(settings.margin),
        equivalent: outcome === 'equivalent',
        side,
      }),
      ratio,
      figures: `${figures}; solved ${tally(own)} against ${tally(other)}${marginRuledOut ? WITHIN_MARGIN : ''}`,
    };
  };
}

export const faster = speedRule(claimOfGain);
/** A small gain is all that is claimed, so only a loss contradicts it. */
export const slightlyFaster = speedRule(({ side }) => (side > 0 ? HOLDS : side < 0 ? fails('reversed') : {}));
export const noGain = speedRule(({ gain, loss, marginRuledOut }) =>
  loss || marginRuledOut ? HOLDS : gain ? fails('reversed') : {},
);

/** The rules that are tested in method calls as well as in seconds. */
export const SPEED_RULES: readonly Rule[] = [faster, slightlyFaster, noGain];

/** On the instances that both configurations solve at least once, over the runs that solve. */
export const fasterWhereBothSolve: Rule = (own, other, settings, pool) => {
  const [a, b] = whereBothSolve(own, other);
  if (a.length === 0) return { figures: 'no instance that both solve' };
  const result = faster(a, b, settings, pool);
  return { ...result, figures: `${describeRatio(result.ratio as Ratio)} on the ${a.length} instances that both solve` };
};

export const solvesMore: Rule = (own, other, settings) => {
  const { differences } = compare(own, other, settings);
  const solved = differences.find(({ aspect }) => aspect === 'solved') as Difference;
  const gains = shareGains(own, other, isSolved);
  // With no differing instance the t interval has zero width, so add one worst-case pseudo-observation on each side.
  const [low, high] = [
    meanInterval([...gains, -1], settings.alpha)?.low ?? -1,
    meanInterval([...gains, 1], settings.alpha)?.high ?? 1,
  ];
  const side = solved.significant ? solved.direction : 0;
  const [gain, loss] = [side > 0 && solved.mayGain, side < 0 && solved.mayLose];
  // The claim is about counts, so a significant gain in them decides. Otherwise it stays open while the cost favours
  // it.
  const marginRuledOut =
    side > 0
      ? !gain
      : high < COUNT_MARGIN && !differences.some((one) => one.aspect !== 'outliers' && favoursFirst(one));
  // A t interval on few instances may reach past what a share can differ by.
  const points = (share: number): string => formatNumber(100 * orZero(Math.max(-1, Math.min(1, share))), 2);
  const interval = meanInterval(gains, settings.alpha);
  const range = interval ? ` (CI ${points(interval.low)} to ${points(interval.high)})` : '';
  return {
    ...claimOfGain({
      gain,
      loss,
      marginRuledOut,
      halfMarginRuledOut: high < COUNT_MARGIN / 2,
      equivalent: low > -COUNT_MARGIN,
      side,
    }),
    figures: `solves ${tally(own)} against ${tally(other)}, a difference of ${points(mean(gains))} percentage points${range}${marginRuledOut && !loss ? WITHIN_MARGIN : ''}`,
  };
};

/** The result means little unless the control solves a good part of the same runs. */
export const solvesNextToNothing: Rule = (own, control, settings, pool) => {
  const { alpha } = settings;
  // If it solves a fair part, it may still solve less than the control, as the paper has it.
  const { holds, failureMode = holds ? 'smaller than the margin' : undefined } = solvesMore(
    control,
    own,
    settings,
    pool,
  );
  const [ownShare, controlShare] = [own, control].map((sample) =>
    wilsonInterval(sum(sample.map(shareSolved)), sample.length, alpha),
  );
  return {
    ...(ownShare.high < COUNT_MARGIN && controlShare.low > 2 * COUNT_MARGIN
      ? HOLDS
      : ownShare.low > COUNT_MARGIN && fails(failureMode)),
    figures: `solves ${tally(own)} against ${tally(control)}`,
  };
};

/** A sequence proves that an instance can be solved, and a time-out proves nothing, so this never contradicts. */
export const solvesAll: Rule = (own, _other, _terms, pool) => {
  const solved = own.filter((runs) => runs.some(isSolved)).length;
  return { holds: solved === pool || undefined, figures: `solves ${solved} of ${pool} instances` };
};
