// Benchmarks of the solvers and bounds, with no baseline.
import { max, median } from 'simple-statistics';
import { readSet } from '../../harness/instances/cache.js';
import { generate } from '../../harness/instances/generated.js';
import { readInstance } from '../../harness/instances/read.js';
import { lowerBound } from '../../solver/bound/bound.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import { COMMON_OBJECTIVES } from '../../solver/problem/objective.js';
import { SOLVERS } from '../../solver/registry.js';
import { solve } from '../../solver/solve.js';
import { measureCli, scratchFile, show, timesTheCars } from './measure.js';
import { FRESH_SEED, hardSets, warmSolve } from './targets.js';

export function bounds(): void {
  for (const objective of COMMON_OBJECTIVES) {
    const times = hardSets().map(({ name }) => measureCli('bound', name, '--objective', objective).seconds);
    show(`carseq bound on ${objective}, start-up included`, { 'median (s)': median(times), 'slowest (s)': max(times) });
  }
}

/** Ten tight public instances and ten newly generated instances, with each demand multiplied. */
export async function longLines(): Promise<void> {
  const generated = ['04', '06', '11', '19'].map((number) => `carseq_100_8_20_${number}`);
  const names = ['4-72', '16-81', '26-82', '41-66', '36-92', '21-90', ...generated];
  const families = {
    public: names.map((name) => readInstance(name)),
    fresh: generate({ cars: 100, options: 8, configurations: 20, count: 10, seed: FRESH_SEED }),
  };
  for (const [family, instances] of Object.entries(families)) {
    for (const factor of [10, 100, 1000]) {
      const rows = [];
      for (const instance of instances.map((one) => timesTheCars(one, factor))) {
        const target = (await lowerBound(instance)).lowerBound;
        const [own, plain] = [true, false].map((flow) =>
          warmSolve(instance, { timeLimit: 5, target, parameters: { flow } }),
        );
        rows.push({ gap: own.stalls - target, without: plain.stalls - target, seconds: own.seconds });
      }
      show(`${family}, ${100 * factor} cars`, {
        'at the bound': rows.filter(({ gap }) => gap === 0).length,
        'largest gap': max(rows.map(({ gap }) => gap)),
        'median (s)': median(rows.map(({ seconds }) => seconds)),
        'slowest (s)': max(rows.map(({ seconds }) => seconds)),
        'largest gap without the flow': max(rows.map(({ without }) => without)),
        'worse than without': rows.filter(({ gap, without }) => gap > without).length,
      });
    }
  }
  const longest = scratchFile('long.txt', toCsplib(timesTheCars(families.public[9], 1000)));
  show('carseq solve, 100,000 cars', measureCli('solve', longest));
}

/** How far past its limit each solver runs, on instances that it cannot finish. */
export function stopping(): void {
  const [tight] = readSet('csplib-hard');
  const wide = {
    ...tight,
    options: tight.options.map(({ capacity, window }) => ({ capacity: 40 * capacity, window: 41 * window })),
  };
  const instances = {
    '100 cars': tight,
    '20,000 cars': timesTheCars(tight, 200),
    '100,000 cars': timesTheCars(tight, 1000),
    '20,000 cars, windows to 205': timesTheCars(wide, 200),
  };
  for (const [name, instance] of Object.entries(instances)) {
    const late = [...SOLVERS.keys()].map((solver) => [
      solver,
      1000 * max([0.05, 0.2].map((timeLimit) => solve(instance, { solver, timeLimit }).seconds - timeLimit)),
    ]);
    show(`${name}, ms past the limit`, Object.fromEntries(late));
  }
}
