// A user's portfolio: the paper's methods and the user's, in the paper's loop. As in the Python package ALNS
// (Wouda and Lan 2023), a method is one function, and the selection scheme another.
import { portfolio as binaries } from '../kernel/binaries.generated.js';
import {
  IS_GENERATOR,
  isGenerator,
  KERNEL_ACCESS,
  type KernelAccess,
  type ModuleValue,
  type SolverModule,
} from '../module.js';
import { defaultsOf, formatValue, type Parameters } from '../parameters.js';
import { InputError, quote } from '../problem/errors.js';
import { buildModel, toOrder, toSequence } from '../problem/model.js';
import { assertSupports, effectiveParameters } from '../registry.js';
import { assertCountable } from '../solve.js';
import type { Solver } from '../solver.js';
import { show, unknownName } from '../spelling.js';
import { CurrentSequence } from './current.js';
import { portfolioKernel } from './kernel.js';
import { paperMethods } from './methods.js';
import { paperWith } from './paper.js';
import { hasOrder, PAPER_METHODS, PAPER_PARAMETERS } from './parameters.js';
import { runRounds } from './rounds.js';
import type { PortfolioDefinition } from './search.js';
import { counterNames, Statistics } from './statistics.js';
import { UserMethods, type UserRun } from './user-methods.js';

/** Each method has six counters, which are stored with every run. */
const MOST_METHODS = 20;
const METHOD_NAME = /^\p{L}[\p{L}\p{N}_-]{0,39}$/u;
const BUILT_IN_METHODS = [...PAPER_METHODS, 'tailOptimization', 'circleOptimization', 'swapSearch'];
/** The parameters `methods` and `methodOrder` give these words another meaning. */
const RESERVED = ['all', 'full', 'none'];
const KEYS = ['parameters', 'methods', 'select', 'state'];

const withKernel = portfolioKernel(binaries);

function checkDefinition(definition: UserRun['definition']): void {
  const stray = Object.keys(definition).find((key) => !KEYS.includes(key));
  if (stray !== undefined) throw new InputError(`definePortfolio: ${unknownName('key', stray, KEYS)}`);
  const methods = Object.entries(definition.methods ?? {});
  if (methods.length > MOST_METHODS) throw new InputError(`a portfolio has at most ${MOST_METHODS} methods of its own`);
  for (const [name] of methods) {
    if (!METHOD_NAME.test(name)) {
      throw new InputError(`a method's name is one word of at most 40 characters, unlike ${quote(name)}`);
    }
    if ([...BUILT_IN_METHODS, ...RESERVED].includes(name)) {
      throw new InputError(`the name ${name} is taken; give the method another`);
    }
  }
  const { select = () => {}, state = () => {} } = definition;
  for (const [name, code] of [...methods, ['select', select], ['state', state]]) {
    if (typeof code !== 'function') throw new InputError(`${name} must be a function, but is ${show(code)}`);
    if (code !== state && isGenerator(code)) throw new InputError(`${name} ${IS_GENERATOR}`);
  }
}

/** The parameters of `paper` in their canonical form, and the user's own parameters unchanged. */
function readParameters(solver: Solver, given: object): Parameters {
  const inherited = Object.entries(given).filter(([name]) => Object.hasOwn(PAPER_PARAMETERS, name));
  const values = Object.entries({ ...given, ...effectiveParameters(solver, Object.fromEntries(inherited)) });
  return Object.freeze(
    Object.fromEntries(values.map(([name, value]) => [name, Object.freeze(structuredClone(value))])),
  );
}

function search(solver: Solver, user: Pick<UserRun, 'definition' | 'origin' | 'run'>): void {
  const { definition, run } = user;
  const { instance, objective, seed, initial } = run;
  assertSupports(solver, objective);
  // A caller that passes on a `report` of its own gets each sequence.
  const { [KERNEL_ACCESS]: access } = run.report as { [KERNEL_ACCESS]?: KernelAccess };
  const offTheClock = <Result>(act: () => Result): Result => (access ? access.keeper.offTheClock(act) : act());
  const parameters = offTheClock(() => readParameters(solver, run.parameters));
  const model = buildModel(instance, undefined, objective);
  if (!model.allowsStalls) assertCountable(instance);
  const statistics = new Statistics();
  let best: Uint16Array = new Uint16Array();
  const improved = (slots: Uint16Array, cost: number): void => {
    statistics.improved(cost);
    const copy = (best = slots.slice());
    if (access) access.keeper.take(cost, access.work(), () => toSequence(model, copy));
    else run.report(toSequence(model, copy));
  };
  const start = initial && toOrder(model, initial);
  const expired = (): boolean => !run.spend(0);

  withKernel({ model, parameters, seed, start, target: 0, mayWorsen: true, expired, improved }, (kernel) => {
    const state = definition.state?.();
    const own = offTheClock(() => {
      const current = new CurrentSequence(kernel, model, instance);
      return new UserMethods({
        ...user,
        parameters,
        kernel,
        current,
        statistics,
        state,
        best: () => toSequence(model, best),
      });
    });
    const methods = [...paperMethods(kernel, parameters), ...own.methods()];
    const select = definition.select && !hasOrder(parameters) ? own.selectAmong(methods) : undefined;
    runRounds({ kernel, parameters, cars: model.cars, methods, select, statistics, spend: run.spend });
  });
  offTheClock(() => [...statistics.counters()].forEach(([name, value]) => run.count(name, value)));
}

/** Makes a solver module with all of `paper`'s parameters, whose `methods` can name the user's too. */
export function definePortfolio<Settings extends Record<string, ModuleValue> = Record<never, never>, State = undefined>(
  given: PortfolioDefinition<Settings, State> = {},
): SolverModule {
  const definition = given as unknown as UserRun['definition'];
  const origin = new Error();
  checkDefinition(definition);
  const ownMethods = Object.keys(definition.methods ?? {});
  const solver = paperWith(ownMethods);
  const defaults = Object.entries(readParameters(solver, { ...defaultsOf(solver.parameters), ...given.parameters }));
  return {
    parameters: Object.fromEntries(
      defaults.map(([name, value]) => [name, Array.isArray(value) ? formatValue(value) : (value as ModuleValue)]),
    ),
    ownMethods,
    ownCounters: counterNames([...BUILT_IN_METHODS, ...ownMethods]),
    search: (run) => search(solver, { definition, origin, run }),
  };
}
