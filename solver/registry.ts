import { fast } from './fast/fast.js';
import { defaultsOf, type Parameters, type Value } from './parameters.js';
import { paper } from './portfolio/paper.js';
import { InputError } from './problem/errors.js';
import type { Objective } from './problem/objective.js';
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

/** A portfolio is a module that `definePortfolio` made. A program is an outside solver. */
export type SolverKind = 'built-in' | 'module' | 'portfolio' | 'program';

export interface NamedSolver {
  readonly solver: string;
  readonly kind: SolverKind;
}

/** The built-in solver whose rules hold for a solver's parameters: itself or, for a user's portfolio, `paper`. */
export function rulesFor({ solver, kind }: NamedSolver): Solver | undefined {
  return kind === 'portfolio' ? paper : kind === 'built-in' ? SOLVERS.get(solver) : undefined;
}

export function assertSupports({ name, objectives }: Solver, objective: Objective): void {
  if (objectives.includes(objective)) return;
  const able = [...SOLVERS.values()].filter((solver) => solver.objectives.includes(objective));
  throw new InputError(
    `the solver ${name} cannot minimise ${objective}, since it knows no colours; use ${able.map((one) => one.name).join(' or ')}`,
  );
}

/** Why values that are each valid cannot go together. */
export function conflictIn({ ranges }: Solver, parameters: Parameters): string | undefined {
  const [low, high] = ranges.find(([a, b]) => parameters[a] > parameters[b]) ?? [];
  return low && high && `${low} (${parameters[low]}) is greater than ${high} (${parameters[high]})`;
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
  const conflict = conflictIn(solver, parameters);
  if (conflict) throw new InputError(conflict);
  return parameters;
}

/** The built-in solver that has this parameter. */
export function ownerOf(name: string): Solver | undefined {
  return [...SOLVERS.values()].find(({ parameters }) => Object.hasOwn(parameters, name));
}
