// Racing, after F-Race and irace (Birattari, Stützle, Paquete and Varrentrapp 2002; López-Ibáñez et al. 2016): in each
// round the incumbent, its challengers and some new configurations run on the same instances and seeds. Unlike those,
// we eliminate by a surrogate model's posterior and not by a hypothesis test, and new configurations enter in every
// round.
//
// This file takes the decisions, and adds each to the record. A round is planned from the rounds up to the one before
// the last, so that two are under way at a time, and the order in which runs finish changes nothing. Each round has
// random numbers of its own, so a race that was interrupted goes on as it would have.
import seedrandom from 'seedrandom';
import type { PlannedRun } from '../../../experiment/recipe.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Candidate } from '../space/candidates.js';
import { firstCandidate } from '../space/sampling.js';
import { cappedLimit } from './capping.js';
import { lastEndOf, type RaceRun, type RecordedRace } from './recorded-race.js';
import { schedule } from './schedule.js';
import { SEED_CHECK_ROUNDS, SeedCheck } from './seed-check.js';
import { Standings } from './standings.js';
import { newcomers } from './thompson-sampling.js';

const FIRST_RUNS = 6;
/** If this many first runs all end in errors, the race gives up. */
const HOPELESS_RUNS = 30;
/** Rounds grow with the race, which keeps their number, and so a cluster's submissions, in the dozens. */
const RUNS = { least: 12, usual: 24, share: 0.06, perEntrant: 2 };
const ENTRANTS = { most: 32, fewest: 4, shareOfChallengers: 0.1 };

export class Race {
  private readonly standings: Standings;
  private readonly seedCheck: SeedCheck;

  constructor(
    private readonly race: RecordedRace,
    private readonly stored: StoredRuns,
  ) {
    this.standings = new Standings(race, stored);
    this.seedCheck = new SeedCheck(race, stored);
    if (race.incumbent && !race.isOutdated(stored)) this.standings.lead(race.incumbent);
  }

  /** Runs that were made again can change the incumbent, and bring challengers back. */
  revise(): void {
    const { race } = this;
    const { rounds } = race.record;
    const last = race.scoredRounds.length - 1;
    this.decide(last, race.scoredRounds.flat());
    // The empty rounds that had ended the race are passed over, so that new ones are planned.
    for (let next = last + 1; rounds[next]?.runs.length === 0; next++) rounds[next].incumbent = rounds[last].incumbent;
  }

  /** The runs of the rounds under way, as far as whole rounds fit into `most` runs. */
  pending(most: number): PlannedRun[] {
    const { rounds, scoredRounds, record } = this.race;
    let { total } = this.race;
    return record.decided
      ? []
      : rounds.slice(scoredRounds.length).flatMap((runs) => ((total += runs.length) <= most ? runs : []));
  }

  /** Scores every round that is finished, and plans the next ones. */
  advance(): this {
    const { race, stored } = this;
    if (race.rounds.length === 0) {
      const first = firstCandidate(race.tuning, this.randomForRound()) as Candidate;
      this.addRound([first], Math.min(FIRST_RUNS, race.record.split.training.length));
    }
    for (let next = race.scoredRounds.length; !race.record.decided; next++) {
      if (next > 0) this.planAhead();
      if (race.record.decided || !race.rounds[next].every((run) => stored.find(run))) break;
      this.standings.score(race.rounds[next]);
      this.decide(next, race.rounds[next]);
    }
    return this;
  }

  private randomForRound(): () => number {
    return seedrandom.alea(`race ${this.race.tuning.seed} round ${this.race.rounds.length}`);
  }

  /** Records who leads after a round. */
  private decide(round: number, runs: readonly RaceRun[]): void {
    const { race, standings } = this;
    const { record } = race;
    record.rounds[round].incumbent = race.indexOf((standings.incumbent ?? runs[0]).candidate);
    record.lastRunAt = Math.max(record.lastRunAt, lastEndOf(runs, this.stored));
    if (round < SEED_CHECK_ROUNDS) record.ignoresSeed = this.seedCheck.ignoresSeed();
    record.decided = race.total >= HOPELESS_RUNS && this.allFailed();
  }

  private allFailed(): boolean {
    return this.race.scoredRounds.every((runs) => runs.every((run) => this.stored.find(run)?.status === 'error'));
  }

  private planAhead(): void {
    const { race } = this;
    const scored = race.scoredRounds.length;
    while (race.rounds.length < scored + 2) this.planRound();
    race.record.decided = race.rounds.slice(scored).every((runs) => runs.length === 0);
  }

  private planRound(): void {
    const { race, standings } = this;
    const total = race.allRuns().length;
    const runs = Math.max(RUNS.least, Math.min(RUNS.usual, total), RUNS.share * total);
    const places = Math.min(ENTRANTS.most, Math.floor(runs / RUNS.perEntrant)) - 1;
    const challengers = standings.challengers();
    const kept = Math.min(challengers.length, Math.floor(ENTRANTS.shareOfChallengers * places));
    const earlier = new Set(race.rounds.slice(0, -1).flatMap((round) => round.map(({ candidate }) => candidate)));
    const sampling = {
      leaderboard: standings,
      random: this.randomForRound(),
      latest: race.candidates.filter((candidate) => !earlier.has(candidate)),
      hasEntered: (candidate: Candidate) => race.indexOf(candidate) !== undefined,
    };
    const fresh = newcomers(sampling, places - kept);
    const rivals = [...challengers.slice(0, places - fresh.length), ...fresh];
    const pairs = Math.floor(runs / Math.max(ENTRANTS.fewest, rivals.length + 1));
    if (rivals.length > 0) this.addRound([race.incumbent as Candidate, ...rivals], pairs);
    else race.addRound([], 0);
  }

  private addRound(entrants: readonly Candidate[], pairs: number): void {
    const { race, standings } = this;
    const runs = schedule(race, entrants, pairs).map((run) => {
      const { id } = race.experiment.instances[run.instance];
      return { ...run, limit: cappedLimit(standings, run.settings, id, race.tuning.table.budget) };
    });
    runs.push(...this.seedCheck.repeatsOf(runs));
    // The long runs go first, so that none holds up the end of the round.
    race.addRound(
      runs.sort((a, b) => b.limit - a.limit),
      pairs,
    );
  }
}
