// A verdict as one short sentence: the figure, its confidence interval and the result.
import { DEFAULT_OBJECTIVE, DEFINITIONS, type Objective } from '../../../solver/problem/objective.js';
import type { CostDifference, Counts, Difference, Tally } from '../../analysis/differences.js';
import { ALPHA } from '../../analysis/inference.js';
import type { Ratio } from '../../analysis/ratio.js';
import { mayMatter, type Verdict } from '../../analysis/rule.js';
import type { Table } from '../../experiment/table.js';
import { formatCount, formatNumber, NO_FIGURE, plural } from '../../text/numbers.js';

/** One decimal, or more near 1, where one would hide the side that an interval is on. */
function formatFactor(factor: number): string {
  if (factor < 0.1 || factor >= 9.95) return formatNumber(factor, 2);
  const distance = Math.abs(factor - 1);
  return factor.toFixed(distance > 0 && distance < 0.005 ? 3 : factor < 1.195 ? 2 : 1);
}

function describeRange(low: number, high: number): string {
  if (low === 0) return `at most ${formatFactor(high)}`;
  return high === Infinity ? `at least ${formatFactor(low)}` : `${formatFactor(low)}–${formatFactor(high)}`;
}

/** The words for a ratio under 1, at 1 and above it. Less work need not be faster, so it is named by its unit. */
function wordsFor(workUnit: string | undefined): Record<'verb' | 'less' | 'same' | 'more', string> {
  return workUnit === undefined
    ? { verb: 'is', less: 'faster', same: 'as fast', more: 'slower' }
    : { verb: 'needs', less: `fewer ${workUnit}`, same: `as many ${workUnit}`, more: `more ${workUnit}` };
}

/** "1.4× faster (95% CI 1.2–1.7)" from a ratio of times, or "1.4× fewer rounds (…)" from a ratio of work. */
export function describeRatio({ estimate, low, high }: Ratio, workUnit?: string): string {
  const { less, same, more } = wordsFor(workUnit);
  if (estimate === undefined) {
    if (high < 1) return `at least ${formatFactor(1 / high)}× ${less}`;
    return low > 1 ? `at least ${formatFactor(low)}× ${more}` : 'of unknown relative speed';
  }
  const [factor, side, from, to] =
    estimate <= 1 ? [1 / estimate, less, 1 / high, 1 / low] : [estimate, more, low, high];
  const interval = low === 0 && high === Infinity ? '' : ` (95% CI ${describeRange(from, to)})`;
  return `${estimate === 1 ? same : `${formatFactor(factor)}× ${side}`}${interval}`;
}

const ratioPhrase = (ratio: Ratio, workUnit?: string): string =>
  `${wordsFor(workUnit).verb} ${describeRatio(ratio, workUnit)}`;

export function formatRatio({ estimate, low, high }: Ratio): string {
  const range = low === 0 && high === Infinity ? '' : `(${describeRange(low, high)})`;
  return `${estimate === undefined ? NO_FIGURE : formatFactor(estimate)} ${range}`.trim();
}

const signed = (value: number): string => (value > 0 ? '+' : '') + formatNumber(value, 2);

export function formatCostDifference({ difference, interval, relative }: CostDifference): string {
  return (
    signed(difference) +
    (relative ? '%' : '') +
    (interval ? ` (${signed(interval.low)} to ${signed(interval.high)})` : '')
  );
}

function describeCostDifference({ difference, interval, relative }: CostDifference, objective: Objective): string {
  const { many } = DEFINITIONS[objective];
  const side = difference < 0 ? -1 : 1;
  const [low, high] = interval ? [side * interval.low, side * interval.high].sort((a, b) => a - b) : [0, 0];
  // A dash between the ends would be taken for a minus sign beside a negative one.
  const ends = [low, high].map((end) => formatNumber(end, 2)).join(low < 0 ? ' to ' : '–');
  const range = low === 0 && high === 0 ? '' : ` (95% CI ${ends})`;
  if (difference === 0) return `as many ${many} per run${range}`;
  return `${formatNumber(Math.abs(difference), 2)}${relative ? '%' : ''} ${difference < 0 ? 'fewer' : 'more'} ${many} per run${range}`;
}

const ofRuns = ({ own, other, runs }: Counts): string =>
  `${formatCount(own)} of ${plural(runs, 'run')} against ${formatCount(other)}`;

function describeSolved(solved: Difference & { aspect: 'solved' }, { revised }: Verdict): string {
  const { counts, instances, direction, bothWays, certain } = solved;
  const { ahead, behind, units } = instances;
  // A lost instance that decides the verdict need not show in the counts of runs.
  if (behind === 0 || (direction > 0 && !bothWays) || !(revised || certain)) return `solves ${ofRuns(counts)}`;
  const lost = `${formatCount(behind)} of ${plural(units, 'instance')}`;
  const gained = ahead > 0 ? ` and ${revised ? 'newly' : 'alone'} solves ${formatCount(ahead)}` : '';
  return revised ? `no longer solves ${lost}${gained}` : `misses ${lost} that the other solves${gained}`;
}

/** Quotes an interval only where it is on the side of the finding. Ties can leave one that ends at "no difference". */
function describeDifference(difference: Difference, verdict: Verdict, objective: Objective): string {
  const { direction } = difference;
  const { workUnit } = verdict;
  const words = wordsFor(workUnit);
  const much = workUnit === undefined ? 'much' : 'far';
  const tally = ({ ahead, behind, units }: Tally, verb: string, gain: string, loss: string): string => {
    const [side, count, opposite, against] = direction > 0 ? [gain, ahead, loss, behind] : [loss, behind, gain, ahead];
    return `${verb} ${side} on ${formatCount(count)} of ${plural(units, verdict.unit ?? 'instance')} (${opposite} on ${formatCount(against)})`;
  };
  switch (difference.aspect) {
    case 'errors':
      return `fails in ${ofRuns(difference.counts)}`;
    case 'solved':
      return describeSolved(difference, verdict);
    case 'sequences':
      return `gives a sequence in ${ofRuns(difference.counts)}`;
    case 'cost': {
      const { cost, partial, significant } = difference;
      const touches = significant && cost.interval && cost.interval.low * cost.interval.high <= 0;
      const figures = describeCostDifference(touches ? { ...cost, interval: undefined } : cost, objective);
      return `has ${figures}${partial ? ' where both give sequences' : ''}`;
    }
    case 'ranks':
      return tally(difference.tally, 'scores', 'lower', 'higher');
    case 'outliers':
      return tally(difference.tally, words.verb, `${much} ${words.less}`, `${much} ${words.more}`);
    case 'time': {
      const { ratio, partial } = difference;
      const figures = excludesOne(ratio)
        ? ratioPhrase(ratio, workUnit)
        : tally(difference.tally, words.verb, words.less, words.more);
      return figures + (partial ? ' where both solve' : '');
    }
  }
}

const excludesOne = ({ low, high }: Ratio): boolean => high < 1 || low > 1;

const losesInstance = (one: Difference): boolean =>
  one.aspect === 'solved' && one.direction < 0 && one.instances.behind > 0;

/** Of differences by priority, the one to quote: errors, an instance that a revision lost, the figure that is compared, or the first. */
function mostTelling(all: readonly Difference[], { revised, byCost }: Verdict): Difference | undefined {
  const differences = all.some(mayMatter) ? all.filter(mayMatter) : all;
  return (
    differences.find((one) => one.aspect === 'errors' || (losesInstance(one) && (revised || one.certain))) ??
    differences.find((one) => one.aspect === 'time' && one.ratio.estimate !== undefined && excludesOne(one.ratio)) ??
    differences.find(({ aspect }) => byCost && aspect === 'cost') ??
    differences.at(0)
  );
}

/** An undecided verdict quotes the time ratio if that says anything, and else the cost. */
function quotesRatio({ ratio, byCost }: Verdict): boolean {
  if (!ratio || byCost) return false;
  return ratio.estimate === undefined ? excludesOne(ratio) : ratio.low > 0 || ratio.high < Infinity;
}

const quotedCost = ({ differences = [], byCost }: Verdict): Difference | undefined =>
  differences.find(({ aspect, direction }) => aspect === 'cost' && (byCost || direction !== 0));

/** The figure that a verdict rests on; or one for each side, as in "is 2.0× faster (…), but fails in 8 of 64 runs against 0". */
export function describeFigures(verdict: Verdict, objective: Objective): string {
  const outcome = verdict.inWork ?? verdict.outcome;
  const { ratio, shown = [], differences = [], doubt, byCost, revised, errors } = verdict;
  const describe = (one: Difference | undefined): string | undefined =>
    one && describeDifference(one, verdict, objective);
  // Whoever changed a solver wants to know of a lost instance, significant or not.
  const lost = revised && !errors ? differences.filter(losesInstance) : [];
  if (doubt || (outcome !== 'equivalent' && outcome !== 'unclear')) {
    const found = [...(doubt ? [doubt] : []), ...shown, ...lost];
    const sides = [1, -1].map((side) =>
      mostTelling(
        found.filter(({ direction }) => direction === side),
        verdict,
      ),
    );
    return sides.map(describe).filter(Boolean).join(', but ');
  }
  const hasRatio = ratio && quotesRatio(verdict);
  const cost = quotedCost(verdict);
  const failures = differences.find(({ aspect, direction }) => aspect === 'errors' && direction !== 0);
  const significant = differences.find((one) => one.significant && one.aspect !== 'time');
  const main = hasRatio ? ratioPhrase(ratio, verdict.workUnit) : describe(cost);
  // A faster configuration can be unclear because it solves less, and a ratio near 1 is not what failed a correction.
  const solvesLess =
    outcome === 'unclear' && ratio && ratio.high < 1 && !errors ? differences.find(losesInstance) : undefined;
  const uncorrected = verdict.reason === 'may be chance' && !(hasRatio && excludesOne(ratio)) ? significant : undefined;
  const besides = failures ?? lost.at(0) ?? solvesLess ?? uncorrected;
  const rough =
    !byCost && verdict.reason !== 'disturbed runs' && ratio?.estimate !== undefined
      ? ratioPhrase(ratio, verdict.workUnit)
      : '';
  return [...new Set([main, describe(besides)])].filter(Boolean).join(', and ') || rough;
}

/** Why a verdict is unclear, unless its figures show that. */
function describeReason(verdict: Verdict, pool: boolean | undefined): string | undefined {
  const { reason, unit, p = 1, disturbed = 0, differences = [] } = verdict;
  switch (reason) {
    case 'errors':
      return differences.some(({ aspect, direction }) => aspect === 'errors' && direction !== 0)
        ? undefined
        : 'runs ended in errors';
    case 'different CPUs':
      return 'runs from different CPU models are not compared';
    case 'disturbed runs':
      return `${plural(disturbed, 'run')} stayed disturbed`;
    case 'too few instances':
      return `too few ${unit}s for a test`;
    case 'too few runs solve':
      return quotesRatio(verdict) || !quotedCost(verdict) ? 'too few runs solve' : undefined;
    case 'may be chance':
      return `not significant after ${p <= ALPHA && !pool ? "Holm's correction" : 'correction for multiple tests'}`;
    case 'may be drift':
      return "within the drift of the machine's speed";
    default:
      return undefined;
  }
}

/** A whole sentence on one configuration. */
export function describeVerdict(label: string, verdict: Verdict, table: Pick<Table, 'compareBy' | 'pool'>): string {
  if (!verdict.ratio) {
    return `${label} gets no verdict, since the solvers count work in different units; use a time limit.`;
  }
  const figures = describeFigures(verdict, table.compareBy ?? DEFAULT_OBJECTIVE);
  const reason = describeReason(verdict, table.pool);
  // Times differ from one machine to the next, so they are quoted only where they decide a verdict or the gate.
  const { clock, inWork, outcome, unit } = verdict;
  const time = clock && (inWork || (unit === 'run' && outcome === 'unclear')) ? ratioPhrase(clock) : '';
  return `${`${label} ${[figures, time].filter(Boolean).join(', but ')}`.trim()}: ${verdict.outcome}${reason ? `, ${reason}` : ''}.`;
}
