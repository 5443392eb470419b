// The algorithm portfolio of Perron and Shaw (2004): large neighbourhood search, block swapping and sequence shifting.
import { portfolio } from '../kernel/binaries.generated.js';
import type { Binaries } from '../kernel/kernel.js';
import { list, subset } from '../parameters.js';
import { COMMON_OBJECTIVES } from '../problem/objective.js';
import type { Solver } from '../solver.js';
import { portfolioKernel } from './kernel.js';
import { paperMethods } from './methods.js';
import { inactiveParameters, PAPER_METHODS, PAPER_PARAMETERS, WORK_UNITS } from './parameters.js';
import { runRounds } from './rounds.js';
import { Statistics } from './statistics.js';

export function paperSearch(binaries: Binaries): Solver['search'] {
  const withKernel = portfolioKernel(binaries);
  return (model, parameters, seed, monitor, start) => {
    let work = 0;
    const spend = (amount: number): boolean => work + amount <= monitor.workLimit && (work += amount) > 0;
    const statistics = new Statistics();
    const improved = (slots: Uint16Array, cost: number): void => {
      statistics.improved(cost);
      monitor.improved(slots, work, cost);
    };
    withKernel({ ...monitor, model, parameters, seed, start, improved }, (kernel) =>
      runRounds({ kernel, parameters, cars: model.cars, methods: paperMethods(kernel, parameters), statistics, spend }),
    );
    for (const [name, value] of statistics.counters()) monitor.count?.(name, value);
    return work;
  };
}

export const paper: Solver<typeof PAPER_PARAMETERS> = {
  name: 'paper',
  revision: 1,
  workUnit: 'rounds',
  otherWorkUnit: ({ countWork }) => WORK_UNITS[String(countWork)],
  objectives: COMMON_OBJECTIVES,
  parameters: PAPER_PARAMETERS,
  ranges: [
    ['minBlockSize', 'maxBlockSize'],
    ['minShiftLength', 'maxShiftLength'],
  ],
  idle: inactiveParameters,
  search: paperSearch(portfolio),
};

/** The declarations and rules of a portfolio that has these methods besides the paper's. */
export function paperWith(ownMethods: readonly string[]): Solver {
  const all = [...PAPER_METHODS, ...ownMethods];
  const { methods, methodOrder } = PAPER_PARAMETERS;
  const parameters = {
    ...PAPER_PARAMETERS,
    methods: subset(all, methods.help),
    methodOrder: list(all, methodOrder.help),
  };
  return { ...paper, name: 'portfolio', parameters };
}
