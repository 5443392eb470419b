// A configuration's runs, reduced to what a comparison looks at.
import type { Table } from '../experiment/table.js';
import type { Run } from '../store/run-table.js';
import { getOrMake } from '../system/maps.js';
import { comparedCost, isDisturbed, timeToGoal } from './measures.js';
import { pairsBelow } from './ratio.js';

export interface Observation {
  /** The seconds or work to the goal; Infinity where the run did not get there. */
  readonly time: number;
  /** What its best sequence costs, under the objective by which the table compares. */
  readonly cost: number | undefined;
  readonly hasSequence: boolean;
  readonly failed: boolean;
  readonly disturbed?: boolean;
  readonly cpu?: string;
  /** Under a work limit: the seconds that it took, without its wait for a core. */
  readonly seconds?: number;
  /** The whole run, for a study's own analysis. It doubles the memory, so it is kept only on request. */
  readonly run?: Run;
}

/** Per instance, per seed. */
export type Sample = readonly (readonly Observation[])[];

export function observe(run: Run, table: Pick<Table, 'budget' | 'goal' | 'compareBy'>, keepRun = false): Observation {
  const cost = comparedCost(run, table);
  const hasSequence = cost !== undefined || run.secondsToBest !== undefined;
  const hasOwnTime = table.budget.unit === 'work' && hasSequence && (!run.disturbed || run.waited !== undefined);
  return {
    time: timeToGoal(run, table),
    cost,
    hasSequence,
    failed: run.status === 'error',
    disturbed: isDisturbed(run, table),
    cpu: run.cpu,
    seconds: hasOwnTime ? run.seconds && run.seconds * (1 - (run.waited ?? 0)) : undefined,
    run: keepRun ? run : undefined,
  };
}

export const isSolved = ({ time }: Observation): boolean => time < Infinity;
export const hasErrors = (sample: Sample): boolean => sample.some((runs) => runs.some(({ failed }) => failed));

/** A run that failed or stayed disturbed is missing data. */
const isMissing = ({ failed, disturbed }: Observation): boolean => failed || disturbed === true;
export const hasMissing = (sample: Sample): boolean => sample.some((runs) => runs.some(isMissing));

function imputed(sample: Sample, result: Partial<Observation>): Sample {
  return hasMissing(sample)
    ? sample.map((runs) => runs.map((run) => (isMissing(run) ? { ...run, ...result } : run)))
    : sample;
}

/** Ahead of any run by any factor, so that no interval gets an end from it. */
export const atBest = (sample: Sample): Sample => imputed(sample, { time: -Infinity, hasSequence: true });
export const atWorst = (sample: Sample): Sample =>
  imputed(sample, { time: Infinity, cost: undefined, hasSequence: false });

/** The runs of two configurations on one instance and one CPU model. */
export type Stratum = readonly [own: readonly Observation[], other: readonly Observation[]];

/** The strata of one instance. Where its models differ, each has as many runs of both, so that none weighs on one side. */
export function strataOf(own: readonly Observation[], other: readonly Observation[]): Stratum[] {
  if (own.length === 0 || other.length === 0) return [];
  const onFirstModel = ({ cpu }: Observation): boolean => cpu === own[0].cpu;
  if (own.every(onFirstModel) && other.every(onFirstModel)) return [[own, other]];
  const byModel = new Map<string | undefined, Observation[][]>();
  [own, other].forEach((runs, side) =>
    runs.forEach((run) => getOrMake(byModel, run.cpu, () => [[], []])[side].push(run)),
  );
  return [...byModel.values()]
    .map(([a, b]): Stratum => [a.slice(0, b.length), b.slice(0, a.length)])
    .filter(([runs]) => runs.length > 0);
}

/** Without the runs, and the instances, that have no counterpart on their CPU model. */
export function onCommonCpus(own: Sample, other: Sample): [Sample, Sample] {
  const instances = own.map((runs, i) => strataOf(runs, other[i])).filter(({ length }) => length > 0);
  const side = (at: 0 | 1): Sample =>
    instances.map((strata) => (strata.length === 1 ? strata[0][at] : strata.flatMap((stratum) => stratum[at])));
  return [side(0), side(1)];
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
