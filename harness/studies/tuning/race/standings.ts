// Scores the rounds of a race in turn, and keeps its leaderboard.
import type { StoredRuns } from '../../../store/results.js';
import type { Candidate } from '../space/candidates.js';
import { Leaderboard } from './leaderboard.js';
import type { RaceRun, RecordedRace } from './recorded-race.js';
import { scoreOf } from './run-score.js';

export class Standings extends Leaderboard {
  private readonly worstScores = new Map<string, number>();

  /** Fits the surrogate model to the rounds that the record calls scored. */
  constructor(
    private readonly race: RecordedRace,
    private readonly stored: StoredRuns,
  ) {
    super(race.tuning.branches);
    for (const runs of race.scoredRounds) this.score(runs);
  }

  /** A run that the folder lacks is left out. */
  score(runs: readonly RaceRun[]): void {
    const { table } = this.race.tuning;
    const found = runs.flatMap(({ candidate, ...planned }) => {
      const run = this.stored.find(planned);
      return run ? { candidate, instance: planned.instance.id, score: scoreOf(run, planned.configuration, table) } : [];
    });
    const worstOn = (instance: string): number => this.worstScores.get(instance) ?? Math.log(table.budget.limit) + 2;
    for (const { instance, score } of found) {
      this.worstScores.set(instance, Math.max(worstOn(instance), score?.value ?? -Infinity));
    }
    // A failed run is worse than any other on its instance.
    this.update(
      found.map(({ score, ...run }) => ({ ...run, value: worstOn(run.instance) + 1, capped: false, ...score })),
    );
  }

  /** If the solver ignores its seed, a configuration that has met all instances could only repeat its runs. */
  override challengers(): Candidate[] {
    const { ignoresSeed, split } = this.race.record;
    const isExhausted = (candidate: Candidate): boolean =>
      ignoresSeed && this.race.instancesOf(candidate).size === split.training.length;
    return super.challengers().filter((candidate) => !isExhausted(candidate));
  }
}
