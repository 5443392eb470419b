// What `carseq reproduce readings` chose on our machine. The first is that of the tables. A test holds it to results/readings.
import type { FittedReading } from '../readings.js';

export const FITTED: readonly FittedReading[] = [
  { reading: { propagation: 'room', neighborhoodSize: 4 }, seconds: 0.39, limit: { unit: 'work', limit: 22_000_000 } },
  { reading: { propagation: 'windows', neighborhoodSize: 2 }, seconds: 1.2, limit: { unit: 'seconds', limit: 1.2 } },
  { reading: { propagation: 'room', neighborhoodSize: 2 }, seconds: 0.82, limit: { unit: 'seconds', limit: 0.82 } },
  { reading: { propagation: 'windows', neighborhoodSize: 3 }, seconds: 1.2, limit: { unit: 'seconds', limit: 1.2 } },
];
