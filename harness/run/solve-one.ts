// One instance outside a sweep: search, and prove a bound only if the search leaves a cost.
import type { Bound } from '../../solver/bound/bound.js';
import type { Instance } from '../../solver/problem/instance.js';
import { lastImprovement, MAX_SEED, solve, timeLimitIn, type Solution, type SolveOptions } from '../../solver/solve.js';
import type { ModuleSources } from '../modules/sources.js';
import type { Status } from '../store/record.js';
import { statusOf } from '../store/referee.js';

const FIRST_TRY_SECONDS = 0.3;
/** The bound gets as long as the search, but at least this. */
const LEAST_BOUND_SECONDS = 5;
const MOST_BOUND_SECONDS = 60;

type Proved = Pick<Bound, 'lowerBound' | 'parts'>;

export interface Judged extends Solution {
  /** That of the search which found the sequence. */
  readonly seed: number;
  readonly proved?: Proved;
  readonly status: Status;
}

type SeededOptions = SolveOptions & { readonly seed: number };
type Seeded = Solution & { readonly seed: number };

interface SolveOneOptions {
  /** In place of a built-in solver. */
  readonly module?: ModuleSources;
  readonly withBound: boolean;
  readonly threads: number;
  /** On this it returns the best sequence so far. */
  readonly signal: AbortSignal;
}

function judged(solution: Seeded, bound?: Proved): Judged {
  const proved = solution.cost === 0 ? { lowerBound: 0, parts: bound?.parts } : bound;
  return { ...solution, proved, status: statusOf(solution.cost, proved?.lowerBound) };
}

type Search = (seed: number) => Promise<Solution>;

/** Each search goes by itself with the next seed, so that one thread can repeat the best of them. */
async function bestOf(
  search: Search,
  stopAll: () => void,
  options: SeededOptions,
  { threads, signal }: SolveOneOptions,
): Promise<Seeded> {
  signal.addEventListener('abort', stopAll);
  if (signal.aborted) stopAll();
  const seeds = Array.from({ length: threads }, (_, thread) => (options.seed + thread) % (MAX_SEED + 1));
  const solutions = await Promise.all(
    seeds.map(async (seed) => {
      const solution = await search(seed);
      // Under a work limit the others go on, so that the clock has no say in which sequence is printed.
      if (solution.cost <= (options.target ?? 0) && options.workLimit === undefined) stopAll();
      return { ...solution, seed };
    }),
  ).finally(() => signal.removeEventListener('abort', stopAll));
  return solutions.sort((a, b) => a.cost - b.cost || lastImprovement(a).work - lastImprovement(b).work)[0];
}

async function searchAtOnce(instance: Instance, options: SeededOptions, how: SolveOneOptions): Promise<Seeded> {
  if (how.module) {
    const { withModuleSearches } = await import('./module/single.js');
    return withModuleSearches(how.module, instance, options, (search, stopAll) =>
      bestOf(search, stopAll, options, how),
    );
  }
  const { sharedCounters, withThreads } = await import('./background.js');
  const stop = sharedCounters(1);
  return withThreads(how.threads, undefined, (run) => {
    const search: Search = (seed) => run('solve', { instance, options: { ...options, seed }, stop });
    return bestOf(search, () => void Atomics.store(stop, 0, 1), options, how);
  });
}

/** Undefined if the signal comes first. */
async function prove(instance: Instance, options: SolveOptions, signal: AbortSignal): Promise<Proved | undefined> {
  const { withThreads } = await import('./background.js');
  const budget = {
    objective: options.objective,
    timeLimit: Math.min(MOST_BOUND_SECONDS, Math.max(LEAST_BOUND_SECONDS, timeLimitIn(options))),
  };
  return withThreads(1, signal, (run) => run('bound', { instance, options: budget })).catch((error: unknown) =>
    signal.aborted ? undefined : Promise.reject(error),
  );
}

export async function solveOne(instance: Instance, options: SeededOptions, how: SolveOneOptions): Promise<Judged> {
  const { withBound, threads, signal } = how;
  if (!withBound) return judged(await searchAtOnce(instance, options, how));
  if (how.module) {
    const proved = await prove(instance, options, signal);
    return judged(await searchAtOnce(instance, { ...options, target: proved?.lowerBound }, how), proved);
  }
  const timeLimit = timeLimitIn(options);
  // Most instances are solved in less time than a thread takes to start. A short call first loads the kernel.
  if (instance.cars <= 1000) solve(instance, { ...options, workLimit: 1 });
  const first = {
    ...solve(instance, { ...options, timeLimit: Math.min(timeLimit, FIRST_TRY_SECONDS) }),
    seed: options.seed,
  };
  const settles = threads === 1 || options.workLimit === undefined;
  if (first.cost === 0 && settles) return judged(first);

  const proved = await prove(instance, options, signal);
  // The seed fixes the trajectory, so the first search is the start of any longer one.
  const { seconds, work } = lastImprovement(first);
  if (first.cost === proved?.lowerBound && settles) return judged({ ...first, seconds, work }, proved);
  const again = signal.aborted ? first : await searchAtOnce(instance, { ...options, target: proved?.lowerBound }, how);
  return judged(again.cost <= first.cost ? again : first, proved);
}
