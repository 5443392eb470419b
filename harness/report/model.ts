// What a report is made from: the analysis of each table, a study's chapters, and tables as plain text.
import type { Warning } from '../../solver/warnings.js';
import type { Measure } from '../analysis/effects.js';
import type { TestChoice } from '../analysis/group-sequential.js';
import type { Health } from '../analysis/health.js';
import type { Leaders, NoBest } from '../analysis/leaders.js';
import type { Ranking } from '../analysis/ranking.js';
import type { Ratio } from '../analysis/ratio.js';
import type { RowStatistics } from '../analysis/statistics.js';
import type { TableRuns } from '../analysis/table-runs.js';
import type { PublishedResults } from '../experiment/published.js';
import type { Table } from '../experiment/table.js';
import type { Manifest } from '../store/manifest.js';
import type { StoredRuns } from '../store/results.js';
import { plural } from '../text/numbers.js';
import type { Remedies } from './prose/warnings.js';

/** `shade` runs from 0 to 1. The `best` figures of a row are bold, or in plain text marked with a star. */
export type Cell =
  string | { readonly text: string; readonly shade?: number; readonly published?: string; readonly best?: boolean };

/** The adjacent columns of one configuration. A format keeps them together, and may set the name above them. */
export interface ColumnGroup {
  readonly name: string;
  /** The name or its letter. In the table's header, it stands before each heading. */
  readonly short: string;
  readonly first: number;
  readonly headings: readonly string[];
}

/** The first columns hold labels and the others figures. All text is plain; each format escapes it. */
export interface ReportTable {
  readonly title: string;
  /** What the table says, in sentences that stand above it. */
  readonly lead?: readonly string[];
  readonly header: readonly string[];
  /** The columns that hold labels. Default 1. */
  readonly labels?: number;
  /** The groups follow each other up to the last column. */
  readonly groups?: readonly ColumnGroup[];
  /** The note that explains the groups' letters. */
  readonly legend?: string;
  /** Whether the best rows come first, so that a screen may show only those. */
  readonly bestFirst?: boolean;
  /** Whether the table says nothing, as one of zeros does. The page then leaves it out. */
  readonly empty?: boolean;
  /** How many of the last rows sum up the others. The page keeps them last when it sorts or filters. */
  readonly summaryRows?: number;
  /** How its own file's name ends, if not with its number. */
  readonly file?: string;
  /** For a screen that is too narrow: ever fewer columns, by their places. */
  readonly narrower?: readonly (readonly number[])[];
  readonly rows: readonly (readonly Cell[])[];
  readonly notes: readonly string[];
}

/** What `report --show` chooses from. Only `roadef` has parts. */
export const COST_FIGURES = ['best', 'parts', 'mean', 'sd', 'time', 'gap'] as const;
export type CostFigure = (typeof COST_FIGURES)[number];

export interface Section {
  readonly folder: string;
  /** The rows that are shown, in their order. */
  readonly data: TableRuns;
  readonly statistics: readonly RowStatistics[];
  /** All rows that were compared. */
  readonly compared: TableRuns;
  /** The compared rows that have a finished seed, best first. */
  readonly ranked: readonly RowStatistics[];
  readonly leaders?: Leaders;
  /** Why there are no leaders. */
  readonly noBest?: NoBest;
  /** Friedman's test and the pairwise tests, for three or more configurations. */
  readonly ranking?: Ranking;
  /** What the plots by instance and the leading plots show. */
  readonly measure: Measure;
  /** Whether its tables list the best rows first. */
  readonly bestFirst: boolean;
  /** The place of a costs table beside a main table of another kind. It stands `instead` of a table of zeros. */
  readonly costs?: 'instead' | 'before' | 'after';
  readonly show?: readonly CostFigure[];
  readonly published: readonly PublishedResults[];
  /** The steps of solved-by-time. The CSV file keeps the table's own. */
  readonly columns: Table['columns'];
  readonly presentation?: Presentation;
  /** For the main table, and that of the verdicts. */
  readonly notes: readonly string[];
}

export interface Statement {
  readonly tag: string;
  readonly tone: 'good' | 'bad' | 'mixed' | 'none';
  readonly text: string;
  /** Sentences for the page alone. */
  readonly evidence?: readonly string[];
}

/** Time ratios with their intervals, one line per label. */
export interface Forest {
  readonly kind: 'forest';
  readonly name: string;
  readonly caption: string;
  readonly margin: number;
  readonly items: readonly { readonly label: string; readonly series: string; readonly ratio: Ratio }[];
}

/** An estimate with its 95% interval. */
export interface Ranged {
  readonly value: number;
  readonly low: number;
  readonly high: number;
}

/** A race's scores against the runs made, or against a parameter. */
export interface Scores {
  readonly kind: 'scores';
  readonly name: string;
  readonly caption: string;
  /** On `steps`, which is linear, an item holds until the next one. On `names`, an item's x is a text. */
  readonly x: { readonly label: string; readonly scale: 'steps' | 'linear' | 'log' | 'names' };
  readonly y: { readonly label: string; readonly log: boolean };
  readonly items: readonly (Ranged & { readonly x: number | string })[];
  readonly dots: readonly { readonly x: number | string; readonly value: number; readonly winner: boolean }[];
}

/** A small plot per item: dots over a line in a band, all at equal steps of x. */
export interface Bands {
  readonly kind: 'bands';
  readonly name: string;
  readonly caption: string;
  readonly x: { readonly label: string; readonly most: number };
  readonly y: Bands['x'];
  readonly items: readonly ({ readonly label: string } & Record<'dots' | 'line' | 'low' | 'high', readonly number[]>)[];
}

/** The distributions of a simulated figure, against its observed value. */
export interface Histograms {
  readonly kind: 'histograms';
  readonly name: string;
  readonly caption: string;
  readonly x: { readonly label: string; readonly binWidth: number };
  readonly y: { readonly label: string };
  readonly observed: { readonly label: string; readonly value: number };
  readonly items: readonly { readonly label: string; readonly values: readonly number[] }[];
}

export type Chart = Forest | Scores | Bands | Histograms;

/** What a study adds to the tables, as data. */
export interface Chapter {
  readonly id: string;
  readonly title: string;
  /** Whether the chapter comes before the sweep's tables. */
  readonly opens?: boolean;
  /** Whether the page shows its charts before its tables. */
  readonly chartsFirst?: boolean;
  /** Whether its first table is no detail. */
  readonly onScreen?: boolean;
  readonly lead: readonly string[];
  /** How many of the lead's sentences stand at the top of the page. Default 2. */
  readonly inAnswer?: number;
  readonly statements?: readonly Statement[];
  readonly tables?: readonly ReportTable[];
  /** The most telling come first. */
  readonly charts?: readonly Chart[];
  /** The study's part of the methods paragraph, which comes before that of the tables. */
  readonly methods?: {
    readonly sentences: readonly string[];
    /** The works, by the words that cite them. Only cited works are listed. */
    readonly references: Readonly<Record<string, string>>;
  };
  /** The content of the chapter's own files, by name. */
  readonly files?: Readonly<Record<string, string>>;
}

/** How a study shows a table that stands beside someone else's. The CSV files stay as they are. */
export interface Presentation {
  /** The main table shows its times on a scale on which the limit is this many seconds. */
  readonly limitInSeconds: number;
  /** Other names for some rows, by their labels. */
  readonly labels: Readonly<Record<string, string>>;
  /** With a key, the table stands alone, without analysis or plots. As text, all keys follow the tables, in place of the notes. */
  readonly key?: readonly string[];
  /** The tables that take the main one's place. */
  annotate(ours: ReportTable, data: TableRuns): ReportTable[];
}

export interface Additions {
  /** Whether a table gets a section. The runs of the others are in runs.csv all the same. */
  readonly shows?: (table: Table) => boolean;
  readonly presentationOf?: (table: Table) => Presentation | undefined;
  readonly chapters?: readonly Chapter[];
  readonly warnings?: readonly Warning[];
  readonly remedies?: Remedies;
  readonly testFor?: TestChoice;
  /** Further notes, by the name of their table. */
  readonly notes?: Readonly<Record<string, readonly string[]>>;
}

export interface Report {
  readonly folder: string;
  readonly manifest: Manifest;
  readonly results: StoredRuns;
  readonly health: Health;
  /** For a filtered view, the flags that made it. */
  readonly view?: string;
  /** While runs are still coming in: how often an open page looks for them. */
  readonly reloadSeconds?: number;
  /** What a reader has to know before trusting the tables. */
  readonly warnings: readonly Warning[];
  readonly sections: readonly Section[];
  readonly chapters: readonly Chapter[];
}

export const warningTexts = ({ warnings }: Report): string[] => warnings.map(({ text }) => text);

export function textOf(cell: Cell): string {
  if (typeof cell === 'string') return cell;
  return cell.published === undefined ? cell.text : `${cell.text} (${cell.published})`;
}

export const isBest = (cell: Cell): boolean => typeof cell !== 'string' && cell.best === true;

export function statementLine({ tag, text }: Statement): string {
  return `${tag.toUpperCase()}: ${text}`;
}

/** A configuration's errors stand wherever its name does. */
export function nameOf({ label, errors }: { label: string; errors: number }): string {
  return errors === 0 ? label : `${label} (${plural(errors, 'error')})`;
}

/** Keeps a name on one line, and keeps it from steering a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069\ufffe\uffff]/gu, ' ');
}

export const labelCount = ({ labels = 1 }: Pick<ReportTable, 'labels'>): number => labels;

/** The mark of a filtered view, for a table or plot that stands alone. */
export const viewNotes = ({ view }: Report): string[] => (view === undefined ? [] : [`Filtered view (${view}).`]);

export const slug = (text: string): string => text.replace(/[^\w]+/g, '-').slice(0, 40);
