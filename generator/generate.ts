// The random instance generator of Perron and Shaw (2004, section 6.3): rejection sampling of instances that are
// neither trivially infeasible nor too easy. We draw the options' ratios with replacement, as the paper's public
// instances require, although its text says without. A "configuration" here is the paper's word for a class.
import { InputError } from '../solver/problem/errors.js';
import { slotsNeeded, type Instance, type Option } from '../solver/problem/instance.js';
import { LIMITS, overLimit } from '../solver/problem/limits.js';
import { Alea } from './alea.js';

/**
 * How the filter measures an option's utilisation. `slots` is the paper's formula: the fewest slots that hold the option's
 * cars. `ratio` is their number times q/p, and an option at the threshold then counts as under it. All 82 public
 * instances from the paper's generator pass that filter, and not all pass the printed one.
 */
export const UTILISATION_MEASURES = ['slots', 'ratio'] as const;

export interface GeneratorOptions {
  readonly cars: number;
  readonly options: number;
  /** The number of classes. */
  readonly configurations: number;
  /** Default 1. */
  readonly seed?: number;
  /** A candidate is too easy if over half of its options have a lower utilisation than this. Default 0.91. */
  readonly threshold?: number;
  /** Default `slots`. */
  readonly utilisation?: (typeof UTILISATION_MEASURES)[number];
  /** Candidates to try per instance before giving up. By default, about ten seconds' worth. */
  readonly maxAttempts?: number;
  /** Called periodically with the number of candidates rejected for the next instance. */
  readonly onProgress?: (attempts: number) => void;
}

export const DEFAULT_THRESHOLD = 0.91;
const DRAWS_PER_INSTANCE = 1e9;
const RATIOS: readonly Option[] = [1, 2, 3].flatMap((capacity) =>
  [1, 2].map((more) => ({ capacity, window: capacity + more })),
);

function validate(given: GeneratorOptions): void {
  const { cars, options, configurations, seed = 1, threshold = DEFAULT_THRESHOLD, utilisation = 'slots' } = given;
  const sizes = [
    ['cars', cars, LIMITS.cars],
    ['options', options, LIMITS.options],
    ['configurations', configurations, LIMITS.classes],
  ] as const;
  for (const [name, value, limit] of sizes) {
    if (!Number.isInteger(value) || value < 1) throw new InputError(`${name} must be a whole number of at least 1`);
    if (value > limit) throw new InputError(overLimit(name, value, limit));
  }
  if (!Number.isInteger(seed) || seed < 0) throw new InputError('seed must be a whole number of at least 0');
  if (!(threshold >= 0 && threshold <= 1)) throw new InputError('threshold must be between 0 and 1');
  if (!UTILISATION_MEASURES.includes(utilisation)) throw new InputError('utilisation must be slots or ratio');
  if (configurations < options) {
    throw new InputError(`configurations must be at least ${options}: each option has a configuration of its own`);
  }
  if (configurations >= 2 ** options) {
    throw new InputError(
      `configurations must be at most ${2 ** options - 1}: ${options} options have no more non-empty sets`,
    );
  }
}

/** The filter of section 6.3. `demandOf` gives the number of cars that need an option. */
export function classify(
  ratios: readonly Option[],
  demandOf: (option: number) => number,
  { cars, threshold = DEFAULT_THRESHOLD, utilisation }: Pick<GeneratorOptions, 'cars' | 'threshold' | 'utilisation'>,
): 'infeasible' | 'easy' | 'hard' {
  const byRatio = utilisation === 'ratio';
  let underused = 0;
  for (let o = 0; o < ratios.length; o++) {
    const { capacity, window } = ratios[o];
    const use = byRatio ? (demandOf(o) * window) / (capacity * cars) : slotsNeeded(ratios[o], demandOf(o)) / cars;
    if (use > 1) return 'infeasible';
    if (use < threshold || (byRatio && use === threshold)) underused++;
  }
  return 2 * underused > ratios.length ? 'easy' : 'hard';
}

/** One candidate at a time, in buffers that are reused, since nearly all are rejected. */
class Candidate {
  /** A measure of the work so far: about the random numbers drawn. */
  draws = 0;
  readonly options: Option[] = [];
  private readonly flags: Uint8Array;
  private readonly demands: Int32Array;
  /** Per class, a hash of its options. */
  private readonly hashes: Int32Array;

  constructor(
    private readonly sizes: GeneratorOptions,
    private readonly random: Alea,
  ) {
    this.flags = new Uint8Array(sizes.configurations * sizes.options);
    this.demands = new Int32Array(sizes.configurations);
    this.hashes = new Int32Array(sizes.configurations);
  }

  draw(): void {
    const { cars, options, configurations } = this.sizes;
    const { random, flags, demands, hashes } = this;
    const { numbers } = random;
    let at = random.take(options);
    for (let o = 0; o < options; o++) this.options[o] = RATIOS[(numbers[at + o] * RATIOS.length) | 0];
    for (let o = 0; o < options; o++) flags[o * options + o] = 1;
    for (let k = options; k < configurations; this.draws += options) {
      let hash = 0;
      let size = 0;
      at = random.take(options);
      for (let o = 0; o < options; o++) {
        // 1 where the number is below 1/3, without a branch, which the processor would often mispredict.
        const flag = (((3 * numbers[at + o]) | 0) - 1) >>> 31;
        flags[k * options + o] = flag;
        hash = (3 * hash + flag) | 0;
        size += flag;
      }
      hashes[k] = hash;
      // A set of one option would repeat one of the first classes, which have one option each.
      if (size > 1 && this.isNew(k)) k++;
    }
    demands.fill(0);
    at = random.take(cars);
    for (let car = 0; car < cars; car++) demands[(numbers[at + car] * configurations) | 0]++;
    // Drawing the ratios and filtering take about as long as 50 draws.
    this.draws += cars + 50;
  }

  private isNew(k: number): boolean {
    const { flags, hashes } = this;
    const { options } = this.sizes;
    for (let other = options; other < k; other++) {
      if (hashes[other] !== hashes[k]) continue;
      let o = 0;
      while (o < options && flags[other * options + o] === flags[k * options + o]) o++;
      if (o === options) return false;
    }
    return true;
  }

  readonly demandOf = (option: number): number => {
    const { flags, demands, sizes } = this;
    let count = 0;
    for (let k = 0; k < demands.length; k++) count += demands[k] * flags[k * sizes.options + option];
    return count;
  };

  toInstance(name: string): Instance {
    const { cars, options } = this.sizes;
    const classes = Array.from(this.demands, (demand, id) => ({
      id,
      demand,
      options: Array.from(this.flags.subarray(id * options, (id + 1) * options), Boolean),
    }));
    return { name, cars, options: [...this.options], classes };
  }
}

/** Instance number `index` of a seed's series. It depends on no other instance, so a larger count only adds instances. */
export function generateOne(given: GeneratorOptions, index: number): Instance {
  validate(given);
  const { cars, options, configurations, seed = 1, threshold = DEFAULT_THRESHOLD, maxAttempts } = given;
  const candidate = new Candidate(given, new Alea(`generator ${seed} ${index}`, Math.max(cars, options)));
  const rejected = { infeasible: 0, easy: 0 };
  let attempts = 0;
  for (
    let nextProgress = 1e7;
    maxAttempts === undefined ? candidate.draws < DRAWS_PER_INSTANCE : attempts < maxAttempts;
  ) {
    candidate.draw();
    const outcome = classify(candidate.options, candidate.demandOf, given);
    if (outcome === 'hard') {
      const series = `${cars}_${options}_${configurations}${given.utilisation === 'ratio' ? '_ratio' : ''}_s${seed}`;
      return candidate.toInstance(`gen_${series}_${String(index).padStart(2, '0')}`);
    }
    rejected[outcome]++;
    attempts++;
    if (candidate.draws < nextProgress) continue;
    nextProgress = candidate.draws + 1e7;
    given.onProgress?.(attempts);
  }
  throw new InputError(
    `no instance passed in ${attempts} attempts: ${rejected.easy} were too easy and ${rejected.infeasible} used an option ` +
      `over 100%. Lower the threshold (now ${threshold}), use fewer options, or allow more attempts`,
  );
}
