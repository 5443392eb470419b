// The race against irace and against running a whole grid. A budget is seconds of search, alike for both sides.
import { join } from 'node:path';
import { geometricMean, max, mean, min, sum } from 'simple-statistics';
import { meanInterval, type Interval } from '../../harness/analysis/inference.js';
import { penalisedMean } from '../../harness/analysis/statistics.js';
import { loadExperiment } from '../../harness/config/load.js';
import { idOf, type PlannedRun } from '../../harness/experiment/recipe.js';
import { instanceId } from '../../harness/instances/id.js';
import { Results } from '../../harness/store/results.js';
import type { Run } from '../../harness/store/run-table.js';
import { asTuning, product } from '../../harness/studies/tuning/config.js';
import { Race } from '../../harness/studies/tuning/race/race.js';
import { RecordedRace } from '../../harness/studies/tuning/race/recorded-race.js';
import { usableCores } from '../../harness/system/cores.js';
import { getOrMake } from '../../harness/system/maps.js';
import { formatValue, type Parameters } from '../../solver/parameters.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { SOLVERS } from '../../solver/registry.js';
import { tuneByIrace } from './irace.js';
import { measureCli, scratch, scratchFile, SEEDS, show } from './measure.js';
import { attemptTaking, PROBLEMS, type Attempt, type Problem } from './tuning-problems.js';

const TUNING_SEEDS = [1, 2, 3, 4, 5, 6, 7, 8, 9, 10];

function configOf({ solver, space, when, defaults, objective, limit, training }: Problem): Record<string, unknown> {
  const instances = training.map((instance, i) => scratchFile(`training-${i}.txt`, toCsplib(instance)));
  const module = scratchFile(
    'stand-in.mjs',
    `export default { parameters: ${JSON.stringify(defaults)}, search() {} };`,
  );
  const own = !SOLVERS.has(solver) && { solvers: { [solver]: { module } }, when };
  return { instances, timeLimit: limit, objective, solver, grid: space, ...own };
}

/** The leader at each of the rising budgets. */
async function tuneByRace(problem: Problem, seed: number, budgets: readonly number[]): Promise<Parameters[]> {
  const { experiment } = loadExperiment(configOf(problem), asTuning(seed));
  const instances = new Map(problem.training.map((instance) => [instanceId(instance), instance]));
  const made = new Map<string, Run>();
  const stored = { find: (run: PlannedRun) => made.get(idOf(run)) };
  const recorded = new RecordedRace(experiment);
  const race = new Race(recorded, stored);
  const leaders: Parameters[] = [];
  let spent = 0;
  for (const budget of budgets) {
    while (spent < budget && race.advance().pending(Infinity).length > 0) {
      for (const run of race.pending(Infinity)) {
        if (stored.find(run) || spent >= budget) continue;
        const { parameters, objective, budget: own } = run.configuration;
        const instance = instances.get(run.instance.id) as Instance;
        const { seconds, cost } = await problem.run(
          { ...problem.defaults, ...parameters },
          instance,
          run.seed,
          own.limit,
        );
        spent += seconds;
        // Every solver here uses its seed, which a work of its own shows to the race.
        const figures = { [objective]: cost, secondsToBest: seconds, workToBest: made.size, at: 1 };
        made.set(idOf(run), { status: cost === 0 ? 'solved' : 'limit', ...figures } as unknown as Run);
      }
    }
    leaders.push(recorded.incumbent?.given ?? {});
  }
  return leaders;
}

/** Per configuration, its runs. They are interleaved, so that a drift in the machine's speed affects all alike. */
async function attemptsOf(
  problem: Problem,
  configurations: readonly Parameters[],
  instances: readonly Instance[],
  seeds: readonly number[],
): Promise<Attempt[][]> {
  const attempts = configurations.map((): Attempt[] => []);
  for (const seed of seeds) {
    for (const instance of instances) {
      for (const [r, configuration] of configurations.entries()) {
        attempts[r].push(await problem.run({ ...problem.defaults, ...configuration }, instance, seed, problem.limit));
      }
    }
  }
  return attempts;
}

/** What irace minimises, on instances that neither tuner saw. */
async function evaluate(problem: Problem, configurations: readonly Parameters[]): Promise<number[]> {
  const { slowdown, objective, defaults, limit, unseen } = problem;
  if (slowdown) return configurations.map((configuration) => slowdown({ ...defaults, ...configuration }));
  return (await attemptsOf(problem, configurations, unseen, [101, 102, 103, 104, 105])).map((own) =>
    objective
      ? mean(own.map(({ cost }) => cost))
      : penalisedMean(
          own.map(({ seconds, cost }) => (cost === 0 ? seconds : Infinity)),
          limit,
          2,
        ),
  );
}

function describeRatios(ratios: number[]): string {
  const logs = ratios.map(Math.log);
  const { low, high } = meanInterval(logs) as Interval;
  const [middle, from, to] = [mean(logs), low, high].map((log) => Math.exp(log).toFixed(2));
  return `${middle} (${from} to ${to})`;
}

/** Per seed, the race's result over irace's. */
async function ratiosOn(name: string): Promise<number[]> {
  const problem = await PROBLEMS[name]();
  const winners: Parameters[] = [];
  for (const seed of TUNING_SEEDS) {
    const { winner, spent } = await tuneByIrace(problem, seed);
    // irace turns its budget into a number of runs, and overspends where they take longer than it expected.
    const [leader] = await tuneByRace(problem, seed, [Math.max(problem.budget, spent)]);
    winners.push(winner, leader);
    show(`seed ${seed}`, { 'irace spent': spent, irace: JSON.stringify(winner), race: JSON.stringify(leader) });
  }
  const [defaults, ...figures] = await evaluate(problem, [{}, ...winners]);
  const [irace, race] = [0, 1].map((side) => TUNING_SEEDS.map((_, s) => figures[2 * s + side]));
  const ratios = race.map((one, s) => one / irace[s]);
  show(name, {
    defaults,
    'irace over defaults': describeRatios(irace.map((one) => one / defaults)),
    'race over defaults': describeRatios(race.map((one) => one / defaults)),
    'race over irace': describeRatios(ratios),
    'by seed': ratios.map((ratio) => ratio.toFixed(3)).join(' '),
  });
  return ratios;
}

export async function againstIrace(names: readonly string[] = Object.keys(PROBLEMS)): Promise<void> {
  const ratios: number[][] = [];
  for (const name of names) ratios.push(await ratiosOn(name));
  const bySeed = TUNING_SEEDS.map((_, s) => geometricMean(ratios.map((own) => own[s])));
  show(names.join(', '), { 'race over irace': describeRatios(bySeed) });
}

/** The race looks up the runs that the whole grid has made, and is charged for them. */
export async function againstWholeGrid(): Promise<void> {
  const base = { ...(await PROBLEMS.paper()), limit: 0.1 };
  const space = {
    methods: ['lns+block+shift', 'lns+block', 'lns+shift'],
    failLimit: ['20', '80', '320'],
    neighborhoodSize: ['4', '7', '10', '14'],
  };
  const known = new Map<string, Attempt>();
  const run: Problem['run'] = (parameters, instance, seed, limit) => {
    const key = [...Object.keys(space).map((name) => formatValue(parameters[name])), instanceId(instance), seed].join();
    const whole = getOrMake(known, key, () => base.run(parameters, instance, seed, base.limit) as Attempt);
    return whole.cost === 0 ? attemptTaking(whole.seconds, limit) : { ...whole, seconds: limit };
  };
  const problem = { ...base, space, run };
  const configurations = Array.from(
    product(Object.entries(space).map(([name, values]) => values.map((value) => [name, value]))),
    (pairs) => Object.fromEntries(pairs) as Parameters,
  );
  const typicalTimes = async (own: readonly Parameters[]): Promise<number[]> =>
    (await attemptsOf(problem, own, problem.training, SEEDS)).map((all) =>
      geometricMean(all.map(({ seconds }) => seconds)),
    );
  const best = min(await typicalTimes(configurations));
  const whole = sum([...known.values()].map(({ seconds }) => seconds));
  const winners: Parameters[] = [];
  for (const seed of TUNING_SEEDS) winners.push(...(await tuneByRace(problem, seed, [whole / 10])));
  const ratios = (await typicalTimes(winners)).map((time) => time / best);
  show(`${configurations.length} configurations`, {
    'seconds of the whole grid': whole,
    'winner over best configuration': describeRatios(ratios),
    worst: max(ratios),
    'seeds within 10%': ratios.filter((ratio) => ratio <= 1.1).length,
  });
}

export async function busyCores(): Promise<void> {
  const BUDGET = 40;
  const folder = join(scratch, 'tune');
  const config = scratchFile('tune.json', { instances: 'hard12', timeLimit: 1, grid: (await PROBLEMS.paper()).space });
  const { seconds } = measureCli('tune', config, '--out', folder, '--budget', String(BUDGET));
  const searching = sum(Array.from(new Results().update(folder).all(), (run) => run.seconds ?? 0));
  show(`a budget of ${BUDGET} s`, { seconds, 'share of the cores that searched': searching / seconds / usableCores() });
}
