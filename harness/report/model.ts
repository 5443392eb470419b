// The one table model from which every output format is written.
import type { Health } from '../analysis/health.js';
import type { RowStatistics } from '../analysis/statistics.js';
import type { TableRuns } from '../analysis/table-runs.js';
import type { Verdict } from '../paper/claims.js';
import type { Manifest } from '../store/manifest.js';
import type { Run } from '../store/results.js';

/** `shade` runs from 0 to 1. */
export type Cell = string | { readonly text: string; readonly shade?: number; readonly published?: string };

/** The first column holds labels and the others figures. All text is plain; each format escapes it. */
export interface ReportTable {
  readonly title: string;
  readonly header: readonly string[];
  readonly rows: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

export interface Section {
  readonly data: TableRuns;
  readonly statistics: readonly RowStatistics[];
  readonly tables: readonly ReportTable[];
}

export interface Report {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly runs: ReadonlyMap<string, Run>;
  readonly health: Health;
  /** What a reader has to know before trusting the tables. */
  readonly warnings: readonly string[];
  readonly sections: readonly Section[];
  readonly verdicts: readonly Verdict[];
}

export function textOf(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return cell.published === undefined ? cell.text : `${cell.text} (${cell.published})`;
}

export function verdictLine({ claim, section, verdict, figures }: Verdict): string {
  return `${verdict.toUpperCase()}: ${claim} (section ${section}). ${figures}.`;
}

/** Keeps a name on one line, and keeps it from steering a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, ' ');
}
