// Anytime performance: a configuration's mean gap to the best known cost, as a function of time or work.
import type { Objective } from '../../solver/problem/objective.js';
import { mapRecords } from '../store/journal.js';
import type { RunRecord } from '../store/record.js';
import { withoutGrace } from './measures.js';
import { bestKnownCosts, primalGap } from './primal-gap.js';
import { runsOf, type RowRuns, type TableRuns } from './table-runs.js';

/** `primal` is Berthold's primal gap, from 0 to 1. `absolute` is the cost minus the best known cost. */
export type GapKind = 'primal' | 'absolute';

/** Where the best known cost is 0, the primal gap is 1 for every other cost, and so shows no progress. */
export function gapKindFor(data: TableRuns, objective: Objective): GapKind {
  const best = bestKnownCosts(data, objective);
  return 2 * best.filter((cost) => cost === 0).length > best.length ? 'absolute' : 'primal';
}

interface GapCurve {
  /** Per seed, per step, the mean over the instances. An absolute gap is NaN while some run has no sequence. */
  readonly bySeed: readonly (readonly number[])[];
  /** The place of the step by which each run that finds a sequence has found its first. */
  readonly started: number;
}

/** The changes of one seed's total gap at each step. Runs are added one by one, so that no trace is kept. */
export class GapChanges {
  private readonly changes: Float64Array;
  private runs = 0;
  private found = 0;
  started = 0;

  /** `steps` rise. Improvements after the last one do not count. */
  constructor(
    private readonly steps: readonly number[],
    private readonly unit: 'seconds' | 'work',
    private readonly kind: GapKind,
  ) {
    this.changes = new Float64Array(steps.length);
  }

  add({ trace, bestKnown }: Pick<RunRecord, 'trace'> & { bestKnown?: number }): void {
    this.runs++;
    let [step, gap] = [0, this.kind === 'primal' ? 1 : 0];
    this.changes[0] += gap;
    const budget = { unit: this.unit, limit: this.steps[this.steps.length - 1] };
    for (const [place, [seconds, work, cost]] of trace.entries()) {
      const at = withoutGrace((this.unit === 'work' ? work : seconds) ?? Infinity, budget);
      while (this.steps[step] < at) step++;
      if (step === this.steps.length) return;
      if (place === 0) [this.found, this.started] = [this.found + 1, Math.max(this.started, step)];
      const next = this.kind === 'primal' ? primalGap(cost, bestKnown) : cost - (bestKnown ?? cost);
      this.changes[step] += next - gap;
      gap = next;
    }
  }

  means(): number[] {
    let total = 0;
    return Array.from(this.changes, (change, step) => {
      total += change;
      const lacksSequence = this.found < this.runs || step < this.started;
      // Changes that cancel leave a rounding error, which a logarithmic axis would show.
      return this.kind === 'absolute' && lacksSequence ? NaN : Math.abs(Number((total / this.runs).toFixed(12)));
    });
  }
}

/** Under the configuration's own objective, which is that of its traces. */
export function gapCurve(data: TableRuns, row: RowRuns, kind: GapKind, steps: readonly number[]): GapCurve {
  const best = bestKnownCosts(data, row.configuration.objective);
  const seeds = row.seeds.map(() => new GapChanges(steps, data.table.budget.unit, kind));
  const { length } = data.instances;
  mapRecords(runsOf(row), ({ trace }, r) => seeds[Math.floor(r / length)].add({ trace, bestKnown: best[r % length] }));
  return {
    bySeed: seeds.map((seed) => seed.means()),
    started: seeds.reduce((latest, { started }) => Math.max(latest, started), 0),
  };
}
