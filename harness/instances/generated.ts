// The generator's series, on request only with the instances that are shown to have a sequence without stalls.
import { generateOne, type GeneratorOptions } from '../../generator/generate.js';
import { InputError } from '../../solver/problem/errors.js';
import type { Instance } from '../../solver/problem/instance.js';
import { solve } from '../../solver/solve.js';
import { needsStalls } from './needs-stalls.js';

export interface SeriesOptions extends GeneratorOptions {
  /** Default 1. */
  readonly count?: number;
  /** Keep only instances that the solver `fast` solves without stalls. */
  readonly feasible?: boolean;
  /** The work limit of that search, which makes the choice the same on every machine. */
  readonly feasibleWork?: number;
  /** Take the instances with these numbers in the series, which start at 0, in place of `count` and `feasible`. */
  readonly numbers?: readonly number[];
}

export const DEFAULT_FEASIBLE_WORK = 300_000;
const MOST_MISSES = 200;
/** This search decides which instances `feasible` keeps, and configs name them by it. So its trajectory may never change. */
const JUDGE = { solver: 'fast', parameters: { flow: false } };

export const sizeOfSeries = ({ numbers, count = 1 }: SeriesOptions): number => numbers?.length ?? count;

export function* generateSeries(options: SeriesOptions): Generator<Instance> {
  const { numbers, count = 1, feasible, feasibleWork = DEFAULT_FEASIBLE_WORK } = options;
  if (numbers) {
    if (options.count !== undefined || feasible) throw new InputError('numbers takes the place of count and feasible');
    for (const number of numbers) yield generateOne(options, number);
    return;
  }
  for (let index = 0, kept = 0, misses = 0; kept < count; index++) {
    const instance = generateOne(options, index);
    // The proof spares most of the searches that would fail, and takes a twentieth of their time.
    if (!feasible || (!needsStalls(instance) && solve(instance, { ...JUDGE, workLimit: feasibleWork }).stalls === 0)) {
      kept++;
      misses = 0;
      yield instance;
    } else if (++misses === MOST_MISSES) {
      throw new InputError(
        `${misses} instances in a row could not be shown to be feasible; lower the threshold, or allow the search more work`,
      );
    }
  }
}

export const generate = (options: SeriesOptions): Instance[] => [...generateSeries(options)];
