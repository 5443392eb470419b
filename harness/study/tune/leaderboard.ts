// What a race knows of its rows, and which of them are worth more runs.
import { fitScores, type Scored } from '../../analysis/race-scores.js';
import { Surrogate, type Estimate, type Features } from '../../analysis/surrogate.js';
import { drawAnywhere, drawNear, pick } from '../../experiment/draw.js';
import { candidateAt, isOrdered, keyOf, positionOf, type Branch, type Candidate } from '../../experiment/space.js';

export interface Entrant extends Scored {
  readonly candidate: Candidate;
  readonly features: Features;
  estimate: Estimate;
  /** The runs of the race before its first round, and up to the end of its last one. */
  from: number;
  to: number;
}

/** The model takes the best rows, the latest and the first, since its cost grows with the cube of their number. */
const MODELLED = { best: 60, latest: 30, first: 30 };
const DRAWS = { near: 120, anywhere: 40, leaders: 4 };
/** A row has lost once it is behind by this many standard deviations, or cannot be ahead by this much. */
const LOST = { deviations: 2, gain: 0.02 };

const byKey = <T>(items: readonly T[], key: (item: T) => number): T[] =>
  items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

export class Leaderboard {
  readonly entrants = new Map<string, Entrant>();
  readonly hardness = new Map<string, number>();
  /** The axes of all branches; the empty name stands for the branch. */
  readonly names: readonly string[];
  model?: Surrogate;
  /** The modelled rows, by the worst that they are likely to be, so that none leads by luck. */
  order: Entrant[] = [];

  constructor(
    private readonly branches: readonly Branch[],
    private readonly random: () => number,
  ) {
    const names = new Set(branches.flatMap(({ axes }) => axes.map(({ name }) => name)));
    this.names = branches.length > 1 || names.size === 0 ? ['', ...names] : [...names];
  }

  get leader(): Entrant | undefined {
    return this.order[0];
  }

  featuresOf({ point, given }: Pick<Candidate, 'point' | 'given'>): Features {
    const { axes } = this.branches[point.branch];
    return this.names.map((name) => {
      const a = axes.findIndex((axis) => axis.name === name);
      if (name === '') return `${point.branch}`;
      if (a < 0 || !(name in given)) return 'idle';
      return isOrdered(axes[a]) ? positionOf(axes[a], point.indices[a]) : `${point.indices[a]}`;
    });
  }

  enter(candidate: Candidate): Entrant {
    const entrant = {
      candidate,
      features: this.featuresOf(candidate),
      scores: [],
      level: this.leader?.level ?? 0,
      estimate: { mean: 0, deviation: Infinity },
      from: Infinity,
      to: 0,
    };
    this.entrants.set(keyOf(candidate), entrant);
    return entrant;
  }

  update(): void {
    const tried = [...this.entrants.values()].filter(({ scores }) => scores.length > 0);
    const variance = fitScores(tried, this.hardness);
    const best = byKey(tried, ({ level, scores }) => level + Math.sqrt(variance / scores.length)).slice(
      0,
      MODELLED.best,
    );
    const modelled = [...new Set([...best, ...tried.slice(-MODELLED.latest), ...tried.slice(0, MODELLED.first)])];
    this.model = new Surrogate(
      modelled.map(({ features, level, scores }) => ({ features, value: level, noise: variance / scores.length })),
    );
    for (const entrant of modelled) entrant.estimate = this.model.estimate(entrant.features);
    this.order = byKey(modelled, ({ estimate }) => estimate.mean + estimate.deviation);
  }

  private mayWin({ mean, deviation }: Estimate): boolean {
    const lead = this.order[0].estimate;
    return mean - LOST.deviations * Math.hypot(deviation, lead.deviation) < lead.mean - LOST.gain;
  }

  /** The rows that have not clearly lost, the most promising first. */
  challengers(): Entrant[] {
    const alive = this.order.slice(1).filter(({ estimate }) => this.mayWin(estimate));
    return byKey(alive, ({ estimate }) => estimate.mean - estimate.deviation);
  }

  /** New rows, mostly near the leaders. Of those that the model has no hope for, it takes one, in case it errs. */
  newcomers(count: number): Candidate[] {
    const { branches, random, order } = this;
    const leaders = order.slice(0, DRAWS.leaders);
    const drawn = new Map<string, Candidate>();
    for (let draw = 0; draw < DRAWS.near + DRAWS.anywhere; draw++) {
      const near = draw < DRAWS.near && order.length > 1;
      const point = near
        ? drawNear(branches, pick(leaders, random).candidate.point, random)
        : drawAnywhere(branches, random);
      const candidate = candidateAt(branches, point);
      if (candidate && !this.entrants.has(keyOf(candidate))) drawn.set(keyOf(candidate), candidate);
    }
    // One row teaches the model nothing.
    if (order.length === 1) return [...drawn.values()].slice(0, count);
    const guesses = [...drawn.values()].map((candidate) => ({
      candidate,
      ...(this.model as Surrogate).estimate(this.featuresOf(candidate)),
    }));
    const sorted = byKey(guesses, ({ mean, deviation }) => mean - 2 * random() * deviation);
    return sorted
      .filter((guess, i) => i === 0 || this.mayWin(guess))
      .slice(0, count)
      .map(({ candidate }) => candidate);
  }
}
