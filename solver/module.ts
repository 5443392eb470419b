// A user's own solver: what it is given, and how its run is watched.
import seedrandom from 'seedrandom';
import { CounterSet } from './counters.js';
import { judge } from './problem/checker.js';
import type { Instance, Sequence } from './problem/instance.js';
import { LIMITS } from './problem/limits.js';
import type { Objective } from './problem/objective.js';
import type { Searched, SolveOptions } from './solve.js';
import { show } from './spelling.js';
import { Timekeeper, type Timing } from './timekeeper.js';

export type ModuleValue = number | boolean | string;

export interface SolverRun<Settings = Readonly<Record<string, ModuleValue>>> {
  readonly instance: Instance;
  readonly parameters: Settings;
  readonly seed: number;
  /** What a sequence costs. Only `stalls` allows stalls in a sequence. Under `roadef` the instance has a `day`. */
  readonly objective: Objective;
  /** The valid sequence that `carseq solve --initial` names. It already counts as reported. */
  readonly initial?: Sequence;
  /** From 0 up to 1, fixed by the seed. */
  random(): number;
  /** Hands in a sequence of class ids, with `null` for a stall. It is checked and copied; the cheapest counts. */
  report(sequence: ArrayLike<number | null>): void;
  /** Counts one unit of work. False once the run is over: at its limit, or at a sequence that cannot be bettered. */
  step(): boolean;
  /** Counts work that is done. Once that passes the limit, no later sequence counts. `spend(0)` only asks. */
  spend(amount: number): boolean;
  /** Adds to a counter that is stored with the run. */
  count(name: string, amount?: number): void;
}

/** The default export of a solver module. */
export interface SolverModule<Settings = Readonly<Record<string, ModuleValue>>> {
  /** The defaults. Values in a config take their types. */
  readonly parameters?: Settings;
  /** Set by `definePortfolio`: the methods besides the paper's, and the counters that the portfolio keeps itself. */
  readonly ownMethods?: readonly string[];
  readonly ownCounters?: readonly string[];
  search(run: SolverRun<Settings>): void | Promise<void>;
}

/** A default of `true` is inferred as the type `true`, but a grid may vary it. */
export type Varied<Settings> = { [Name in keyof Settings]: Settings[Name] extends boolean ? boolean : Settings[Name] };

/** Changes nothing, but lets TypeScript work out the types of `run`. */
export function defineSolver<Settings extends Record<string, ModuleValue>>(
  solver: SolverModule<Varied<Settings>>,
): SolverModule<Varied<Settings>> {
  return solver;
}

export interface ModuleOptions extends Timing, Required<Pick<SolveOptions, 'parameters' | 'seed' | 'target'>> {
  readonly initial?: Sequence;
  /** For a replay: where the clock stopped the original run. The search is stopped once it has this work and cost. */
  readonly stopAt?: { readonly work: number; readonly cost: number };
}

/** A run's `report` has this, so that a portfolio's kernel hands in its sequences as that of `paper` does. */
export const KERNEL_ACCESS = Symbol.for('carseq.kernelAccess');

export interface KernelAccess {
  readonly keeper: Timekeeper;
  work(): number;
}

/** Calling a generator function runs none of its body. This recognises such a function, and its result. */
export const isGenerator = (value: unknown): boolean =>
  value instanceof Object && /Generator/.test(Object.prototype.toString.call(value));
export const IS_GENERATOR = 'is a generator, whose body would never run; remove the *';

/** Nested loops each ask `step` once more at the work limit. A search that asks more often is going on. */
const NESTED_LOOPS = 4;
/** How long a search may go on calling `step` after it was told to stop. */
const OVERRUN_MS = 2000;

/** Runs a module, and throws if it throws or reports a wrong sequence. A module may end without any sequence. */
export async function searchWith(solver: SolverModule, instance: Instance, options: ModuleOptions): Promise<Searched> {
  const {
    parameters,
    seed,
    objective,
    workLimit,
    target,
    initial,
    stopAt = { work: Infinity, cost: -Infinity },
  } = options;
  let fault: Error | undefined;
  let late: Searched['late'];
  /** `overrun` is the work past the limit. */
  let [work, overrun, refusals, endedAt] = [0, 0, 0, Infinity];
  const random = seedrandom.alea(`module ${seed}`);
  // No order of the cars needs more than a whole window after each.
  const mostSlots = Math.max(LIMITS.slots, ...instance.options.map(({ window }) => window * instance.cars));
  const counters = new CounterSet(solver.ownCounters);
  const settings = { ...solver.parameters, ...parameters } as SolverRun['parameters'];
  const keeper = new Timekeeper(options);
  // Keep the first fault, so that a module cannot hide it with try and catch.
  const fail = (message: string): never => {
    throw (fault ??= new Error(message));
  };

  const spend = (amount: number): boolean => {
    if (!(amount >= 0)) fail(`spend() takes an amount of work, but got ${show(amount)}`);
    const { bestCost } = keeper;
    const isOver =
      keeper.isUp(work) || bestCost <= target || (work >= stopAt.work && bestCost <= stopAt.cost) || !!fault;
    if (work + overrun + amount > workLimit) {
      if (amount > 1 || ++refusals > NESTED_LOOPS) overrun += amount;
    } else if (!isOver && work + amount <= stopAt.work) {
      work += amount;
      return true;
    }
    const now = performance.now();
    endedAt = Math.min(endedAt, now);
    return now - endedAt > OVERRUN_MS && fail('the search went on after step() had returned false');
  };
  const step = (): boolean => spend(1);
  const count = (name: string, amount = 1): void => {
    const refusal = counters.add(name, amount);
    if (refusal) fail(refusal);
  };
  const checkedCopy = (given: ArrayLike<number | null>): { cost: number; line: Sequence } => {
    if (typeof given !== 'object' || typeof given?.length !== 'number') {
      fail(`report() takes a list, but got ${show(given)}`);
    }
    if (!(given.length <= mostSlots)) fail(`it reported a sequence of ${given.length} slots for ${instance.cars} cars`);
    const copy = Array.isArray(given) ? [...given] : Array.prototype.slice.call(given);
    const checked = judge(instance, copy, objective);
    return checked.valid ? checked : fail(`it reported a wrong sequence: ${checked.reason}`);
  };
  const report = (given: ArrayLike<number | null>): void => {
    const { cost, line } = keeper.offTheClock(() => checkedCopy(given));
    late = keeper.take(cost, work + overrun, () => line) ?? late;
    // A search that only reports shows its clock too.
    keeper.isUp(work);
  };
  Object.assign(report, { [KERNEL_ACCESS]: { keeper, work: () => work + overrun } satisfies KernelAccess });
  if (initial) report(initial);
  const run = { instance, parameters: settings, seed, objective, initial, random, report, step, spend, count };
  if (isGenerator(await solver.search(run))) fail(`search ${IS_GENERATOR}`);
  if (fault) throw fault;
  return { ...keeper.finish(), late, work, counters: counters.toObject() };
}
