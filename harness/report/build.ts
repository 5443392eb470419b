import { InputError } from '../../solver/problem/errors.js';
import type { Objective } from '../../solver/problem/objective.js';
import { rowStatistics } from '../analysis/statistics.js';
import { arrangeRuns, type TableRuns } from '../analysis/table-runs.js';
import type { Experiment, Table } from '../experiment/experiment.js';
import { formatBudget } from '../experiment/numbers.js';
import { commonGround, comparedBy, objectiveOf } from '../experiment/objectives.js';
import type { Additions, Report, Section } from './model.js';
import { statisticsTables } from './statistics-tables.js';
import { medianSeedTable } from './tables.js';
import { warningsOf } from './warnings.js';

/** Another view of the same runs. */
export type Recut = Partial<Pick<Table, 'columns' | 'kind' | 'goal'>> & { readonly compareBy?: Objective };

function recutTable({ setups }: Experiment, table: Table, recut: Recut): Table {
  const { columns = table.columns, kind = table.kind, goal = table.goal, compareBy = comparedBy(table) } = recut;
  const past = typeof columns === 'number' ? undefined : columns.find((step) => step > table.budget.limit);
  if (past !== undefined) {
    throw new InputError(
      `the column ${past} is past the limit of ${table.name}, which is ${formatBudget(table.budget)}`,
    );
  }
  const objectives = table.rows.map(({ setup }) => objectiveOf(setups[setup]));
  return { ...table, columns, kind, ...commonGround(objectives, goal, compareBy) };
}

function sectionOf(data: TableRuns, { annotate = (ours) => [ours] }: Additions): Section {
  const statistics = rowStatistics(data);
  const tables = annotate(medianSeedTable(data), data.table);
  return { data, statistics, tables: [...tables, ...statisticsTables(data, statistics)] };
}

export function buildReport(
  sources: Pick<Report, 'folder' | 'manifest' | 'results' | 'health'>,
  recut: Recut = {},
  additions: Additions = {},
): Report {
  const { manifest, results, health } = sources;
  const { experiment } = manifest;
  const { shows = () => true, chapters = [], warnings = [] } = additions;
  const tables = experiment.tables.filter(shows).map((table) => recutTable(experiment, table, recut));
  if (recut.goal === 'optimal' && !experiment.setups.some(({ bounds }) => bounds)) {
    throw new InputError('the time to the optimum needs a sweep that was run with bounds');
  }
  const sections = tables.map((table) => sectionOf(arrangeRuns(experiment, table, results), additions));
  return { ...sources, warnings: [...warningsOf(health), ...warnings], sections, chapters };
}
