// The paired test of two configurations from different folders. It is that of a sweep (analysis/comparison.ts), with
// three departures. The question is about these very instances, so the sampling unit is the run and not the instance,
// and a regression in what is solved has no equivalence margin. And times get an allowance for drift.
import { compareSamples, type Comparison } from '../../analysis/comparison.js';
import { solvedByOne, type Difference, type TestSettings } from '../../analysis/differences.js';
import { atBest, atWorst, isSolved, sortKey, type Observation, type Sample } from '../../analysis/sample.js';
import { recordAt } from '../../store/journal.js';
import type { Run } from '../../store/run-table.js';

/** The runs of two folders do not take turns, so a change in clock rate or in the load on caches meets only one of them. */
export const DRIFT_ALLOWANCE = 1.2;

/** A timed run's lead over an unsolved one counts only if it had that lead with the allowance to spare. Else they tie. */
function withRobustLead(own: Observation, other: Observation, limit: number): Observation {
  const spared = limit / DRIFT_ALLOWANCE;
  if (other.failed || isSolved(other) || ((own.run as Run).secondsToBest ?? 0) <= spared) return own;
  if (other.hasSequence && sortKey(own, limit) >= sortKey(other, limit)) return own;
  const cost = recordAt(own.run as Run).trace.findLast(([seconds]) => seconds <= spared)?.[2] ?? Infinity;
  const leads = cost < (other.hasSequence ? (other.cost ?? 0) : Infinity);
  return { ...own, time: Infinity, ...(!leads && { cost: other.cost, hasSequence: other.hasSequence }) };
}

/** Whether `loser` never solves an instance that `keeper` always solves, and chance is no likely cause. */
function losesAnInstance(loser: Sample, keeper: Sample, { budget, alpha }: TestSettings): boolean {
  const [best, worst] = [atBest(loser), atWorst(keeper)];
  const isComparable = (i: number): boolean =>
    budget.unit === 'work' || loser[i].every(({ cpu }, s) => cpu === keeper[i][s].cpu);
  const lost = worst.filter((runs, i) => runs.every(isSolved) && !best[i].some(isSolved) && isComparable(i));
  const gainsARun = loser.some((runs, i) => runs.some((run, s) => isSolved(run) && !isSolved(keeper[i][s])));
  // Of two runs with exponential times, one ends within a share s of the limit and the other times out with a chance
  // of at most s/e.
  const chance = (runs: Sample[number]): number =>
    runs.reduce((product, { time }) => (product * time) / budget.limit / Math.E, keeper.length);
  return lost.some((runs) => !gainsARun || chance(runs) <= alpha);
}

function allowingForDrift(difference: Difference): Difference {
  if (difference.aspect !== 'time' || !difference.significant) return difference;
  const { low, high } = difference.ratio;
  if (low > DRIFT_ALLOWANCE || high < 1 / DRIFT_ALLOWANCE) return difference;
  return { ...difference, significant: false, withinDrift: true };
}

/** The samples have the same seeds in the same places. An instance may have fewer than the others. */
export function compareAcrossFolders(ownRuns: Sample, otherRuns: Sample, settings: TestSettings): Comparison {
  const { unit, limit } = settings.budget;
  const robust = (sample: Sample, rival: Sample): Sample =>
    unit === 'work' ? sample : sample.map((runs, i) => runs.map((run, s) => withRobustLead(run, rival[i][s], limit)));
  const [own, other] = [robust(ownRuns, otherRuns), robust(otherRuns, ownRuns)];
  const clockMargin = settings.clockMargin && settings.clockMargin * DRIFT_ALLOWANCE;
  const byRun = (sample: Sample): Sample => sample.flat().map((run) => [run]);
  const comparison = compareSamples(byRun(own), byRun(other), { ...settings, clockMargin });

  const [loses, gains] = [losesAnInstance(own, other, settings), losesAnInstance(other, own, settings)];
  const differences = comparison.differences.map((found): Difference => {
    if (found.aspect === 'time' || found.aspect === 'outliers') {
      return unit === 'seconds' ? allowingForDrift(found) : found;
    }
    const noMargin = { mayGain: true, mayLose: true };
    if (found.aspect !== 'solved') return found.significant ? { ...found, ...noMargin } : found;
    const solved = { ...found, instances: solvedByOne(own, other), ...(found.significant && noMargin) };
    if (!loses && !gains) return solved;
    const direction = loses ? -1 : 1;
    const bothWays = (loses && gains) || (found.significant && found.direction !== direction);
    return { ...solved, ...noMargin, direction, bothWays, certain: true };
  });
  return { ...comparison, instances: own.length, seeds: own[0].length, unit: 'run', differences };
}
