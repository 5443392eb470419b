// The answer of a table: its best row, the rows that cannot be told from it, and the parameters that matter.
import { mean, sum } from 'simple-statistics';
import { tidyNumber } from '../experiment/numbers.js';
import { dominance, unlikeUnits } from './comparison.js';
import { sweptAxes } from './effects.js';
import { ALPHA, holm, signFlipTest } from './inference.js';
import { ranked, sortKeysOn, type RowStatistics } from './statistics.js';
import type { TableRuns } from './table-runs.js';

export interface Influence {
  readonly parameter: string;
  /** The value whose rows rank best on average, and the one whose rows rank worst. */
  readonly best: string;
  readonly worst: string;
  /** Whether that difference is significant. */
  readonly matters: boolean;
}

export interface Leaders {
  readonly best: RowStatistics;
  /** Not significantly behind it, best first. */
  readonly peers: readonly RowStatistics[];
  /** The largest difference first. */
  readonly influences: readonly Influence[];
}

function peersOf([{ row: best }, ...others]: readonly RowStatistics[]): RowStatistics[] {
  const lead = best.distinct.map((i) => sortKeysOn(best, i));
  const pValues = others.map(({ row }) => {
    const scores = row.distinct.map((i, d) => dominance(lead[d], sortKeysOn(row, i)));
    return sum(scores) > 0 ? signFlipTest(scores) : 1;
  });
  const adjusted = holm(pValues);
  return others.filter((_, r) => adjusted[r] > ALPHA);
}

function influencesOf(data: TableRuns, statistics: readonly RowStatistics[]): Influence[] {
  const axes = sweptAxes(data);
  const found = axes.flatMap((axis) => {
    const values = [...new Set(statistics.flatMap(({ row }) => row.values[axis] ?? []))];
    const ranked = values
      .map((value) => {
        const own = statistics.filter(({ row }) => row.values[axis] === value);
        return { value, ranks: own[0].ranks.map((_, i) => mean(own.map(({ ranks }) => ranks[i]))) };
      })
      .sort((a, b) => mean(a.ranks) - mean(b.ranks));
    if (ranked.length < 2) return [];
    const [best, worst] = [ranked[0], ranked[ranked.length - 1]];
    const gaps = best.ranks.map((rank, i) => tidyNumber(worst.ranks[i]) - tidyNumber(rank));
    // The pair was picked among all pairs of all parameters.
    const choices = (axes.length * values.length * (values.length - 1)) / 2;
    const matters = signFlipTest(gaps) * choices <= ALPHA;
    return { parameter: data.table.axes[axis], best: best.value, worst: worst.value, matters, size: mean(gaps) };
  });
  return found.sort((a, b) => b.size - a.size);
}

/** Undefined where no row has a finished seed, or the rows count work in unlike units. */
export function leadersOf(data: TableRuns, statistics: readonly RowStatistics[]): Leaders | undefined {
  if (statistics.length === 0 || data.rows.some(({ setup }) => unlikeUnits(setup, data.rows[0].setup))) {
    return undefined;
  }
  const order = ranked(statistics);
  return { best: order[0], peers: peersOf(order), influences: influencesOf(data, statistics) };
}

export function standingOf({ best, peers }: Leaders, one: RowStatistics): 'best' | 'level' | 'behind' {
  return one === best ? 'best' : peers.includes(one) ? 'level' : 'behind';
}
