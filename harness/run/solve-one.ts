// One instance outside a sweep: search, and prove a bound only if the search leaves a cost.
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_TIME_LIMIT, solve, type Solution, type SolveOptions } from '../../solver/solve.js';
import { statusOf, type Status } from '../store/status.js';

const FIRST_TRY_SECONDS = 0.3;
/** The bound gets as long as the search, but at least this. */
const LEAST_BOUND_SECONDS = 5;
const MOST_BOUND_SECONDS = 60;

/** On the signal it returns the best line so far. */
export async function solveOne(
  instance: Instance,
  options: SolveOptions,
  withBound: boolean,
  signal: AbortSignal,
): Promise<Solution & { lowerBound?: number; status: Status }> {
  const timeLimit = options.timeLimit ?? (options.workLimit === undefined ? DEFAULT_TIME_LIMIT : Infinity);
  // Most instances are solved in less time than a thread takes to start. A first line keeps the loading out of that time.
  if (withBound && instance.cars <= 1000) solve(instance, { ...options, workLimit: 1 });
  const first = withBound
    ? solve(instance, { ...options, timeLimit: Math.min(timeLimit, FIRST_TRY_SECONDS) })
    : undefined;
  if (first?.cost === 0) return { ...first, lowerBound: 0, status: 'solved' };

  const { sharedCounters, withThreads } = await import('./background.js');
  const stop = sharedCounters(1);
  signal.addEventListener('abort', () => Atomics.store(stop, 0, 1));
  const budget = {
    objective: options.objective,
    timeLimit: Math.min(MOST_BOUND_SECONDS, Math.max(LEAST_BOUND_SECONDS, timeLimit)),
  };
  const proved =
    first &&
    (await withThreads(1, signal, (run) => run('bound', { instance, options: budget })).then(
      (bound) => bound.lowerBound,
      (error: unknown) => (signal.aborted ? undefined : Promise.reject(error)),
    ));
  let solution = first;
  if (!first || (first.cost !== proved && !signal.aborted)) {
    if (signal.aborted) Atomics.store(stop, 0, 1);
    // The seed fixes the trajectory, so starting again gives what one longer search would have.
    const input = { instance, options: { ...options, target: proved }, stop };
    const again = await withThreads(1, undefined, (run) => run('solve', input));
    if (!first || again.cost <= first.cost) solution = again;
  } else if (first.cost === proved) {
    const { seconds, work } = first.improvements[first.improvements.length - 1];
    solution = { ...first, seconds, work };
  }
  const { cost } = solution as Solution;
  const lowerBound = cost === 0 ? 0 : proved;
  return { ...(solution as Solution), lowerBound, status: statusOf(cost, lowerBound) };
}
