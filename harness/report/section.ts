// The analysis of one table, as it was asked for. contents.ts turns it into blocks.
import { isRelative, type Objective } from '../../solver/problem/objective.js';
import { provedBounds } from '../analysis/costs.js';
import { measureFor, type Measure } from '../analysis/effects.js';
import { byMeanRank, selectBest } from '../analysis/leaders.js';
import { rankingOf } from '../analysis/ranking.js';
import { rowStatistics, type RowStatistics } from '../analysis/statistics.js';
import type { TableRuns } from '../analysis/table-runs.js';
import { DEFAULT_COLUMNS, type Table } from '../experiment/table.js';
import { plural } from '../text/numbers.js';
import type { CostFigure, Section } from './model.js';
import { LARGE } from './tables/row-labels.js';
import { logSteps } from './tables/steps.js';
import { sortedBy } from './views/sorting.js';

/** Another view of the same runs. */
export type ViewOptions = Partial<Pick<Table, 'columns' | 'kind' | 'goal'>> & {
  readonly compareBy?: Objective;
  /** The label of a configuration, or "best". */
  readonly reference?: string;
  readonly sort?: string;
  /** Show only this many configurations. They are still compared among all. */
  readonly top?: number;
  /** The figures of the costs table, which then leads. */
  readonly show?: readonly CostFigure[];
};

type Context = Pick<Section, 'folder' | 'presentation' | 'published' | 'notes'>;

/** No run solves an instance whose optimum is above 0. From this share of such instances on, times tell too little. */
const UNSOLVABLE_SHARE = 1 / 3;

function placeOfCosts(
  data: TableRuns,
  all: readonly RowStatistics[],
  asked: ViewOptions,
  { presentation, published }: Context,
): Section['costs'] {
  const { kind, compareBy, goal } = data.table;
  if (kind === 'costs') return undefined;
  const unsolved = all.length > 0 && all.every(({ solved }) => solved === 0);
  const isFree = kind === 'solved-by-time' && !asked.kind && !presentation;
  if (isFree && (unsolved || (isRelative(compareBy) && goal === 'solved'))) return 'instead';
  const unsolvable = compareBy && goal === 'solved' ? provedBounds(data, compareBy).filter(Boolean).length : 0;
  if (asked.show || (isFree && unsolvable >= UNSOLVABLE_SHARE * data.instances.length)) return 'before';
  return published.length > 0 ? 'after' : undefined;
}

/** Costs, if for most configurations too few runs solve to bound a time ratio. */
function measureOfVerdicts(compared: TableRuns, statistics: readonly RowStatistics[]): Measure {
  const verdicts = statistics.flatMap(({ againstReference }) => againstReference ?? []);
  const measure = measureFor(compared);
  if (verdicts.length === 0) return measure;
  const onCosts = verdicts.filter(
    ({ byCost, ratio }) => byCost || (measure === 'cost' && ratio?.low === 0 && ratio.high === Infinity),
  );
  return 2 * onCosts.length > verdicts.length ? 'cost' : 'par2';
}

export function sectionOf(compared: TableRuns, asked: ViewOptions, context: Context): Section {
  const { table } = compared;
  const all = rowStatistics(compared);
  const { leaders, noBest } = selectBest(compared, all);
  const ranked = leaders?.order ?? byMeanRank(all);
  const order = asked.sort ?? (asked.top === undefined ? undefined : 'rank');
  const shown = order ? sortedBy(compared, ranked, order, asked.top) : { data: compared, statistics: all };
  const [count, total] = [shown.data.rows.length, compared.rows.length];
  const bestFirst = !order && total > LARGE && leaders !== undefined;
  const costs = placeOfCosts(compared, all, asked, context);
  const leadsWithCosts = table.kind === 'costs' || costs === 'instead' || costs === 'before';
  const measure = !table.compareBy ? 'par2' : leadsWithCosts ? 'cost' : measureOfVerdicts(compared, all);
  // Columns that were asked for, or that stand beside the paper's, stay as they are.
  const hasFreeColumns = table.columns === DEFAULT_COLUMNS && !asked.columns && !context.presentation;
  return {
    ...context,
    ...shown,
    compared,
    ranked,
    leaders,
    noBest,
    ranking: rankingOf(compared, table.compareBy && table.kind === 'per-instance' ? 'cost' : measure),
    measure,
    bestFirst,
    costs,
    show: asked.show,
    columns: (hasFreeColumns && logSteps(compared)) || table.columns,
    notes: [
      ...(count < total ? [`Only the first ${count} of ${plural(total, 'configuration')} by ${order} are shown.`] : []),
      ...(bestFirst ? ['The best configurations come first.'] : []),
      ...context.notes,
    ],
  };
}
