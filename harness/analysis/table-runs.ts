// A table's runs, arranged by configuration, seed and instance, and the paper's choice of a typical seed.
import { DEFAULT_OBJECTIVE, OBJECTIVES, perObjective, type Objective } from '../../solver/problem/objective.js';
import type { Experiment } from '../experiment/experiment.js';
import { shownBy } from '../experiment/objectives.js';
import type { Configuration, InstanceEntry } from '../experiment/recipe.js';
import type { Row, Table } from '../experiment/table.js';
import type { StoredRuns } from '../store/results.js';
import type { Run } from '../store/run-table.js';
import { getOrMake } from '../system/maps.js';
import { averagingOf } from './averages.js';
import { Evidence, type TestChoice } from './group-sequential.js';
import { comparedCost, isDisturbed, timeToGoal } from './measures.js';
import { observe, sortKey, type Sample } from './sample.js';

export interface SeedRuns {
  readonly seed: number;
  /** One per instance of the table. They are looked up on each call, since a million would fill the memory. */
  readonly runs: () => readonly Run[];
  /** Per instance, the time or work to reach the goal; Infinity where the run did not within its limit. */
  readonly times: readonly number[];
  /** Per instance, a number that puts the runs of all configurations in order. */
  readonly sortKeys: readonly number[];
  readonly solved: number;
  /** Over its runs, on the scale on which costs are averaged; NaN unless each has a sequence. */
  readonly totals: Readonly<Record<Objective, number>>;
}

export interface RowRuns extends Omit<Row, 'configuration'> {
  readonly configuration: Configuration;
  /** The seeds with a run on every instance. No other takes part in any figure, and an error counts as unsolved. */
  readonly seeds: readonly SeedRuns[];
  readonly median?: SeedRuns;
  readonly errors: number;
  readonly disturbed: number;
  readonly missing: number;
}

export interface TableRuns {
  /** Without copies of an instance and, of a pool, only the part that every configuration has finished. */
  readonly table: Table;
  readonly evidence: Evidence;
  readonly instances: readonly InstanceEntry[];
  readonly rows: readonly RowRuns[];
  /** A view of the best configurations may leave the reference out of `rows`. */
  readonly reference: RowRuns;
  /** The indices of the instances on which the timed runs of some seed come from several CPU models. */
  readonly onSeveralCpus: ReadonlySet<number>;
  /** Per objective and instance, the least cost of any configuration's finished seeds; Infinity without a sequence. */
  readonly leastCosts: Readonly<Record<Objective, Float64Array>>;
  /** In the same way, the highest lower bound that a run proved; -Infinity without one. */
  readonly lowerBounds: Readonly<Record<Objective, Float64Array>>;
}

function totalsOf(runs: readonly Run[]): SeedRuns['totals'] {
  return perObjective((objective) => {
    const { term } = averagingOf(objective);
    return runs.reduce((total, run) => total + term(run[objective] ?? NaN), 0);
  });
}

function lowerTo(leastCosts: TableRuns['leastCosts'], runs: readonly Run[]): void {
  for (const objective of OBJECTIVES) {
    const least = leastCosts[objective];
    runs.forEach((run, i) => (least[i] = Math.min(least[i], run[objective] ?? Infinity)));
  }
}

function seedOf(seed: number, found: readonly Run[], table: Table, runs: SeedRuns['runs']): SeedRuns {
  const times = found.map((run) => timeToGoal(run, table));
  const sortKeys = found.map((run, i) =>
    sortKey({ time: times[i], cost: comparedCost(run, table) }, table.budget.limit),
  );
  return { seed, runs, times, sortKeys, solved: times.filter(Number.isFinite).length, totals: totalsOf(found) };
}

/** Ranks by instances solved, total time, total cost, then seed, and takes the middle one; of two, the worse. */
function medianSeed(
  seeds: readonly SeedRuns[],
  limit: number,
  objective: Objective = DEFAULT_OBJECTIVE,
): SeedRuns | undefined {
  const ranked = seeds.map((one) => ({
    one,
    // In whole microseconds, so that the order of the additions cannot break a tie.
    time: one.times.reduce((sum, time) => sum + Math.round(Math.min(time, limit) * 1e6), 0),
    ...(Number.isNaN(one.totals[objective])
      ? {
          withoutSequence: one.runs().filter((run) => run[objective] === undefined).length,
          cost: one.runs().reduce((sum, run) => sum + (run[objective] ?? 0), 0),
        }
      : { withoutSequence: 0, cost: one.totals[objective] }),
  }));
  ranked.sort(
    (a, b) =>
      b.one.solved - a.one.solved ||
      a.time - b.time ||
      a.withoutSequence - b.withoutSequence ||
      a.cost - b.cost ||
      a.one.seed - b.one.seed,
  );
  return ranked[ranked.length >> 1]?.one;
}

/** Configurations are shown side by side only on work that they share. */
function sharedPart(experiment: Experiment, evidence: Evidence): Table {
  const { table, looks } = evidence;
  const lacking = looks.findIndex((look) => table.rows.some((_, row) => !evidence.samples([row], look)));
  const look = looks[lacking < 0 ? looks.length - 1 : Math.max(0, lacking - 1)];
  const ids = new Set(evidence.instances.slice(0, look.instances).map(({ id }) => id));
  const instances = table.instances.filter((i) => ids.has(experiment.instances[i].id));
  return { ...table, instances, seeds: table.seeds.slice(0, look.seeds) };
}

export function arrangeRuns(experiment: Experiment, whole: Table, stored: StoredRuns, testFor?: TestChoice): TableRuns {
  const evidence = new Evidence(experiment, whole, stored, testFor);
  const part = whole.pool ? sharedPart(experiment, evidence) : whole;
  const firstById = new Map(part.instances.map((index) => [experiment.instances[index].id, index] as const).reverse());
  const table = {
    ...part,
    instances: part.instances.filter((index) => firstById.get(experiment.instances[index].id) === index),
  };
  const instances = table.instances.map((index) => experiment.instances[index]);
  const cpusBySeed = new Map<number, string[]>();
  const onSeveralCpus = new Set<number>();
  const leastCosts = perObjective(() => new Float64Array(instances.length).fill(Infinity));
  const lowerBounds = perObjective(() => new Float64Array(instances.length).fill(-Infinity));
  const rows = table.rows.map((row) => {
    const configuration = experiment.configurations[row.configuration];
    const lookUp = (seed: number): (Run | undefined)[] =>
      instances.map((instance) => stored.find({ configuration, instance, seed }));
    const seeds: SeedRuns[] = [];
    let [errors, disturbed, missing] = [0, 0, 0];
    for (const seed of table.seeds) {
      const runs = lookUp(seed).filter((run) => run !== undefined);
      for (const { status } of runs) if (status === 'error') errors++;
      for (const run of runs) if (isDisturbed(run, table)) disturbed++;
      missing += instances.length - runs.length;
      if (runs.length === instances.length) {
        seeds.push(seedOf(seed, runs, table, lookUp.bind(null, seed) as () => Run[]));
        lowerTo(leastCosts, runs);
        const bounds = lowerBounds[configuration.objective];
        runs.forEach(({ lowerBound = -Infinity }, i) => (bounds[i] = Math.max(bounds[i], lowerBound)));
        if (table.budget.unit === 'work') continue;
        const cpus = getOrMake(cpusBySeed, seed, () => runs.map(({ cpu }) => cpu));
        for (const i of instances.keys()) if (runs[i].cpu !== cpus[i]) onSeveralCpus.add(i);
      }
    }
    return {
      ...row,
      configuration,
      seeds,
      median: medianSeed(seeds, table.budget.limit, shownBy(table, configuration)),
      errors,
      disturbed,
      missing,
    };
  });
  return { table, evidence, instances, rows, reference: rows[table.reference], onSeveralCpus, leastCosts, lowerBounds };
}

/** Seed by seed. */
export const runsOf = ({ seeds }: Pick<RowRuns, 'seeds'>): Run[] => seeds.flatMap(({ runs }) => runs());

/** The runs of these seeds, which may be those of several configurations, on each instance. */
export function sampleOf({ table, instances }: TableRuns, seeds: readonly SeedRuns[]): Sample {
  const bySeed = seeds.map(({ runs }) => runs());
  return instances.map((_, i) => bySeed.map((runs) => observe(runs[i], table)));
}
