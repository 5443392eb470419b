// What a tuning has found, as data for its report.
import { formatValue } from '../../../../solver/parameters.js';
import { sizeOf } from '../../../experiment/families.js';
import type { Additions } from '../../../report/model.js';
import type { StoredRuns } from '../../../store/results.js';
import type { StoredFolder } from '../../../sweep/study.js';
import { tuningOutcome, type Winner } from '../outcome.js';
import type { Entrant } from '../race/leaderboard.js';
import type { RecordedRace } from '../race/recorded-race.js';
import { Standings } from '../race/standings.js';
import { activeValues, keyOf, type Candidate } from '../space/candidates.js';
import { FEWEST_TO_HOLD_BACK } from '../split.js';
import { type Tuning } from '../tuning.js';
import { ABLATION_CONFIG, BEST_CONFIG, tuningChapter, type SpaceFacts } from './chapter.js';
import { ablationConfig, bestConfig } from './config-files.js';
import { edgesOf, Estimates } from './estimates.js';
import { importanceOf } from './importance.js';
import type { RacedConfiguration, RaceFacts } from './race-tables.js';

/** The most important parameters, which get a plot each. */
const MOST_PLOTTED = 12;

export function spaceFactsOf({ tuning, record }: RecordedRace): SpaceFacts {
  const { training, test, heldBack } = record.split;
  return {
    ...sizeOf(tuning.branches),
    trainingInstances: training.length,
    heldBackInstances: heldBack ? test.length : 0,
    fewestToHoldBack: FEWEST_TO_HOLD_BACK,
  };
}

/** The names on which the configurations of the space differ: the axes, and what sets the branches apart. */
function variedParameters({ branches }: Tuning): string[] {
  const fixedValues = (name: string): Set<string | undefined> =>
    new Set(branches.map(({ fixed }) => (Object.hasOwn(fixed, name) ? formatValue(fixed[name]) : undefined)));
  const fixedNames = new Set(branches.flatMap(({ fixed }) => Object.keys(fixed)));
  return [
    ...new Set([
      ...(branches.some(({ solver }) => solver !== branches[0].solver) ? ['solver'] : []),
      ...branches.flatMap(({ axes }) => axes.map(({ name }) => name)),
      ...[...fixedNames].filter((name) => fixedValues(name).size > 1),
    ]),
  ];
}

/** The scores are the surrogate model's, fitted to the recorded rounds. */
function raceFactsOf(race: RecordedRace, stored: StoredRuns, winner: Winner, rejected: boolean): RaceFacts {
  const { tuning } = race;
  const incumbent = race.incumbent as Candidate;
  const leaderboard = new Standings(race, stored);
  leaderboard.lead(incumbent);
  const estimates = new Estimates(race, leaderboard);
  const challengers = new Set(race.record.decided ? [] : leaderboard.challengers());
  const spans = new Map<Candidate, { from: number; to: number }>();
  race.scoredRounds.reduce((from, runs) => {
    const to = from + runs.length;
    for (const { candidate } of runs) spans.set(candidate, { from: spans.get(candidate)?.from ?? from, to });
    return to;
  }, 0);
  const describe = ({ candidate, scores }: Entrant): RacedConfiguration => ({
    label: candidate.label,
    values: { solver: candidate.solver, ...activeValues(tuning.branches[candidate.point.branch], candidate) },
    state: keyOf(candidate) === keyOf(winner) ? 'winner' : challengers.has(candidate) ? 'in the race' : 'dropped',
    ...(spans.get(candidate) as { from: number; to: number }),
    runs: scores.length,
    capped: scores.filter(({ capped }) => capped).length,
    score: estimates.of(candidate),
  });
  const tried = new Map(leaderboard.tried.map((entrant) => [entrant, describe(entrant)]));
  const importances = importanceOf(leaderboard);
  return {
    incumbent,
    runs: race.total,
    decided: race.record.decided,
    tried: [...tried.values()],
    best: leaderboard.ranking.flatMap((entrant) => tried.get(entrant) ?? []),
    varied: variedParameters(tuning),
    measure: estimates.scale.measure,
    progress: estimates.progress(),
    parameters: importances.slice(0, MOST_PLOTTED).flatMap(({ name }) => estimates.along(name)),
    importances,
    edges: rejected ? [] : edgesOf(tuning.branches, incumbent),
  };
}

export function tuningAdditions(
  { folder, manifest, results, running = false }: StoredFolder,
  race: RecordedRace,
): Additions {
  const outcome = tuningOutcome(race, manifest.experiment, results);
  const { winner, rejected } = outcome;
  const facts = winner && raceFactsOf(race, results, winner, rejected);
  const chapter = tuningChapter(outcome, spaceFactsOf(race), facts, running);
  const configs = winner && {
    [BEST_CONFIG]: bestConfig(folder, manifest, winner),
    [ABLATION_CONFIG]: ablationConfig(folder, manifest, winner),
  };
  return { chapters: [{ ...chapter, files: { ...configs, ...chapter.files } }] };
}
