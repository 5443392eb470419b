// How the speed of `paper` and `fast` changes with the number of options and with the longest window.
import seedrandom from 'seedrandom';
import { readInstance } from '../../harness/instances/read.js';
import type { Instance } from '../../solver/problem/instance.js';
import { buildModel } from '../../solver/problem/model.js';
import { COMMON_OBJECTIVES } from '../../solver/problem/objective.js';
import { solve, type SolveOptions } from '../../solver/solve.js';
import { geometricMean, SEEDS, show } from './measure.js';

interface Width {
  readonly options: number;
  readonly window: number;
}

/** No run on these instances reaches a cost of 0, so each does all of its work. */
const INSTANCES = ['10-93', '6-76', 'pb_400_02'];
/** The first is the paper's own size. */
const WIDTHS: readonly Width[] = [
  ...[8, 9, 16, 32].map((options) => ({ options, window: 5 })),
  ...[6, 8, 12].map((window) => ({ options: 8, window })),
];
/** The flow relaxation of `fast` is off, since its time is not counted as work. */
const SEARCHES: readonly SolveOptions[] = [
  { solver: 'paper', workLimit: 1000 },
  { solver: 'fast', workLimit: 100_000, parameters: { flow: false } },
];

/**
 * Adds options of 3/5 up to the width, each on a random sixth of the classes (rounded up). The last has the width's
 * window, with the capacity nearest to 3/5 of it. An option's classes depend on its number alone, so a wider instance
 * extends a narrower one.
 */
function widen(instance: Instance, width: Width): Instance {
  const options = [...instance.options];
  const classes = instance.classes.map((one) => ({ ...one, options: [...one.options] }));
  while (options.length < width.options) {
    const random = seedrandom.alea(`option ${options.length}`);
    const shuffled = classes.map((one) => ({ one, key: random() })).sort((a, b) => a.key - b.key);
    shuffled.forEach(({ one }, place) => one.options.push(place < classes.length / 6));
    const window = options.length === width.options - 1 ? width.window : 5;
    options.push({ capacity: Math.round(0.6 * window), window });
  }
  const widened = { ...instance, options, classes };
  if (buildModel(widened).options.length < width.options) throw new Error(`${instance.name} loses an option`);
  return widened;
}

/** Work per second at each width. Runs are interleaved, so that a drift in speed affects all alike. */
function measure(instances: readonly Instance[], search: SolveOptions): number[] {
  const rates = WIDTHS.map((): number[] => []);
  // Seed 0 warms up.
  for (const seed of [0, ...SEEDS]) {
    for (const instance of instances) {
      for (const [w, width] of WIDTHS.entries()) {
        const { work, seconds } = solve(widen(instance, width), { ...search, seed });
        if (seed > 0) rates[w].push(work / seconds);
      }
    }
  }
  return rates.map(geometricMean);
}

export function widths(): void {
  const instances = INSTANCES.map((name) => readInstance(name));
  for (const objective of COMMON_OBJECTIVES) {
    for (const search of SEARCHES) {
      const rates = measure(instances, { ...search, objective });
      for (const [w, { options, window }] of WIDTHS.entries()) {
        const label = `${search.solver}, ${objective}, ${options} options, window ${window}`;
        show(label, { 'work per second': rates[w], 'times slower': rates[0] / rates[w] });
      }
    }
  }
}
