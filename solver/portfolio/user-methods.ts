// A user's methods and `select` in one run. Whatever they do, the kernel gets only valid calls, and a fault ends the
// run with the method's name.
import { IS_GENERATOR, isGenerator, type SolverRun } from '../module.js';
import type { Parameters } from '../parameters.js';
import { messageOf, quote } from '../problem/errors.js';
import type { Sequence } from '../problem/instance.js';
import { show, unknownName } from '../spelling.js';
import type { CurrentSequence } from './current.js';
import type { PortfolioKernel } from './kernel.js';
import type { Method } from './methods.js';
import { callsOf } from './parameters.js';
import type { OfferOptions, PortfolioDefinition, PortfolioSearch } from './search.js';
import { counterNames, type Statistics } from './statistics.js';

export interface UserRun {
  readonly definition: PortfolioDefinition<object, unknown>;
  /** An error whose stack has the user's call of `definePortfolio`, to locate faults that arise outside user code. */
  readonly origin: Error;
  readonly run: SolverRun<object>;
  readonly parameters: Parameters;
  readonly kernel: PortfolioKernel;
  readonly current: CurrentSequence;
  readonly statistics: Statistics;
  readonly state: unknown;
  /** The best sequence so far. */
  readonly best: () => Sequence;
}

/** Thrown out of a method that goes on after the run is over, such as a loop around `repair`. */
const RUN_OVER = new Error('the run is over');

function acceptsWorse(options: OfferOptions | undefined): boolean {
  if (options === undefined) return false;
  const stray = typeof options === 'object' && options ? Object.keys(options).find((key) => key !== 'acceptWorse') : '';
  if (stray === undefined) return !!options.acceptWorse;
  throw new Error(`the only option of offer() is { acceptWorse: true }, but it got ${show(stray || options)}`);
}

export class UserMethods {
  private readonly search: PortfolioSearch<never, unknown>;
  /** Who has the turn. Only a method may change the sequence, and not from inside another change. */
  private turn: 'nobody' | 'select' | 'method' | 'kernel' = 'nobody';
  private accepted = false;
  /** The first fault. It is kept, so that a method cannot hide it with try and catch. */
  private fault?: unknown;

  constructor(private readonly given: UserRun) {
    const { run, parameters, kernel, current, statistics, state, best } = given;
    const methods = Object.freeze([...new Set(callsOf(parameters))]);
    const counts = Object.defineProperties(
      {},
      Object.fromEntries(methods.map((name) => [name, { enumerable: true, get: () => statistics.countsOf(name) }])),
    );
    const reserved = new Set(counterNames(methods));
    // A search that was stopped in the middle of a repair leaves its sequence incomplete.
    const isReadable = (): boolean => this.turn !== 'nobody' && !kernel.isStopped();
    this.search = Object.freeze({
      instance: run.instance,
      parameters: parameters as never,
      objective: run.objective,
      methods,
      counts: Object.freeze(counts),
      state,
      random: run.random,
      get cost() {
        return isReadable() ? kernel.currentCost() : statistics.bestCost;
      },
      sequence: () => (isReadable() ? current.read() : [...best()]),
      offer: (sequence: Sequence, options?: OfferOptions) =>
        this.change(() => current.offer(sequence, acceptsWorse(options))),
      repair: (slots: Iterable<number>) => this.change(() => current.repair(slots)),
      count: (name: string, amount?: number) => {
        if (reserved.has(name)) throw (this.fault ??= new Error(`the portfolio counts ${quote(name)} itself`));
        run.count(name, amount);
      },
    });
  }

  methods(): Method[] {
    return Object.entries(this.given.definition.methods ?? {}).map(([name, method]) => {
      const who = `the method ${name}`;
      const call = (): boolean => {
        this.accepted = false;
        this.callUser('method', who, method);
        return this.accepted;
      };
      return { name, call };
    });
  }

  selectAmong(all: readonly Method[]): () => Method {
    const { methods: names } = this.search;
    const byName = new Map<unknown, Method>(
      all.filter(({ name }) => names.includes(name)).map((one) => [one.name, one]),
    );
    const select = (search: PortfolioSearch<never, unknown>): Method => {
      const name = this.given.definition.select?.(search);
      const method = byName.get(name);
      if (method) return method;
      if (typeof name !== 'string') throw new Error(`it must return the name of a method, but gave ${show(name)}`);
      if (!all.some((one) => one.name === name)) throw new Error(unknownName('method', name, names));
      throw new Error(`it chose ${name}, which is switched off; search.methods has the methods that are on`);
    };
    return () => this.callUser('select', 'select', select) as Method;
  }

  private change(act: () => boolean): boolean {
    if (this.turn !== 'method') {
      throw (this.fault ??= new Error('offer() and repair() work only while a method is being called'));
    }
    if (this.given.kernel.isStopped()) throw RUN_OVER;
    this.turn = 'kernel';
    try {
      const accepted = act();
      this.accepted ||= accepted;
      return accepted;
    } catch (error) {
      throw (this.fault ??= error);
    } finally {
      this.turn = 'method';
    }
  }

  private callUser(turn: 'method' | 'select', who: string, code: (search: never) => unknown): unknown {
    let result: unknown;
    this.turn = turn;
    try {
      result = code(this.search as never);
    } catch (error) {
      if (error !== RUN_OVER) this.fault ??= error ?? String(error);
    }
    this.turn = 'nobody';
    if (result instanceof Promise) {
      result.catch(() => {});
      this.fault ??= new Error('it is async, but the search cannot wait for it');
    }
    if (turn === 'method' && isGenerator(result)) this.fault ??= new Error(`it ${IS_GENERATOR}`);
    if (this.fault === undefined) return result;
    const stacks = [this.fault, this.given.origin].map((error) => (error instanceof Error ? error.stack : ''));
    throw Object.assign(new Error(`${who} failed: ${messageOf(this.fault)}`), { stack: stacks.join('\n') });
  }
}
