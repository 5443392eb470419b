import type { Instance } from '../../solver/problem/instance.js';
import { solve, type SolveOptions } from '../../solver/solve.js';

const WARM_UP_MS = 80;
const warmed = new Set<string>();

/**
 * The engine compiles a solver on first use, and optimises it only once it is hot. A short search that is thrown away
 * keeps both out of the first timed run of each thread. It changes no result, since a search keeps no state.
 */
export function warmUp(instance: Instance, { solver, parameters, onPulse }: SolveOptions): void {
  const key = `${solver} ${instance.options.length <= 8 && instance.options.every(({ window }) => window <= 5)}`;
  if (warmed.has(key)) return;
  warmed.add(key);
  for (let seed = 0, start = performance.now(); performance.now() - start < WARM_UP_MS; seed++) {
    solve(instance, { solver, parameters, seed, onPulse, timeLimit: WARM_UP_MS / 4000 });
  }
}
