// A filtered view of a sweep. It gets a folder of its own, so that the sweep's files stay whole.
import { join, resolve } from 'node:path';
import { buildReport } from '../report/build.js';
import type { Report } from '../report/model.js';
import type { ViewOptions } from '../report/section.js';
import { referenceNotes } from '../report/views/reference.js';
import { narrowed, type Condition } from './where.js';
import { damageWarning } from '../report/prose/warnings.js';
import type { OpenedFolder } from './study.js';

const VIEW_FOLDER = 'view';

export function viewOf(
  { folder, manifest, results, health, additions, remedies }: OpenedFolder,
  conditions: readonly Condition[],
  options: ViewOptions,
): Report {
  const part = narrowed(folder, manifest.experiment, conditions);
  const experiment = {
    ...part,
    configurations: part.configurations.map((configuration) => ({ ...configuration, origin: resolve(folder) })),
  };
  const flags = [
    ...conditions.map(({ name, operator, values }) => `--where ${name}${operator}${values[0]}`),
    ...(options.top ? [`--top ${options.top}`] : []),
  ];
  const sources = {
    folder: join(folder, VIEW_FOLDER),
    manifest: { ...manifest, experiment },
    results,
    health: health(),
    view: flags.join(' '),
  };
  const notes = referenceNotes(manifest.experiment.tables, part.tables, options.reference);

  const report = buildReport(sources, options, {
    shows: additions().shows,
    remedies,
    notes,
    warnings: damageWarning(results.damage),
  });
  // Its runs.csv has the runs of the configurations that it shows.
  const tables = report.sections.map(({ data: { evidence, rows } }) => ({
    ...evidence.table,
    rows: evidence.table.rows.filter(({ label }) => rows.some((row) => row.label === label)),
  }));
  return { ...report, manifest: { ...manifest, experiment: { ...experiment, tables } } };
}
