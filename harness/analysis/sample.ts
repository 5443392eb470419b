// A configuration's runs, reduced to what a comparison looks at.
import type { Table } from '../experiment/table.js';
import type { Run } from '../store/run-table.js';
import { comparedCost, timeToGoal } from './measures.js';
import { pairsBelow, type Times } from './ratio.js';

export interface Observation {
  /** The seconds or work to the goal; Infinity where the run did not get there. */
  readonly time: number;
  /** What its best sequence costs, under the objective by which the table compares. */
  readonly cost: number | undefined;
  readonly hasSequence: boolean;
  readonly failed: boolean;
  /** The whole run, for a study's own analysis. It doubles the memory, so it is kept only on request. */
  readonly run?: Run;
}

/** Per instance, per seed. */
export type Sample = readonly (readonly Observation[])[];

export function observe(run: Run, table: Pick<Table, 'budget' | 'goal' | 'compareBy'>, keepRun = false): Observation {
  const cost = comparedCost(run, table);
  const hasSequence = cost !== undefined || run.secondsToBest !== undefined;
  return {
    time: timeToGoal(run, table),
    cost,
    hasSequence,
    failed: run.status === 'error',
    run: keepRun ? run : undefined,
  };
}

export const isSolved = ({ time }: Observation): boolean => time < Infinity;
export const hasErrors = (sample: Sample): boolean => sample.some((runs) => runs.some(({ failed }) => failed));
export const timesOf = (sample: Sample): Times => sample.map((runs) => runs.map(({ time }) => time));

/** As if every run that failed had been solved at once. */
export function withErrorsSolved(sample: Sample): Sample {
  if (!hasErrors(sample)) return sample;
  return sample.map((runs) => runs.map((run) => (run.failed ? { ...run, time: 0, hasSequence: true } : run)));
}

/** Puts runs in order: the solved ones by their time, then the others by their cost. */
export function sortKey({ time, cost }: Pick<Observation, 'time' | 'cost'>, limit: number): number {
  return time < Infinity ? time : limit + 1 + (cost ?? Infinity);
}

/** Over all pairs of runs, the share in which `own` is lower minus the share in which it is higher (Cliff's delta). */
export function dominance(own: ArrayLike<number>, other: ArrayLike<number>): number {
  const [a, b] = [new Float64Array(own).sort(), new Float64Array(other).sort()];
  return (pairsBelow(a, a.length, b) - pairsBelow(b, b.length, a)) / (a.length * b.length);
}
