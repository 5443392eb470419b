import type { Objective } from '../solver/problem/objective.js';

export const optimaFolder = (objective: Objective): string =>
  `results/optima${objective === 'stalls' ? '' : `/${objective}`}`;
