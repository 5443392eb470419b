// Keeps reports from taking the place of a user's files.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { InputError } from '../../../solver/problem/errors.js';
import { OwnFiles } from '../../folder/own-files.js';
import { isSweepFolder } from '../../folder/sweep-folder.js';
import { isFolder, isPresent } from '../../system/files.js';
import { TABLE_FORMATS } from '../formats/formats.js';

/** The reports whose names do not depend on the tables. */
const REPORT_FILES: readonly string[] = [
  ...Object.values(TABLE_FORMATS).map(({ file }) => file),
  'report.tex',
  'report.html',
  ...'runs traces counters solved-by-time statistics per-instance time-ranges ranks pairs effects verdicts claim-tests'
    .split(' ')
    .map((name) => `${name}.csv`),
];

/** By subfolder, the names of the others. */
const PER_TABLE = {
  plots:
    /^(\d\d-[\w-]*-(solved-linear|solved-log|stalls|ratios|differences|scatter-\d|profile|critical-difference|methods|cars|utilisation|(effect|heat)-[\w-]*)|claims-forest|race|score-[\w-]*)\.(svg|pdf)$/,
  tables: /^\d\d-[\w-]*-(\d|costs|ranks|pairs|methods|counters)\.tex$/,
};

/** The files of a folder that have the name of a report, or one of `more`. */
export function reportsIn(folder: string, more: readonly string[] = []): string[] {
  const perTable = Object.entries(PER_TABLE).flatMap(([part, pattern]) => {
    const names = isFolder(join(folder, part)) ? readdirSync(join(folder, part)) : [];
    return names.filter((name) => pattern.test(name)).map((name) => `${part}/${name}`);
  });
  return [...REPORT_FILES, ...more, ...perTable].filter((name) => isPresent(join(folder, name)));
}

/** Refuses a folder that is new to carseq and has files under the names of the reports, or under `more`. */
export function refuseClashes(folder: string, more: readonly string[] = []): void {
  const known = new OwnFiles(folder).exists || isSweepFolder(folder);
  const clashes = known ? [] : reportsIn(folder, more);
  if (clashes.length === 0) return;
  throw InputError.at(
    folder,
    undefined,
    `this folder holds ${clashes.join(', ')}, which carseq did not write and would replace; choose another --out, or move ${clashes.length > 1 ? 'them' : 'it'}`,
  );
}

/** Comes before the first write into a folder. Where the ledger was lost, any report may have been edited. */
export function adoptFolder(folder: string, more: readonly string[] = []): OwnFiles {
  refuseClashes(folder, more);
  const own = new OwnFiles(folder);
  if (!own.exists) own.adopt(reportsIn(folder, more), 'unknown');
  return own;
}
