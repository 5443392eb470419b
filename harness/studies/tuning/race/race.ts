// Racing, after F-Race and irace (Birattari, Stützle, Paquete and Varrentrapp 2002; López-Ibáñez et al. 2016): in each
// round the incumbent, its challengers and some new configurations run on the same instances and seeds. Unlike those,
// we eliminate by a surrogate model's posterior and not by a hypothesis test, and new configurations enter in every
// round.
//
// The race is a function of the stored runs, and is replayed whenever a folder is opened. So no decision of a released
// method may ever change, down to the order of its random draws. Each round is planned from the rounds up to the one
// before the last, so that two are under way at a time, and the order in which runs finish changes nothing. A run that
// failed and was retried counts as failed up to the round of the retry, or all later rounds would have been other ones.
import seedrandom from 'seedrandom';
import { InputError } from '../../../../solver/problem/errors.js';
import type { Experiment } from '../../../experiment/experiment.js';
import { splitObjective } from '../../../experiment/objectives.js';
import { configurationId, type Configuration, type PlannedRun } from '../../../experiment/recipe.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Run } from '../../../store/run-table.js';
import { getOrMake } from '../../../system/maps.js';
import { formatCount } from '../../../text/numbers.js';
import { type Candidate, type Settings } from '../space/candidates.js';
import { firstCandidate } from '../space/sampling.js';
import { splitOf, type Split } from '../split.js';
import { tuningOf, type Tuning } from '../tuning.js';
import { cappedLimit } from './capping.js';
import { ConfidenceBoundSearch } from './confidence-bound.js';
import type { Entrant, Leaderboard, RoundPlan } from './leaderboard.js';
import { scoreOf } from './run-score.js';
import { Schedule } from './schedule.js';
import { SeedCheck } from './seed-check.js';
import { ThompsonSampling } from './thompson-sampling.js';

type RaceRun = PlannedRun & { readonly entrant: Entrant };

interface Round {
  readonly runs: readonly RaceRun[];
  /** The runs of the race up to its end. */
  readonly total: number;
}

/** By the version number that the manifest stores. */
const METHODS = { 1: ConfidenceBoundSearch, 2: ThompsonSampling };
const FIRST_RUNS = 6;
/** If this many first runs all end in errors, the race gives up. */
const HOPELESS_RUNS = 30;
/** Rounds grow with the race, which keeps their number, and so a cluster's submissions, in the dozens. */
const ROUND = { least: 12, usual: 24, share: 0.06 };

export class Race {
  readonly split: Split;
  readonly leaderboard: Leaderboard;
  /** Whether no configuration is left that may beat the incumbent. */
  decided = false;
  /** Each incumbent in turn, with the runs of the race by then. */
  readonly trajectory: { readonly runs: number; readonly entrant: Entrant }[] = [];
  private readonly rounds: Round[] = [];
  private scoredRounds = 0;
  /** The runs that count as failed, each with the place of its score. */
  private readonly failures = new Map<RaceRun, number>();
  private readonly schedule: Schedule;
  private readonly seedCheck?: SeedCheck;
  private readonly configurations = new Map<string, Configuration>();
  private readonly worstScores = new Map<string, number>();

  constructor(
    private readonly experiment: Experiment,
    readonly tuning: Tuning,
    /** Errors before this time do not count, where a retry has replaced them. */
    private readonly since = 0,
  ) {
    if (tuning.method !== 1 && tuning.method !== 2) {
      throw new InputError(`this race is of method ${tuning.method}, from a later carseq`);
    }
    const random = seedrandom.alea(`race ${tuning.seed}`);
    this.split = splitOf(experiment, tuning);
    this.leaderboard = new METHODS[tuning.method](tuning.branches, random);
    const training = this.split.training.map((index) => experiment.instances[index]);
    this.schedule = new Schedule(training, tuning.table.seeds);
    if (tuning.method > 1) this.seedCheck = new SeedCheck();
    const first = this.leaderboard.enter(firstCandidate(tuning, random) as Candidate);
    this.addRound({ entrants: [first], pairs: this.seedCheck ? Math.min(FIRST_RUNS, training.length) : FIRST_RUNS });
  }

  get ignoresSeed(): boolean {
    return this.seedCheck?.ignoresSeed ?? false;
  }

  get testSeeds(): readonly number[] {
    return this.split.testSeeds.slice(0, this.ignoresSeed ? 1 : undefined);
  }

  /** The runs that count so far. */
  get total(): number {
    return this.rounds[this.scoredRounds - 1]?.total ?? 0;
  }

  get allFailed(): boolean {
    return this.total > 0 && this.failures.size === this.total;
  }

  /** The best configuration so far. outcome.ts decides whether it wins. */
  get incumbent(): Candidate | undefined {
    return this.allFailed ? undefined : this.leaderboard.incumbent?.candidate;
  }

  get firstRuns(): readonly PlannedRun[] {
    return this.rounds[0].runs;
  }

  allRuns(): RaceRun[] {
    return this.rounds.flatMap(({ runs }) => runs);
  }

  /** The runs of the rounds under way, as far as whole rounds fit into `most` runs. */
  pending(most: number): PlannedRun[] {
    return this.rounds
      .slice(this.decided ? Infinity : this.scoredRounds)
      .flatMap(({ runs, total }) => (total <= most ? runs : []));
  }

  /** Scores every round that is finished, and plans the next ones. */
  advance(stored: StoredRuns): Race {
    for (;;) {
      const end = this.decided ? Infinity : this.endOf(this.rounds[this.scoredRounds], stored);
      const retried = this.retriedBefore(end, stored);
      // A race in which nothing worked has learnt nothing, so it starts again.
      if (retried.length > 0 && this.allFailed) {
        return new Race(this.experiment, this.tuning, (stored.find(retried[0]) as Run).at).advance(stored);
      }
      if (retried.length > 0) {
        // With no round under way, nothing separates one call's retries from the next call's, so they are taken one by
        // one.
        this.rescore(this.decided ? retried.slice(0, 1) : retried, stored);
        continue;
      }
      if (end === Infinity) return this;
      this.scoreRound(this.rounds[this.scoredRounds++], stored);
      while (this.rounds.length < this.scoredRounds + 2) this.planRound();
      this.decided =
        (this.allFailed && this.total >= HOPELESS_RUNS) ||
        this.rounds.slice(this.scoredRounds).every(({ runs }) => runs.length === 0);
    }
  }

  private failedAt(run: PlannedRun, stored: StoredRuns): number | undefined {
    const at = stored.failedAt?.(run);
    return at !== undefined && at > this.since ? at : undefined;
  }

  /** When the first try of its last run ended; Infinity while a run is missing. */
  private endOf({ runs }: Round, stored: StoredRuns): number {
    return runs.reduce((end, run) => Math.max(end, this.failedAt(run, stored) ?? stored.find(run)?.at ?? Infinity), 0);
  }

  /** The failed runs that a retry has replaced before this time, the earliest first. */
  private retriedBefore(time: number, stored: StoredRuns): RaceRun[] {
    return [...this.failures.keys()]
      .map((run) => ({ run, latest: stored.find(run) as Run }))
      .filter(({ latest }) => latest.status !== 'error' && latest.at < time)
      .sort((a, b) => a.latest.at - b.latest.at)
      .map(({ run }) => run);
  }

  private rescore(runs: readonly RaceRun[], stored: StoredRuns): void {
    for (const run of runs) {
      const score = scoreOf(stored.find(run) as Run, run.configuration, this.tuning.table);
      if (score) run.entrant.scores[this.failures.get(run) as number] = { instance: run.instance.id, ...score };
      this.failures.delete(run);
    }
    this.updateIncumbent();
    this.decided = false;
  }

  configurationFor(
    { solver, kind, revision, parameters }: Settings,
    label: string,
    limit = this.tuning.table.budget.limit,
  ): Configuration {
    const { table, bounds, objectives } = this.tuning;
    const recipe = {
      solver,
      kind,
      revision,
      ...splitObjective(parameters, objectives),
      budget: { ...table.budget, limit },
      bounds,
    };
    const id = configurationId(recipe);
    // Users' scripts find capped runs by this label in runs.csv, so it keeps its released words.
    const cap =
      limit < table.budget.limit
        ? ` (cut at ${table.budget.unit === 'work' ? `${formatCount(limit)} steps of work` : `${limit} s`})`
        : '';
    return getOrMake(this.configurations, id, () => ({ id, label: label + cap, ...recipe }));
  }

  private scoreRound({ runs, total }: Round, stored: StoredRuns): void {
    const { table } = this.tuning;
    const failed = runs.map((run) => stored.find(run)?.status === 'error' || this.failedAt(run, stored) !== undefined);
    const scores = runs.map((run, i) =>
      failed[i] ? undefined : scoreOf(stored.find(run) as Run, run.configuration, table),
    );
    const worstOn = (id: string): number => this.worstScores.get(id) ?? Math.log(table.budget.limit) + 2;
    runs.forEach(({ instance: { id } }, i) =>
      this.worstScores.set(id, Math.max(worstOn(id), scores[i]?.value ?? -Infinity)),
    );
    runs.forEach(({ entrant, instance: { id } }, i) => {
      if (failed[i]) this.failures.set(runs[i], entrant.scores.length);
      // A failed run is worse than any other on its instance.
      entrant.scores.push({ instance: id, ...(scores[i] ?? { value: worstOn(id) + 1, capped: false }) });
      entrant.from = Math.min(entrant.from, total - runs.length);
      entrant.to = total;
    });
    this.seedCheck?.judge(
      runs.filter((_, i) => !failed[i]),
      stored,
    );
    this.updateIncumbent();
  }

  private updateIncumbent(): void {
    this.leaderboard.update();
    const { incumbent } = this.leaderboard;
    if (incumbent && incumbent !== this.trajectory.at(-1)?.entrant) {
      this.trajectory.push({ runs: this.total, entrant: incumbent });
    }
  }

  private planRound(): void {
    const { leaderboard, ignoresSeed } = this;
    const { total } = this.rounds[this.rounds.length - 1];
    for (const entrant of leaderboard.ranking) entrant.exhausted = ignoresSeed && this.schedule.hasMetAll(entrant);
    this.addRound(leaderboard.planRound(Math.max(ROUND.least, Math.min(ROUND.usual, total), ROUND.share * total)));
  }

  private addRound(plan: RoundPlan): void {
    const runs = this.schedule.next(plan, this.ignoresSeed).map(({ entrant, instance, seed }) => {
      const configuration = this.configurationFor(
        entrant.candidate,
        entrant.candidate.label,
        cappedLimit(this.leaderboard, entrant, instance, this.tuning.table.budget),
      );
      return { configuration, instance, seed, entrant };
    });
    runs.push(...(this.seedCheck?.repeatsOf(runs) ?? []));
    // The long runs go first, so that none holds up the end of the round.
    runs.sort((a, b) => b.configuration.budget.limit - a.configuration.budget.limit);
    this.rounds.push({ runs, total: (this.rounds.at(-1)?.total ?? 0) + runs.length });
  }
}

const races = new WeakMap<StoredRuns, Race>();

/** The race as far as these runs take it. */
export function raceOf(experiment: Experiment, stored: StoredRuns): Race {
  const race = (races.get(stored) ?? new Race(experiment, tuningOf(experiment))).advance(stored);
  races.set(stored, race);
  return race;
}

export function gaveNoSequence(race: Race, stored: StoredRuns): boolean {
  return race.total > 0 && race.allRuns().every((run) => stored.find(run)?.secondsToBest === undefined);
}
