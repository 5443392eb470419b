// A table's runs, arranged by row, seed and instance, and the paper's choice of a typical seed.
import { runId, type Experiment, type InstanceEntry, type Row, type Setup, type Table } from '../experiment.js';
import type { Run } from '../store/results.js';

export interface SeedRuns {
  readonly seed: number;
  /** One per instance of the table. */
  readonly runs: readonly Run[];
  /** Per instance, the time or work to reach the goal; Infinity where the run did not within its limit. */
  readonly costs: readonly number[];
  readonly solved: number;
}

export interface RowRuns extends Omit<Row, 'setup'> {
  readonly setup: Setup;
  /** The seeds with every instance finished. No other takes part in any figure. */
  readonly seeds: readonly SeedRuns[];
  readonly median?: SeedRuns;
  /** The places of the instances without their copies, which share runs and so are no further evidence. */
  readonly distinct: readonly number[];
  readonly errors: number;
  readonly missing: number;
}

export interface TableRuns {
  readonly table: Table;
  readonly instances: readonly InstanceEntry[];
  readonly rows: readonly RowRuns[];
}

/** The time to the best line, or the work under a work limit. */
export function costToBest(run: Run, { budget }: Table): number | undefined {
  return budget.unit === 'work' ? run.workToBest : run.secondsToBest;
}

export function costToGoal(run: Run, table: Table): number {
  const reached = run.status === 'solved' || (run.status === 'optimal' && table.goal === 'optimal');
  const cost = costToBest(run, table) ?? Infinity;
  return reached && cost <= table.budget.limit ? cost : Infinity;
}

/** Ranks by instances solved, total time, total stalls, then seed, and takes the middle one; of two, the worse. */
export function medianSeed(seeds: readonly SeedRuns[], limit: number): SeedRuns | undefined {
  const ranked = seeds.map((one) => ({
    one,
    // In whole microseconds, so that the order of the additions cannot break a tie.
    time: one.costs.reduce((sum, cost) => sum + Math.round(Math.min(cost, limit) * 1e6), 0),
    lineless: one.runs.filter(({ stalls }) => stalls === undefined).length,
    stalls: one.runs.reduce((sum, { stalls }) => sum + (stalls ?? 0), 0),
  }));
  ranked.sort(
    (a, b) =>
      b.one.solved - a.one.solved ||
      a.time - b.time ||
      a.lineless - b.lineless ||
      a.stalls - b.stalls ||
      a.one.seed - b.one.seed,
  );
  return ranked[ranked.length >> 1]?.one;
}

export function arrangeRuns(experiment: Experiment, table: Table, stored: ReadonlyMap<string, Run>): TableRuns {
  const instances = table.instances.map((index) => experiment.instances[index]);
  const distinct = [...new Map(instances.map(({ id }, i) => [id, i])).values()];
  const rows = table.rows.map((row) => {
    const setup = experiment.setups[row.setup];
    const seeds: SeedRuns[] = [];
    let [errors, missing] = [0, 0];
    for (const seed of table.seeds) {
      const runs: Run[] = [];
      for (const { id } of instances) {
        const run = stored.get(runId(setup.id, id, seed));
        if (!run) missing++;
        else if (run.status === 'error') errors++;
        else runs.push(run);
      }
      if (runs.length < instances.length) continue;
      const costs = runs.map((run) => costToGoal(run, table));
      seeds.push({ seed, runs, costs, solved: costs.filter(Number.isFinite).length });
    }
    return { ...row, setup, seeds, distinct, median: medianSeed(seeds, table.budget.limit), errors, missing };
  });
  return { table, instances, rows };
}
