// A group-sequential test (Jennison and Turnbull, 2000) over a table's runs. A plain table is analysed once. An instance
// pool has interim analyses ("looks") on ever more instances, and then on ever more seeds. Alpha is split over the looks
// in advance by Bonferroni's inequality. That ignores their correlation, so it is more conservative than the usual
// boundaries, and holds for any test.
import { sum } from 'simple-statistics';
import type { Experiment } from '../experiment/experiment.js';
import type { Configuration, InstanceEntry, PlannedRun } from '../experiment/recipe.js';
import type { Table } from '../experiment/table.js';
import type { StoredRuns } from '../store/results.js';
import type { Run } from '../store/run-table.js';
import { getOrMake } from '../system/maps.js';
import { compareSamples } from './comparison.js';
import { observe, type Observation, type Sample } from './sample.js';

/** An interim analysis, or the final one. */
export interface Look {
  /** It uses this many of the first instances and seeds. */
  readonly instances: number;
  readonly seeds: number;
  /** Its share of alpha. */
  readonly share: number;
}

/** A sequential comparison of some configurations of a table, and how far it has got. */
export interface Question {
  readonly name: string;
  readonly evidence: Evidence;
  readonly rows: readonly number[];
  /** The look that settled it, or else the one that comes next. */
  readonly look: Look;
  /** Whether it waits for runs. */
  readonly open: boolean;
}

/** The test for a pair of configurations. A study may bring its own. */
export type TestChoice = (own: Configuration, other: Configuration) => typeof compareSamples;

/** For a question that is asked in units of work, whatever time they take. */
export const IN_WORK_ALONE: TestChoice = () => (own, other, settings) =>
  compareSamples(own, other, { ...settings, clockMargin: undefined });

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

/** The samples of a table's configurations at each look. */
export class Evidence {
  /** Without duplicates, and in the order of their hashes, so that every prefix is a random sample. */
  readonly instances: readonly InstanceEntry[];
  readonly looks: readonly Look[];
  /** Caches the runs of the last reference, which the next comparison is likely to need too. */
  private cache = { row: -1, byLook: new Map<Look, (Observation[] | undefined)[]>() };

  constructor(
    private readonly experiment: Experiment,
    readonly table: Table,
    private readonly stored: StoredRuns,
    readonly testFor: TestChoice = () => compareSamples,
  ) {
    const byId = new Map(table.instances.map((i) => [experiment.instances[i].id, experiment.instances[i]]));
    this.instances = [...byId.values()].sort((a, b) => (a.id < b.id ? -1 : 1));
    const [instances, seeds] = [byId.size, table.seeds.length];
    this.looks = table.pool ? looksAt(instances, seeds) : [{ instances, seeds, share: 1 }];
  }

  configurationOf(row: number): Configuration {
    return this.experiment.configurations[this.table.rows[row].configuration];
  }

  /** A sample per configuration, on the seeds that all have finished. A look at a pool counts only once it is whole. */
  samples(rows: readonly number[], look: Look): Sample[] | undefined {
    const against = rows[rows.length - 1];
    if (against !== this.cache.row) this.cache = { row: against, byLook: new Map() };
    const found = rows.map((row) =>
      row === against ? getOrMake(this.cache.byLook, look, () => this.observed(row, look)) : this.observed(row, look),
    );
    const whole = [...found[0].keys()].filter((s) => found.every((own) => own[s]));
    if (whole.length === 0 || (this.table.pool && whole.length < found[0].length)) return undefined;
    return found.map((own) =>
      Array.from({ length: look.instances }, (_, i) => whole.map((s) => (own[s] as Observation[])[i])),
    );
  }

  /** Per seed, its runs if it has them all. */
  private observed(row: number, look: Look): (Observation[] | undefined)[] {
    const [configuration, instances] = [this.configurationOf(row), this.instances.slice(0, look.instances)];
    const keepRuns = this.experiment.study !== undefined;
    return this.table.seeds.slice(0, look.seeds).map((seed) => {
      const runs = instances.map((instance) => this.stored.find({ configuration, instance, seed }));
      return runs.includes(undefined) ? undefined : runs.map((run) => observe(run as Run, this.table, keepRuns));
    });
  }

  /** Analyses one look after another, until one settles the question, runs are missing, or the pool is used up. */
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

/** The runs of these looks. Configurations take turns, so that a machine whose speed drifts treats them alike. */
export function* runsFor(questions: readonly Question[]): Generator<PlannedRun> {
  for (const evidence of new Set(questions.map((question) => question.evidence))) {
    const looks = new Map<number, Look>();
    for (const { rows, look } of questions.filter((question) => question.evidence === evidence)) {
      for (const row of rows) if (look.share >= (looks.get(row)?.share ?? 0)) looks.set(row, look);
    }
    for (const [s, seed] of evidence.table.seeds.entries()) {
      const rows = [...looks].filter(([, look]) => s < look.seeds);
      for (const [i, instance] of rows.length > 0 ? evidence.instances.entries() : []) {
        for (const [row, look] of rows) {
          if (i < look.instances) yield { configuration: evidence.configurationOf(row), instance, seed };
        }
      }
    }
  }
}
