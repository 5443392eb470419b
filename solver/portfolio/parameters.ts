// The parameters of `paper`, which a user's portfolio has too.
import { choice, flag, integer, list, subset, type Declarations, type Parameters } from '../parameters.js';

export const PAPER_METHODS: readonly string[] = ['lns', 'block', 'shift'];

export const PAPER_PARAMETERS = {
  methods: subset(PAPER_METHODS, 'The methods of the portfolio; a round calls each once'),
  failLimit: integer(80, 1, 1e9, 'Dead ends allowed in each tree search'),
  neighborhoodSize: integer(7, 1, 5000, 'LNS frees 4 times this many random slots, or an interval of this length'),
  minBlockSize: integer(3, 1, 100_000, 'Shortest block'),
  maxBlockSize: integer(10, 1, 100_000, 'Longest block'),
  minShiftLength: integer(1, 1, 10_000, 'Shortest shift'),
  maxShiftLength: integer(30, 1, 10_000, 'Longest shift'),
  lnsWalking: flag(true, 'LNS accepts a sequence of equal cost'),
  blockWalking: flag(true, 'Block swapping accepts a sequence of equal cost'),
  shiftWalking: flag(false, 'Shifting accepts a sequence of equal cost'),
  sliceWidth: integer(4, 1, 1e6, 'Discrepancies per slice of the slice-based search'),

  neighborhoods: subset(['random', 'interval'], 'The LNS neighbourhoods in use'),
  tailOptimization: flag(false, 'Re-optimise the tail periodically'),
  tailPeriod: integer(100, 1, 1e9, 'Rounds between two tail optimisations'),
  tailFailLimit: integer(10_000, 1, 1e9, 'Dead ends allowed in a tail optimisation'),
  swapSearch: flag(false, 'Swap two cars in each round, under a relaxed bound on the cost'),
  swapSlack: integer(1, 0, 1000, 'Stalls or violations that a swap may add'),
  circleOptimization: flag(false, 'Re-optimise around the last remaining stall'),
  circleRadius: integer(15, 1, 10_000, 'Slots freed on each side of that stall'),
  growingNeighborhood: flag(false, 'Grow the neighbourhood while there is no improvement'),
  blockSearch: choice(['sbs', 'dfs'], 'Slice-based or depth-first search over the blocks'),
  blockOrder: choice(['current', 'smallest', 'random'], 'The order in which blocks are tried'),
  changingBlockSize: flag(false, 'Cycle the longest block size while there is no improvement'),
  growingShift: flag(false, 'Grow the longest shift while there is no improvement'),
  patience: integer(1000, 1, 1e9, 'Rounds without improvement per step of growth or change'),
  propagation: choice(['room', 'windows'], "With or without the look-ahead on each option's room"),
  valueOrder: choice(
    ['random', 'shu', 'dhu', 'ssu', 'dsu', 'ded'],
    'The heuristic that picks the next class for a slot',
  ),
  valueNoise: integer(25, 0, 100, "Percentage of a heuristic's picks that are made at random instead"),
  valueOrderIn: subset(
    ['start', 'repairs'],
    'Where the heuristic picks: in the first sequence, and in the searches after it',
  ),
  countWork: choice(
    ['rounds', 'calls', 'calls-and-fails'],
    'What counts as work; with calls-and-fails, a fail counts 1 and a call as much as there are cars',
  ),
  methodOrder: list(PAPER_METHODS, 'The calls of one round, in order; replaces methods'),
  unboundedShift: flag(false, 'Shifting refills the tail with no bound on the cost, and so never backtracks'),
} satisfies Declarations;

/** What the values of `countWork` count, other than rounds. */
export const WORK_UNITS: Readonly<Record<string, string>> = {
  calls: 'calls of a method',
  'calls-and-fails': 'fails, and one per car for each call of a method',
};

/** A folder of an earlier release has no value for it. */
export const hasOrder = ({ methodOrder = [] }: Parameters): boolean => (methodOrder as string[]).length > 0;

/** The names of the methods that one round calls, in order. */
export const callsOf = (given: Parameters): readonly string[] =>
  (hasOrder(given) ? given.methodOrder : given.methods) as string[];

/** The parameters that cannot act under these values. */
export function inactiveParameters(given: Parameters): string[] {
  const [lns, block, shift] = PAPER_METHODS.map((method) => callsOf(given).includes(method));
  // A method of the user's may call `repair`, and may size its neighbourhood as LNS does.
  const repairs = lns || callsOf(given).some((method) => !PAPER_METHODS.includes(method));
  const unless = (acts: unknown, ...names: (keyof typeof PAPER_PARAMETERS)[]): string[] => (acts ? [] : names);
  return [
    ...unless(!hasOrder(given), 'methods'),
    ...unless(repairs, 'neighborhoodSize', 'lnsWalking'),
    ...unless(lns, 'neighborhoods', 'growingNeighborhood'),
    ...unless(block, 'minBlockSize', 'maxBlockSize', 'blockWalking', 'blockSearch', 'blockOrder', 'changingBlockSize'),
    ...unless(block && given.blockSearch === 'sbs', 'sliceWidth'),
    ...unless(shift, 'minShiftLength', 'maxShiftLength', 'shiftWalking', 'growingShift', 'unboundedShift'),
    ...unless(given.tailOptimization, 'tailPeriod', 'tailFailLimit'),
    ...unless(given.valueOrder !== 'random', 'valueNoise', 'valueOrderIn'),
    ...unless(given.swapSearch, 'swapSlack'),
    ...unless(given.circleOptimization, 'circleRadius'),
    ...unless(
      (lns && given.growingNeighborhood) || (block && given.changingBlockSize) || (shift && given.growingShift),
      'patience',
    ),
  ];
}
