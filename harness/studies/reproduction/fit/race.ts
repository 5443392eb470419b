// The runs of `reproduce readings`: the paper's Tables 1, 2, 4 and 8 under each reading. It is a race: a reading gets
// one more seed only while the bootstrap of fit.ts has not ruled it out.
import { max } from 'simple-statistics';
import { Evidence, type Question } from '../../../analysis/group-sequential.js';
import type { Experiment } from '../../../experiment/experiment.js';
import { STAND_INS } from '../../../instances/catalogue.js';
import { recordAt } from '../../../store/journal.js';
import type { StoredRuns } from '../../../store/results.js';
import type { Run } from '../../../store/run-table.js';
import { rowFor, type Variant } from '../claims/claims.js';
import { COLUMNS, compareFits, RULED_OUT, type Clock, type Curve, type RankedFit, type Trial } from './fit.js';
import { PAPER_TIME_LIMIT, PUBLISHED } from '../published.js';
import { CALLS_AND_FAILS, readingName, READINGS, type Reading } from '../readings.js';
import { commonWorkLimit } from '../work-censoring.js';

export const FIT_PREFIX = 'readings-';
export const FITTED_TABLES = [1, 2, 4, 8];
/** Table 1 ends at 92 s, so its curve is drawn up to 100 s. */
const EASY_REACH = 100 / PAPER_TIME_LIMIT;
/** A reading can be ruled out from this many seeds on. */
const FIRST_SEEDS = 2;

/** The configurations without LNS are left out: they solve nothing in the paper, and have no neighbourhood. */
const HARD_ROWS: readonly { table: number; label: string; variant: Variant }[] = [
  { table: 4, label: 'Full', variant: {} },
  { table: 4, label: 'LNS + Shift', variant: { methods: 'lns+shift' } },
  { table: 4, label: 'LNS + Block', variant: { methods: 'lns+block' } },
  { table: 4, label: 'LNS', variant: { methods: 'lns' } },
  { table: 8, label: 'Forbidden', variant: { lnsWalking: false } },
];
const SETS = ['csplib-easy', 'csplib-hard', 'hard12'];
const variantsOn = (set: string): Variant[] => (set === 'hard12' ? HARD_ROWS.map(({ variant }) => variant) : [{}]);

export const FIT_CONFIG = {
  name: 'readings',
  seeds: 5,
  timeLimit: 1.2,
  parameters: CALLS_AND_FAILS,
  tables: SETS.map((set) => ({
    name: FIT_PREFIX + set,
    instances: set,
    // A run at its proved bound has reached the published stalls.
    bounds: set === 'csplib-hard',
    rows: READINGS.flatMap((reading) => variantsOn(set).map((variant) => rowFor(variant, readingName(reading)))),
  })),
};

/** By the instance's name, a run per seed. */
type RowRuns = ReadonlyMap<string, readonly Run[]>;
type Times = Readonly<Record<Clock, number>>;

function timeToTarget(stalls: number, run: Run): Times {
  if ((run.stalls ?? Infinity) > stalls) return { seconds: Infinity, work: Infinity };
  const [seconds, work] =
    run.stalls === stalls
      ? [run.secondsToBest, run.workToBest]
      : (recordAt(run).trace.find((point) => point[2] <= stalls) ?? []);
  return { seconds: seconds as number, work: work as number };
}

function curveOf(table: number, published: readonly number[], times: readonly Times[][], more?: Partial<Curve>): Curve {
  const by = (clock: Clock): number[][] => times.map((seeds) => seeds.map((one) => one[clock]));
  return { table, published, reach: 1, standIns: [], times: { seconds: by('seconds'), work: by('work') }, ...more };
}

function sharesBy(seconds: readonly number[], reach = 1): number[] {
  const step = (reach * PAPER_TIME_LIMIT) / COLUMNS;
  return Array.from(
    { length: COLUMNS },
    (_, c) => seconds.filter((one) => one <= step * (c + 1)).length / seconds.length,
  );
}

/** The groups of Table 1 that are wholly solved. */
function easyCurve(runs: RowRuns): Curve {
  const { rows } = PUBLISHED['table-1'];
  const times = rows.map(([group]) => {
    const members = [...runs].flatMap(([name, seeds]) => (name.startsWith(group.slice(0, -1)) ? [seeds] : []));
    return members[0].map((_, s) => {
      const all = members.map((seeds) => timeToTarget(0, seeds[s]));
      return { seconds: max(all.map(({ seconds }) => seconds)), work: max(all.map(({ work }) => work)) };
    });
  });
  const slowest = rows.map(([, range]) => Number(range.split('–')[1]));
  return curveOf(1, sharesBy(slowest, EASY_REACH), times, { reach: EASY_REACH });
}

/** The instances of Table 2 that have come down to their published stalls. */
function hardCurve(runs: RowRuns): Curve {
  const { rows } = PUBLISHED['table-2'];
  const times = rows.map(([name, stalls]) => (runs.get(name) ?? []).map((run) => timeToTarget(Number(stalls), run)));
  return curveOf(2, sharesBy(rows.map(([, , seconds]) => Number(seconds))), times);
}

function twelveCurve({ table, label }: (typeof HARD_ROWS)[number], runs: RowRuns): Curve {
  const [, ...counts] = PUBLISHED[`table-${table}`].rows.find(([name]) => name === label) as string[];
  const times = [...runs.values()].map((seeds) => seeds.map((run) => timeToTarget(0, run)));
  const standIns = [...runs.keys()].flatMap((name, i) => (STAND_INS.includes(name) ? [i] : []));
  return curveOf(
    table,
    counts.map((count) => Number(count) / runs.size),
    times,
    { standIns },
  );
}

function rowsOf({ table }: Evidence, reading: Reading): number[] {
  return variantsOn(table.name.slice(FIT_PREFIX.length)).map((variant) =>
    table.rows.findIndex(({ label }) => label === rowFor(variant, readingName(reading)).label),
  );
}

/** Undefined while a run is missing, or has failed. */
function trialOf(
  evidences: readonly Evidence[],
  stored: StoredRuns,
  reading: Reading,
  seeds: number,
): Trial | undefined {
  const found = evidences.flatMap((evidence) =>
    rowsOf(evidence, reading).map((row) => {
      const configuration = evidence.configurationOf(row);
      const first = evidence.table.seeds.slice(0, seeds);
      return new Map(
        evidence.instances.map((instance) => [
          instance.name,
          first.map((seed) => stored.find({ configuration, instance, seed })),
        ]),
      );
    }),
  );
  const all = found.flatMap((runs) => [...runs.values()].flat());
  if (all.some((run) => !run || run.status === 'error')) return undefined;
  const [easy, hard, ...twelve] = found as RowRuns[];
  const { budget } = evidences[0].table;
  return {
    curves: [easyCurve(easy), hardCurve(hard), ...twelve.map((runs, r) => twelveCurve(HARD_ROWS[r], runs))],
    limits: { seconds: budget.limit, work: commonWorkLimit(all as Run[]) },
  };
}

export interface RankedReading extends RankedFit {
  readonly reading: Reading;
  readonly trial: Trial;
  readonly seeds: number;
  readonly allowed: boolean;
}

/** The readings that have runs, the allowed ones first and then by error, and the runs that the race needs. */
export function raceReadings(
  experiment: Experiment,
  stored: StoredRuns,
): { readings: RankedReading[]; questions: Question[] } {
  const tables = experiment.tables.filter(({ name }) => name.startsWith(FIT_PREFIX));
  const evidences = tables.map((table) => new Evidence(experiment, table, stored));
  const most = tables[0]?.seeds.length ?? 0;
  const ranked = new Map<Reading, RankedReading>();
  const questions: Question[] = [];
  let survivors = READINGS;
  for (let seeds = Math.min(FIRST_SEEDS, most); seeds > 0 && seeds <= most; seeds++) {
    const trials = survivors.map((reading) => trialOf(evidences, stored, reading, seeds));
    for (const evidence of evidences) {
      const look = { instances: evidence.instances.length, seeds, share: seeds };
      survivors.forEach((reading, r) =>
        questions.push({
          name: readingName(reading),
          evidence,
          rows: rowsOf(evidence, reading),
          look,
          open: !trials[r],
        }),
      );
    }
    if (trials.includes(undefined)) break;
    compareFits(trials as Trial[]).forEach((fit, r) =>
      ranked.set(survivors[r], {
        ...fit,
        reading: survivors[r],
        trial: trials[r] as Trial,
        seeds,
        allowed: fit.worse < RULED_OUT,
      }),
    );
    survivors = survivors.filter((reading) => ranked.get(reading)?.allowed);
  }
  const readings = [...ranked.values()].sort((a, b) => Number(b.allowed) - Number(a.allowed) || a.error - b.error);
  return { readings, questions };
}
