// How a tuning spends its budget: first on the race, and then on validating its winner.
import { mean } from 'simple-statistics';
import { readManifest, saveRace, type Manifest } from '../../store/manifest.js';
import type { RaceRecord } from '../../store/race-record.js';
import type { Results } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import type { Limits, Stage } from '../../sweep/loop.js';
import { Race } from './race/race.js';
import { RecordedRace } from './race/recorded-race.js';
import { validationRuns } from './validation.js';

/** The most of a budget that is kept back from the race. */
const KEPT = { runs: 0.25, seconds: 0.3 };
/** A longer pause between runs is one between two calls. */
const PAUSE_MS = 1000;

/** The runs that the tuning has made, and the time on the clock that they cover. A retry is no further run. */
function spentBy({ started, pauses = [] }: Manifest, results: Results): { runs: number; seconds: number } {
  const since = Date.parse(started);
  const breaks = pauses.map((ends) => ends.map(Date.parse));
  const isOwn = ({ at }: Run): boolean => at >= since && !breaks.some(([from, to]) => from < at && at < to);
  const spans = [...results.all()].filter(isOwn).map(({ at, seconds = 0 }) => [at - 1000 * seconds, at]);
  let [covered, end] = [0, -Infinity];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    covered += Math.max(0, to - (from - end > PAUSE_MS ? from : end));
    end = Math.max(end, to);
  }
  return { runs: [...results.current()].filter(isOwn).length, seconds: covered / 1000 };
}

/** The budget is that of the whole tuning, so the same command after a kill ends where it would have. */
export function* tuningStages(folder: string, results: Results, limits: Limits): Generator<Stage> {
  const manifest = readManifest(folder);
  const recorded = new RecordedRace(manifest.experiment, manifest.race);
  const { budget = Infinity, maxRuns = Infinity, threads, slurm } = limits;
  const left = budget - spentBy(manifest, results).seconds;
  const again = [
    ...recorded.scoredRounds.flat().filter((run) => !results.settled.find(run)),
    ...[...recorded.allRuns(), ...validationRuns(recorded)].filter((run) => results.find(run)?.status === 'error'),
  ];
  if (again.length > 0) yield { nextBatch: () => ({ runs: again, last: true, open: [] }), seconds: () => left };
  if (recorded.scoredRounds.flat().some((run) => !results.settled.find(run))) return;

  const race = new Race(recorded, results.settled);
  if (recorded.isOutdated(results)) race.revise();
  const stateOf = ({ rounds, lastRunAt, decided }: RaceRecord): string => `${rounds.length} ${lastRunAt} ${decided}`;
  let saved = '';
  /** Decisions are stored before the runs that follow from them start. */
  const advance = (): void => {
    race.advance();
    if (stateOf(recorded.record) !== saved) saveRace(folder, manifest.experiment, recorded.record);
    saved = stateOf(recorded.record);
  };
  advance();
  const { test, testSeeds } = recorded.record.split;
  const pairs = test.length * testSeeds.length;
  const spent = spentBy(manifest, results);
  const secondsToValidate = (): number => {
    // The first runs are those of the configuration nearest to the defaults, with the full limit.
    const perRun = mean(recorded.rounds[0].map((run) => results.find(run)?.seconds ?? Infinity));
    return Math.min(KEPT.seconds * budget, slurm ? Infinity : 1 + (3 * pairs * (perRun + 0.005)) / threads);
  };
  // There is room for two winners, so that a race that goes on from a smaller budget ends like a fresh one.
  const kept = Math.min(3 * pairs, Math.floor(KEPT.runs * maxRuns));
  const onEarlierWinners = spent.runs - recorded.allRuns().filter((run) => results.find(run)).length;
  const raceRuns = maxRuns - Math.max(kept, onEarlierWinners + Math.floor(kept / 3));
  yield {
    nextBatch: () => {
      advance();
      const { incumbent } = recorded;
      const open = incumbent ? [`the race, whose best so far is ${incumbent.label}`] : [];
      return { runs: race.pending(raceRuns), last: false, open };
    },
    seconds: () => (left < Infinity ? left - secondsToValidate() : left),
    maxRuns: Math.max(0, maxRuns - spent.runs),
    keepErrors: true,
  };
  advance();
  if (recorded.obstacle(results)) return;
  yield {
    nextBatch: () => ({ runs: validationRuns(recorded), last: true, open: [] }),
    seconds: () => left,
    maxRuns: Math.max(0, maxRuns - spentBy(manifest, results).runs),
    keepErrors: true,
  };
}
