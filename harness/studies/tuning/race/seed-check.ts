// Finds out whether a solver ignores its seed, from a few runs that repeat another with nothing but the seed changed.
import { MAX_SEED } from '../../../../solver/solve.js';
import type { PlannedRun } from '../../../experiment/recipe.js';
import { recordAt } from '../../../store/journal.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Run } from '../../../store/run-table.js';
import type { Assignment, RaceRun, RecordedRace } from './recorded-race.js';

/** The first round has as many repeats as it takes to convince, and each further one of these has one. */
export const SEED_CHECK_ROUNDS = 7;
const CONVINCING = 2;
const SAME_TIME = { factor: 1.5, seconds: 0.1 };
/** A repeat's seed is a multiple of this away from its original's, where the passes of a race never get. */
const SEED_DISTANCE = 500_000_000;

const repeatSeed = (seed: number, repeat: number): number => (seed + (repeat + 1) * SEED_DISTANCE) % (MAX_SEED + 1);

/**
 * Undefined where the runs do not tell: one has no sequence, or the clock may have stopped one search at two places.
 */
function isRepeated({ configuration }: PlannedRun, first: Run, second: Run): boolean | undefined {
  const [cost, other] = [first[configuration.objective], second[configuration.objective]];
  if (cost === undefined || other === undefined) return undefined;
  if (cost !== other) return configuration.budget.unit === 'work' ? false : undefined;
  if (first.workToBest !== second.workToBest || recordAt(first).line !== recordAt(second).line) return false;
  // A program's work is not counted, so only its time can show that it took another way to the same sequence.
  const [sooner, later] = [first.secondsToBest ?? 0, second.secondsToBest ?? 0].sort((a, b) => a - b);
  return first.workToBest !== undefined || later < SAME_TIME.factor * sooner + SAME_TIME.seconds || undefined;
}

export class SeedCheck {
  constructor(
    private readonly race: RecordedRace,
    private readonly stored: StoredRuns,
  ) {}

  /** Each repeat in these rounds, with the run that it repeats. */
  private pairsIn(rounds: readonly RaceRun[][]): [RaceRun, RaceRun][] {
    return rounds.slice(0, SEED_CHECK_ROUNDS).flatMap((runs) =>
      runs.flatMap((original) => {
        const seeds = Array.from({ length: CONVINCING }, (_, r) => repeatSeed(original.seed, r));
        return runs
          .filter(
            ({ configuration, instance }) => configuration === original.configuration && instance === original.instance,
          )
          .filter(({ seed }) => seeds.includes(seed))
          .map((repeat): [RaceRun, RaceRun] => [original, repeat]);
      }),
    );
  }

  private findings(): (boolean | undefined)[] {
    return this.pairsIn(this.race.scoredRounds).map(([original, repeat]) => {
      const [first, second] = [this.stored.find(original), this.stored.find(repeat)];
      return first && second && isRepeated(repeat, first, second);
    });
  }

  ignoresSeed(): boolean {
    const findings = this.findings();
    return !findings.includes(false) && findings.filter(Boolean).length >= CONVINCING;
  }

  /** The repeats for a round. Later ones are of new configurations, since the seed may matter under other parameters. */
  repeatsOf(runs: readonly Assignment[]): Assignment[] {
    const round = this.race.rounds.length;
    if (round >= SEED_CHECK_ROUNDS || runs.length === 0 || this.findings().includes(false)) return [];
    return Array.from({ length: round === 0 ? CONVINCING : 1 }, (_, r) => {
      const run = runs.at(-1 - (r % runs.length)) as Assignment;
      return { ...run, seed: repeatSeed(run.seed, r) };
    });
  }
}
