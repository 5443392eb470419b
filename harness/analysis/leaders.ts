// Selection of the best configuration, by a rule of our own: start at the lexicographically best, and move on while
// another is significantly better. Every other configuration is then tested against the best. A parameter matters if the contrast of its
// best and worst value is significant after Bonferroni's correction.
import { testSettingsOf, unlikeUnits } from './comparison.js';
import { COUNT_MARGIN } from './differences.js';
import { levels, measureFor, sweptAxes, type Measure } from './effects.js';
import { mirrored, verdictOf, type Outcome, type Verdict } from './rule.js';
import type { Sample } from './sample.js';
import type { RowStatistics } from './statistics.js';
import { sampleOf, type RowRuns, type TableRuns } from './table-runs.js';
import { judgeRows } from './verdicts.js';

export interface Influence {
  readonly parameter: string;
  readonly best: string;
  readonly worst: string;
  /** Of the configurations with the best value against those with the worst. */
  readonly outcome: Exclude<Outcome, 'worse'>;
}

export interface Leaders {
  readonly best: RowStatistics;
  /** All configurations: the best one, and then the others by their mean rank. */
  readonly order: readonly RowStatistics[];
  /** Of each other configuration against the best. */
  readonly outcomes: ReadonlyMap<RowStatistics, Outcome>;
  /** The figure by which the values of a parameter are ranked, here and in its plot. */
  readonly measure: Measure;
  /** The largest difference first. */
  readonly influences: readonly Influence[];
}

/** Why no configuration is named best. */
export type NoBest =
  | 'not all have finished a seed'
  | 'the solvers count work in different units'
  | 'the timed runs come from different CPU models'
  | 'too many runs stayed disturbed';

/** A lexicographic order with speed last, so that a faster configuration takes the lead only by a verdict. */
function byReliability({ table }: TableRuns): (a: RowStatistics, b: RowStatistics) => number {
  const cost = ({ meanCost = Infinity }: RowStatistics): number => (table.compareBy ? meanCost : 0);
  return (a, b) =>
    b.solved / b.runs - a.solved / a.runs ||
    a.row.errors / a.runs - b.row.errors / b.runs ||
    cost(a) - cost(b) ||
    a.geometricMean - b.geometricMean ||
    a.meanRank - b.meanRank;
}

export function byMeanRank(statistics: readonly RowStatistics[]): RowStatistics[] {
  return statistics.toSorted((a, b) => a.meanRank - b.meanRank || a.par2 - b.par2);
}

type Verdicts = ReadonlyMap<RowStatistics, Verdict>;

/** Where the reference is one of the two configurations, this repeats the verdict that the report shows. */
function verdictsAgainst(data: TableRuns, others: readonly RowStatistics[], best: RowStatistics): Verdicts {
  const { rows, reference, evidence } = data;
  const places = new Map(rows.map((row, r) => [row, r]));
  const onlyReference = best.row === reference || others.every(({ row }) => row === reference);
  const judged = onlyReference ? [] : judgeRows(evidence, places.get(best.row));
  const verdictOn = ({ row, againstReference }: RowStatistics): Verdict | undefined => {
    if (best.row === reference) return againstReference;
    if (row !== reference) return judged[places.get(row) as number]?.verdict;
    return best.againstReference && { ...best.againstReference, outcome: mirrored(best.againstReference.outcome) };
  };
  return new Map(others.map((one) => [one, verdictOn(one) ?? { outcome: 'unclear' }]));
}

/** Why a rival that is not shown to be behind may only seem so: more than the margin of their runs were unfair. */
function unfairnessOf({ outcome, instances = 0, seeds = 0, disturbed = 0, otherCpu = 0 }: Verdict): NoBest | undefined {
  if (outcome !== 'unclear') return undefined;
  if (otherCpu > COUNT_MARGIN * instances * seeds) return 'the timed runs come from different CPU models';
  return disturbed > COUNT_MARGIN * 2 * instances * seeds ? 'too many runs stayed disturbed' : undefined;
}

function bestOf(
  data: TableRuns,
  statistics: readonly RowStatistics[],
): Pick<Leaders, 'best' | 'order' | 'outcomes'> | NoBest {
  const [ranked, reliability] = [byMeanRank(statistics), byReliability(data)];
  const tried = new Set<RowStatistics>();
  let best = ranked.reduce((a, b) => (reliability(b, a) < 0 ? b : a));
  for (;;) {
    tried.add(best);
    const others = ranked.filter((one) => one !== best);
    const verdicts = verdictsAgainst(data, others, best);
    const better = others.find((one) => verdicts.get(one)?.outcome === 'better' && !tried.has(one));
    if (!better) {
      const outcomes = new Map([...verdicts].map(([one, { outcome }]) => [one, outcome]));
      return [...verdicts.values()].map(unfairnessOf).find(Boolean) ?? { best, order: [best, ...others], outcomes };
    }
    best = better;
  }
}

/** The configurations with one value of a parameter, and the figure that its plot shows for them. */
interface Group {
  readonly value: string;
  readonly figure: number;
  readonly rows: readonly RowRuns[];
}

/** The best value first. */
function groupsOn(data: TableRuns, axis: number, measure: Measure): Group[] {
  return levels(data, [axis])
    .map((level) => ({ value: level.values[0], figure: level[measure]?.mean ?? Infinity, rows: level.rows }))
    .sort((a, b) => a.figure - b.figure);
}

/** The most runs per value that enter a test. More add little, and a million would fill the memory. */
const MOST_RUNS = 50_000;

function influenceOf(data: TableRuns, groups: readonly Group[], parameters: number): Omit<Influence, 'parameter'> {
  const settings = testSettingsOf(data.table);
  const runsOf = ({ rows }: Group): Sample => {
    const seeds = Math.max(1, Math.floor(MOST_RUNS / (rows.length * data.instances.length)));
    return sampleOf(
      data,
      rows.flatMap((row) => row.seeds.slice(0, seeds)),
    );
  };
  const [best, worst] = [groups[0], groups[groups.length - 1]];
  const compare = data.evidence.testFor(best.rows[0].configuration, worst.rows[0].configuration);
  const comparison = compare(runsOf(best), runsOf(worst), settings);
  // Bonferroni's correction, since the pair is picked among all pairs of values of all parameters.
  const choices = (parameters * groups.length * (groups.length - 1)) / 2;
  const { outcome } = verdictOf(comparison, comparison.p * choices, settings.margin, choices);
  // The best value on average can be the worse one on the typical instance.
  return { best: best.value, worst: worst.value, outcome: outcome === 'worse' ? 'mixed' : outcome };
}

/** With one parameter, the verdicts on the configurations say it all. */
function influencesOf(data: TableRuns, measure: Measure): Influence[] {
  const swept = sweptAxes(data);
  const axes = (swept.length > 1 ? swept : [])
    .map((axis) => ({ parameter: data.table.axes[axis], groups: groupsOn(data, axis, measure) }))
    .filter(({ groups }) => groups.length > 1);
  const spread = (groups: readonly Group[]): number => groups[groups.length - 1].figure - groups[0].figure;
  return axes
    .sort((a, b) => spread(b.groups) - spread(a.groups))
    .map(({ parameter, groups }) => ({ parameter, ...influenceOf(data, groups, axes.length) }));
}

export function selectBest(
  data: TableRuns,
  statistics: readonly RowStatistics[],
): { leaders?: Leaders; noBest?: NoBest } {
  const { rows } = data;
  if (statistics.length < Math.max(1, rows.length)) return { noBest: 'not all have finished a seed' };
  if (rows.some(({ configuration }) => unlikeUnits(configuration, rows[0].configuration))) {
    return { noBest: 'the solvers count work in different units' };
  }
  const found = bestOf(data, statistics);
  if (typeof found === 'string') return { noBest: found };
  const measure = measureFor(data);
  return { leaders: { ...found, measure, influences: influencesOf(data, measure) } };
}

export const leadersOf = (data: TableRuns, statistics: readonly RowStatistics[]): Leaders | undefined =>
  selectBest(data, statistics).leaders;

/** `level` means "not shown to be behind": equivalent, or inconclusive. */
export function toTheBest({ best, outcomes }: Leaders, one: RowStatistics): 'best' | 'level' | 'mixed' | 'behind' {
  const outcome = outcomes.get(one);
  return one === best ? 'best' : outcome === 'worse' ? 'behind' : outcome === 'mixed' ? 'mixed' : 'level';
}
