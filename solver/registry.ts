import { fast } from './fast/fast.js';
import { defaultsOf, type Parameters, type Value } from './parameters.js';
import { paper } from './portfolio/paper.js';
import { InputError } from './problem/errors.js';
import { rcomet } from './rcomet/rcomet.js';
import type { Solver } from './solver.js';
import { parseChoice, parseValue, unknownName, within } from './spelling.js';

const BUILT_IN = [paper, rcomet, fast] as const;

type NamesOf<One> = One extends Solver<infer Declared> ? keyof Declared : never;
export type ParameterName = NamesOf<(typeof BUILT_IN)[number]>;

export const SOLVERS: ReadonlyMap<string, Solver> = new Map(BUILT_IN.map((solver) => [solver.name, solver]));

export function findSolver(name: string): Solver {
  return SOLVERS.get(parseChoice(name, [...SOLVERS.keys()], 'solver')) as Solver;
}

/** Checks the given parameters and fills in the defaults. */
export function effectiveParameters(solver: Solver, given: Readonly<Record<string, unknown>>): Parameters {
  const parameters: Record<string, Value> = { ...defaultsOf(solver.parameters) };
  for (const [name, value] of Object.entries(given)) {
    if (!Object.hasOwn(solver.parameters, name)) {
      throw new InputError(unknownName(`${solver.name} parameter`, name, Object.keys(solver.parameters)));
    }
    if (value !== undefined) parameters[name] = within(name, () => parseValue(solver.parameters[name], value));
  }
  for (const [low, high] of solver.ranges) {
    if (parameters[low] > parameters[high]) {
      throw new InputError(`${low} (${parameters[low]}) is greater than ${high} (${parameters[high]})`);
    }
  }
  return parameters;
}
