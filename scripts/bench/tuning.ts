// The race against irace and against running a whole grid. A budget is seconds of search, alike for both sides.
import { join } from 'node:path';
import { max, mean, min, sum } from 'simple-statistics';
import { meanInterval, type Interval } from '../../harness/analysis/inference.js';
import { penalisedMean } from '../../harness/analysis/statistics.js';
import { loadExperiment } from '../../harness/config/load.js';
import { product } from '../../harness/config/tuning.js';
import { idOf, type PlannedRun } from '../../harness/experiment/recipe.js';
import type { Tuning } from '../../harness/experiment/space.js';
import { instanceId } from '../../harness/instances/id.js';
import { Results } from '../../harness/store/results.js';
import type { Run } from '../../harness/store/run-table.js';
import { Race } from '../../harness/study/tune/race.js';
import { usableCores } from '../../harness/system/cores.js';
import { getOrMake } from '../../harness/system/maps.js';
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { SOLVERS } from '../../solver/registry.js';
import { tuneByIrace } from './irace.js';
import { measureCli, scratch, scratchFile, SEEDS, show } from './measure.js';
import { PROBLEMS, slowdown, type Problem } from './tuning-problems.js';

const TUNING_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

function configOf({ solver, space, defaults, limit, training }: Problem): Record<string, unknown> {
  const instances = training.map((instance, i) => scratchFile(`training-${i}.txt`, toCsplib(instance)));
  const module = scratchFile(
    'synthetic.mjs',
    `export default { parameters: ${JSON.stringify(defaults)}, search() {} };`,
  );
  return {
    instances,
    timeLimit: limit,
    solver,
    grid: space,
    ...(!SOLVERS.has(solver) && { solvers: { [solver]: { module } } }),
  };
}

/** The leader at each of the rising budgets. */
function tuneByRace(problem: Problem, seed: number, budgets: readonly number[]): Parameters[] {
  const { experiment, instances } = loadExperiment(configOf(problem), { tuningSeed: seed });
  const race = new Race(experiment, experiment.tuning as Tuning);
  const made = new Map<string, Run>();
  const stored = { find: (run: PlannedRun) => made.get(idOf(run)) };
  let spent = 0;
  return budgets.map((budget) => {
    while (spent < budget && !race.advance(stored).decided) {
      const run = race.pending(Infinity).find((one) => !stored.find(one)) as PlannedRun;
      const { parameters, budget: own } = run.setup;
      const seconds = problem.time(
        { ...problem.defaults, ...parameters },
        instances.get(run.instance.id) as Instance,
        run.seed,
        own.limit,
      );
      spent += Math.min(seconds, own.limit);
      made.set(
        idOf(run),
        (seconds < Infinity
          ? { status: 'solved', stalls: 0, secondsToBest: seconds }
          : { status: 'limit', stalls: 1 }) as Run,
      );
    }
    return race.winner?.given ?? {};
  });
}

/** PAR-2, which irace minimises, and the geometric mean. The rows take turns. */
function judge(
  problem: Problem,
  rows: readonly Parameters[],
  instances: readonly Instance[],
  seeds: readonly number[],
): number[][] {
  const times = rows.map((): number[] => []);
  for (const seed of seeds) {
    for (const instance of instances) {
      rows.forEach((row, r) =>
        times[r].push(problem.time({ ...problem.defaults, ...row }, instance, seed, problem.limit)),
      );
    }
  }
  return times.map((own) => [
    penalisedMean(own, problem.limit, 2),
    Math.exp(mean(own.map((time) => Math.log(Math.min(time, problem.limit))))),
  ]);
}

function describeRatios(ratios: number[]): string {
  const logs = ratios.map(Math.log);
  const { low, high } = meanInterval(logs) as Interval;
  const [middle, from, to] = [mean(logs), low, high].map((log) => Math.exp(log).toFixed(2));
  return `${middle} (${from} to ${to})`;
}

export async function againstIrace(name: string): Promise<void> {
  const problem = PROBLEMS[name]();
  const winners: Parameters[][] = [];
  for (const seed of TUNING_SEEDS) {
    const { winner, spent } = await tuneByIrace(problem, seed);
    winners.push([winner, ...tuneByRace(problem, seed, [problem.budget / 2, problem.budget])]);
    show(`seed ${seed}`, {
      'irace spent': spent,
      irace: JSON.stringify(winner),
      race: JSON.stringify(winners[seed - 1][2]),
    });
  }
  const rows = [{}, ...winners.flat()];
  // The synthetic solver's mean time is known exactly.
  const [usual, ...figures] =
    name === 'synthetic'
      ? rows.map((row) => Array<number>(2).fill(slowdown({ ...problem.defaults, ...row })))
      : judge(problem, rows, problem.unseen, [101, 102, 103, 104, 105]);
  ['PAR-2', 'geometric mean'].forEach((measure, m) => {
    const [irace, half, whole] = [0, 1, 2].map((side) => TUNING_SEEDS.map((_, s) => figures[3 * s + side][m]));
    show(`${name}, ${measure}`, {
      defaults: usual[m],
      'irace over defaults': describeRatios(irace.map((one) => one / usual[m])),
      'race over defaults': describeRatios(whole.map((one) => one / usual[m])),
      'race over irace': describeRatios(whole.map((one, s) => one / irace[s])),
      'with half the budget': describeRatios(half.map((one, s) => one / irace[s])),
    });
  });
}

/** The race looks up the runs that the whole grid has made, and is charged for them. */
export function againstWholeGrid(): void {
  const base = { ...PROBLEMS.paper(), limit: 0.1 };
  const space = {
    methods: ['lns+block+shift', 'lns+block', 'lns+shift'],
    failLimit: ['20', '80', '320'],
    neighborhoodSize: ['4', '7', '10', '14'],
  };
  const known = new Map<string, number>();
  const time: Problem['time'] = (parameters, instance, seed, limit) => {
    const key = [...Object.keys(space).map((name) => formatValue(parameters[name])), instanceId(instance), seed].join();
    const seconds = getOrMake(known, key, () => base.time(parameters, instance, seed, base.limit));
    return seconds <= limit ? seconds : Infinity;
  };
  const problem = { ...base, space, time };
  const rows = Array.from(
    product(Object.entries(space).map(([name, values]) => values.map((value) => [name, value]))),
    (pairs) => Object.fromEntries(pairs) as Parameters,
  );
  const geometric = (own: readonly Parameters[]): number[] =>
    judge(problem, own, problem.training, SEEDS).map(([, figure]) => figure);
  const best = min(geometric(rows));
  const whole = sum([...known.values()].map((seconds) => Math.min(seconds, base.limit)));
  const ratios = geometric(TUNING_SEEDS.flatMap((seed) => tuneByRace(problem, seed, [whole / 10]))).map(
    (figure) => figure / best,
  );
  show(`${rows.length} rows`, {
    'seconds of the whole grid': whole,
    'winner over best row': describeRatios(ratios),
    worst: max(ratios),
    'seeds within 10%': ratios.filter((ratio) => ratio <= 1.1).length,
  });
}

export function busyCores(): void {
  const BUDGET = 40;
  const folder = join(scratch, 'tune');
  const config = scratchFile('tune.json', { instances: 'hard12', timeLimit: 1, grid: PROBLEMS.paper().space });
  const { seconds } = measureCli('tune', config, '--out', folder, '--budget', String(BUDGET));
  const searching = sum(Array.from(new Results().update(folder).all(), (run) => run.seconds ?? 0));
  show(`a budget of ${BUDGET} s`, { seconds, 'share of the cores that searched': searching / seconds / usableCores() });
}
