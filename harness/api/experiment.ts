// The commands `run` and `tune` as functions.
import { MAX_SEED } from '../../solver/solve.js';
import { parseInteger, within } from '../../solver/spelling.js';
import type { Notify } from '../../solver/warnings.js';
import { columnSteps, solvedBy } from '../analysis/solved-by-time.js';
import { loadExperiment, type ConfigSource, type LoadOptions, type Overrides } from '../config/load.js';
import type { ExperimentConfig } from '../config/schema.js';
import { parseDuration } from '../config/values.js';
import { toText } from '../report/formats/text.js';
import { warningTexts, type Report } from '../report/model.js';
import { studyOf } from '../studies/registry.js';
import { asTuning } from '../studies/tuning/config.js';
import { DEFAULT_RUNS, summaryOf, type TuningSummary } from '../studies/tuning/summary.js';
import type { Ending } from '../sweep/loop.js';
import { sweep } from '../sweep/sweep.js';
import { MOST_THREADS } from '../system/cores.js';
import { expandHome } from '../system/home.js';
import { assertKnownOptions } from './options.js';

export interface ExperimentOptions extends Overrides {
  /** The folder for the journal and the reports. Runs that it holds are not made again. */
  readonly out: string;
  /** Default: one per core. */
  readonly threads?: number;
  /** The most seconds on the clock, or a time such as "8h". */
  readonly budget?: number | string;
  /** The most runs to make. */
  readonly maxRuns?: number;
  /** With false, as with `--no-plots`, the reports have no plots. Default: true. */
  readonly plots?: boolean;
  /** Stops the sweep; what is finished is kept and reported. */
  readonly signal?: AbortSignal;
  /** Called as each run is stored, with the runs made so far and the runs to make. */
  readonly onProgress?: (made: number, planned: number) => void;
}

export interface SolvedByTime {
  readonly name: string;
  readonly unit: 'seconds' | 'work';
  /** The time or work at each column. */
  readonly columns: readonly number[];
  /** `seed` is the median seed. A row with no finished seed has neither it nor figures. */
  readonly rows: readonly {
    readonly label: string;
    /** What the column `config` of the CSV files calls the row. */
    readonly config: string;
    readonly seed?: number;
    /** Per column, the instances that were solved by then. */
    readonly solved: readonly number[];
  }[];
}

export interface ExperimentResult {
  /** Whether every run finished without an error. */
  readonly complete: boolean;
  /** Why the sweep stopped: it finished, its budget was spent, the signal came, or it gave up. */
  readonly ending: Exclude<Ending, 'detached'>;
  /** Why it gave up. This is also the first of the warnings. */
  readonly trouble?: string;
  /** `total` counts the runs of the experiment, and `made` those of this call. */
  readonly runs: { readonly total: number; readonly made: number; readonly errors: number; readonly missing: number };
  readonly tables: readonly SolvedByTime[];
  readonly warnings: readonly string[];
  /** The tables as `carseq run` prints them. */
  readonly text: string;
}

export interface TuneOptions extends Omit<ExperimentOptions, 'untilDecided'> {
  /** For drawing rows and holding back instances. Default 1. */
  readonly seed?: number;
}

export type TuneResult = TuningSummary & Pick<ExperimentResult, 'ending' | 'trouble' | 'warnings' | 'text'>;

const OVERRIDES = ['seeds', 'timeLimit', 'workLimit', 'objective', 'bounds'] as const;
const OPTIONS = ['out', 'threads', 'budget', 'maxRuns', 'plots', 'signal', 'onProgress', ...OVERRIDES] as const;

/** A config as an object whose keys are not known until it runs. One with known keys stays open to the type checker. */
type Unchecked<Config> = Config & (string extends keyof Config ? unknown : never);

async function runQuietly(
  config: ConfigSource,
  options: ExperimentOptions & Pick<LoadOptions, 'search'>,
): Promise<{ report: Report; made: number; warnings: string[] } & Pick<ExperimentResult, 'ending' | 'trouble'>> {
  const threads =
    options.threads === undefined ? undefined : within('threads', () => parseInteger(options.threads, 1, MOST_THREADS));
  let [made, planned] = [0, 0];
  const { budget, maxRuns } = options;
  const startedAt = performance.now();
  const notes: string[] = [];
  const notify: Notify = (message, warning) => void (warning && notes.push(message));
  const folder = expandHome(options.out);
  const loaded = loadExperiment(config, options, notify);
  const result = await sweep(studyOf(loaded.experiment), loaded, {
    folder,
    startedAt,
    budget: budget === undefined ? undefined : within('budget', () => parseDuration(budget)),
    maxRuns: maxRuns === undefined ? undefined : within('maxRuns', () => parseInteger(maxRuns, 1, 1e15)),
    notify,
    threads,
    plots: options.plots,
    signal: options.signal,
    onPlan: ({ todo }) => void (planned += todo.length),
    onRun: () => {
      made++;
      options.onProgress?.(made, planned);
    },
  });
  const report = result.report as Report;
  const { ending, trouble } = result as Pick<ExperimentResult, 'ending' | 'trouble'>;
  return { report, made, ending, trouble, warnings: [trouble ?? [], warningTexts(report), notes].flat() };
}

/** Does what `carseq run` does, for a config file or for its content as an object. It prints nothing. */
export function runExperiment(config: string | ExperimentConfig, options: ExperimentOptions): Promise<ExperimentResult>;
export function runExperiment<Loose extends Readonly<Record<string, unknown>>>(
  config: string | Unchecked<Loose>,
  options: ExperimentOptions,
): Promise<ExperimentResult>;
export async function runExperiment(config: ConfigSource, options: ExperimentOptions): Promise<ExperimentResult> {
  assertKnownOptions('runExperiment', options, [...OPTIONS, 'untilDecided']);
  const { report, made, ...outcome } = await runQuietly(config, options);
  const { total, finished, missing, errors } = report.health;
  const tables = report.sections.map(({ data: { table, rows } }) => {
    const columns = columnSteps(table);
    return {
      name: table.name,
      unit: table.budget.unit,
      columns,
      rows: rows.map(({ label, configuration, median }) => ({
        label,
        config: configuration.label,
        seed: median?.seed,
        solved: median ? solvedBy(median, columns) : [],
      })),
    };
  });
  return {
    complete: finished === total,
    runs: { total, made, errors: errors.length, missing },
    tables,
    ...outcome,
    text: toText(report),
  };
}

/** Does what `carseq tune` does. It prints nothing, and resolves also where there is no winner. */
export function tune(config: string | ExperimentConfig, options: TuneOptions): Promise<TuneResult>;
export function tune<Loose extends Readonly<Record<string, unknown>>>(
  config: string | Unchecked<Loose>,
  options: TuneOptions,
): Promise<TuneResult>;
export async function tune(config: ConfigSource, options: TuneOptions): Promise<TuneResult> {
  assertKnownOptions('tune', options, [...OPTIONS, 'seed']);
  const tuningSeed = within('seed', () => parseInteger(options.seed ?? 1, 0, MAX_SEED));
  const maxRuns = options.maxRuns ?? (options.budget === undefined ? DEFAULT_RUNS : undefined);
  const { report, ending, trouble, warnings } = await runQuietly(config, {
    ...options,
    ...asTuning(tuningSeed),
    maxRuns,
  });
  return { ...summaryOf(report), ending, trouble, warnings, text: toText(report) };
}
