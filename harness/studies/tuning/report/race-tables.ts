// The race of a tuning as tables, charts and files.
import { formatValue, type Value } from '../../../../solver/parameters.js';
import { DEFINITIONS, isRelative } from '../../../../solver/problem/objective.js';
import { apartFrom } from '../../../report/csv/columns.js';
import { csvOf, withInterval, type Columns, type Field } from '../../../report/csv/fields.js';
import { slug, type Chapter, type ReportTable, type Scores } from '../../../report/model.js';
import { formatAmount, formatNumber, formatPercent, NO_FIGURE, plural, unitOf } from '../../../text/numbers.js';
import type { Entrant } from '../race/leaderboard.js';
import { activeValues, keyOf, type Candidate, type Settings } from '../space/candidates.js';
import type { Tuning } from '../tuning.js';
import type { Estimates } from './estimates.js';
import { importanceOf, type Importance } from './importance.js';

const SHOWN_BEST = 8;
/** The most important parameters, which get a plot each. */
const MOST_PLOTTED = 12;
/** Stands for the choice among solvers or entries of `rows`. */
const BRANCH_NAME = 'solver or row';

type StateOf = (entrant: Entrant) => string;

const cappedRuns = ({ scores }: Entrant): number => scores.filter(({ capped }) => capped).length;

function scoreUnit({ race, scale }: Estimates): string {
  const { table } = race.tuning;
  return scale.measure === 'cost' && table.compareBy ? DEFINITIONS[table.compareBy].many : unitOf(table.budget);
}

function describeScore({ race, scale }: Estimates): string {
  const { bounds, table } = race.tuning;
  const what =
    scale.measure === 'time'
      ? 'time on the typical instance, with a penalty for unsolved runs'
      : `cost left on the typical instance${bounds && !isRelative(table.compareBy) ? ', above its bound' : ''}`;
  return `A score is the ${what}, as the surrogate model estimates it.`;
}

function importanceTable({ race }: Estimates, importances: readonly Importance[], incumbentName: string): ReportTable {
  const { branches, baseline } = race.tuning;
  const incumbent = race.incumbent as Candidate;
  const defaults = { ...branches.find(({ solver }) => solver === baseline.solver)?.defaults, ...baseline.given };
  const text = (value: Value | undefined): string => (value === undefined ? NO_FIGURE : formatValue(value));
  return {
    title: 'Which parameters matter',
    header: ['parameter', 'importance', incumbentName, 'default'],
    rows: importances.map(({ name, share }) => [
      name || BRANCH_NAME,
      // All shares are 0 until some parameter has been tried at two values.
      importances[0].share > 0 ? { text: formatPercent(Number(share.toFixed(2))), shade: share } : NO_FIGURE,
      ...(name
        ? [text(incumbent.given[name]), text(defaults[name])]
        : [branches[incumbent.point.branch].label || incumbent.solver, baseline.solver]),
    ]),
    notes: [
      "Importance is a parameter's share of the score's variance from main effects, without interactions (functional ANOVA of the surrogate model). It is a guide, not a test.",
    ],
  };
}

function bestTable(estimates: Estimates, stateOf: StateOf, incumbentName: string): ReportTable {
  const { race, board, scale } = estimates;
  const format = (score: number): string =>
    scale.measure === 'time' ? formatAmount(score, race.tuning.table.budget) : formatNumber(score);
  return {
    title: 'The best configurations of the race',
    header: ['configuration', `score (${scoreUnit(estimates)})`, '95% interval', 'runs', 'capped', 'state'],
    rows: board.ranking.slice(0, SHOWN_BEST).map((entrant, place) => {
      const { value, low, high } = estimates.of(entrant.candidate);
      const runs = [entrant.scores.length, cappedRuns(entrant)].map(String);
      const state = place === 0 ? incumbentName : stateOf(entrant);
      return [entrant.candidate.label, format(value), `${format(low)}–${format(high)}`, ...runs, state];
    }),
    notes: [
      describeScore(estimates),
      'The order is that of the score plus one standard deviation.',
      'The scores come from the training runs, and so are optimistic for the best. Quote the validation instead.',
    ],
  };
}

function chartsOf(estimates: Estimates, importances: readonly Importance[], incumbentName: string): Scores[] {
  const y = { label: `Score (${scoreUnit(estimates)}), lower is better`, log: estimates.scale.measure === 'time' };
  const progress: Scores = {
    kind: 'scores',
    name: 'race',
    caption: `The score of the incumbent (the best configuration so far), with its 95% interval, from all ${plural(estimates.race.total, 'run')}. ${describeScore(estimates)}`,
    x: { label: 'Runs of the race', scale: 'steps' },
    y,
    items: estimates.progress(),
    dots: [],
  };
  const along = importances.slice(0, MOST_PLOTTED).flatMap(({ name }): Scores[] => {
    const curve = estimates.along(name);
    const caption = curve?.dots.some(({ winner }) => winner)
      ? `The score against ${name}, with its 95% band, where the other parameters are those of the ${incumbentName}. Dots are configurations that were tried, and the diamond is the ${incumbentName}.`
      : `The score against ${name}, with its 95% band, where the other parameters are those of the best configuration in which it is active. Dots are configurations that were tried.`;
    return curve ? [{ kind: 'scores', name: `score-${slug(name)}`, caption, y, ...curve }] : [];
  });
  return [progress, ...along];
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

function valueOf({ branches }: Tuning, candidate: Candidate, name: string): Field {
  if (name === 'solver') return candidate.solver;
  const values = activeValues(branches[candidate.point.branch], candidate);
  const value = Object.hasOwn(values, name) ? values[name] : undefined;
  return typeof value === 'object' ? formatValue(value) : value;
}

function raceCsv(estimates: Estimates, stateOf: StateOf): string {
  const { race, board, scale } = estimates;
  // The runs of the race before a configuration's first round, and up to the end of its last round.
  const spans = new Map<Candidate, { from: number; to: number }>();
  race.scoredRounds.reduce((from, runs) => {
    const to = from + runs.length;
    for (const { candidate } of runs) spans.set(candidate, { from: spans.get(candidate)?.from ?? from, to });
    return to;
  }, 0);
  const columns: Columns<Entrant> = {
    row: ({ candidate }) => candidate.label,
    state: stateOf,
    runs: ({ scores }) => scores.length,
    cut_short: cappedRuns,
    entered_at: ({ candidate }) => spans.get(candidate)?.from,
    last_at: ({ candidate }) => spans.get(candidate)?.to,
    ...withInterval('score', ({ candidate }) => {
      const { value, low, high } = estimates.of(candidate);
      return [value, low, high].map((figure) => Number(figure.toPrecision(4)));
    }),
    score_unit: () =>
      scale.measure === 'time' && race.tuning.table.budget.unit === 'work' ? 'work' : scoreUnit(estimates),
  };
  const varied = variedParameters(race.tuning);
  const parameters = apartFrom(Object.keys(columns), varied, 'parameter').map((column, v) => [
    column,
    ({ candidate }: Entrant) => valueOf(race.tuning, candidate, varied[v]),
  ]);
  return csvOf(board.tried, { ...columns, ...Object.fromEntries(parameters) });
}

export function raceParts(estimates: Estimates, winner: Settings, incumbentName: string): Partial<Chapter> {
  const { race, board } = estimates;
  const challengers = new Set(race.record.decided ? [] : board.challengers());
  const stateOf: StateOf = ({ candidate }) =>
    keyOf(candidate) === keyOf(winner) ? 'winner' : challengers.has(candidate) ? 'in the race' : 'dropped';
  const importances = importanceOf(board);
  return {
    tables: [importanceTable(estimates, importances, incumbentName), bestTable(estimates, stateOf, incumbentName)],
    charts: chartsOf(estimates, importances, incumbentName),
    files: {
      'race.csv': raceCsv(estimates, stateOf),
      'importance.csv': csvOf(importances, { parameter: (one) => one.name || BRANCH_NAME, share: (one) => one.share }),
    },
  };
}
