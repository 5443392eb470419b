// The bridge from the solver interface to a search compiled from AssemblyScript.
import seedrandom from 'seedrandom';
import type { Declaration, Declarations, Parameters, Value } from '../parameters.js';
import { InputError } from '../problem/errors.js';
import { LIMITS } from '../problem/limits.js';
import type { Model } from '../problem/model.js';
import { OBJECTIVES } from '../problem/objective.js';
import type { Monitor } from '../solver.js';

/** One source compiled for some limits on the model (scripts/build-kernels.js). Under stalls, all builds search alike. */
export interface Build {
  readonly name: string;
  readonly options?: number;
  readonly window?: number;
  readonly groups?: number;
  readonly objectives?: readonly string[];
  /** In base 64. */
  readonly binary: string;
}

/** The builds of one kernel, the fastest first. The last build has no limits. */
export type Binaries = readonly Build[];

interface Exports {
  readonly memory: WebAssembly.Memory;
  begin(cars: number, options: number, classes: number, seedLow: number, seedHigh: number): void;
  setObjective(index: number): void;
  reserveStart(): number;
  setOption(index: number, capacity: number, window: number): void;
  setClass(index: number, demand: number, mask: bigint): void;
}

function fits(
  model: Model,
  { options = Infinity, window = Infinity, groups = Infinity, objectives }: Omit<Build, 'name' | 'binary'>,
): boolean {
  return (
    model.options.length <= options &&
    model.groups.length <= groups &&
    model.options.every((option) => option.window <= window) &&
    (objectives?.includes(model.objective) ?? true)
  );
}

/** Whether the model has the paper's own size. Trajectories depend on this, so it must not change with the builds. */
export const isSmall = (model: Model): boolean => fits(model, { options: 8, window: 5, groups: 63 });

export const buildFor = (binaries: Binaries, model: Model): Build =>
  binaries.find((build) => fits(model, build)) as Build;

function encode(declaration: Declaration, value: Value): number {
  if (declaration.kind === 'choice') return declaration.choices.indexOf(value as string);
  if (declaration.kind !== 'subset') return Number(value);
  return (value as string[]).reduce((bits, name) => bits | (1 << declaration.choices.indexOf(name)), 0);
}

export interface KernelRun extends Pick<Monitor, 'expired' | 'improved'> {
  readonly model: Model;
  readonly parameters: Parameters;
  readonly seed: number | string;
  /** An order of the cars to start from, as group indices. */
  readonly start?: ArrayLike<number>;
}

/** A WebAssembly instance of a build, and the run that is using it. */
interface Loan {
  readonly kernel: Exports;
  run?: KernelRun;
}

function instantiate(module: WebAssembly.Module): Loan {
  const host = {
    expired: () => loan.run?.expired(),
    improved: (address: number, length: number, cost: number, work: number) =>
      loan.run?.improved(new Uint16Array(loan.kernel.memory.buffer, address, length), work, cost),
    tooLong: () => {
      throw new InputError(`the first sequence is over the limit of ${LIMITS.slots.toLocaleString('en-US')} slots`);
    },
  };
  const loan: Loan = { kernel: new WebAssembly.Instance(module, { host }).exports as unknown as Exports };
  return loan;
}

/** Sets each declared parameter on the kernel's exported variable of the same name, if it has one. */
function setUp(kernel: Exports, declarations: Declarations, { model, parameters, seed }: KernelRun): void {
  // Alea, because seedrandom's default generator starts alike for the seeds 1, 11 and 111.
  const random = seedrandom.alea(`search ${seed}`);
  kernel.begin(model.cars, model.options.length, model.groups.length, random.int32(), random.int32());
  kernel.setObjective(OBJECTIVES.indexOf(model.objective));
  model.options.forEach(({ capacity, window }, o) => kernel.setOption(o, capacity, window));
  model.groups.forEach(({ demand, mask }, k) => kernel.setClass(k, demand, mask));
  const variables = kernel as unknown as Record<string, WebAssembly.Global>;
  for (const name in declarations) {
    if (name in variables) variables[name].value = encode(declarations[name], parameters[name]);
  }
}

/**
 * Gives a function that lends a kernel, set up for a run. A search that starts during another, as from a method of a
 * user's, gets an instance of its own. `describe` hands over what a kernel needs beyond the options and classes.
 */
export function kernelLender<Calls>(
  binaries: Binaries,
  declarations: Declarations,
  describe?: (kernel: Calls, model: Model) => void,
): <Result>(run: KernelRun, use: (kernel: Calls) => Result) => Result {
  const compiled = new Map<Build, { module: WebAssembly.Module; free: Loan[] }>();
  return (run, use) => {
    const { model, start } = run;
    const wanted = buildFor(binaries, model);
    const build = compiled.get(wanted) ?? {
      module: new WebAssembly.Module(Buffer.from(wanted.binary, 'base64')),
      free: [],
    };
    compiled.set(wanted, build);
    const loan = build.free.pop() ?? instantiate(build.module);
    const { kernel } = loan;
    loan.run = run;
    try {
      setUp(kernel, declarations, run);
      describe?.(kernel as Calls, model);
      if (start) {
        // Reserving may grow the memory, which replaces its buffer.
        const address = kernel.reserveStart();
        new Uint16Array(kernel.memory.buffer, address, model.cars).set(start);
      }
      return use(kernel as Calls);
    } finally {
      loan.run = undefined;
      build.free.push(loan);
    }
  };
}

export type KernelSearch = (
  model: Model,
  parameters: Parameters,
  seed: number | string,
  monitor: Monitor,
  start?: ArrayLike<number>,
) => number;

interface Searching {
  search(workLimit: number, target: number, maxSlots: number): number;
}

/** The search of a kernel that has its own main loop. */
export function kernelSearch<More>(
  binaries: Binaries,
  declarations: Declarations,
  describe?: (kernel: More, model: Model) => void,
): KernelSearch {
  const lend = kernelLender<More & Searching>(binaries, declarations, describe);
  return (model, parameters, seed, monitor, start) =>
    lend({ ...monitor, model, parameters, seed, start }, (kernel) =>
      kernel.search(monitor.workLimit, monitor.target, LIMITS.slots),
    );
}
