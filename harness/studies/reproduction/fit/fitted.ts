// What `carseq reproduce readings` chose. The first is that of the tables. A test holds it to results/readings.
import type { FittedReading } from '../readings.js';

export const FITTED: readonly FittedReading[] = [
  { reading: { propagation: 'room', neighborhoodSize: 4 }, steps: 27_000_000, stepsPerIteration: 36 },
  { reading: { propagation: 'windows', neighborhoodSize: 2 }, steps: 47_000_000, stepsPerIteration: 37 },
  { reading: { propagation: 'room', neighborhoodSize: 7 }, steps: 15_000_000, stepsPerIteration: 30 },
  { reading: { propagation: 'windows', neighborhoodSize: 3 }, steps: 47_000_000, stepsPerIteration: 33 },
];
