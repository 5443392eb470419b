import { max, mean } from 'simple-statistics';
import { utilisation, type Instance } from '../../solver/problem/instance.js';
import { tidyNumber } from './tidy.js';

/** The mean and the highest utilisation of its options. Both are undefined for an instance without options. */
export function utilisationOf(instance: Instance): { mean?: number; most?: number } {
  if (instance.options.length === 0) return {};
  const use = utilisation(instance);
  return { mean: tidyNumber(mean(use)), most: tidyNumber(max(use)) };
}
