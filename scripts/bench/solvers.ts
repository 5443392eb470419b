// A baseline is a program that is run as `PROGRAM INSTANCE SEED SECONDS` and prints `solution …` and `seconds …`.
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { geometricMean, max, median } from 'simple-statistics';
import { geometricMeanCost } from '../../harness/analysis/statistics.js';
import { readSet } from '../../harness/instances/cache.js';
import { generate } from '../../harness/instances/generated.js';
import { warmUpBuiltIn } from '../../harness/run/warm-up.js';
import { packageFile } from '../../harness/system/package.js';
import { lowerBound } from '../../solver/bound/bound.js';
import { check } from '../../solver/problem/checker.js';
import { parseLine } from '../../solver/problem/formats/line-text.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { SOLVERS } from '../../solver/registry.js';
import { solve, type SolveOptions } from '../../solver/solve.js';
import { measureCli, scratchFile, SEEDS, show, timesTheCars } from './measure.js';

const LIMIT = 10;
/** A seed of the generator that played no part in tuning. */
const FRESH_SEED = 77_001;

function optimumOf({ name }: Instance): number {
  return (JSON.parse(readFileSync(packageFile(`results/optima/${name}.json`), 'utf8')) as { stalls: number }).stalls;
}

function hardSets(): Instance[] {
  return [...readSet('csplib-hard'), ...readSet('gagne')];
}

/** Infinity where the target is missed. */
function timeToTarget(instance: Instance, options: SolveOptions): number {
  warmUpBuiltIn(instance, options);
  const { stalls, seconds } = solve(instance, { timeLimit: LIMIT, ...options });
  return stalls <= (options.target ?? 0) ? seconds : Infinity;
}

function baselineTime(program: string, instance: Instance, seed: number, limit = LIMIT): number {
  const output = execFileSync(program, [scratchFile('instance.txt', toCsplib(instance)), String(seed), String(limit)], {
    encoding: 'utf8',
  });
  const verdict = check(instance, parseLine(/^solution (.*)/m.exec(output)?.[1] ?? ''));
  return verdict.valid && verdict.stalls === 0 ? Number(/^seconds (.*)/m.exec(output)?.[1]) : Infinity;
}

/** The two take turns, run by run, so that a drift of the machine hits both. */
function race(solver: string, program: string, instances: readonly Instance[]): void {
  const pairs = instances.flatMap((instance) =>
    SEEDS.map((seed) => [timeToTarget(instance, { solver, seed }), baselineTime(program, instance, seed)]),
  );
  const [ours, theirs] = [solver, 'baseline'].map((name, side) => {
    const times = pairs.map((pair) => pair[side]);
    const mean = geometricMeanCost(times, { unit: 'seconds', limit: LIMIT });
    show(name, {
      solved: `${times.filter(Number.isFinite).length}/${times.length}`,
      'geometric mean (s)': mean,
      'slowest (s)': max(times),
    });
    return mean;
  });
  show(`${instances.length} instances`, { ratio: ours / theirs });
}

export function paper(baseline: string): void {
  race('paper', baseline, readSet('hard12'));
}

export function fast(baseline: string): void {
  const csplib = readSet('hard12').filter(({ name }) => !name.startsWith('carseq'));
  race('fast', baseline, [
    ...csplib,
    ...readSet('perron-shaw'),
    ...readSet('gagne').filter((instance) => optimumOf(instance) === 0),
  ]);
}

/** An instance is kept if either side solves it in a short trial with another seed, so the choice favours neither. */
export function fresh(baseline: string): void {
  const candidates = [100, 300].flatMap((cars) =>
    generate({ cars, options: 8, configurations: 20, count: 40, seed: FRESH_SEED }),
  );
  const solvable = (instance: Instance): boolean =>
    Math.min(
      timeToTarget(instance, { solver: 'fast', seed: 0, timeLimit: 0.2 }),
      baselineTime(baseline, instance, 0, 0.2),
    ) < Infinity;
  race('fast', baseline, candidates.filter(solvable));
}

export function optima(): void {
  const rows = hardSets().map((instance) => {
    const runs = SEEDS.map((seed) =>
      solve(instance, { solver: 'fast', seed, timeLimit: 30, target: optimumOf(instance) }),
    );
    const timeTo = (stalls: number): number =>
      median(
        runs.map(({ improvements }) =>
          Math.min(31, improvements.find((point) => point.stalls <= stalls)?.seconds ?? 31),
        ),
      );
    const row = { optimum: timeTo(optimumOf(instance)), 'one more': timeTo(optimumOf(instance) + 1) };
    if (row.optimum > 0.1) show(`${instance.name}, median seconds to`, row);
    return row.optimum;
  });
  show('optimum within 30 s in the median seed', {
    instances: `${rows.filter((time) => time <= 30).length}/${rows.length}`,
    'median (s)': median(rows),
  });
}

export function bounds(): void {
  const times = hardSets().map(
    (instance) => measureCli('bound', scratchFile('instance.txt', toCsplib(instance))).seconds,
  );
  show('carseq bound, start-up included', { 'median (s)': median(times), 'slowest (s)': max(times) });
}

/** Solvable instances of 1,000 cars against the same with ten times each demand, unless that provably needs stalls. */
export async function scaling(): Promise<void> {
  const families = {
    'CSPLib 90-*': readSet('csplib-easy')
      .filter(({ name }) => name.startsWith('90'))
      .map((instance) => timesTheCars(instance, 5)),
    generated: generate({ cars: 1000, options: 8, configurations: 20, count: 30, seed: FRESH_SEED }),
  };
  const secondsFor = (instance: Instance): number =>
    median(SEEDS.map((seed) => Math.min(LIMIT, timeToTarget(instance, { solver: 'fast', seed }))));
  for (const [family, instances] of Object.entries(families)) {
    const ratios: number[] = [];
    for (const instance of instances.filter(
      (one) => timeToTarget(one, { solver: 'fast', seed: 0, timeLimit: 0.3 }) < Infinity,
    )) {
      const large = timesTheCars(instance, 10);
      if ((await lowerBound(large)).lowerBound > 0) continue;
      const times = { '1,000 cars (s)': secondsFor(instance), '10,000 cars (s)': secondsFor(large) };
      const ratio = times['10,000 cars (s)'] / times['1,000 cars (s)'];
      if (ratio > 15) show(instance.name, { ...times, ratio });
      ratios.push(ratio);
    }
    show(`${family}, 10,000 cars over 1,000`, {
      instances: ratios.length,
      'geometric mean': geometricMean(ratios),
      median: median(ratios),
      worst: max(ratios),
    });
  }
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
