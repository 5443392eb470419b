// What `carseq reproduce readings` chose on our machine. The first is that of the tables. A test holds it to results/readings.
import type { FittedReading } from '../readings.js';

export const FITTED: readonly FittedReading[] = [
  { reading: { propagation: 'room', neighborhoodSize: 4 }, steps: 33_000_000, stepsPerIteration: 40 },
];
