import { CounterSet, type Counters } from './counters.js';
import { plantOrderBelow } from './day/plant.js';
import type { Parameters } from './parameters.js';
import { check } from './problem/checker.js';
import { identsOf, instanceUnder } from './problem/day.js';
import { InputError } from './problem/errors.js';
import { assertInstance } from './problem/formats/draft.js';
import type { DayInstance, Instance, Sequence } from './problem/instance.js';
import { LIMITS, overLimit } from './problem/limits.js';
import { buildModel, toOrder, toSequence } from './problem/model.js';
import { costsIn, DEFAULT_OBJECTIVE, parseObjective, type Costs, type Objective } from './problem/objective.js';
import { assertSupports, effectiveParameters, findSolver } from './registry.js';
import type { Monitor } from './solver.js';
import { parseInteger, show, within } from './spelling.js';
import { improvementOf, Timekeeper, type Found, type Improvement } from './timekeeper.js';

export const MAX_SEED = 2 ** 32 - 1;
export const DEFAULT_TIME_LIMIT = 10;

export interface SolveOptions {
  /** `paper`, `rcomet` or `fast`. */
  readonly solver?: string;
  readonly parameters?: Parameters;
  /** What to minimise. Default `stalls`. */
  readonly objective?: Objective;
  /** The seed fixes the whole trajectory. Default 1. */
  readonly seed?: number;
  /** Seconds. Default 10, or none where there is a work limit. */
  readonly timeLimit?: number;
  /** In the solver's own steps. The result is then the same on any machine. */
  readonly workLimit?: number;
  /** Stop at this cost, such as a proved lower bound. Default 0. */
  readonly target?: number;
  /** A valid sequence to start from. The result is never worse. */
  readonly initial?: Sequence;
  /** Called every millisecond or so while the search runs. Returning true stops it. */
  readonly onPulse?: () => boolean | void;
}

/** `cost` is under the run's objective. The other costs are those of the same order of the cars. */
export interface Solution extends Costs, Found {
  readonly cost: number;
  readonly sequence: Sequence;
  /** Under `roadef`: the idents of the cars in their order. */
  readonly vehicles?: readonly string[];
  readonly work: number;
  /** What the search counted, such as `lns.calls`. */
  readonly counters: Counters;
}

export const lastImprovement = ({ improvements }: Found): Improvement => improvements[improvements.length - 1];

export function timeLimitIn({ timeLimit, workLimit = Infinity }: SolveOptions): number {
  return timeLimit ?? (workLimit === Infinity ? DEFAULT_TIME_LIMIT : Infinity);
}

/** The kernels count in 32 bits. */
export function assertCountable({ name, cars, options }: Instance): void {
  const most = options.reduce((sum, { capacity, window }) => sum + cars * Math.max(0, window - capacity), 0);
  if (most > LIMITS.violations) {
    throw new InputError(overLimit(`the violations that ${name} may have`, most, LIMITS.violations));
  }
}

export function assertInitial(instance: Instance, initial: Sequence, objective: Objective): void {
  if (!Array.isArray(initial)) throw new InputError(`the initial sequence must be a list, but is ${show(initial)}`);
  const checked = check(instance, initial, objective);
  if (!checked.valid) throw new InputError(`the initial sequence is not valid: ${checked.reason}`);
}

/** One run of a built-in solver, as a sweep makes it. The sequence that it returns has passed the checker. */
export function solve(given: Instance, options: SolveOptions = {}): Solution {
  const solver = findSolver(options.solver ?? 'fast');
  const parameters = effectiveParameters(solver, options.parameters ?? {});
  const seed = within('seed', () => parseInteger(options.seed ?? 1, 0, MAX_SEED));
  const objective = parseObjective(options.objective ?? DEFAULT_OBJECTIVE);
  assertSupports(solver, objective);
  const instance = instanceUnder(given, objective);
  assertInstance(instance);
  const { workLimit = Infinity, target = 0, initial, onPulse } = options;
  if (initial !== undefined) assertInitial(instance, initial, objective);
  const timeLimit = timeLimitIn(options);
  if (!(timeLimit > 0 && workLimit >= 0)) throw new InputError('a limit must be a positive number');

  const keeper = new Timekeeper({ timeLimit, workLimit, objective, onPulse: onPulse && (() => onPulse()) });
  const model = buildModel(instance, undefined, objective);
  if (!model.allowsStalls) assertCountable(instance);
  const counters = new CounterSet();
  const monitor: Monitor = {
    workLimit,
    target,
    expired: () => keeper.isUp(0),
    improved: (slots, work, cost) => {
      const copy = slots.slice();
      keeper.take(cost, work, () => toSequence(model, copy));
    },
    count: (name, amount) => void counters.add(name, amount),
  };
  const work = solver.search(model, parameters, seed, monitor, initial && toOrder(model, initial));
  const found = { ...keeper.finish(), work, counters: counters.toObject() };
  return checkedSolution(
    solver.name,
    instance,
    objective,
    objective === 'roadef' ? atMostPlantScore(instance, found) : found,
  );
}

export interface Searched extends Found, Pick<Solution, 'work' | 'counters'> {
  /** A better cost that a module reported past a limit. It does not count. */
  readonly late?: Improvement;
}

function atMostPlantScore(instance: Instance, found: Searched): Searched {
  const { seconds, work, cost } = lastImprovement(found);
  const plant = plantOrderBelow(instance, cost);
  if (!plant) return found;
  const improvements = [...found.improvements, improvementOf(seconds, work, plant.cost, 'roadef')];
  return { ...found, sequence: plant.sequence, improvements };
}

/** Adds the costs to what a search has found, as the checker counts them. */
export function checkedSolution(solver: string, instance: Instance, objective: Objective, found: Searched): Solution {
  const { sequence } = found;
  if (!sequence) throw new Error(`${solver} reported no sequence`);
  const checked = check(instance, sequence, objective);
  if (!checked.valid) throw new Error(`${solver} returned an invalid sequence: ${checked.reason}`);
  const { cost } = checked;
  if (cost !== found.improvements.at(-1)?.cost) throw new Error(`${solver} miscounted its ${objective}`);
  const ofDay = objective === 'roadef' && { vehicles: identsOf(instance as DayInstance, sequence) };
  return { cost, ...costsIn(checked), ...ofDay, ...found, sequence };
}
