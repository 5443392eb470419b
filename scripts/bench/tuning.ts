// The race against irace. A budget is seconds of search, alike for both sides.
import { geometricMean, mean } from 'simple-statistics';
import { meanInterval, type Interval } from '../../harness/analysis/inference.js';
import { penalisedMean } from '../../harness/analysis/statistics.js';
import { loadExperiment } from '../../harness/config/load.js';
import { idOf, type PlannedRun } from '../../harness/experiment/recipe.js';
import { instanceId } from '../../harness/instances/id.js';
import type { Run } from '../../harness/store/run-table.js';
import { asTuning } from '../../harness/studies/tuning/config.js';
import { Race } from '../../harness/studies/tuning/race/race.js';
import { RecordedRace } from '../../harness/studies/tuning/race/recorded-race.js';
import type { Parameters } from '../../solver/parameters.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { SOLVERS } from '../../solver/registry.js';
import { tuneByIrace } from './irace.js';
import { scratchFile, show } from './measure.js';
import { PROBLEMS, type Attempt, type Problem } from './tuning-problems.js';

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

/** The leader once the budget is spent. */
async function tuneByRace(problem: Problem, seed: number, budget: number): Promise<Parameters> {
  const { experiment } = loadExperiment(configOf(problem), asTuning(seed));
  const instances = new Map(problem.training.map((instance) => [instanceId(instance), instance]));
  const made = new Map<string, Run>();
  const stored = { find: (run: PlannedRun) => made.get(idOf(run)) };
  const recorded = new RecordedRace(experiment);
  const race = new Race(recorded, stored);
  let spent = 0;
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
  return recorded.incumbent?.given ?? {};
}

/** What irace minimises, on held-out instances. Runs are interleaved, so that a drift in speed affects all alike. */
async function evaluate(problem: Problem, configurations: readonly Parameters[]): Promise<number[]> {
  const { objective, defaults, limit, unseen } = problem;
  const attempts = configurations.map((): Attempt[] => []);
  for (const seed of [101, 102, 103, 104, 105]) {
    for (const instance of unseen) {
      for (const [r, configuration] of configurations.entries()) {
        attempts[r].push(await problem.run({ ...defaults, ...configuration }, instance, seed, limit));
      }
    }
  }
  return attempts.map((own) =>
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
    const leader = await tuneByRace(problem, seed, Math.max(problem.budget, spent));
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

export async function againstIrace(chosen: readonly string[]): Promise<void> {
  const names = chosen.length > 0 ? chosen : Object.keys(PROBLEMS);
  const ratios: number[][] = [];
  for (const name of names) ratios.push(await ratiosOn(name));
  const bySeed = TUNING_SEEDS.map((_, s) => geometricMean(ratios.map((own) => own[s])));
  show(names.join(', '), { 'race over irace': describeRatios(bySeed) });
}
