// What a user's method is given.
import type { SolverRun, Varied } from '../module.js';
import type { Sequence } from '../problem/instance.js';
import type { PAPER_PARAMETERS } from './parameters.js';
import type { MethodCounts } from './statistics.js';

export interface OfferOptions {
  /** Take the sequence even if it costs more. The run's best sequence is kept all the same. */
  readonly acceptWorse?: boolean;
}

export interface PortfolioSearch<Settings = object, State = undefined> extends Pick<
  SolverRun<Settings>,
  'instance' | 'parameters' | 'objective' | 'random' | 'count'
> {
  /** The cost of the current sequence. */
  readonly cost: number;
  /** The methods that are switched on. */
  readonly methods: readonly string[];
  /** Per method, what it has done so far in this run. */
  readonly counts: Readonly<Record<string, MethodCounts>>;
  /** What the portfolio's `state()` gave for this run. */
  readonly state: State;
  /** A copy of the current sequence: class ids, with `null` for a stall. */
  sequence(): (number | null)[];
  /** Drops the stalls, lays the cars out with the fewest, and takes the result if it costs no more. Returns whether it did. */
  offer(sequence: Sequence, options?: OfferOptions): boolean;
  /** Frees these slots, counted from 0, and runs the paper's tree search. Returns whether it found a sequence. */
  repair(slots: Iterable<number>): boolean;
}

export interface PortfolioDefinition<Settings = object, State = undefined> {
  /** The defaults of the portfolio's own parameters, and any changed defaults of `paper`. */
  readonly parameters?: Settings;
  readonly methods?: Readonly<Record<string, (search: PortfolioSearch<AllSettings<Settings>, State>) => void>>;
  /** Names the method to call next, unless `methodOrder` is set. */
  select?(search: PortfolioSearch<AllSettings<Settings>, State>): string;
  /** Makes what the methods and `select` remember during one run. */
  state?(): State;
}

/** The parameters of `paper`. */
type PaperSettings = {
  readonly [Name in keyof typeof PAPER_PARAMETERS]: (typeof PAPER_PARAMETERS)[Name]['default'];
};

type AllSettings<Own> = Varied<Omit<Own, keyof PaperSettings>> & PaperSettings;
