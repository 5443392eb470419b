// The runs of `reproduce readings`. It is a race: a reading gets one more seed only while the bootstrap of fit.ts has
// not ruled it out. The winner then runs the held-out tables.
import { Evidence, type Question } from '../../../analysis/group-sequential.js';
import type { Experiment } from '../../../experiment/experiment.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Run } from '../../../store/run-table.js';
import { readingName, READINGS, type Reading } from '../readings.js';
import { secondsPerStep } from '../real-time.js';
import { otherRowsOf, rowFor, type Variant } from '../variants.js';
import { commonWorkLimit } from '../work-censoring.js';
import { easyCurve, hardCurve, twelveCurve, type RunsByInstance } from './curves.js';
import { FIT_PREFIX, FIT_SEEDS, FITTED_ROWS, HELD_OUT_TABLES, RCOMET, type FitSet } from './design.js';
import { compareFits, fitOf, RULED_OUT, type RankedFit, type Trial } from './fit.js';

/** A reading's runs under one of the work limits. */
interface ReadingTrial extends Trial {
  readonly level: number;
  /** Of the full portfolio. */
  readonly secondsPerStep?: number;
}

export interface RankedReading extends RankedFit {
  readonly reading: Reading;
  readonly trial: ReadingTrial;
  readonly seeds: number;
  readonly allowed: boolean;
}

export interface ReadingsRace {
  /** The readings that have runs, the allowed ones first and then by error. */
  readonly readings: readonly RankedReading[];
  /** The held-out tables under the best reading. */
  readonly heldOut?: Trial;
  readonly rcometSecondsPerStep?: number;
  readonly questions: readonly Question[];
}

const runsIn = (rows: readonly RunsByInstance[]): Run[] => rows.flat().flatMap(({ runs }) => runs);
const areAll = <T>(items: readonly (T | undefined)[]): items is T[] => !items.includes(undefined);

/** Looks up runs, and notes each request as a question, so that the missing ones are made. */
class RunSource {
  readonly questions: Question[] = [];
  private readonly evidences: readonly Evidence[];

  constructor(
    experiment: Experiment,
    private readonly stored: StoredRuns,
  ) {
    this.evidences = experiment.tables
      .filter(({ name }) => name.startsWith(FIT_PREFIX))
      .map((table) => new Evidence(experiment, table, stored));
  }

  /** One per work limit, in rising order. */
  on(set: FitSet): Evidence[] {
    return this.evidences.filter(({ table }) => table.name.startsWith(FIT_PREFIX + set));
  }

  /** Undefined while a run is missing or has failed, and in a folder that lacks the row. */
  runs(set: FitSet, level: number, reading: Reading, variant: Variant, seeds: number): RunsByInstance | undefined {
    const evidence = this.on(set)[level];
    const name = readingName(reading);
    const { label } = rowFor(variant, name);
    const row = evidence.table.rows.findIndex((one) => one.label === label);
    if (row < 0) return undefined;
    const configuration = evidence.configurationOf(row);
    const found = evidence.instances.map((instance) => ({
      instance,
      runs: evidence.table.seeds.slice(0, seeds).map((seed) => this.stored.find({ configuration, instance, seed })),
    }));
    const open = found.some(({ runs }) => runs.some((run) => !run || run.status === 'error'));
    this.questions.push({ name, evidence, rows: [row], look: { instances: found.length, seeds, share: seeds }, open });
    return open ? undefined : (found as RunsByInstance);
  }

  /** Timed runs also count their steps. */
  limitOf(level: number, rows: readonly RunsByInstance[]): number {
    const { budget } = this.on('hard12')[level].table;
    return budget.unit === 'work' ? budget.limit : commonWorkLimit(runsIn(rows));
  }
}

/** At the first work limit from `level` on that leaves the best scale inside the range tried, or else at the last. */
function trialOf(source: RunSource, reading: Reading, seeds: number, level: number): ReadingTrial | undefined {
  const rows = [
    source.runs('csplib-easy', level, reading, {}, seeds),
    source.runs('csplib-hard', level, reading, {}, seeds),
    // Without LNS walking nearly every run uses its whole limit, and one seed shows that.
    ...FITTED_ROWS.map(({ table, variant }) => source.runs('hard12', level, reading, variant, table === 8 ? 1 : seeds)),
  ];
  if (!areAll(rows)) return undefined;
  const [easy, hard, ...twelve] = rows;
  const trial = {
    curves: [easyCurve(easy), hardCurve(hard), ...FITTED_ROWS.map((row, r) => twelveCurve([row], [twelve[r]]))],
    limit: source.limitOf(level, rows),
    level,
    secondsPerStep: secondsPerStep(runsIn([hard])),
  };
  const mayGoOn = level + 1 < source.on('hard12').length;
  return mayGoOn && fitOf(trial).atLimit ? trialOf(source, reading, seeds, level + 1) : trial;
}

/** Each table's rows are pooled into one curve, so one seed of each is enough. */
function heldOutTrial(source: RunSource, { reading, trial: { level } }: RankedReading): Trial | undefined {
  const tables = HELD_OUT_TABLES.map((table) => otherRowsOf(table));
  const ours = tables.map((rows) => rows.map(({ variant }) => source.runs('hard12', level, reading, variant, 1)));
  if (!ours.every(areAll)) return undefined;
  return { curves: tables.map((rows, t) => twelveCurve(rows, ours[t])), limit: source.limitOf(level, ours.flat()) };
}

export function raceReadings(experiment: Experiment, stored: StoredRuns): ReadingsRace {
  const source = new RunSource(experiment, stored);
  const { questions } = source;
  const most = source.on('hard12')[0]?.table.seeds.length;
  if (most === undefined) return { readings: [], questions };

  const ranked = new Map<Reading, RankedReading>();
  const inOrder = (): RankedReading[] =>
    [...ranked.values()].sort((a, b) => Number(b.allowed) - Number(a.allowed) || a.error - b.error);
  let survivors = READINGS;
  for (let seeds = Math.min(FIT_SEEDS.first, most); seeds <= most; seeds++) {
    const trials = survivors.map((reading) => trialOf(source, reading, seeds, ranked.get(reading)?.trial.level ?? 0));
    if (!areAll(trials)) return { readings: inOrder(), questions };
    compareFits(trials).forEach((fit, r) => {
      const reading = survivors[r];
      ranked.set(reading, { ...fit, reading, trial: trials[r], seeds, allowed: fit.worse < RULED_OUT });
    });
    survivors = survivors.filter((reading) => ranked.get(reading)?.allowed);
  }
  const readings = inOrder();
  const rcomet = source.runs('csplib-hard', 0, readings[0].reading, RCOMET, most);
  return {
    readings,
    heldOut: heldOutTrial(source, readings[0]),
    rcometSecondsPerStep: rcomet && secondsPerStep(runsIn([rcomet])),
    questions,
  };
}
