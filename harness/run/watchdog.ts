// Ends a run that makes no progress, or that goes on long past its time limit. It also notices when the harness itself
// stands still, as in a suspended machine.
import { ownSchedulerTimes } from '../system/processes.js';
import { formatNumber } from '../text/numbers.js';

interface Watched {
  readonly timeLimit: number;
  /** A count that rises while the run makes progress. */
  heartbeats(): number;
  /** For a module: its search's own time at the last heartbeat; undefined while it is loading. */
  clock?(): number | undefined;
  /** A process that is stopped does not age. */
  isStopped?(): boolean;
  onHung(how: string): void;
}

interface Ages {
  heartbeats: number;
  silence: number;
  age: number;
}

/** A module is the user's code, where an endless loop is common, so it gets less time past its limit. */
const MODULE_GRACE = { seconds: 3, share: 0.2 };
const TICK_SECONDS = 0.02;

function busySeconds(): number {
  const { running = 0, waiting = 0 } = ownSchedulerTimes() ?? {};
  return running + waiting;
}

export class Watchdog {
  private readonly watched = new Map<Watched, Ages>();
  // It counts its own ticks, so time that the whole machine slept through is not held against a run.
  private readonly timer = setInterval(() => this.tick(), TICK_SECONDS * 1000);
  private lastTick = { at: performance.now(), busy: busySeconds() };
  private pauses = { last: 0, stoodStill: 0 };

  /** `hangTimeout` is the seconds without a heartbeat, or past the time limit, after which a run counts as hung. */
  constructor(private readonly hangTimeout = 60) {}

  /** By how long the next tick is overdue, unless that is less than a tick. */
  private get overdue(): number {
    const seconds = (performance.now() - this.lastTick.at) / 1000 - TICK_SECONDS;
    return seconds > TICK_SECONDS ? seconds : 0;
  }

  /** The seconds so far for which a tick was overdue, though this thread was neither busy nor waiting for a core. */
  get stoodStill(): number {
    const { overdue } = this;
    return this.pauses.stoodStill + (overdue && Math.max(0, overdue - (busySeconds() - this.lastTick.busy)));
  }

  /** How long an event that comes now may have waited for the harness. */
  get lastPause(): number {
    return this.overdue || this.pauses.last;
  }

  async during<T>(run: Watched, result: Promise<T>): Promise<T> {
    this.watched.set(run, { heartbeats: run.heartbeats(), silence: 0, age: 0 });
    try {
      return await result;
    } finally {
      this.watched.delete(run);
    }
  }

  private tick(): void {
    const { hangTimeout } = this;
    this.pauses = { last: this.overdue, stoodStill: this.stoodStill };
    this.lastTick = { at: performance.now(), busy: busySeconds() };
    for (const [run, ages] of this.watched) {
      const [heartbeats, clock] = [run.heartbeats(), run.clock?.()];
      const isAlive = heartbeats !== ages.heartbeats;
      ages.heartbeats = heartbeats;
      ages.silence = isAlive ? 0 : ages.silence + TICK_SECONDS;
      // A module's own clock leaves out its loading, its warm-up and the checking of its sequences.
      if (!run.isStopped?.()) ages.age = Math.min(ages.age + TICK_SECONDS, (isAlive ? clock : undefined) ?? Infinity);
      const grace = Math.min(
        hangTimeout,
        clock === undefined ? Infinity : MODULE_GRACE.seconds + MODULE_GRACE.share * run.timeLimit,
      );
      if (ages.silence > hangTimeout) run.onHung(`no progress for ${hangTimeout} s`);
      else if (ages.age > run.timeLimit + grace) run.onHung(`${formatNumber(grace, 2)} s past its time limit`);
    }
  }

  close(): void {
    clearInterval(this.timer);
  }
}
