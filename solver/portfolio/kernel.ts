// The calls that assembly/index.ts offers. Each method returns 1 if it accepted a sequence, and else 0.
import { kernelLender, type Binaries, type KernelRun } from '../kernel/kernel.js';
import { LIMITS } from '../problem/limits.js';
import { PAPER_PARAMETERS } from './parameters.js';

export interface PortfolioKernel {
  readonly memory: WebAssembly.Memory;
  startSearch(target: number, maxSlots: number, mayWorsen: boolean): void;
  isStopped(): number;
  takeFails(): number;
  currentCost(): number;
  currentLength(): number;
  sequenceAddress(): number;

  lns(size: number): number;
  swapBlocks(longest: number): number;
  shift(longest: number): number;
  optimizeTail(): number;
  optimizeCircle(): number;
  swapCars(): number;

  orderAddress(): number;
  takeOrder(slack: number): number;
  markSlot(slot: number): number;
  repairMarked(): number;
}

interface PortfolioRun extends Omit<KernelRun, 'improved'> {
  readonly target: number;
  /** Whether a method of the user's may hand in a sequence that is longer than the first sequence. */
  readonly mayWorsen?: boolean;
  improved(slots: Uint16Array, cost: number): void;
}

/** Like `kernelLender`, but the kernel that is lent has already reported its first sequence. */
export function portfolioKernel(
  binaries: Binaries,
): (run: PortfolioRun, use: (kernel: PortfolioKernel) => void) => void {
  const lend = kernelLender<PortfolioKernel>(binaries, PAPER_PARAMETERS);
  return (run, use) =>
    lend({ ...run, improved: (slots, _work, cost) => run.improved(slots, cost) }, (kernel) => {
      kernel.startSearch(run.target, LIMITS.slots, !!(run.mayWorsen || run.parameters.swapSearch));
      use(kernel);
    });
}
