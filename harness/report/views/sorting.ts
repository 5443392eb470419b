// The orders in which a report can show its configurations. Each puts the better figure first.
import type { RowStatistics } from '../../analysis/statistics.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import type { Section } from '../model.js';

type Key = (one: RowStatistics, data: TableRuns) => number | string | null | undefined;

const FIGURES: Readonly<Record<string, Key>> = {
  // The configurations come in the order of their ranks.
  rank: () => 0,
  solved: ({ solved, runs }) => -solved / runs,
  par2: ({ par2 }) => par2,
  par10: ({ par10 }) => par10,
  cost: ({ meanCost }, { table }) => table.compareBy && meanCost,
  stalls: ({ meanStalls }) => meanStalls,
  ratio: ({ row, againstReference }, { reference }) => (row === reference ? 1 : againstReference?.ratio?.estimate),
  row: ({ row }) => row.label,
};

export const SORT_FIGURES = Object.keys(FIGURES);

const collator = new Intl.Collator('en', { numeric: true });

/** The first `top` configurations. Ties keep their rank, and configurations without the figure come last. */
export function sortedBy(
  data: TableRuns,
  ranked: readonly RowStatistics[],
  by: string,
  top?: number,
): Pick<Section, 'data' | 'statistics'> {
  const axis = data.table.axes.indexOf(by);
  const keyOf: Key = axis >= 0 ? ({ row }) => row.values[axis] : (FIGURES[by] ?? FIGURES.rank);
  const keyed = ranked.map((one) => ({ one, key: keyOf(one, data) ?? undefined }));
  const known = keyed.filter(({ key }) => key !== undefined);
  known.sort(({ key: a }, { key: b }) =>
    Number.isNaN(Number(a) - Number(b)) ? collator.compare(String(a), String(b)) : Number(a) - Number(b),
  );
  const statistics = [...new Set([...known, ...keyed].map(({ one }) => one))].slice(0, top);
  const rows = [...new Set([...statistics.map(({ row }) => row), ...data.rows])].slice(0, top);
  return { data: { ...data, rows }, statistics };
}

/** Some of the ranked configurations, best first. */
export function inOrderOf(ranked: readonly RowStatistics[], some: readonly RowStatistics[]): RowStatistics[] {
  const wanted = new Set(some);
  return ranked.filter((one) => wanted.has(one));
}
