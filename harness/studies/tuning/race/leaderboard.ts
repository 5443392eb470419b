// What the surrogate model makes of a race's scores: the ranking of its configurations, and which are eliminated.
import { countOf } from '../../../experiment/ranges.js';
import { isOrdered, type Branch } from '../../../experiment/space.js';
import { getOrMake } from '../../../system/maps.js';
import { keyOf, positionOf, type Candidate } from '../space/candidates.js';
import { INACTIVE, type AxisKind, type Estimate, type Features } from '../surrogate/bayesian-regression.js';
import { CensoredRegression } from '../surrogate/censored-regression.js';
import type { Score, Scored } from './run-score.js';

/** A configuration that has a score. */
export interface Entrant extends Scored {
  readonly candidate: Candidate;
  readonly features: Features;
  /** Up to date for the entrants in `ranking`. */
  estimate: Estimate;
}

/** An entrant is eliminated unless it may gain this much on the incumbent, within so many standard deviations. */
const ELIMINATION = { deviations: 2, gain: 0.02 };
const RANKED = 100;

const sortedBy = <T>(items: readonly T[], key: (item: T) => number): T[] =>
  items
    .map((item) => ({ item, key: key(item) }))
    .sort((a, b) => a.key - b.key)
    .map(({ item }) => item);

function kindOf(name: string, branches: readonly Branch[]): AxisKind {
  if (name === '') return { ordered: false, categories: branches.map((_, b) => `${b}`) };
  const axes = branches.flatMap((branch) => branch.axes.filter((axis) => axis.name === name));
  const choices = Math.max(0, ...axes.map((axis) => (isOrdered(axis) ? 0 : countOf(axis.parts))));
  return {
    ordered: axes.some(isOrdered),
    categories: [INACTIVE, ...Array.from({ length: choices }, (_, i) => `${i}`)],
  };
}

export class Leaderboard {
  readonly entrants = new Map<string, Entrant>();
  /** By instance id: how much higher scores are there than on the typical instance. */
  readonly hardness = new Map<string, number>();
  /** The axes of all branches; the empty name stands for the branch. */
  readonly names: readonly string[];
  readonly fit: CensoredRegression;
  /** The better entrants by their upper confidence bound (mean plus one deviation), so that none leads by luck. */
  ranking: Entrant[] = [];

  constructor(readonly branches: readonly Branch[]) {
    const names = new Set(branches.flatMap(({ axes }) => axes.map(({ name }) => name)));
    this.names = branches.length > 1 || names.size === 0 ? ['', ...names] : [...names];
    this.fit = new CensoredRegression(
      this.names.map((name) => kindOf(name, branches)),
      this.hardness,
    );
  }

  get incumbent(): Entrant | undefined {
    return this.ranking[0];
  }

  get tried(): Entrant[] {
    return [...this.entrants.values()];
  }

  featuresOf({ point, given }: Pick<Candidate, 'point' | 'given'>): Features {
    const { axes } = this.branches[point.branch];
    return this.names.map((name) => {
      const a = axes.findIndex((axis) => axis.name === name);
      if (name === '') return `${point.branch}`;
      if (a < 0 || !(name in given)) return INACTIVE;
      return isOrdered(axes[a]) ? positionOf(axes[a], point.indices[a]) : `${point.indices[a]}`;
    });
  }

  /** Takes in the scores of a round, and ranks anew. */
  update(scores: readonly (Score & { readonly candidate: Candidate })[]): void {
    if (scores.length === 0) return;
    for (const { candidate, ...score } of scores) this.entrantFor(candidate).scores.push(score);
    const { tried } = this;
    this.fit.update(tried);
    const better = sortedBy(tried, ({ typicalScore }) => typicalScore).slice(0, RANKED);
    for (const entrant of better) entrant.estimate = this.fit.estimate(entrant);
    this.ranking = sortedBy(better, ({ estimate }) => estimate.mean + estimate.deviation);
  }

  /** Puts a recorded incumbent first, which the model of a later carseq might rank lower. */
  lead(candidate: Candidate): void {
    const entrant = this.entrants.get(keyOf(candidate));
    if (!entrant) return;
    entrant.estimate = this.fit.estimate(entrant);
    this.ranking = [entrant, ...this.ranking.filter((other) => other !== entrant)];
  }

  /** The score of a configuration. One that was tried counts with its own runs too. */
  estimateOf(candidate: Candidate): Estimate {
    const entrant = this.entrants.get(keyOf(candidate));
    return entrant ? this.fit.estimate(entrant) : this.predict(candidate);
  }

  /** The model's score for a configuration, tried or not. */
  predict(candidate: Candidate): Estimate {
    return this.fit.model.estimate(this.featuresOf(candidate));
  }

  /** The entrants that are not eliminated, by their lower confidence bound. */
  challengers(): Candidate[] {
    const [{ estimate: lead }, ...others] = this.ranking;
    const mayWin = ({ estimate: { mean, deviation } }: Entrant): boolean =>
      mean - ELIMINATION.deviations * Math.hypot(deviation, lead.deviation) < lead.mean - ELIMINATION.gain;
    return sortedBy(others.filter(mayWin), ({ estimate }) => estimate.mean - estimate.deviation).map(
      ({ candidate }) => candidate,
    );
  }

  private entrantFor(candidate: Candidate): Entrant {
    return getOrMake(this.entrants, keyOf(candidate), () => ({
      candidate,
      features: this.featuresOf(candidate),
      scores: [],
      typicalScore: 0,
      estimate: { mean: 0, deviation: Infinity },
    }));
  }
}
