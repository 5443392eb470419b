// How costs are averaged over instances. A plain mean of scores would be that of the largest instance, so theirs is
// geometric, with 1 added to each since one may be 0.
import { mean } from 'simple-statistics';
import { isRelative, type Objective } from '../../solver/problem/objective.js';

interface Averaging {
  readonly name: 'mean' | 'geometric mean';
  /** To the scale on which costs are added up, and back. */
  readonly term: (cost: number) => number;
  readonly cost: (meanTerm: number) => number;
}

const PLAIN: Averaging = { name: 'mean', term: (cost) => cost, cost: (term) => term };
const GEOMETRIC: Averaging = {
  name: 'geometric mean',
  term: Math.log1p,
  cost: (term) => Number(Math.expm1(term).toPrecision(13)),
};

export const averagingOf = (objective: Objective | undefined): Averaging => (isRelative(objective) ? GEOMETRIC : PLAIN);

export function averageCost(costs: readonly number[], objective: Objective | undefined): number {
  const { term, cost } = averagingOf(objective);
  return cost(mean(costs.map(term)));
}

export const percentAbove = (cost: number, least: number): number => (100 * (cost - least)) / Math.max(1, least);
