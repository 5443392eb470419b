// What a tuning adds to its reports: the headline, the parameters that matter, and the race.
import { sum } from 'simple-statistics';
import { formatValue, type Value } from '../../../solver/parameters.js';
import type { Verdict } from '../../analysis/rule.js';
import { judgeRows } from '../../analysis/verdicts.js';
import { Evidence } from '../../analysis/evidence.js';
import type { Experiment } from '../../experiment/experiment.js';
import { formatBudget, formatCount, formatPercent, NO_FIGURE, plural } from '../../experiment/numbers.js';
import { keyOf, sizeOf, type Candidate, type Tuning } from '../../experiment/space.js';
import { csvFile } from '../../report/csv.js';
import type { Additions, ReportTable } from '../../report/model.js';
import { describeVerdict } from '../../report/wording.js';
import type { Manifest } from '../../store/manifest.js';
import type { StoredRuns } from '../../store/results.js';
import { BEST_CONFIG, bestConfig } from './best-config.js';
import { importanceOf, type Importance } from './importance.js';
import { gaveNoLine, raceOf, type Race } from './race.js';
import { FEWEST_TO_HOLD_BACK, splitOf } from './split.js';
import { DEFAULTS_LABEL, validationRuns } from './validation.js';

export const TUNING_FILES = [BEST_CONFIG, 'race.csv', 'importance.csv'];
const SHOWN = { leaders: 8, bars: 50 };

export interface TuningOutcome {
  readonly winner?: Candidate;
  /** The winner against the defaults. */
  readonly verdict?: Verdict;
  readonly heldBack: boolean;
  readonly headline: string;
}

function headlineOf(race: Race, verdict: Verdict | undefined): string {
  const { winner } = race;
  if (!winner) return 'There is no winner yet: not even the first runs are finished. Give it a larger budget.';
  if (keyOf(winner) === keyOf(race.tuning.baseline)) {
    return 'The defaults won the race: no row that was tried was found to beat them.';
  }
  if (!verdict) {
    return 'The leader has not been measured against the defaults yet. The same command, or a larger budget, does that.';
  }
  const where = race.split.heldBack
    ? `${plural(verdict.instances ?? 0, 'instance')} that the race never saw`
    : 'new seeds';
  const advice = {
    better: '',
    mixed: ' Neither is ahead in everything.',
    equivalent: ' The defaults are as good.',
    worse: ' The defaults are better, so keep them.',
    unclear: ' These runs do not show which is better.',
  };
  return (
    describeVerdict(`Against the defaults, on ${where}, the winner`, verdict, race.tuning.table) +
    advice[verdict.outcome]
  );
}

function whyNoWinner({ allFailed, tuning }: Race): string {
  if (allFailed) return 'There is no winner, since every run ended in an error.';
  const { budget } = tuning.table;
  return `There is no winner, since no run gave a line within ${formatBudget(budget)}. Raise the ${budget.unit === 'work' ? 'work' : 'time'} limit.`;
}

function failureOfDefaults(experiment: Experiment, race: Race, stored: StoredRuns): string | undefined {
  const planned = [
    ...race.allRuns().filter(({ entrant }) => keyOf(entrant.candidate) === keyOf(race.tuning.baseline)),
    ...validationRuns(experiment, race).filter(({ setup }) => setup.label === DEFAULTS_LABEL),
  ];
  const runs = planned.flatMap((run) => stored.find(run) ?? []);
  const errors = runs.filter(({ status }) => status === 'error').length;
  return errors > 0 ? `The defaults fail in ${formatCount(errors)} of ${plural(runs.length, 'run')}.` : undefined;
}

/** Takes the experiment as `unfold` gives it. */
export function tuningOutcome(experiment: Experiment, stored: StoredRuns): TuningOutcome {
  const race = raceOf(experiment, stored);
  const { heldBack } = race.split;
  if (gaveNoLine(race, stored)) return { heldBack, headline: whyNoWinner(race) };
  const [table] = experiment.tables;
  const verdict = table && judgeRows(new Evidence(experiment, table, stored))[1]?.verdict;
  const headline = [failureOfDefaults(experiment, race, stored), headlineOf(race, verdict)].filter(Boolean).join(' ');
  return { winner: race.winner, verdict, heldBack, headline };
}

/** `brief` leaves the caveat on few instances to the report. */
export function describeSpace(experiment: Experiment, brief = false): string {
  const tuning = experiment.tuning as Tuning;
  const { raced, measured, heldBack } = splitOf(experiment, tuning);
  const size = sizeOf(tuning.branches);
  const rest = heldBack
    ? `, and ${measured.length} more are held back.`
    : brief
      ? '.'
      : `. That is too few to hold some back, which takes ${FEWEST_TO_HOLD_BACK}, so the winner is measured on new seeds of the same ones, and may not carry over to others.`;
  return `The grid has ${size < 1e15 ? plural(size, 'row') : `${size.toPrecision(2)} rows`}. The race meets ${plural(raced.length, 'instance')}${rest}`;
}

function importanceTable(
  { standings, tuning: { branches, baseline } }: Race,
  winner: Candidate,
  shares: readonly Importance[],
): ReportTable {
  const usual = { ...branches.find(({ solver }) => solver === baseline.solver)?.defaults, ...baseline.given };
  const text = (value: Value | undefined): string => (value === undefined ? NO_FIGURE : formatValue(value));
  return {
    title: 'Which parameters matter',
    header: ['parameter', 'winner', 'default', 'importance'],
    rows: shares.map(({ name, share }) => [
      ...(name
        ? [name, text(winner.given[name]), text(usual[name])]
        : ['solver or row', branches[winner.point.branch].label || winner.solver, baseline.solver]),
      { text: formatPercent(Number(share.toFixed(2))), shade: share },
    ]),
    notes: [
      `Importance is a parameter's share of the variation, in a model of ${plural(standings.order.length, 'row')} of the race. It is a guide, not a test.`,
    ],
  };
}

export function tuningAdditions(folder: string, manifest: Manifest, stored: StoredRuns): Additions {
  const { experiment } = manifest;
  const race = raceOf(experiment, stored);
  const { standings } = race;
  const { winner, headline } = tuningOutcome(experiment, stored);
  const chapter = { id: 'tuning', title: 'Tuning', opens: true, statements: [] };
  if (!winner) {
    return {
      chapters: [{ ...chapter, lead: [headline, describeSpace(experiment)], tables: [], charts: [], files: {} }],
    };
  }

  const alive = new Set(standings.challengers());
  const tried = [...standings.entrants.values()].filter(({ scores }) => scores.length > 0);
  const rows = tried.map((entrant) => {
    const { candidate, scores, from, to } = entrant;
    const state = candidate === winner ? 'winner' : alive.has(entrant) ? 'in the race' : 'dropped';
    return {
      entrant,
      label: candidate.label,
      state,
      from,
      to,
      runs: scores.length,
      cut: scores.filter(({ cut }) => cut).length,
    } as const;
  });
  const leaders = standings.order
    .slice(0, SHOWN.leaders)
    .flatMap((entrant) => rows.filter((row) => row.entrant === entrant));
  const drawn = new Set([leaders[0], ...rows.toSorted((a, b) => b.runs - a.runs).slice(0, SHOWN.bars)]);
  const shares = importanceOf(standings);
  const effort = `It judged ${plural(rows.length, 'row')} by ${plural(race.total, 'run')}, and cut ${formatCount(sum(rows.map(({ cut }) => cut)))} of those short.`;
  const lead = [
    headline,
    `The winner is ${winner.label}. Its config is ${BEST_CONFIG}.`,
    describeSpace(experiment),
    `${effort} ${race.decided ? 'No other row is left that may win.' : 'A larger budget goes on from here.'}`,
  ];
  const table = {
    title: 'The leaders of the race',
    header: ['row', 'runs', 'cut short', 'state'],
    rows: leaders.map(({ label, runs, cut, state }) => [label, String(runs), String(cut), state]),
    notes: [
      'These runs chose the winner, and so would flatter it. Only a winner other than the defaults is measured, on other runs.',
    ],
  };
  const caption = `When each row was in the race, for the ${plural(drawn.size, 'row')} with the most runs.`;
  const files = {
    [BEST_CONFIG]: bestConfig(folder, manifest, winner),
    'race.csv': csvFile(
      ['row', 'state', 'runs', 'cut_short', 'entered_at', 'last_at'],
      rows.map(({ label, state, runs, cut, from, to }) => [label, state, runs, cut, from, to]),
    ),
    'importance.csv': csvFile(
      ['parameter', 'share'],
      shares.map(({ name, share }) => [name || 'solver or row', share]),
    ),
  };
  const chart = { kind: 'timeline', name: 'race', caption, items: rows.filter((row) => drawn.has(row)) } as const;
  return {
    chapters: [{ ...chapter, lead, tables: [importanceTable(race, winner, shares), table], charts: [chart], files }],
  };
}
