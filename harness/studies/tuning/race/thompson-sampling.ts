// How a race chooses new configurations: batch Thompson sampling (Thompson 1933). Each new configuration minimises one
// draw from the surrogate model's posterior. We minimise only roughly, by a short Metropolis walk whose temperature
// falls as the runs add up. Runs are noisy, so many runs of a few near-equal configurations teach little; many
// configurations around the best show the model where the score rises on each side.
import { probit, sum } from 'simple-statistics';
import { candidateAt, keyOf, type Candidate } from '../space/candidates.js';
import { drawAlong, drawAnywhere, pick } from '../space/sampling.js';
import type { Entrant, Leaderboard } from './leaderboard.js';

/** The walks' temperature after one run, in units of a run's noise. It falls with the fourth root of the runs. */
const TEMPERATURE = 1;
/** A walk's steps per axis: on a posterior draw, and on the upper confidence bound. */
const STEPS = { sampled: 3, greedy: 12 };
const SHARE_OF_RANDOM_STARTS = 0.15;
/** If so many draws find no untried configuration, the space counts as covered. */
const DRAWS_TO_COVER = 100;

interface Sampling {
  readonly leaderboard: Leaderboard;
  readonly random: () => number;
  /** The new configurations of the last round, from which walks start. */
  readonly latest: readonly Candidate[];
  readonly hasEntered: (candidate: Candidate) => boolean;
}

/** A Metropolis walk that changes one axis after another. */
function walk(
  { leaderboard: { branches }, random }: Sampling,
  start: Candidate,
  score: (candidate: Candidate) => number,
  temperature: number,
  stepsPerAxis: number,
): Candidate {
  const { length } = branches[start.point.branch].axes;
  let [here, value] = [start, score(start)];
  for (let step = 0; step < stepsPerAxis * length; step++) {
    const next = candidateAt(branches, drawAlong(branches, here.point, step % length, random));
    const nextValue = next ? score(next) : Infinity;
    if (next && nextValue <= value - temperature * Math.log(1 - random())) [here, value] = [next, nextValue];
  }
  return here;
}

/** At most `count` untried configurations: the minimiser of the upper confidence bound, and then Thompson samples. */
export function newcomers(sampling: Sampling, count: number): Candidate[] {
  const { leaderboard, random, latest, hasEntered } = sampling;
  const { branches, fit, tried } = leaderboard;
  const incumbent = (leaderboard.incumbent as Entrant).candidate;
  const drawn = new Map<string, Candidate>();
  const keep = (candidate: Candidate | undefined): void => {
    if (candidate && !hasEntered(candidate)) drawn.set(keyOf(candidate), candidate);
  };
  const anyCandidate = (): Candidate | undefined => candidateAt(branches, drawAnywhere(branches, random));
  const upperBound = (candidate: Candidate): number => {
    const { mean, deviation } = leaderboard.predict(candidate);
    return mean + deviation;
  };
  keep(walk(sampling, incumbent, upperBound, 0, STEPS.greedy));
  const temperature = (TEMPERATURE * fit.noise) / sum(tried.map(({ scores }) => scores.length)) ** 0.25;
  for (let draw = 1; draw < count; draw++) {
    const fresh = random() < SHARE_OF_RANDOM_STARTS ? anyCandidate() : undefined;
    const start = fresh ?? pick([incumbent, ...latest], random);
    const sampled = fit.model.draw(() => probit(random()));
    keep(walk(sampling, start, (candidate) => sampled(leaderboard.featuresOf(candidate)), temperature, STEPS.sampled));
  }
  // In a small space the walks end at tried configurations. The others get their turn, in case the model errs.
  for (let draw = 0; drawn.size === 0 && draw < DRAWS_TO_COVER; draw++) keep(anyCandidate());
  return [...drawn.values()];
}
