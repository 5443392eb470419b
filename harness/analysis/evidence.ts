// A table's runs as evidence. A plain table is looked at once. A pool is looked at in growing parts, first more
// instances and then more seeds, and each look gets a share of the error rate, so that the rate holds over all of them.
import { sum } from 'simple-statistics';
import type { Experiment, InstanceEntry, Setup, Table } from '../experiment/experiment.js';
import type { PlannedRun } from '../experiment/plan.js';
import type { StoredRuns } from '../store/results.js';
import type { Run } from '../store/run-table.js';
import type { Observation, Sample } from './comparison.js';
import { costToGoal, valueOf } from './costs.js';

export interface Look {
  /** The first so many of each. */
  readonly instances: number;
  readonly seeds: number;
  /** Its share of the error rate. */
  readonly share: number;
}

/** Some rows of a table, as far as they were looked at for one purpose. */
export interface Question {
  readonly name: string;
  readonly evidence: Evidence;
  readonly rows: readonly number[];
  /** The look that settled it, or else the one that comes next. */
  readonly look: Look;
  /** Whether it waits for runs. */
  readonly open: boolean;
}

const FIRST_LOOK = 16;

export function looksAt(instances: number, seeds: number): Look[] {
  const sizes: [number, number][] = [];
  for (let count = FIRST_LOOK; 1.25 * count < instances; count *= 2) sizes.push([count, 1]);
  for (let count = 1; 1.1 * count < seeds; count = Math.ceil(1.5 * count)) sizes.push([instances, count]);
  sizes.push([instances, seeds]);
  // Later looks get more: they decide the close cases, and a clear one needs little.
  const weights = sizes.map(([a, b]) => Math.sqrt(a * b));
  return sizes.map(([a, b], k) => ({ instances: a, seeds: b, share: weights[k] / sum(weights) }));
}

function observe(run: Run, table: Table): Observation {
  return { cost: costToGoal(run, table), value: valueOf(run, table), failed: run.status === 'error' };
}

export class Evidence {
  /** Without copies, and in the order of their hashes, so that every first part is a fair sample. */
  readonly instances: readonly InstanceEntry[];
  readonly looks: readonly Look[];

  constructor(
    private readonly experiment: Experiment,
    readonly table: Table,
    private readonly stored: StoredRuns,
  ) {
    const byId = new Map(table.instances.map((i) => [experiment.instances[i].id, experiment.instances[i]]));
    this.instances = [...byId.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
    const [instances, seeds] = [byId.size, table.seeds.length];
    this.looks = table.pool ? looksAt(instances, seeds) : [{ instances, seeds, share: 1 }];
  }

  setupOf(row: number): Setup {
    return this.experiment.setups[this.table.rows[row].setup];
  }

  /** A sample per row, on the seeds that all have finished. A look at a pool counts only once it is whole. */
  samples(rows: readonly number[], look: Look): Sample[] | undefined {
    const instances = this.instances.slice(0, look.instances);
    const samples = rows.map(() => instances.map((): Observation[] => []));
    for (const seed of this.table.seeds.slice(0, look.seeds)) {
      const runs = rows.map((row) =>
        instances.map((instance) => this.stored.find({ setup: this.setupOf(row), instance, seed })),
      );
      if (runs.some((own) => own.includes(undefined))) {
        if (this.table.pool) return undefined;
      } else runs.forEach((own, r) => own.forEach((run, i) => samples[r][i].push(observe(run as Run, this.table))));
    }
    return samples[0][0].length > 0 ? samples : undefined;
  }

  /** Judges look after look until one settles the question, the runs end, or the pool does. */
  ask<Found extends { readonly settled: boolean }>(
    name: string,
    rows: readonly number[],
    judge: (samples: Sample[], look: Look) => Found,
  ): { found?: Found; question: Question } {
    let found: Found | undefined;
    for (let k = 0; ; k++) {
      const look = this.looks[k];
      const samples = this.samples(rows, look);
      if (samples) found = judge(samples, look);
      if (!samples || found?.settled || k === this.looks.length - 1) {
        return { found, question: { name, evidence: this, rows, look, open: !samples } };
      }
    }
  }
}

/** The runs of these looks. Rows take turns, so that a machine whose speed drifts treats them alike. */
export function* runsFor(questions: readonly Question[]): Generator<PlannedRun> {
  for (const evidence of new Set(questions.map((question) => question.evidence))) {
    const looks = new Map<number, Look>();
    for (const { rows, look } of questions.filter((question) => question.evidence === evidence)) {
      for (const row of rows) if (look.share >= (looks.get(row)?.share ?? 0)) looks.set(row, look);
    }
    for (const [s, seed] of evidence.table.seeds.entries()) {
      const rows = [...looks].filter(([, look]) => s < look.seeds);
      for (const [i, instance] of rows.length > 0 ? evidence.instances.entries() : []) {
        for (const [row, look] of rows) if (i < look.instances) yield { setup: evidence.setupOf(row), instance, seed };
      }
    }
  }
}
