// A race as its record tells it: the configurations, their runs round by round, and the incumbents.
import { sum } from 'simple-statistics';
import type { Experiment } from '../../../experiment/experiment.js';
import { splitObjective } from '../../../experiment/objectives.js';
import {
  configurationId,
  type Configuration,
  type InstanceEntry,
  type PlannedRun,
} from '../../../experiment/recipe.js';
import type { RaceRecord, RecordedRound } from '../../../store/race-record.js';
import type { StoredRuns } from '../../../store/results.js';
import { getOrMake } from '../../../system/maps.js';
import { formatCount } from '../../../text/numbers.js';
import { keyOf, type Candidate, type Settings } from '../space/candidates.js';
import { splitOf } from '../split.js';
import { tuningOf, type Tuning } from '../tuning.js';
import { candidateFor } from './locate.js';

export type RaceRun = PlannedRun & { readonly candidate: Candidate };

/** A run to be recorded. */
export interface Assignment {
  readonly settings: Settings;
  /** An index into the experiment's instances. */
  readonly instance: number;
  readonly seed: number;
  readonly limit: number;
}

type Entered = RaceRecord['configurations'][number];

export const lastEndOf = (runs: readonly PlannedRun[], stored: StoredRuns): number =>
  runs.reduce((last, run) => Math.max(last, stored.find(run)?.at ?? 0), 0);

export class RecordedRace {
  readonly tuning: Tuning;
  readonly record: RaceRecord;
  /** Like the record's configurations and rounds. */
  readonly candidates: Candidate[] = [];
  readonly rounds: RaceRun[][] = [];
  private readonly indices = new Map<string, number>();
  private readonly instancesRun = new Map<Candidate, Set<InstanceEntry>>();
  private readonly configurations = new Map<string, Configuration>();

  /** Without a record, the race has not begun. */
  constructor(
    readonly experiment: Experiment,
    record?: RaceRecord,
  ) {
    this.tuning = tuningOf(experiment);
    const split = splitOf(experiment, this.tuning);
    this.record = record ?? { split, configurations: [], rounds: [], ignoresSeed: false, decided: false, lastRunAt: 0 };
    this.record.configurations.forEach((entered) => this.readConfiguration(entered));
    this.record.rounds.forEach((round) => this.readRound(round));
  }

  get testSeeds(): readonly number[] {
    return this.record.split.testSeeds.slice(0, this.record.ignoresSeed ? 1 : undefined);
  }

  /** The rounds after these are under way. */
  get scoredRounds(): RaceRun[][] {
    return this.rounds.filter((_, r) => this.record.rounds[r].incumbent !== undefined);
  }

  /** The runs of the scored rounds. */
  get total(): number {
    return sum(this.scoredRounds.map((runs) => runs.length));
  }

  /** Each incumbent in turn, with the runs of the race by then. */
  get trajectory(): { runs: number; candidate: Candidate }[] {
    let runs = 0;
    return this.record.rounds.flatMap(({ incumbent, runs: own }, r, all) => {
      runs += own.length;
      const isNew = incumbent !== undefined && incumbent !== all[r - 1]?.incumbent;
      return isNew ? { runs, candidate: this.candidates[incumbent] } : [];
    });
  }

  /** The best configuration so far. outcome.ts decides whether it wins. */
  get incumbent(): Candidate | undefined {
    return this.trajectory.at(-1)?.candidate;
  }

  allRuns(): RaceRun[] {
    return this.rounds.flat();
  }

  /** Undefined for a configuration that has not entered. */
  indexOf(settings: Settings): number | undefined {
    return this.indices.get(keyOf(settings));
  }

  /** Those of its runs, planned ones included. */
  instancesOf(settings: Settings): ReadonlySet<InstanceEntry> {
    return this.instancesRun.get(this.candidates[this.indexOf(settings) ?? -1]) ?? new Set();
  }

  /** Whether a run behind the last decision has been made again since. */
  isOutdated(stored: StoredRuns): boolean {
    return lastEndOf(this.scoredRounds.flat(), stored) > this.record.lastRunAt;
  }

  /** Why no configuration can win, whatever the rounds say. */
  obstacle(stored: StoredRuns): 'errors' | 'no sequence' | undefined {
    const runs = this.allRuns().flatMap((run) => stored.find(run) ?? []);
    if (this.total === 0 || runs.length === 0 || runs.some(({ secondsToBest }) => secondsToBest !== undefined)) {
      return undefined;
    }
    return runs.every(({ status }) => status === 'error') ? 'errors' : 'no sequence';
  }

  configurationFor(settings: Settings, label: string, limit = this.tuning.table.budget.limit): Configuration {
    const { table, bounds } = this.tuning;
    const entered = this.record.configurations[this.indexOf(settings) ?? -1] ?? this.entryFor(settings);
    const recipe = { ...entered, budget: { ...table.budget, limit }, bounds };
    const id = configurationId(recipe);
    const amount = table.budget.unit === 'work' ? `${formatCount(limit)} steps of work` : `${limit} s`;
    const cap = limit < table.budget.limit ? ` (cut at ${amount})` : '';
    return getOrMake(this.configurations, id, () => ({ id, label: label + cap, ...recipe }));
  }

  addRound(assignments: readonly Assignment[], pairs: number): void {
    const runs = assignments.map(({ settings, instance, seed, limit }) => {
      if (this.indexOf(settings) === undefined) {
        this.record.configurations.push(this.entryFor(settings));
        this.readConfiguration(this.entryFor(settings));
      }
      return [this.indexOf(settings) as number, instance, seed, limit] as const;
    });
    this.record.rounds.push({ runs, pairs });
    this.readRound({ runs, pairs });
  }

  private entryFor({ solver, kind, revision, parameters }: Settings): Entered {
    return { solver, kind, revision, ...splitObjective(parameters, this.tuning.objectives) };
  }

  private readConfiguration(entered: Entered): void {
    const candidate = candidateFor(this.tuning, entered);
    this.indices.set(keyOf(candidate), this.candidates.push(candidate) - 1);
  }

  private readRound({ runs }: RecordedRound): void {
    const read = runs.map(([index, place, seed, limit]): RaceRun => {
      const [candidate, instance] = [this.candidates[index], this.experiment.instances[place]];
      getOrMake(this.instancesRun, candidate, () => new Set<InstanceEntry>()).add(instance);
      return { configuration: this.configurationFor(candidate, candidate.label, limit), instance, seed, candidate };
    });
    this.rounds.push(read);
  }
}
