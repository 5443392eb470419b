// One instance outside a sweep: search, and prove a bound only if the search leaves a cost.
import { DEFAULT_BUDGET } from '../../solver/bound/bound.js';
import type { Instance } from '../../solver/problem/instance.js';
import { DEFAULT_TIME_LIMIT, type Solution, type SolveOptions } from '../../solver/solve.js';
import { statusOf, type Status } from '../store/record.js';
import { sharedCounters, withThreads } from './background.js';

const FIRST_TRY_SECONDS = 0.3;
/** The bound gets as long as the search, but at least this. */
const LEAST_BOUND_SECONDS = 5;

/** On the signal it returns the best line so far. */
export async function solveOne(
  instance: Instance,
  options: SolveOptions,
  withBound: boolean,
  signal: AbortSignal,
): Promise<Solution & { lowerBound?: number; status: Status }> {
  const stop = sharedCounters(1);
  signal.addEventListener('abort', () => Atomics.store(stop, 0, 1));
  const timeLimit = options.timeLimit ?? (options.workLimit === undefined ? DEFAULT_TIME_LIMIT : Infinity);
  return withThreads(1, undefined, async (run) => {
    const search = (more: SolveOptions): Promise<Solution> =>
      run('solve', { instance, options: { ...options, ...more }, stop });
    let solution = await search(withBound ? { timeLimit: Math.min(timeLimit, FIRST_TRY_SECONDS) } : {});
    let lowerBound = solution.cost === 0 ? 0 : undefined;
    if (withBound && lowerBound === undefined) {
      const budget = {
        objective: options.objective,
        timeLimit: Math.min(DEFAULT_BUDGET.timeLimit, Math.max(LEAST_BOUND_SECONDS, timeLimit)),
      };
      lowerBound = await withThreads(1, signal, (prove) => prove('bound', { instance, options: budget })).then(
        (bound) => bound.lowerBound,
        (error: unknown) => (signal.aborted ? undefined : Promise.reject(error)),
      );
      // The seed fixes the trajectory, so starting again gives what one longer search would have.
      const again = signal.aborted ? solution : await search({ target: lowerBound });
      if (again.cost <= solution.cost) solution = again;
    }
    return { ...solution, lowerBound, status: statusOf(solution.cost, lowerBound) };
  });
}
