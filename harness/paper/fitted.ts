// What `carseq reproduce readings` chose on our machine, the best fit first. A test holds it to results/readings.
import type { FittedReading } from './readings.js';

export const FITTED: readonly FittedReading[] = [
  { reading: { propagation: 'windows', neighborhoodSize: 3 }, seconds: 1, limit: { unit: 'work', limit: 30_000_000 } },
];
