// A sweep's folder, for scripts.
import { resolve } from 'node:path';
import type { Counters } from '../../solver/counters.js';
import type { Parameters } from '../../solver/parameters.js';
import { parseSequence } from '../../solver/problem/formats/sequence-text.js';
import type { Instance, Parts, Sequence } from '../../solver/problem/instance.js';
import { costsIn, type CommonObjective, type Objective } from '../../solver/problem/objective.js';
import { parseChoice } from '../../solver/spelling.js';
import { improvementOf, type Improvement } from '../../solver/timekeeper.js';
import type { Verdict } from '../analysis/rule.js';
import type { RowStatistics } from '../analysis/statistics.js';
import type { Experiment } from '../experiment/experiment.js';
import { isOutside, runId, type Budget, type Configuration } from '../experiment/recipe.js';
import { warningTexts, type Report } from '../report/model.js';
import { recordAt, type Place } from '../store/journal.js';
import { storedInstance } from '../store/instances.js';
import type { Disturbance, Status } from '../store/record.js';
import { listedRuns, type Results } from '../store/results.js';
import { openFolder } from '../studies/registry.js';
import { reportOn } from '../sweep/reports.js';
import { expandHome } from '../system/home.js';
import { getOrMake } from '../system/maps.js';

/** A line of runs.csv. */
export interface StoredRun extends Readonly<Record<CommonObjective, number | undefined>> {
  /** The name that `carseq replay` takes. */
  readonly id: string;
  readonly config: string;
  readonly solver: string;
  readonly revision: number | string;
  /** All of them, defaults included. */
  readonly parameters: Parameters;
  readonly budget: Budget;
  readonly instance: string;
  readonly seed: number;
  readonly status: Status;
  readonly objective: Objective;
  /** The best sequence's cost under that objective, and under each; undefined for a run without a sequence. */
  readonly cost: number | undefined;
  /** Under `roadef`: the score, and its parts. */
  readonly roadef?: number;
  readonly parts?: Parts;
  readonly secondsToBest: number | undefined;
  readonly workToBest: number | undefined;
  readonly seconds: number | undefined;
  readonly work: number | undefined;
  readonly cpuSeconds: number | undefined;
  /** In bytes, for an outside program on Linux. */
  readonly peakMemory: number | undefined;
  /** Whether it gave a better sequence past its limit, which does not count. */
  readonly late: boolean;
  readonly lowerBound: number | undefined;
  readonly disturbed: Disturbance | undefined;
  readonly error: string | undefined;
  /** Each better sequence in turn. It is read from the disk when asked for, like `line`. */
  readonly trace: readonly (Omit<Improvement, 'work'> & { readonly work: number | undefined })[];
  readonly line: Sequence | undefined;
  /** Read when asked for, too. Undefined where the solver has none. */
  readonly counters: Counters | undefined;
}

/** A line of statistics.csv. */
export interface RowSummary extends Omit<RowStatistics, 'row' | 'againstReference'> {
  readonly table: string;
  readonly row: string;
  readonly config: string;
  readonly errors: number;
  readonly result: Verdict['outcome'] | 'reference' | undefined;
  /** Among its fields is `ratio`, the row's time over the reference's. */
  readonly againstReference: (Verdict & { readonly stalls?: Verdict['values'] }) | undefined;
}

export interface OpenedResults {
  readonly name: string;
  /** Made one at a time, and as often as it is gone through. */
  readonly runs: Iterable<StoredRun>;
  /** Computed when first asked for, like `warnings`. */
  readonly statistics: readonly RowSummary[];
  readonly warnings: readonly string[];
  /** By its name in `runs`. */
  instance(name: string): Instance;
}

/** Getters on a prototype, since a pair of closures per run would cost more than the run. */
class Details {
  readonly #place: Place;

  constructor(place: Place) {
    this.#place = place;
  }

  get trace(): StoredRun['trace'] {
    const record = recordAt(this.#place);
    return record.trace.map(([seconds, work, cost]) => ({
      ...improvementOf(seconds, 0, cost, record.objective),
      work: work ?? undefined,
    }));
  }

  get counters(): Counters | undefined {
    return recordAt(this.#place).counters;
  }

  get line(): Sequence | undefined {
    const { line } = recordAt(this.#place);
    return line === undefined ? undefined : parseSequence(line);
  }
}

function* runsOf(experiment: Experiment, results: Results): Generator<StoredRun> {
  const effective = new Map<Configuration, Parameters>();
  for (const { configuration, instance, seed, run } of listedRuns(experiment, results)) {
    const { label: config, solver, revision, budget } = configuration;
    const { status, secondsToBest, workToBest, seconds, work, cpuSeconds, lowerBound, disturbed, error } = run;
    const parameters = getOrMake(effective, configuration, () => ({
      ...experiment.defaults[solver],
      ...configuration.parameters,
    }));
    const { objective } = configuration;
    const id = runId(configuration.id, instance.id, seed);
    // prettier-ignore
    yield Object.assign(new Details(run), {
      id, config, solver, revision, parameters, budget, instance: instance.name, seed,
      objective, cost: run[objective],
      peakMemory: isOutside(configuration) ? run.peakMemory : undefined, late: run.late ?? false,
      status, secondsToBest, workToBest, seconds, work, cpuSeconds, lowerBound, disturbed, error,
    }, costsIn(run));
  }
}

export function summariesOf({ sections }: Report): RowSummary[] {
  return sections.flatMap(({ data: { table, reference }, statistics }) =>
    statistics.map(({ row, againstReference, ...figures }) => ({
      table: table.name,
      row: row.storedLabel ?? row.label,
      config: row.configuration.label,
      errors: row.errors,
      ...figures,
      result: row === reference ? 'reference' : againstReference?.outcome,
      againstReference: againstReference && {
        ...againstReference,
        stalls: table.compareBy === 'stalls' ? againstReference.values : undefined,
      },
    })),
  );
}

/** Reads the folder of a sweep as it is now, and changes nothing in it. */
export async function openResults(dir: string): Promise<OpenedResults> {
  const folder = resolve(expandHome(dir));
  const opened = openFolder(folder);
  const { experiment } = opened.manifest;
  let report: Report | undefined;
  return {
    name: experiment.name,
    runs: { [Symbol.iterator]: () => runsOf(experiment, opened.results) },
    get statistics() {
      return summariesOf((report ??= reportOn(opened)));
    },
    get warnings() {
      return warningTexts((report ??= reportOn(opened)));
    },
    instance(name) {
      const names = experiment.instances.map((entry) => entry.name);
      const { id } = experiment.instances[names.indexOf(parseChoice(name, names, 'instance'))];
      return { ...storedInstance(folder, id), name };
    },
  };
}
