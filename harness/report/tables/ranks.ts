// The tables of three or more configurations at once: their mean ranks, and each pair's wins, ties and losses.
import { measureName } from '../../analysis/effects.js';
import { restrictedTo, type Ranking } from '../../analysis/ranking.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { formatCount, formatNumber, formatP, plural } from '../../text/numbers.js';
import type { ReportTable, Section } from '../model.js';
import { caveatsOf } from './caveats.js';
import { LARGE, rowLabels, type RowLabels } from './row-labels.js';

/** The table of pairs shows those among this many configurations. */
const MOST_SHOWN = 8;

export function describeFriedman({ friedman: { statistic, p }, ranks }: Ranking): string {
  return `Friedman's test: χ² = ${formatNumber(statistic)}, df = ${formatCount(ranks.length - 1)}, p ${p < 0.001 ? '< 0.001' : `= ${formatP(p)}`}.`;
}

function meanRanksTable(ranking: Ranking, { table, rows }: TableRuns, labels: RowLabels): ReportTable {
  const { ranks } = restrictedTo(ranking, rows);
  return {
    title: `${table.name}, mean ranks`,
    file: 'ranks',
    labels: labels.header.length,
    header: [...labels.header, 'mean rank'],
    rows: ranks.slice(0, LARGE).map(({ row, meanRank }) => [...labels.cells(row), meanRank.toFixed(2)]),
    notes: [
      `The ${formatCount(ranking.ranks.length)} configurations are ranked by ${measureName(table, ranking.measure)} on each of ${plural(ranking.instances, 'instance')}; 1 is best.`,
      describeFriedman(ranking),
      ...(ranks.length > LARGE ? [`ranks.csv has the other ${formatCount(ranks.length - LARGE)}.`] : []),
    ],
  };
}

function pairsTable(ranking: Ranking, { table, rows }: TableRuns, { key, name }: RowLabels): ReportTable {
  const { ranks, pairs: all } = restrictedTo(ranking, rows);
  const best = ranks.slice(0, MOST_SHOWN).map(({ row }) => row);
  const { pairs } = restrictedTo(ranking, best);
  return {
    title: `${table.name}, pairwise tests`,
    file: 'pairs',
    labels: 2,
    header: ['configuration', 'against', 'wins', 'ties', 'losses', 'p', 'Holm p'],
    rows: pairs.map(({ row, other, wins, ties, losses, p, pHolm }) => [
      name(row),
      name(other),
      String(wins),
      String(ties),
      String(losses),
      formatP(p),
      formatP(pHolm),
    ]),
    notes: [
      ...key,
      `A win is an instance with the lower ${measureName(table, ranking.measure)}. p is that of Wilcoxon's two-sided signed-rank test, and Holm p is corrected for all ${plural(ranking.allPairs, 'pair')}.`,
      ...(pairs.length < all.length ? [`pairs.csv has the other ${formatCount(all.length - pairs.length)}.`] : []),
    ],
  };
}

export function rankTables({ ranking, data, compared }: Section): ReportTable[] {
  const tables = ranking ? [meanRanksTable, pairsTable].map((make) => make(ranking, data, rowLabels(data))) : [];
  return tables
    .filter(({ rows }) => rows.length > 0)
    .map((table) => ({ ...table, notes: [...table.notes, ...caveatsOf(compared)] }));
}
