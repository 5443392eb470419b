// What each method of a portfolio has done, as the counters NAME.calls, NAME.accepted and so on.

export interface MethodCounts {
  readonly calls: number;
  /** The calls that gave a sequence which was taken. */
  readonly accepted: number;
  /** New best costs. */
  readonly improved: number;
  /** Dead ends of its tree searches. */
  readonly fails: number;
}

export const METHOD_FIGURES = ['calls', 'accepted', 'improved', 'fails', 'seconds', 'lateImprovements'] as const;
export type MethodFigure = (typeof METHOD_FIGURES)[number];

export const counterNames = (methods: readonly string[]): string[] =>
  methods.flatMap((method) => METHOD_FIGURES.map((figure) => `${method}.${figure}`));

/** An improvement is late if its cost is less than this above the run's final cost. */
export const LATE_RANGE = 3;

class Tally {
  calls = 0;
  accepted = 0;
  fails = 0;
  milliseconds = 0;
  /** The new best costs that the method found. */
  readonly costs: number[] = [];
}

export class Statistics {
  bestCost = Infinity;
  private readonly tallies = new Map<string, Tally>();
  /** No method makes the first sequence, so it is counted in a tally that is not listed. */
  private current = new Tally();
  private clock = 0;

  start(methods: readonly string[]): void {
    for (const name of methods) this.tallies.set(name, new Tally());
    this.clock = performance.now();
  }

  begin(method: string): void {
    this.current = this.tallies.get(method) as Tally;
  }

  improved(cost: number): void {
    this.bestCost = cost;
    this.current.costs.push(cost);
  }

  /** A call is timed from the end of the previous call, since reading the clock twice would show in the shortest calls. */
  end(accepted: boolean, fails: number): void {
    const { current } = this;
    const now = performance.now();
    current.calls++;
    if (accepted) current.accepted++;
    current.fails += fails;
    current.milliseconds += now - this.clock;
    this.clock = now;
  }

  /** Without the seconds, since the clock may not steer a search. */
  countsOf(method: string): MethodCounts {
    const { calls, accepted, costs, fails } = this.tallies.get(method) ?? new Tally();
    return { calls, accepted, improved: costs.length, fails };
  }

  *counters(): Generator<[name: string, value: number]> {
    for (const [method, { milliseconds, costs }] of this.tallies) {
      const figures = {
        ...this.countsOf(method),
        seconds: Math.round(milliseconds * 1000) / 1e6,
        lateImprovements: costs.filter((cost) => cost < this.bestCost + LATE_RANGE).length,
      };
      for (const figure of METHOD_FIGURES) yield [`${method}.${figure}`, figures[figure]];
    }
  }
}
