// The flow relaxation: one unit enters at the empty state and leaves anywhere, each group's edges carry its demand,
// and the flow on stall edges is minimised. Nothing here is trusted; its duals only suggest prices for a certificate.
import type { Highs, InitOptions, ModelData } from 'highs';
import type { Model } from '../problem/model.js';
import type { States } from './states.js';

let solver: Promise<Highs> | undefined;

function loadSolver(): Promise<Highs> {
  // The package declares its types as CommonJS, which misplaces the default export.
  return (solver ??= import('highs').then((module) =>
    (module.default as unknown as (options?: InitOptions) => Promise<Highs>)(),
  ));
}

/** A row per group, then one per state; a column per edge. */
export function flowProblem({ groups }: Model, { count, letters, next }: States): ModelData {
  const [starts, indices, values, costs]: number[][] = [[0], [], [], []];
  next.forEach((to, edge) => {
    const [from, letter] = [Math.floor(edge / letters), edge % letters];
    const isStall = letter === groups.length;
    if (to < 0 || (isStall && to === from)) return;
    const entries = [
      ...(isStall ? [] : [[letter, 1]]),
      ...(to === from
        ? []
        : [
            [groups.length + from, -1],
            [groups.length + to, 1],
          ]),
    ];
    for (const [row, value] of entries) {
      indices.push(row);
      values.push(value);
    }
    starts.push(indices.length);
    costs.push(Number(isStall));
  });
  const demands = groups.map(({ demand }) => demand);
  const size = { numCols: costs.length, numRows: groups.length + count };
  return {
    ...size,
    colCost: costs,
    colLower: costs.map(() => 0),
    colUpper: costs.map(() => Infinity),
    // A state's inflow may exceed its outflow: the surplus is the line ending there.
    rowLower: [...demands, -1, ...Array<number>(count - 1).fill(0)],
    rowUpper: [...demands, ...Array<number>(count).fill(Infinity)],
    matrix: { format: 'csc', ...size, starts, indices, values },
  };
}

/** The duals of the demand rows; undefined where the solver ran out of time. */
export async function flowPrices(model: Model, states: States, seconds: number): Promise<number[] | undefined> {
  const highs = await loadSolver();
  const problem = highs.createModel(flowProblem(model, states));
  try {
    problem.options.set({ output_flag: false, solver: 'ipm', presolve: 'off', time_limit: seconds });
    if (problem.run().modelStatus !== highs.constants.modelStatus.optimal) return undefined;
    return [...problem.getSolution().rowDual.subarray(0, model.groups.length)];
  } finally {
    problem.dispose();
  }
}
