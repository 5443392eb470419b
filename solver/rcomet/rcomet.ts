import { rcomet as binaries } from '../kernel/binaries.generated.js';
import { kernelSearch } from '../kernel/kernel.js';
import { integer, type Declarations } from '../parameters.js';
import { COMMON_OBJECTIVES } from '../problem/objective.js';
import type { Solver } from '../solver.js';

const parameters = {
  minTenure: integer(1, 0, 1000, 'Fewest iterations for which a swapped pair is tabu'),
  maxTenure: integer(4, 0, 1000, 'Most iterations for which a swapped pair is tabu'),
  stagnation: integer(300, 1, 1e9, 'Iterations without a new best before random swaps'),
  randomSwaps: integer(2, 0, 100_000, 'Random swaps after stagnation'),
  restartPeriod: integer(100_000, 1, 1e9, 'Iterations between restarts from a random order'),
} satisfies Declarations;

/** The paper's rival (section 6.1): tabu search on violations, decoded to stalls. */
export const rcomet: Solver<typeof parameters> = {
  name: 'rcomet',
  revision: 1,
  workUnit: 'iterations',
  objectives: COMMON_OBJECTIVES,
  parameters,
  ranges: [['minTenure', 'maxTenure']],
  search: kernelSearch(binaries, parameters),
};
