// The command `compare` as a function.
import { parseObjective, type Objective } from '../../solver/problem/objective.js';
import { within } from '../../solver/spelling.js';
import { toText } from '../report/formats/text.js';
import { warningTexts } from '../report/model.js';
import { compareFolders } from '../studies/comparison/compare.js';
import { reportWriter } from '../sweep/reports.js';
import { expandHome } from '../system/home.js';
import { assertKnownOptions } from './options.js';
import { summariesOf, type RowSummary } from './results.js';

export interface CompareOptions {
  /** The folder for the reports. Default: write none. */
  readonly out?: string;
  /** With false, as with `--no-plots`, the reports have no plots. Default: true. */
  readonly plots?: boolean;
  /** Compare all rows by this cost. */
  readonly objective?: Objective;
}

export interface CompareResult {
  /** Every row of every folder, against the reference in the first folder. */
  readonly statistics: readonly RowSummary[];
  /** Whether `--fail-on-slowdown` would exit with 0. */
  readonly passed: boolean;
  /** A sentence per row that fails that gate, and per part that it could not check. */
  readonly failures: readonly string[];
  readonly unchecked: readonly string[];
  readonly warnings: readonly string[];
  /** The tables as `carseq compare` prints them. */
  readonly text: string;
}

/** Does what `carseq compare` does. It prints nothing, and changes none of the folders. */
export async function compare(folders: readonly string[], options: CompareOptions = {}): Promise<CompareResult> {
  assertKnownOptions('compare', options, ['out', 'plots', 'objective']);
  const out = options.out && expandHome(options.out);
  const objective = options.objective && within('objective', () => parseObjective(options.objective));
  const { report, failures, unchecked } = compareFolders([folders].flat().map(expandHome), out, undefined, objective);
  const warnings = warningTexts(report);
  if (out) (await reportWriter({ ...options, folder: out }))(report, (warning) => warnings.push(warning));
  const passed = failures.length === 0;
  return { statistics: summariesOf(report), passed, failures, unchecked, warnings, text: toText(report) };
}
