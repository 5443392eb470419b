import { InputError } from '../../solver/problem/errors.js';
import { assessHealth } from '../analysis/health.js';
import { rowStatistics } from '../analysis/statistics.js';
import { arrangeRuns } from '../analysis/table-runs.js';
import type { Table } from '../experiment.js';
import { besidePublished } from '../paper/beside.js';
import { verdictsOn } from '../paper/claims.js';
import { readManifest } from '../store/manifest.js';
import { Results } from '../store/results.js';
import type { Report } from './model.js';
import { formatBudget } from './numbers.js';
import { medianSeedTable, statisticsTable } from './tables.js';
import { warningsOf } from './warnings.js';

/** Another view of the same runs. */
export type Recut = Partial<Pick<Table, 'columns' | 'kind' | 'goal'>>;

function recutTable(table: Table, { columns = table.columns, kind = table.kind, goal = table.goal }: Recut): Table {
  const past = typeof columns === 'number' ? undefined : columns.find((step) => step > table.budget.limit);
  if (past !== undefined) {
    throw new InputError(
      `the column ${past} is past the limit of ${table.name}, which is ${formatBudget(table.budget)}`,
    );
  }
  return { ...table, columns, kind, goal };
}

/** Derives a report from a folder alone. `results` saves reading again what the caller already holds. */
export function buildReport(folder: string, recut: Recut = {}, results = new Results()): Report {
  const manifest = readManifest(folder);
  const { experiment } = manifest;
  const tables = experiment.tables.map((table) => recutTable(table, recut));
  if (recut.goal === 'optimal' && !experiment.setups.some(({ bounds }) => bounds)) {
    throw new InputError('the time to the optimum needs a sweep that was run with bounds');
  }
  const { runs, damage } = results.update(folder);
  const sections = tables.map((table) => {
    const data = arrangeRuns(experiment, table, runs);
    const statistics = rowStatistics(data);
    const main = experiment.reproduction ? besidePublished(medianSeedTable(data), table) : [medianSeedTable(data)];
    return { data, statistics, tables: statistics.length > 0 ? [...main, statisticsTable(data, statistics)] : main };
  });
  const health = assessHealth(experiment, runs);
  const verdicts = experiment.reproduction ? verdictsOn(sections.map(({ data }) => data)) : [];
  return { folder, manifest, runs, health, warnings: warningsOf(health, damage), sections, verdicts };
}
