import { rcomet as binaries } from '../kernel/binaries.generated.js';
import { kernelSearch } from '../kernel/kernel.js';
import { integer, type Declarations } from '../parameters.js';
import { WORK_UNITS } from '../portfolio/parameters.js';
import { COMMON_OBJECTIVES } from '../problem/objective.js';
import type { Monitor, Solver } from '../solver.js';

const parameters = {
  minTenure: integer(1, 0, 1000, 'Fewest iterations for which a swapped pair is tabu'),
  maxTenure: integer(4, 0, 1000, 'Most iterations for which a swapped pair is tabu'),
  stagnation: integer(300, 1, 1e9, 'Iterations without a new best before random swaps'),
  randomSwaps: integer(2, 0, 100_000, 'Random swaps after stagnation'),
  restartPeriod: integer(100_000, 1, 1e9, 'Iterations between restarts from a random order'),
  stepsPerIteration: integer(1, 1, 1e6, "Above 1, an iteration counts as this many of paper's calls-and-fails steps"),
} satisfies Declarations;

const searchInIterations = kernelSearch(binaries, parameters);

const search: Solver['search'] = (model, given, seed, monitor, start) => {
  const steps = given.stepsPerIteration as number;
  const inIterations: Monitor = {
    ...monitor,
    workLimit: Math.floor(monitor.workLimit / steps),
    improved: (slots, work, cost) => monitor.improved(slots, steps * work, cost),
  };
  return steps * searchInIterations(model, given, seed, inIterations, start);
};

/** The paper's rival (section 6.1): tabu search on violations, decoded to stalls. */
export const rcomet: Solver<typeof parameters> = {
  name: 'rcomet',
  revision: 1,
  workUnit: 'iterations',
  otherWorkUnit: ({ stepsPerIteration }) => (Number(stepsPerIteration) > 1 ? WORK_UNITS['calls-and-fails'] : undefined),
  objectives: COMMON_OBJECTIVES,
  parameters,
  ranges: [['minTenure', 'maxTenure']],
  search,
};
