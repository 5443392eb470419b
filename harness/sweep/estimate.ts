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
import { hasEnded, pilotProofs, pilotRuns, type Measured, type PilotRun } from './pilot.js';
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

type Random = () => number;
type IsEndless = (recipe: Recipe, instance: string) => boolean;
type Picked = PilotRun & { readonly group: string; readonly cell: Cell };

const drawn = <T>(all: Iterable<T>): T[] => sample([...all], SAMPLE.runs, seedrandom.alea('sample'));

/** Tells the runs that cannot reach cost 0, and have no bound to stop at. */
function endlessIn({ instances }: Materials): IsEndless {
  const proved = new Map<string, boolean>();
  return ({ objective, bounds }, id) => {
    const instance = instances.get(id);
    if (bounds || !instance) return false;
    if (objective === 'roadef') return true;
    return getOrMake(proved, id, () => (knownOptimum(id, 'stalls') ?? Number(needsStalls(instance))) > 0);
  };
}

/** A random sample in random order. It is smaller where telling the endless runs takes long. */
function pick(runs: readonly PlannedRun[], isEndless: IsEndless): Picked[] {
  const [shuffled, deadline] = [drawn(runs), performance.now() + SAMPLE.proofMs];
  return shuffled.flatMap((run, r) => {
    if (r > 0 && performance.now() > deadline) return [];
    const [{ configuration }, { id }] = [run, run.instance];
    const [group, cell] = [groupOf(configuration), cellOf(configuration, id)];
    return { ...run, group, cell, stratum: `${group} ${id}`, endless: isEndless(configuration, id) };
  });
}

function storedSample(results: Results): Measured[] {
  const places = drawn(results.current()).filter(({ status }) => status !== 'error');
  return mapRecords(places, (record, r) => {
    // What disturbed a stored run is no part of the next.
    const seconds = (record.seconds ?? 0) * (1 - (record.waited ?? 0));
    return { record: { ...record, seconds }, ended: hasEnded(record), bytes: places[r].length };
  });
}

/** Gives a function that draws the seconds of each run of one group, on a machine that is so many times slower. */
function modelOf(
  own: readonly Picked[],
  measured: readonly Measured[],
  isEndless: IsEndless,
  random: Random,
): (slowness: number) => number[] {
  const samples = measured.map(({ record, record: { instance, seconds = 0, work }, ended }) => ({
    ...cellOf(record, instance),
    seconds,
    ended,
    value: seconds / (work || 1),
    endless: isEndless(record, instance),
  }));
  // A run that ends early spends much of its time before its first step.
  const long = samples.filter(({ ended }) => !ended);
  const secondsPerStep = fitProduct(long.length > 0 ? long : samples);
  // Endless runs take their whole limit, unless the solver is seen to give up.
  const givesUp = samples.some(({ endless, ended }) => endless && ended);
  const draws = runTimes(givesUp ? samples : samples.filter(({ endless }) => !endless), random);
  const overheads = measured.flatMap(({ overhead }) => overhead ?? []);
  const overhead = overheads.length > 0 ? median(overheads) : OVERHEAD_SECONDS[own[0].configuration.kind];
  return (slowness) => {
    const timeOf = draws.next().value;
    return own.map(({ configuration: { budget }, cell, endless }) => {
      const limit = budget.limit * (budget.unit === 'work' ? slowness * secondsPerStep(cell) : 1);
      return slowness * overhead + (endless && !givesUp ? limit : Math.min(limit, slowness * timeOf(cell)));
    });
  };
}

function runsAtOnce({ solver, budget }: Recipe, { experiment }: Materials, threads: number): number {
  const room = Math.floor(Math.max(threads, usableCores(true)) / (experiment.cores?.[solver] ?? 1)) || 1;
  // Under a work limit, more threads than cores gain nothing.
  return Math.min(threads, room, budget.unit === 'work' ? usableCores() : Infinity);
}

/** Under list scheduling, the last run leaves the other threads idle for about half of its time. */
function makespan(times: readonly number[], atOnce: number, copies = 1): number {
  const last = sum(times.map((time) => time ** 2)) / (sum(times) || 1);
  const longest = times.reduce((a, b) => Math.max(a, b), 0);
  return Math.max(longest, (copies * sum(times) + ((atOnce - 1) * last) / 2) / atOnce);
}

/** `runs` stand for `count` runs. */
export async function estimate(
  { runs, count }: { readonly runs: readonly PlannedRun[]; readonly count: number },
  materials: Materials,
  results: Results,
  { folder, threads, pilot, signal }: EstimateOptions,
): Promise<Estimate> {
  const besides = performance.now() / 1000 + REPORTS.seconds + REPORTS.secondsPerRun * (count + results.nextSerial);
  const [random, isEndless] = [seedrandom.alea('estimate'), endlessIn(materials)];
  const picked = pick(runs, isEndless);
  const groups = new Map<string, Picked[]>();
  for (const run of picked) getOrMake(groups, run.group, () => []).push(run);

  const stored = storedSample(results).filter(({ record }) => groups.has(groupOf(record)));
  const seen = new Set(stored.map(({ record }) => `${groupOf(record)} ${record.instance}`));
  const isCovered = (own: Picked[]): boolean => mean(own.map(({ stratum }) => Number(seen.has(stratum)))) >= COVERED;
  const covered = new Set([...groups].flatMap(([group, own]) => (isCovered(own) ? group : [])));
  const untold = picked.filter((run) => !covered.has(run.group) && (pilot || run.configuration.kind === 'built-in'));

  const bounded = [
    ...new Map(runs.filter((run) => run.configuration.bounds).map((run) => [boundKey(run), run])).values(),
  ];
  const unproved = bounded.filter((run) => !existsSync(join(folder, 'bounds', `${boundKey(run)}.json`)));
  const toProve = drawn(untold.length > 0 ? bounded : unproved);
  const proofs = await pilotProofs(toProve, materials, { threads, signal, seconds: PILOT.proofs });
  const bounds = new Map([...proofs].map(([run, { bound }]) => [boundKey(run), bound]));
  const wanted = untold.flatMap((run) => {
    if (!run.configuration.bounds) return run;
    const lowerBound = knownOptimum(run.instance.id, run.configuration.objective) ?? bounds.get(boundKey(run));
    return lowerBound === undefined ? [] : { ...run, lowerBound };
  });
  const limits = picked.map(({ configuration: { budget } }) => (budget.unit === 'seconds' ? budget.limit : PILOT.most));
  const seconds = Math.min(PILOT.most, Math.max(PILOT.least, (count * mean(limits)) / threads / 10));
  const piloted = await pilotRuns(wanted, materials, { threads, signal, seconds });

  const [copies, unknown] = [count / picked.length, new Set<string>()];
  const searches: ((slowness: number) => number)[] = [];
  let bytes = REPORTS.bytes;
  for (const [group, own] of groups) {
    const measured = [...stored, ...piloted].filter(({ record }) => groupOf(record) === group && record.seconds);
    if (measured.length === 0) {
      unknown.add(own[0].configuration.solver);
      continue;
    }
    // The CSV files and the page take about as much as the records again.
    bytes += copies * own.length * mean(measured.map((one) => one.bytes + JSON.stringify(one.record).length));
    const times = modelOf(own, measured, isEndless, random);
    const atOnce = runsAtOnce(own[0].configuration, materials, threads);
    searches.push((slowness) => makespan(times(slowness), atOnce, copies));
  }
  const proofSamples = [...proofs].map(([run, proof]) => ({ ...proofCell(run), ...proof }));
  const proofTimes = runTimes(proofSamples, random);
  const totals = Array.from({ length: SAMPLE.draws }, () => {
    const [slowness, timeOf] = [Math.exp(DRIFT * probit(random())), proofTimes.next().value];
    const proving = unproved.map((run) => Math.min(DEFAULT_BUDGET.timeLimit, timeOf(proofCell(run))));
    return sum(searches.map((search) => search(slowness))) + slowness * (besides + makespan(proving, threads));
  });
  const from = { stored: stored.length, pilot: piloted.length };
  return { seconds: quantile(totals, [0.05, 0.5, 0.95]), bytes, from, unknown: [...unknown] };
}
