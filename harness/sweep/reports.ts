// From a folder's runs, as its study reads them, to a report and its files.
import { join } from 'node:path';
import type { Notify } from '../../solver/warnings.js';
import { buildReport } from '../report/build.js';
import type { Report } from '../report/model.js';
import type { ViewOptions } from '../report/section.js';
import { damageWarning } from '../report/prose/warnings.js';
import { isFolder } from '../system/files.js';
import type { OpenedFolder } from './study.js';

export function reportOn({ additions, health, remedies, ...sources }: OpenedFolder, options: ViewOptions = {}): Report {
  const warnings = damageWarning(sources.results.damage);
  return buildReport({ ...sources, health: health() }, options, { ...additions(), warnings, remedies });
}

export interface WriteOptions {
  /** With false, the page has no plots, and plots/ is not written. Default: true. */
  readonly plots?: boolean;
}

/** The plotting libraries are slow to load. Without `plots` they only check earlier plots, so a `folder` with none spares them. */
export async function reportWriter({
  plots = true,
  folder,
}: WriteOptions & { readonly folder?: string }): Promise<(report: Report, notify?: Notify) => void> {
  const { writeReports } = await import('../report/files/write.js');
  const draws = plots || folder === undefined || isFolder(join(folder, 'plots'));
  const draw = draws ? (await import('../report/plots/drawn.js')).drawPlots : undefined;
  return (report, notify) => writeReports(report, { draw, writesPlots: plots }, notify);
}
