// The portfolio's main loop, section 6.1 of Perron and Shaw (2004): the methods "are applied in sequence with the same
// number of calls". `paper` and every portfolio of a user's run this loop.
import type { Parameters } from '../parameters.js';
import type { PortfolioKernel } from './kernel.js';
import { droppedMethods, type Method } from './methods.js';
import { callsOf } from './parameters.js';
import type { Statistics } from './statistics.js';

interface Portfolio {
  readonly kernel: PortfolioKernel;
  readonly parameters: Parameters;
  readonly cars: number;
  /** All methods that the parameters `methods` and `methodOrder` can name. */
  readonly methods: readonly Method[];
  /** Picks the method of each call, in place of the fixed order. */
  readonly select?: () => Method;
  readonly statistics: Statistics;
  /** Counts work, and is false if the limit does not allow it. */
  spend(amount: number): boolean;
}

/** The kernel counts in 32 bits. */
const MOST_STAGNATION = 2 ** 30;

/** The calls of one round. The dropped additions come right after LNS if LNS is first, and otherwise come first. */
function roundOf({ kernel, parameters, methods }: Portfolio): Method[] {
  const calls = callsOf(parameters).map((name) => methods.find((method) => method.name === name) as Method);
  return calls.toSpliced(calls[0].name === 'lns' ? 1 : 0, 0, ...droppedMethods(kernel, parameters));
}

export function runRounds(portfolio: Portfolio): void {
  const { kernel, parameters, cars, methods, select, statistics, spend } = portfolio;
  const { countWork, patience } = parameters;
  // A kernel's exports are slow to look up.
  const { isStopped, takeFails } = kernel;
  const calls = roundOf(portfolio);
  statistics.start(calls.map(({ name }) => name));
  const steps = calls.map((method) => ({ method, select: methods.includes(method) ? select : undefined }));

  let [fails, stagnation, fruitlessRounds] = [0, 0, 0];
  for (let round = 1; !isStopped(); round++) {
    if (countWork === 'rounds' && !spend(1)) return;
    const costBefore = statistics.bestCost;

    for (const step of steps) {
      if (isStopped()) return;
      if (step.method.isDue?.(round) === false) continue;
      // A constraint solver would set every car anew in each call, so a call weighs as much as a fail per car.
      if (countWork !== 'rounds' && !spend(countWork === 'calls' ? 1 : cars + fails)) return;
      const method = step.select?.() ?? step.method;
      statistics.begin(method.name);
      const accepted = method.call(stagnation);
      fails = takeFails();
      statistics.end(accepted, fails);
    }

    if (statistics.bestCost < costBefore) {
      stagnation = fruitlessRounds = 0;
    } else if (++fruitlessRounds === patience) {
      stagnation = Math.min(stagnation + 1, MOST_STAGNATION);
      fruitlessRounds = 0;
    }
  }
}
