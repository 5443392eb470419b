// Parameter importance by functional ANOVA (Hutter, Hoos and Leyton-Brown 2014): the variance of each parameter's main
// effect on the surrogate model, over the whole space. They marginalise a random forest exactly; we average over a Latin
// hypercube sample. For conditional parameters we follow the law of total variance: the parent gets the differences
// between its values, with its children averaged out, and a child its variance where it is active, times the share of
// the space in which it is.
//
// The model is only ever asked about whole, valid configurations. It cannot tell "the parent is off" from "the child is
// inactive", so changing the parent's feature alone would miss most of its effect.
import seedrandom from 'seedrandom';
import { mean, shuffle, sum, variance } from 'simple-statistics';
import { countOf } from '../../../experiment/ranges.js';
import { isOrdered, type Axis } from '../../../experiment/space.js';
import { getOrMake } from '../../../system/maps.js';
import type { Leaderboard } from '../race/leaderboard.js';
import { candidateAt, type Candidate } from '../space/candidates.js';
import { indexAtQuantile } from '../space/sampling.js';
import { INACTIVE } from '../surrogate/bayesian-regression.js';

export interface Importance {
  /** Empty for the choice among solvers or entries of `rows`. */
  readonly name: string;
  /** Its share of the variance of all main effects. */
  readonly share: number;
}

/** The points of all branches together, the fewest of one branch, and the values of a numerical axis. */
const SAMPLE = { points: 96, fewestPerBranch: 6, values: 9 };

const midpoints = (count: number): number[] => Array.from({ length: count }, (_, i) => (i + 0.5) / count);

const triedIn = ({ tried }: Leaderboard, branch: number): Candidate[] =>
  tried.map(({ candidate }) => candidate).filter(({ point }) => point.branch === branch);

/** Where nearly all of a branch is excluded, the configurations that were tried stand in for the sample. */
function sampleOf(leaderboard: Leaderboard, branch: number): Candidate[] {
  const { branches } = leaderboard;
  const size = Math.max(SAMPLE.fewestPerBranch, Math.round(SAMPLE.points / branches.length));
  const random = seedrandom.alea('importance');
  const columns = branches[branch].axes.map((axis) =>
    shuffle(midpoints(size), random).map((quantile) => indexAtQuantile(axis, quantile)),
  );
  const sample = midpoints(size).flatMap(
    (_, i) => candidateAt(branches, { branch, indices: columns.map((column) => column[i]) }) ?? [],
  );
  return sample.length >= SAMPLE.fewestPerBranch ? sample : [...sample, ...triedIn(leaderboard, branch).slice(0, size)];
}

/** Of categories only those that were tried, since the model knows nothing of the others. */
function indicesToVary(leaderboard: Leaderboard, axis: Axis): number[] {
  const feature = leaderboard.names.indexOf(axis.name);
  const tried = new Set(leaderboard.tried.map(({ features }) => features[feature]).filter((one) => one !== INACTIVE));
  if (tried.size < 2) return [];
  const count = countOf(axis.parts);
  if (isOrdered(axis)) return midpoints(Math.min(count, SAMPLE.values)).map((at) => indexAtQuantile(axis, at));
  return [...Array(count).keys()].filter((index) => tried.has(`${index}`));
}

function mainEffectVariance(leaderboard: Leaderboard, sample: readonly Candidate[], axis: Axis, a: number): number {
  const indices = indicesToVary(leaderboard, axis);
  const active = sample.filter(({ given }) => axis.name in given);
  // Each point's scores are centred, so that a value which is excluded at some points is compared fairly at the others.
  const deviations = new Map<number, number[]>();
  for (const { point } of active) {
    const scored = indices.flatMap((index, place) => {
      const varied = candidateAt(leaderboard.branches, { ...point, indices: point.indices.with(a, index) });
      return varied ? { place, score: leaderboard.estimateOf(varied).mean } : [];
    });
    if (scored.length < 2) continue;
    const centre = mean(scored.map(({ score }) => score));
    for (const { place, score } of scored) getOrMake(deviations, place, () => []).push(score - centre);
  }
  if (deviations.size === 0) return 0;
  return (variance([...deviations.values()].map((own) => mean(own))) * active.length) / sample.length;
}

/** The most important first. The branch is a parent of all its axes. */
export function importanceOf(leaderboard: Leaderboard): Importance[] {
  const { branches, names, tried } = leaderboard;
  const triedBranches = new Set(tried.map(({ candidate }) => candidate.point.branch));
  const variances = new Map(names.map((name) => [name, 0]));
  const branchMeans = [...triedBranches].map((branch) => {
    const sample = sampleOf(leaderboard, branch);
    branches[branch].axes.forEach((axis, a) => {
      const own = mainEffectVariance(leaderboard, sample, axis, a) / triedBranches.size;
      variances.set(axis.name, (variances.get(axis.name) as number) + own);
    });
    return mean(sample.map((candidate) => leaderboard.estimateOf(candidate).mean));
  });
  if (branchMeans.length > 1) variances.set('', variance(branchMeans));
  const total = sum([...variances.values()]) || 1;
  return [...variances].map(([name, own]) => ({ name, share: own / total })).sort((a, b) => b.share - a.share);
}
