// The time on the clock and the disk space that a sweep's missing runs will take, from stored runs or else a pilot.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import seedrandom from 'seedrandom';
import { mean, median, probit, quantile, sample, sum } from 'simple-statistics';
import { DEFAULT_BUDGET } from '../../solver/bound/bound.js';
import type { Materials } from '../experiment/experiment.js';
import type { PlannedRun, Recipe } from '../experiment/recipe.js';
import { needsStalls } from '../instances/needs-stalls.js';
import { knownOptimum } from '../instances/optima.js';
import { boundKey } from '../run/bounds.js';
import { mapRecords } from '../store/journal.js';
import type { Results } from '../store/results.js';
import { usableCores } from '../system/cores.js';
import { getOrMake } from '../system/maps.js';
import { hasEnded, pilotProofs, pilotRuns, type Measured } from './pilot.js';
import { fitProduct, runTimes, type Cell } from './run-times.js';

interface EstimateOptions {
  readonly folder: string;
  readonly threads: number;
  /** Whether the pilot may run modules and programs. */
  readonly pilot?: boolean;
  readonly signal?: AbortSignal;
}

export interface Estimate {
  /** The 5th, 50th and 95th percentile. Like `bytes`, they leave out the unknown solvers. */
  readonly seconds: readonly number[];
  readonly bytes: number;
  readonly from: { readonly stored: number; readonly pilot: number };
  /** The solvers of which no run was seen. */
  readonly unknown: readonly string[];
}

const SAMPLE = { runs: 1500, draws: 100, proofMs: 1000 };
/** A pilot takes a tenth of the worst case, within these seconds. */
const PILOT = { least: 0.5, most: 4, proofs: 2 };
/** Stored runs replace the pilot if they cover the instances of this share of a solver's missing runs. */
const COVERED = 0.8;
/** The standard deviation of the machine's log speed between now and then. */
const DRIFT = 0.15;
/** Per run, for stored runs, which do not tell. */
const OVERHEAD_SECONDS = { 'built-in': 3e-4, module: 1e-3, portfolio: 1e-3, program: 0.02 };
/** The reports and the rest of the folder. */
const REPORTS = { seconds: 0.7, secondsPerRun: 5e-5, bytes: 400_000 };

/** Runs of one group share a model of their times. */
const groupOf = ({ solver, objective, bounds }: Recipe): string => `${solver} ${objective} ${bounds}`;
const cellOf = ({ parameters }: Recipe, instance: string): Cell => ({
  instance,
  setting: JSON.stringify(Object.entries(parameters).sort()),
});
const proofCell = (run: PlannedRun): Cell => ({ instance: boundKey(run), setting: '' });

/** `runs` stand for `count` runs. */
export async function estimate(
  { runs, count }: { readonly runs: readonly PlannedRun[]; readonly count: number },
  materials: Materials,
  results: Results,
  { folder, threads, pilot, signal }: EstimateOptions,
): Promise<Estimate> {
  const startUp = performance.now() / 1000;
  const random = seedrandom.alea('estimate');
  const drawn = <T>(all: readonly T[]): T[] => sample([...all], SAMPLE.runs, random);

  // A run that cannot reach cost 0 takes its whole limit, and is kept out of the model.
  const proved = new Map<string, boolean>();
  const isEndless = ({ objective, bounds }: Recipe, id: string): boolean => {
    const instance = materials.instances.get(id);
    if (bounds || !instance) return false;
    return (
      objective === 'roadef' ||
      getOrMake(proved, id, () => (knownOptimum(id, 'stalls') ?? Number(needsStalls(instance))) > 0)
    );
  };
  const picked = drawn(runs).flatMap((run) => {
    if (proved.size > 0 && performance.now() > 1000 * startUp + SAMPLE.proofMs) return [];
    const [group, endless] = [groupOf(run.configuration), isEndless(run.configuration, run.instance.id)];
    return {
      ...run,
      group,
      endless,
      stratum: `${group} ${run.instance.id}`,
      cell: cellOf(run.configuration, run.instance.id),
    };
  });
  const groups = new Map<string, typeof picked>();
  for (const run of picked) getOrMake(groups, run.group, () => []).push(run);

  const places = drawn([...results.current()].filter(({ status }) => status !== 'error'));
  const stored = mapRecords(places, (record, r): Measured => {
    // What disturbed a stored run is no part of the next.
    const seconds = (record.seconds ?? 0) * (1 - (record.waited ?? 0));
    return { record: { ...record, seconds }, ended: hasEnded(record), bytes: places[r].length };
  }).filter(({ record }) => groups.has(groupOf(record)));
  const seen = new Set(stored.map(({ record }) => `${groupOf(record)} ${record.instance}`));
  const untold = [...groups.values()].filter(
    (own) =>
      (pilot || own[0].configuration.kind === 'built-in') &&
      mean(own.map(({ stratum }) => Number(seen.has(stratum)))) < COVERED,
  );

  const isUntold = new Set(untold.map(([{ group }]) => group));
  const bounded = [
    ...new Map(runs.filter(({ configuration }) => configuration.bounds).map((run) => [boundKey(run), run])).values(),
  ];
  const unproved = bounded.filter((run) => !existsSync(join(folder, 'bounds', `${boundKey(run)}.json`)));
  const proofs = await pilotProofs(drawn(isUntold.size > 0 ? bounded : unproved), materials, {
    threads,
    signal,
    seconds: PILOT.proofs,
  });
  const bounds = new Map([...proofs].map(([run, { bound }]) => [boundKey(run), bound]));
  const wanted = picked.flatMap((run) => {
    if (!isUntold.has(run.group)) return [];
    if (!run.configuration.bounds) return run;
    const lowerBound = knownOptimum(run.instance.id, run.configuration.objective) ?? bounds.get(boundKey(run));
    return lowerBound === undefined ? [] : { ...run, lowerBound };
  });
  const worst =
    (count / threads) *
    mean(picked.map(({ configuration: { budget } }) => (budget.unit === 'seconds' ? budget.limit : PILOT.most)));
  const seconds = Math.min(PILOT.most, Math.max(PILOT.least, worst / 10));
  const piloted = await pilotRuns(wanted, materials, { threads, signal, seconds });

  const [weight, unknown] = [count / picked.length, new Set<string>()];
  let bytes = REPORTS.bytes;
  const models = [...groups].flatMap(([group, own]) => {
    const { solver, kind, budget } = own[0].configuration;
    const measured = [...stored, ...piloted].filter(({ record }) => groupOf(record) === group && record.seconds);
    if (measured.length === 0) return (unknown.add(solver), []);
    // The CSV files and the page take about as much as the records again.
    bytes += weight * own.length * mean(measured.map((one) => one.bytes + JSON.stringify(one.record).length));
    const samples = measured.map(({ record, ended }) => ({
      ...cellOf(record, record.instance),
      seconds: record.seconds as number,
      ended,
      value: (record.seconds as number) / Math.max(1, record.work ?? 0),
      endless: isEndless(record, record.instance),
    }));
    // A run that ends early spends much of its time before its first step.
    const secondsPerStep = fitProduct(
      samples.some(({ ended }) => !ended) ? samples.filter(({ ended }) => !ended) : samples,
    );
    const givesUp = samples.some(({ endless, ended }) => endless && ended);
    const overheads = measured.flatMap(({ overhead }) => overhead ?? []);
    const cores = materials.experiment.cores?.[solver] ?? 1;
    return {
      own: givesUp ? own.map((run) => ({ ...run, endless: false })) : own,
      secondsPerStep,
      draws: runTimes(
        samples.filter(({ endless }) => givesUp || !endless),
        random,
      ),
      overhead: overheads.length > 0 ? median(overheads) : OVERHEAD_SECONDS[kind],
      // Under a work limit, more threads than cores gain nothing.
      atOnce: Math.min(
        threads,
        Math.floor(Math.max(threads, usableCores(true)) / cores) || 1,
        budget.unit === 'work' ? usableCores() : Infinity,
      ),
    };
  });
  const proofTimes = runTimes(
    [...proofs].map(([run, proof]) => ({ ...proofCell(run), ...proof })),
    random,
  );

  /** List scheduling: the last run leaves the other threads idle for about half of its time. */
  const makespan = (times: readonly number[], copies: number, atOnce: number): number => {
    const longest = times.reduce((a, b) => Math.max(a, b), 0);
    const last = sum(times.map((time) => time ** 2)) / (sum(times) || 1);
    return Math.max(longest, (copies * sum(times) + ((atOnce - 1) * last) / 2) / atOnce);
  };
  const totals = Array.from({ length: SAMPLE.draws }, () => {
    const slowness = Math.exp(DRIFT * probit(random()));
    const searches = models.map(({ own, secondsPerStep, draws, overhead, atOnce }) => {
      const timeOf = draws.next().value;
      const times = own.map(({ configuration: { budget }, cell, endless }) => {
        const limit = budget.limit * (budget.unit === 'work' ? slowness * secondsPerStep(cell) : 1);
        return slowness * overhead + Math.min(limit, endless ? Infinity : slowness * timeOf(cell));
      });
      return makespan(times, weight, atOnce);
    });
    const timeOf = proofTimes.next().value;
    const proving = makespan(
      unproved.map((run) => Math.min(DEFAULT_BUDGET.timeLimit, timeOf(proofCell(run)))),
      1,
      threads,
    );
    return (
      sum(searches) +
      slowness * (startUp + proving + REPORTS.seconds + REPORTS.secondsPerRun * (count + results.nextSerial))
    );
  });
  return {
    seconds: quantile(totals, [0.05, 0.5, 0.95]),
    bytes,
    from: { stored: stored.length, pilot: piloted.length },
    unknown: [...unknown],
  };
}
