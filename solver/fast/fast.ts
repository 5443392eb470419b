import { daySearch } from '../day/search.js';
import { fast as binaries } from '../kernel/binaries.generated.js';
import { kernelSearch } from '../kernel/kernel.js';
import { choice, flag, integer, subset, type Declarations } from '../parameters.js';
import { OBJECTIVES } from '../problem/objective.js';
import type { Solver } from '../solver.js';
import { withDecomposition } from './decomposition.js';

const parameters = {
  moves: subset(['swap', 'reflection', 'nudge'], 'The moves of the local search'),
  start: choice(['greedy', 'random'], 'How the initial sequence is built'),
  focus: integer(50, 0, 100, 'Percentage of moves that start at a car in an overloaded window'),
  noise: integer(3000, 0, 1e6, 'Per million such moves, how many may add a violation'),
  scanLength: integer(500, 8, 100_000, 'Candidate partners that a move scans'),
  flow: flag(true, 'If the search is slow, fix most cars as cycles of the flow relaxation'),
} satisfies Declarations;

const searchSequence = withDecomposition(kernelSearch(binaries, parameters));
const searchDay = daySearch(parameters);

/**
 * Our own solver: local search (assembly/index.ts) with an LP-based decomposition (decomposition.ts). Under `roadef` it
 * is simulated annealing (solver/day).
 */
export const fast: Solver<typeof parameters> = {
  name: 'fast',
  revision: 2,
  workUnit: 'moves',
  objectives: OBJECTIVES,
  parameters,
  ranges: [],
  idle: ({ focus, objective }) => (focus === 0 && objective !== 'roadef' ? ['noise'] : []),
  search: (model, ...rest) => (model.whole ? searchDay : searchSequence)(model, ...rest),
};
