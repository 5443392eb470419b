// What a tuning hands out. Its files, its page, its JSON and the API all take the winner from here.
import type { Verdict } from '../../analysis/rule.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { StoredRuns } from '../../store/results.js';
import type { RecordedRace } from './race/recorded-race.js';
import { keyOf, settingsFor, type Candidate, type Settings } from './space/candidates.js';
import type { Tuning } from './tuning.js';
import { DEFAULTS_LABEL, keepsDefaults, validationRuns, validationVerdict } from './validation.js';

export interface Winner extends Settings {
  /** An index into the tuning's branches. */
  readonly branch: number;
}

export interface TuningOutcome {
  readonly tuning: Tuning;
  /** The best configuration of the race. */
  readonly incumbent?: Candidate;
  /** The incumbent against the defaults. */
  readonly verdict?: Verdict;
  /** Whether the incumbent was behind in that validation, so that the defaults win. */
  readonly rejected: boolean;
  readonly winner?: Winner;
  /** Why there can be no winner. */
  readonly obstacle?: 'errors' | 'no sequence';
  /** Whether the race stands at its first configuration, with others yet to try. */
  readonly unopposed: boolean;
  /** Whether the validation is on held-out instances. */
  readonly heldBack: boolean;
  readonly ignoresSeed: boolean;
  readonly defaults: { readonly runs: number; readonly errors: number };
}

function runsOfDefaults(race: RecordedRace, stored: StoredRuns): TuningOutcome['defaults'] {
  const planned = [
    ...race.allRuns().filter(({ candidate }) => keyOf(candidate) === keyOf(race.tuning.baseline)),
    ...validationRuns(race).filter(({ configuration }) => configuration.label === DEFAULTS_LABEL),
  ];
  const runs = planned.flatMap((run) => stored.find(run) ?? []);
  return { runs: runs.length, errors: runs.filter(({ status }) => status === 'error').length };
}

/** With their value on each axis, as any winner has. The defaults are those of the first branch's solver. */
function defaultsAsWinner({ branches: [first], baseline }: Tuning): Winner {
  const onAxes = Object.entries(first.defaults).filter(([name]) => first.axes.some((axis) => axis.name === name));
  const { given } = settingsFor(first, { ...Object.fromEntries(onAxes), ...baseline.given });
  return { ...baseline, given, branch: 0 };
}

/** Takes the experiment as `withRaceRuns` gives it. */
export function tuningOutcome(race: RecordedRace, experiment: Experiment, stored: StoredRuns): TuningOutcome {
  const { tuning, incumbent, record } = race;
  const facts = {
    tuning,
    rejected: false,
    unopposed: !record.decided && race.scoredRounds.flat().every(({ candidate }) => candidate === incumbent),
    heldBack: record.split.heldBack,
    ignoresSeed: record.ignoresSeed,
    defaults: runsOfDefaults(race, stored),
  };
  const obstacle = race.obstacle(stored);
  // An edit to a module's input may have outdated the runs.
  const isScored = race.scoredRounds.flat().some((run) => run.candidate === incumbent && stored.find(run));
  if (obstacle || !incumbent || !isScored) return { ...facts, obstacle };
  const verdict = validationVerdict(experiment, stored);
  const rejected = verdict !== undefined && keepsDefaults(verdict);
  const winner = rejected ? defaultsAsWinner(tuning) : { ...incumbent, branch: incumbent.point.branch };
  return { ...facts, incumbent, verdict, rejected, winner };
}
