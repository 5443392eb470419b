// The runs' counters, summed per configuration, and what they say of each method of a portfolio.
import { sum } from 'simple-statistics';
import { METHOD_FIGURES, type MethodFigure } from '../../solver/portfolio/statistics.js';
import { mapRecords } from '../store/journal.js';
import { runsOf, type RowRuns } from './table-runs.js';

/** Counters are read from the disk, so a configuration with more runs is judged by its first seeds. */
const MOST_RUNS = 2000;

export interface MethodShares {
  readonly method: string;
  readonly callsPerRun: number;
  /** Each is undefined where there is nothing to divide by. */
  readonly time?: number;
  readonly accepted?: number;
  readonly early?: number;
  readonly late?: number;
}

export interface CounterSummary {
  readonly row: RowRuns;
  /** Of its finished seeds, how many are summed. */
  readonly seeds: number;
  /** The runs of those seeds that were stored without counters. Like errors, they take no part. */
  readonly lacking: number;
  readonly methods: readonly MethodShares[];
  /** The counters that are no method's. A run that never added to one counts as 0. */
  readonly means: ReadonlyMap<string, number>;
}

const share = (part: number, whole: number): number | undefined => (whole > 0 ? part / whole : undefined);

/** Shares of the sums over all runs, so a long run weighs more than a short one. */
function sharesOf(methods: readonly string[], totals: ReadonlyMap<string, number>, runs: number): MethodShares[] {
  const total = (method: string, figure: MethodFigure): number => totals.get(`${method}.${figure}`) as number;
  const shareOf = (method: string, figure: (method: string) => number): number | undefined =>
    share(figure(method), sum(methods.map(figure)));
  return methods.map((method) => ({
    method,
    callsPerRun: total(method, 'calls') / runs,
    time: shareOf(method, (one) => total(one, 'seconds')),
    accepted: share(total(method, 'accepted'), total(method, 'calls')),
    early: shareOf(method, (one) => total(one, 'improved') - total(one, 'lateImprovements')),
    late: shareOf(method, (one) => total(one, 'lateImprovements')),
  }));
}

export function summariseCounters(row: RowRuns): CounterSummary {
  const seeds = row.seeds.slice(0, Math.max(1, Math.floor(MOST_RUNS / (row.median?.times.length ?? 1))));
  const runs = runsOf({ seeds }).filter(({ status }) => status !== 'error');
  const lacking = runs.filter(({ hasCounters }) => hasCounters === undefined).length;
  const totals = new Map<string, number>();
  mapRecords(
    runs.filter(({ hasCounters }) => hasCounters),
    ({ counters = {} }) => {
      for (const [name, value] of Object.entries(counters)) totals.set(name, (totals.get(name) ?? 0) + value);
    },
  );
  const countersOf = (method: string): string[] => METHOD_FIGURES.map((figure) => `${method}.${figure}`);
  const methods = [...totals.keys()]
    .flatMap((name) => /^(.+)\.calls$/.exec(name)?.[1] ?? [])
    .filter((method) => countersOf(method).every((name) => totals.has(name)));
  const ofMethods = new Set(methods.flatMap(countersOf));
  const counted = runs.length - lacking;
  return {
    row,
    seeds: seeds.length,
    lacking,
    methods: sharesOf(methods, totals, counted),
    means: new Map(
      [...totals].filter(([name]) => !ofMethods.has(name)).map(([name, total]) => [name, total / counted]),
    ),
  };
}
