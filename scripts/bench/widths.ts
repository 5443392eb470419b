// How the speed of `paper` and `fast` changes with the number of options and with the longest window, and how block
// swapping grows with the cars.
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import seedrandom from 'seedrandom';
import { readInstances } from '../../harness/instances/read.js';
import type { Instance } from '../../solver/problem/instance.js';
import { buildModel } from '../../solver/problem/model.js';
import { solve, type SolveOptions } from '../../solver/solve.js';
import { geometricMean, show, timesTheCars } from './measure.js';
import type { Speeds } from './widths-plot.js';

interface Width {
  readonly options: number;
  readonly window: number;
}

interface Build {
  readonly name: string;
  readonly solve: typeof solve;
}

/** No run on these instances reaches a cost of 0, so each does all of its work. */
const INSTANCES = ['10-93', '6-76', 'pb_400_02'];
const PAPER_SIZE: Width = { options: 8, window: 5 };
const BY_OPTIONS = [PAPER_SIZE, ...[9, 12, 16, 24, 32].map((options) => ({ options, window: 5 }))];
const BY_WINDOW = [PAPER_SIZE, ...[6, 8, 12].map((window) => ({ options: 8, window }))];
const WIDTHS = [...new Set([...BY_OPTIONS, ...BY_WINDOW])];
/** The flow relaxation of `fast` is off, since its time is not counted as work. */
const SEARCHES = {
  paper: { solver: 'paper', workLimit: 1000 },
  fast: { solver: 'fast', workLimit: 100_000, parameters: { flow: false } },
} satisfies Record<string, SolveOptions>;
const SEEDS = 5;
/** A difference of a few per cent between two builds takes more runs to see. */
const SEEDS_AT_PAPER_SIZE = 30;
const BLOCK_SWAPPING = { solver: 'paper', parameters: { methods: 'block' }, workLimit: 200, timeLimit: 1 };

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

const describe = ({ options, window }: Width): string => `${options} options, window ${window}`;

/** Work per second of each build at each width. Runs are interleaved, so that a drift in speed affects all alike. */
function measure(
  builds: readonly Build[],
  instances: readonly Instance[],
  widths: readonly Width[],
  search: SolveOptions,
  seeds: number,
): number[][] {
  const rates = builds.map(() => widths.map((): number[] => []));
  // Seed 0 warms up.
  for (let seed = 0; seed <= seeds; seed++) {
    for (const instance of instances) {
      for (const [w, width] of widths.entries()) {
        const widened = widen(instance, width);
        for (const [b, build] of builds.entries()) {
          const { work, seconds } = build.solve(widened, { ...search, seed });
          if (seed > 0) rates[b][w].push(work / seconds);
        }
      }
    }
  }
  return rates.map((ofBuild) => ofBuild.map(geometricMean));
}

function compareWidths(builds: readonly Build[], instances: readonly Instance[]): Speeds[] {
  return Object.entries(SEARCHES).flatMap(([solver, search]) => {
    if (builds.length > 1) {
      const [[own], [other]] = measure(builds, instances, [PAPER_SIZE], search, SEEDS_AT_PAPER_SIZE);
      show(`${solver}, ${describe(PAPER_SIZE)}`, { 'time over that of the other build': other / own });
    }
    return measure(builds, instances, WIDTHS, search, SEEDS).map((rates, b) => {
      const name = `${solver}, ${builds[b].name}`;
      const speed = (width: Width): number => rates[WIDTHS.indexOf(width)] / rates[0];
      for (const [w, width] of WIDTHS.entries()) {
        show(`${name}, ${describe(width)}`, { 'work per second': rates[w], 'times slower': 1 / speed(width) });
      }
      return {
        name,
        options: BY_OPTIONS.map((width) => [width.options, speed(width)]),
        window: BY_WINDOW.map((width) => [width.window, speed(width)]),
      };
    });
  });
}

/** A growth of 10 is linear, and a growth of 100 quadratic. */
function blockSwappingGrowth(build: Build, instance: Instance): void {
  for (const objective of ['stalls', 'excess'] as const) {
    for (const width of [PAPER_SIZE, { options: 16, window: 5 }, { options: 8, window: 12 }]) {
      const [short, long] = [1000, 10_000].map((cars) => {
        const scaled = timesTheCars(widen(instance, width), cars / instance.cars);
        const startUp = build.solve(scaled, { ...BLOCK_SWAPPING, objective, workLimit: 1 });
        const run = build.solve(scaled, { ...BLOCK_SWAPPING, objective });
        return (1000 * (run.seconds - startUp.seconds)) / (run.work - startUp.work);
      });
      show(`block swapping, ${build.name}, ${objective}, ${describe(width)}`, {
        'ms per call at 1,000 cars': short,
        'at 10,000 cars': long,
        growth: long / short,
      });
    }
  }
}

/** Takes the SVG file to write and, optionally, the path of another build of carseq. */
export async function widths([svg, path]: string[]): Promise<void> {
  const builds: Build[] = [{ name: 'this build', solve }];
  if (path) {
    const other = (await import(pathToFileURL(resolve(path, 'dist/harness/index.js')).href)) as Pick<Build, 'solve'>;
    builds.push({ name: 'other build', solve: other.solve });
  }
  const instances = INSTANCES.flatMap((name) => readInstances(name));
  const { drawSpeeds } = await import('./widths-plot.js');
  writeFileSync(svg, drawSpeeds(compareWidths(builds, instances)));
  for (const build of builds) blockSwappingGrowth(build, instances[0]);
}
