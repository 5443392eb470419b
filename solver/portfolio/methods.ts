// The methods of Perron and Shaw (2004), each as one call into the kernel.
import type { Parameters } from '../parameters.js';
import type { PortfolioKernel } from './kernel.js';

export interface Method {
  readonly name: string;
  /** Returns whether it accepted a sequence. `stagnation` counts the spells of `patience` rounds with no new best. */
  call(stagnation: number): boolean;
  /** Only for a method that does not act in every round. */
  isDue?(round: number): boolean;
}

/** Sections 3 to 5, with the growing sizes that the paper tries and drops. */
export function paperMethods(kernel: PortfolioKernel, parameters: Parameters): Method[] {
  const { neighborhoodSize, minBlockSize, maxBlockSize, maxShiftLength } = parameters as Record<string, number>;
  const { growingNeighborhood, changingBlockSize, growingShift } = parameters;
  const { lns, swapBlocks, shift } = kernel;
  // A changing size goes up to twice the longest, and then on from the shortest.
  const blockSize = (stagnation: number): number =>
    minBlockSize + ((maxBlockSize - minBlockSize + stagnation) % (2 * maxBlockSize - minBlockSize + 1));
  return [
    { name: 'lns', call: (stagnation) => !!lns(neighborhoodSize + (growingNeighborhood ? stagnation : 0)) },
    {
      name: 'block',
      call: (stagnation) => !!swapBlocks(changingBlockSize ? blockSize(stagnation) : maxBlockSize),
    },
    { name: 'shift', call: (stagnation) => !!shift(maxShiftLength + (growingShift ? stagnation : 0)) },
  ];
}

/** The additions to LNS that section 3.2 tries and drops, as far as they are on. Each is named after its switch. */
export function droppedMethods(kernel: PortfolioKernel, parameters: Parameters): Method[] {
  const tailPeriod = parameters.tailPeriod as number;
  const all: Method[] = [
    { name: 'tailOptimization', call: () => !!kernel.optimizeTail(), isDue: (round) => round % tailPeriod === 0 },
    { name: 'circleOptimization', call: () => !!kernel.optimizeCircle(), isDue: () => kernel.currentCost() === 1 },
    { name: 'swapSearch', call: () => !!kernel.swapCars() },
  ];
  return all.filter(({ name }) => parameters[name]);
}
