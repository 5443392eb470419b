// What a tuning adds to its reports: the headline, the parameters that matter, and the race.
import { sum } from 'simple-statistics';
import { formatValue, type Value } from '../../../solver/parameters.js';
import type { Verdict } from '../../analysis/rule.js';
import { keyOf, type Candidate, type Tuning } from '../../experiment/space.js';
import { formatBudget, formatCount, formatPercent, NO_FIGURE, plural } from '../../text/numbers.js';
import { csvFile } from '../csv/fields.js';
import type { Chapter, ReportTable, Timeline } from '../model.js';
import { describeVerdict } from '../prose/verdicts.js';

export const BEST_CONFIG = 'best.yaml';
export const TUNING_FILES = [BEST_CONFIG, 'race.csv', 'importance.csv'];
const SHOWN = { leaders: 8, bars: 50 };

export interface TuningOutcome {
  readonly tuning: Tuning;
  readonly winner?: Candidate;
  /** Why there can be no winner. */
  readonly obstacle?: 'errors' | 'no line';
  /** The winner against the defaults. */
  readonly verdict?: Verdict;
  /** Whether that is on instances which the race never saw. */
  readonly heldBack: boolean;
  readonly defaults: { readonly runs: number; readonly errors: number };
}

export interface SpaceFacts {
  readonly rows: number;
  /** Numbers of instances. */
  readonly raced: number;
  readonly heldBack: number;
  readonly fewestToHoldBack: number;
}

export type RacedRow = Timeline['items'][number] & { readonly runs: number; readonly cut: number };

export interface Importance {
  /** Empty for the choice among solvers or entries of `rows`. */
  readonly name: string;
  /** Its share of the variance of all axes. */
  readonly share: number;
}

interface RaceFacts {
  readonly winner: Candidate;
  readonly runs: number;
  /** Whether no row is left that may beat the winner. */
  readonly decided: boolean;
  readonly rows: readonly RacedRow[];
  /** The rows that the model was fitted to, best first. */
  readonly modelled: readonly RacedRow[];
  readonly importances: readonly Importance[];
  readonly bestConfig: string;
}

const ADVICE = {
  better: '',
  mixed: ' Neither is ahead in everything.',
  equivalent: ' The defaults are as good.',
  worse: ' The defaults are better, so keep them.',
  unclear: ' These runs do not show which is better.',
};

function describeWinner({ tuning, winner, verdict, heldBack }: TuningOutcome): string {
  if (!winner) return 'There is no winner yet: not even the first runs are finished. Give it a larger budget.';
  if (keyOf(winner) === keyOf(tuning.baseline)) {
    return 'The defaults won the race: no row that was tried was found to beat them.';
  }
  if (!verdict) {
    return 'The leader has not been measured against the defaults yet. The same command, or a larger budget, does that.';
  }
  const where = heldBack ? `${plural(verdict.instances ?? 0, 'instance')} that the race never saw` : 'new seeds';
  return (
    describeVerdict(`Against the defaults, on ${where}, the winner`, verdict, tuning.table) + ADVICE[verdict.outcome]
  );
}

export function headlineOf(outcome: TuningOutcome): string {
  const { obstacle, defaults, tuning } = outcome;
  const { budget } = tuning.table;
  if (obstacle === 'errors') return 'There is no winner, since every run ended in an error.';
  if (obstacle === 'no line') {
    return `There is no winner, since no run gave a line within ${formatBudget(budget)}. Raise the ${budget.unit === 'work' ? 'work' : 'time'} limit.`;
  }
  const failure =
    defaults.errors > 0
      ? `The defaults fail in ${formatCount(defaults.errors)} of ${plural(defaults.runs, 'run')}. `
      : '';
  return failure + describeWinner(outcome);
}

/** `brief` leaves the caveat on few instances to the report. */
export function describeSpace({ rows, raced, heldBack, fewestToHoldBack }: SpaceFacts, brief = false): string {
  const size = rows < 1e15 ? plural(rows, 'row') : `${rows.toPrecision(2)} rows`;
  const start = `The grid has ${size}. The race meets ${plural(raced, 'instance')}`;
  if (heldBack > 0) return `${start}, and ${heldBack} more are held back.`;
  if (brief) return `${start}.`;
  return `${start}. That is too few to hold some back, which takes ${fewestToHoldBack}, so the winner is measured on new seeds of the same ones, and may not carry over to others.`;
}

function importanceTable({ branches, baseline }: Tuning, { winner, importances, modelled }: RaceFacts): ReportTable {
  const usual = { ...branches.find(({ solver }) => solver === baseline.solver)?.defaults, ...baseline.given };
  const text = (value: Value | undefined): string => (value === undefined ? NO_FIGURE : formatValue(value));
  return {
    title: 'Which parameters matter',
    header: ['parameter', 'winner', 'default', 'importance'],
    rows: importances.map(({ name, share }) => [
      ...(name
        ? [name, text(winner.given[name]), text(usual[name])]
        : ['solver or row', branches[winner.point.branch].label || winner.solver, baseline.solver]),
      { text: formatPercent(Number(share.toFixed(2))), shade: share },
    ]),
    notes: [
      `Importance is a parameter's share of the variation, in a model of ${plural(modelled.length, 'row')} of the race. It is a guide, not a test.`,
    ],
  };
}

function leadersTable({ modelled }: RaceFacts): ReportTable {
  return {
    title: 'The leaders of the race',
    header: ['row', 'runs', 'cut short', 'state'],
    rows: modelled
      .slice(0, SHOWN.leaders)
      .map(({ label, runs, cut, state }) => [label, String(runs), String(cut), state]),
    notes: [
      'These runs chose the winner, and so would flatter it. Only a winner other than the defaults is measured, on other runs.',
    ],
  };
}

function timelineOf({ rows, modelled }: RaceFacts): Timeline {
  const drawn = new Set([modelled[0], ...rows.toSorted((a, b) => b.runs - a.runs).slice(0, SHOWN.bars)]);
  const caption = `When each row was in the race, for the ${plural(drawn.size, 'row')} with the most runs.`;
  return { kind: 'timeline', name: 'race', caption, items: rows.filter((row) => drawn.has(row)) };
}

function filesOf({ bestConfig, rows, importances }: RaceFacts): Chapter['files'] {
  return {
    [BEST_CONFIG]: bestConfig,
    'race.csv': csvFile(
      ['row', 'state', 'runs', 'cut_short', 'entered_at', 'last_at'],
      rows.map(({ label, state, runs, cut, from, to }) => [label, state, runs, cut, from, to]),
    ),
    'importance.csv': csvFile(
      ['parameter', 'share'],
      importances.map(({ name, share }) => [name || 'solver or row', share]),
    ),
  };
}

/** Without a winner there is no `race` to show. */
export function tuningChapter(outcome: TuningOutcome, space: SpaceFacts, race?: RaceFacts): Chapter {
  const chapter = { id: 'tuning', title: 'Tuning', opens: true, onScreen: true, statements: [] };
  if (!race) {
    return { ...chapter, lead: [headlineOf(outcome), describeSpace(space)], tables: [], charts: [], files: {} };
  }
  const { winner, rows, runs, decided } = race;
  const effort = `It judged ${plural(rows.length, 'row')} by ${plural(runs, 'run')}, and cut ${formatCount(sum(rows.map(({ cut }) => cut)))} of those short.`;
  return {
    ...chapter,
    lead: [
      headlineOf(outcome),
      `The winner is ${winner.label}. Its config is ${BEST_CONFIG}.`,
      describeSpace(space),
      `${effort} ${decided ? 'No other row is left that may win.' : 'A larger budget goes on from here.'}`,
    ],
    tables: [importanceTable(outcome.tuning, race), leadersTable(race)],
    charts: [timelineOf(race)],
    files: filesOf(race),
  };
}
