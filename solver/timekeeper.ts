// The clock and the limits of one search, for built-in solvers and modules alike.
import type { Sequence } from './problem/instance.js';
import type { Objective } from './problem/objective.js';

/** A search notices its time limit a little late, and a program has to print. So this share of the limit is added. */
export const TIME_GRACE = 0.05;

export interface Limits {
  readonly timeLimit: number;
  readonly workLimit: number;
}

/** Whether a sequence counts. A program has no work. */
export const isWithin = ({ timeLimit, workLimit }: Limits, seconds: number, work: number | null): boolean =>
  seconds <= (1 + TIME_GRACE) * timeLimit && (work ?? 0) <= workLimit;

export interface Improvement {
  readonly seconds: number;
  readonly work: number;
  readonly cost: number;
  /** The cost where the objective is stalls, and otherwise NaN. */
  readonly stalls: number;
}

export function improvementOf(seconds: number, work: number, cost: number, objective: Objective): Improvement {
  return { seconds, work, cost, stalls: objective === 'stalls' ? cost : NaN };
}

export interface Found {
  /** The best within the limits or, failing that, the first. */
  readonly sequence?: Sequence;
  /** Each new best cost in turn; the last is that of `sequence`. */
  readonly improvements: readonly Improvement[];
  readonly seconds: number;
}

export interface Timing extends Limits {
  readonly objective: Objective;
  /** Gets the search's time and work. Returning true stops the search. */
  readonly onPulse?: (seconds: number, work: number) => boolean | void;
}

const PULSE_SECONDS = 0.001;
/** A search that does little but report would never reach its limit, so checking is free only for the limit and this long. */
const FREE_SECONDS = 2;

export class Timekeeper {
  /** Late costs included. */
  bestCost = Infinity;
  private readonly start = performance.now();
  private readonly improvements: Improvement[] = [];
  private best?: () => Sequence;
  private freeMs = 0;
  private nextPulse = 0;
  private isStopped = false;

  constructor(private readonly timing: Timing) {}

  seconds(): number {
    return Math.round((performance.now() - this.start - this.freeMs) * 1000) / 1e6;
  }

  /** For converting and checking, which are no part of the search. */
  offTheClock<Result>(act: () => Result): Result {
    const before = performance.now();
    const result = act();
    this.freeMs = Math.min(this.freeMs + performance.now() - before, 1000 * (this.timing.timeLimit + FREE_SECONDS));
    return result;
  }

  /** Whether the time is up, or `onPulse` has stopped the search. */
  isUp(work: number): boolean {
    const seconds = this.seconds();
    if (seconds >= this.nextPulse) {
      this.nextPulse = seconds + PULSE_SECONDS;
      this.isStopped ||= this.timing.onPulse?.(seconds, work) === true;
    }
    return this.isStopped || seconds >= this.timing.timeLimit;
  }

  /**
   * Takes a cost that was reached just now, and returns it if it came past a limit. Only the last sequence that is kept is
   * ever asked for.
   */
  take(cost: number, work: number, sequence: () => Sequence): Improvement | undefined {
    if (cost >= this.bestCost) return undefined;
    this.bestCost = cost;
    const improvement = improvementOf(this.seconds(), work, cost, this.timing.objective);
    if (this.best && !isWithin(this.timing, improvement.seconds, work)) return improvement;
    this.improvements.push(improvement);
    this.best = sequence;
    return undefined;
  }

  finish(): Found {
    return { seconds: this.seconds(), sequence: this.best?.(), improvements: this.improvements };
  }
}
