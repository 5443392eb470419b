// Selection of the best configuration, by a rule of our own: start at the lexicographically best, and move on while
// another is significantly better. Every other configuration is then tested against the best. A parameter matters if the contrast of its
// best and worst value is significant after Bonferroni's correction.
import { compareSamples, testSettingsOf, unlikeUnits } from './comparison.js';
import { levels, measureFor, sweptAxes, type Measure } from './effects.js';
import { mirrored, verdictOf, type Outcome } from './rule.js';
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

/** Where the reference is one of the two configurations, this repeats the verdict that the report shows. */
function outcomesAgainst(data: TableRuns, others: readonly RowStatistics[], best: RowStatistics): Leaders['outcomes'] {
  const { rows, reference, evidence } = data;
  const places = new Map(rows.map((row, r) => [row, r]));
  const onlyReference = best.row === reference || others.every(({ row }) => row === reference);
  const judged = onlyReference ? [] : judgeRows(evidence, places.get(best.row));
  const outcomeOf = ({ row, againstReference }: RowStatistics): Outcome | undefined => {
    if (best.row === reference) return againstReference?.outcome;
    if (row === reference) return best.againstReference && mirrored(best.againstReference.outcome);
    return judged[places.get(row) as number]?.verdict?.outcome;
  };
  return new Map(others.map((one) => [one, outcomeOf(one) ?? 'unclear']));
}

function bestOf(data: TableRuns, statistics: readonly RowStatistics[]): Pick<Leaders, 'best' | 'order' | 'outcomes'> {
  const [ranked, reliability] = [byMeanRank(statistics), byReliability(data)];
  const tried = new Set<RowStatistics>();
  let best = ranked.reduce((a, b) => (reliability(b, a) < 0 ? b : a));
  for (;;) {
    tried.add(best);
    const others = ranked.filter((one) => one !== best);
    const outcomes = outcomesAgainst(data, others, best);
    const better = others.find((one) => outcomes.get(one) === 'better' && !tried.has(one));
    if (!better) return { best, order: [best, ...others], outcomes };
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
  const comparison = compareSamples(runsOf(best), runsOf(worst), settings);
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

/** Undefined where no configuration has a finished seed, or the configurations count work in unlike units. */
export function leadersOf(data: TableRuns, statistics: readonly RowStatistics[]): Leaders | undefined {
  if (
    statistics.length === 0 ||
    data.rows.some(({ configuration }) => unlikeUnits(configuration, data.rows[0].configuration))
  ) {
    return undefined;
  }
  const measure = measureFor(data);
  return { ...bestOf(data, statistics), measure, influences: influencesOf(data, measure) };
}

/** `level` means "not shown to be behind": equivalent, or inconclusive. */
export function toTheBest({ best, outcomes }: Leaders, one: RowStatistics): 'best' | 'level' | 'mixed' | 'behind' {
  const outcome = outcomes.get(one);
  return one === best ? 'best' : outcome === 'worse' ? 'behind' : outcome === 'mixed' ? 'mixed' : 'level';
}
