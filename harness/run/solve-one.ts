// One instance outside a sweep: search, and prove a bound only if the search leaves a cost.
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_TIME_LIMIT, solve, type Solution, type SolveOptions } from '../../solver/solve.js';
import type { Status } from '../store/record.js';
import { statusOf } from '../store/status.js';

const FIRST_TRY_SECONDS = 0.3;
/** The bound gets as long as the search, but at least this. */
const LEAST_BOUND_SECONDS = 5;
const MOST_BOUND_SECONDS = 60;

type Judged = Solution & { lowerBound?: number; status: Status };

function judged(solution: Solution, proved?: number): Judged {
  const lowerBound = solution.cost === 0 ? 0 : proved;
  return { ...solution, lowerBound, status: statusOf(solution.cost, lowerBound) };
}

/** On the signal it returns the best line so far. */
export async function solveOne(
  instance: Instance,
  options: SolveOptions,
  withBound: boolean,
  signal: AbortSignal,
): Promise<Judged> {
  const timeLimit = options.timeLimit ?? (options.workLimit === undefined ? DEFAULT_TIME_LIMIT : Infinity);
  // Most instances are solved in less time than a thread takes to start. A first line keeps the loading out of that time.
  if (withBound && instance.cars <= 1000) solve(instance, { ...options, workLimit: 1 });
  const first = withBound
    ? solve(instance, { ...options, timeLimit: Math.min(timeLimit, FIRST_TRY_SECONDS) })
    : undefined;
  if (first?.cost === 0) return judged(first);

  const { sharedCounters, withThreads } = await import('./background.js');
  const stop = sharedCounters(1);
  signal.addEventListener('abort', () => Atomics.store(stop, 0, 1));
  const search = (target?: number): Promise<Solution> => {
    if (signal.aborted) Atomics.store(stop, 0, 1);
    return withThreads(1, undefined, (run) => run('solve', { instance, options: { ...options, target }, stop }));
  };
  if (!first) return judged(await search());

  const budget = {
    objective: options.objective,
    timeLimit: Math.min(MOST_BOUND_SECONDS, Math.max(LEAST_BOUND_SECONDS, timeLimit)),
  };
  const proved = await withThreads(1, signal, (run) => run('bound', { instance, options: budget })).then(
    (bound) => bound.lowerBound,
    (error: unknown) => (signal.aborted ? undefined : Promise.reject(error)),
  );
  // The seed fixes the trajectory, so the first search is the start of any longer one.
  const { seconds, work } = first.improvements[first.improvements.length - 1];
  if (first.cost === proved) return judged({ ...first, seconds, work }, proved);
  const again = signal.aborted ? first : await search(proved);
  return judged(again.cost <= first.cost ? again : first, proved);
}
