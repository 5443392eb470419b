// How a tuning spends its budget: first on the race, and then on measuring its winner.
import { mean } from 'simple-statistics';
import type { Tuning } from '../../experiment/space.js';
import type { Manifest } from '../../store/manifest.js';
import type { Results } from '../../store/results.js';
import type { Limits, Stage } from '../loop.js';
import { Race, raceOf } from './race.js';
import { validationRuns } from './validation.js';

/** The most of a budget that is kept back from the race. */
const KEPT = { runs: 0.25, seconds: 0.3 };
/** A longer pause between runs is one between two calls. */
const PAUSE_MS = 1000;

/** The runs that were stored since the tuning began, and the time on the clock that they cover. */
function spentSince(started: string, results: Results): { runs: number; seconds: number } {
  const since = Date.parse(started);
  const spans: [number, number][] = [];
  for (const { at, seconds = 0 } of results.all()) if (at >= since) spans.push([at - 1000 * seconds, at]);
  let [covered, end] = [0, -Infinity];
  for (const [from, to] of spans.sort((a, b) => a[0] - b[0])) {
    covered += Math.max(0, to - (from - end > PAUSE_MS ? from : end));
    end = Math.max(end, to);
  }
  return { runs: spans.length, seconds: covered / 1000 };
}

/** The budget is that of the whole tuning, so the same command after a kill ends where it would have. */
export function* tuningStages({ experiment, started }: Manifest, results: Results, limits: Limits): Generator<Stage> {
  const { budget = Infinity, maxRuns = Infinity, threads, slurm } = limits;
  // Errors stand, or the race's history would change; but a race that had nothing else tries them again.
  if ([...results.all()].every(({ status }) => status === 'error') && results.nextSerial > 0) {
    const runs = new Race(experiment, experiment.tuning as Tuning)
      .advance(results)
      .allRuns()
      .filter((run) => results.find(run));
    yield { study: () => ({ runs, last: true, open: [] }), seconds: () => budget, maxRuns };
  }
  const race = raceOf(experiment, results);
  const pairs = race.split.measured.length * race.split.measuringSeeds.length;
  const spent = spentSince(started, results);
  const left = budget - spent.seconds;
  const secondsToValidate = (): number => {
    // The first runs are those of the row nearest to the defaults, with the full limit.
    const perRun = mean(race.firstRuns.map((run) => results.find(run)?.seconds ?? Infinity));
    return Math.min(KEPT.seconds * budget, slurm ? Infinity : 1 + (3 * pairs * (perRun + 0.005)) / threads);
  };
  // There is room for two winners, so that a race that goes on from a smaller budget ends like a fresh one.
  const kept = Math.min(3 * pairs, Math.floor(KEPT.runs * maxRuns));
  const onEarlierWinners = spent.runs - race.allRuns().filter((run) => results.find(run)).length;
  const raceRuns = maxRuns - Math.max(kept, onEarlierWinners + Math.floor(kept / 3));
  yield {
    study: () => {
      const { leader } = race.advance(results).standings;
      return {
        runs: race.pending(raceRuns),
        last: false,
        open: leader ? [`the race, led by ${leader.candidate.label}`] : [],
      };
    },
    seconds: () => (left < Infinity ? left - secondsToValidate() : left),
    maxRuns: Math.max(0, maxRuns - spent.runs),
  };
  yield {
    study: () => ({ runs: validationRuns(experiment, race.advance(results)), last: true, open: [] }),
    seconds: () => left,
    maxRuns: Math.max(0, maxRuns - spentSince(started, results).runs),
  };
}
