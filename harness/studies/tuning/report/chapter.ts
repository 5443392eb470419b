// The sentences of a tuning's chapter. race-tables.ts has its tables and charts.
import type { Size } from '../../../experiment/families.js';
import { describeVerdict } from '../../../report/prose/verdicts.js';
import type { RaceRecord } from '../../../store/race-record.js';
import { formatBudget, formatCount, plural } from '../../../text/numbers.js';
import type { TuningOutcome } from '../outcome.js';
import { keyOf, type Candidate } from '../space/candidates.js';
import { FEWEST_TO_HOLD_BACK } from '../split.js';
import { edgesOf, type Estimates } from './estimates.js';

export const BEST_CONFIG = 'best.yaml';
export const ABLATION_CONFIG = 'ablation.yaml';
/** A folder that has one of these is refused. A user's ablation.yaml never was, so it is left alone with a warning. */
export const TUNING_FILES = [BEST_CONFIG, 'race.csv', 'importance.csv'];

export type SpaceFacts = Size & RaceRecord['split'];

function describeWinner(outcome: TuningOutcome): string {
  const { tuning, incumbent, verdict, rejected, unopposed, heldBack, ignoresSeed } = outcome;
  if (!incumbent) return 'There is no winner yet: not even the first runs are finished. Give it a larger budget.';
  if (keyOf(incumbent) === keyOf(tuning.baseline)) {
    return unopposed
      ? 'The race has only run the defaults so far. The same command, or a larger budget, takes it further.'
      : 'The defaults are kept: no configuration that was tried was shown to be better.';
  }
  if (!verdict) {
    return 'The best configuration of the race has not been validated against the defaults yet. The same command, or a larger budget, does that.';
  }
  const again = ignoresSeed ? 'the training instances' : 'new seeds';
  const where = heldBack ? plural(verdict.instances ?? 0, 'held-out instance') : again;
  if (!rejected) return describeVerdict(`Against the defaults, on ${where}, the winner`, verdict, tuning.table);
  const measured = describeVerdict('Against them, it', verdict, tuning.table);
  return `The defaults win, since the best configuration of the race was behind them on ${where}. ${measured}`;
}

export function headlineOf(outcome: TuningOutcome): string {
  const { obstacle, defaults, tuning } = outcome;
  const { budget } = tuning.table;
  if (obstacle === 'errors') return 'There is no winner, since every run ended in an error.';
  if (obstacle === 'no sequence') {
    return `There is no winner, since no run gave a sequence within ${formatBudget(budget)}. Raise the ${budget.unit === 'work' ? 'work' : 'time'} limit.`;
  }
  const failure =
    defaults.errors > 0
      ? `The defaults fail in ${formatCount(defaults.errors)} of ${plural(defaults.runs, 'run')}. `
      : '';
  return failure + describeWinner(outcome);
}

/** `brief` leaves the caveat on few instances to the report. */
export function describeSpace({ rows, exact, training, test, heldBack }: SpaceFacts, brief = false): string {
  const rounded = rows < 1e15 ? formatCount(Number(rows.toPrecision(2))) : rows.toPrecision(2);
  const size = exact && rows < 1e15 ? plural(rows, 'configuration') : `about ${rounded} configurations`;
  const start = `The grid has ${size}. The race runs on ${plural(training.length, 'training instance')}`;
  if (heldBack) return `${start}, and ${test.length} more are held out for validation.`;
  if (brief) return `${start}.`;
  return `${start}. Holding some out takes at least ${FEWEST_TO_HOLD_BACK}, so the validation uses the same ones, and the result may not generalise.`;
}

function describeFiles({ tuning, rejected, unopposed }: TuningOutcome, incumbent: Candidate): string {
  if (rejected) return `That configuration is ${incumbent.label}. ${BEST_CONFIG} has the defaults.`;
  const changed = keyOf(incumbent) !== keyOf(tuning.baseline);
  const ablation = changed ? `, and running ${ABLATION_CONFIG} shows what each change adds` : '';
  const files = `The ${unopposed ? 'best so far' : 'winner'} is ${incumbent.label}. Its config file is ${BEST_CONFIG}${ablation}.`;
  const edges = edgesOf(tuning.branches, incumbent).map(({ text }) => text);
  if (edges.length === 0) return files;
  return `${files} The winner lies at the edge of its ${edges.length > 1 ? 'ranges' : 'range'} in ${edges.join(', ')}. Better values may lie beyond.`;
}

function describeEffort({ board: { tried }, race }: Estimates): string {
  const capped = tried.flatMap(({ scores }) => scores).filter((score) => score.capped).length;
  const capping = capped > 0 ? `; adaptive capping stopped ${formatCount(capped)} of those runs early` : '';
  return `It tried ${plural(tried.length, 'configuration')} in ${plural(race.total, 'run')}${capping}.`;
}

/** `space` is the sentence on the grid. Without a winner there are no estimates. */
export function leadOf(
  outcome: TuningOutcome,
  space: string,
  estimates: Estimates | undefined,
  running: boolean,
): string[] {
  const { incumbent, unopposed, ignoresSeed } = outcome;
  const headline = running ? 'The race is still running, so there is no winner yet.' : headlineOf(outcome);
  if (!estimates || !incumbent) return [headline, space];
  const effort = describeEffort(estimates);
  const seedNote = ignoresSeed ? ['The solver ignores its seed, so a configuration runs once on each instance.'] : [];
  if (running) {
    const best = unopposed ? 'Only its first configuration has been scored' : `The best so far is ${incumbent.label}`;
    return [headline, `${best}.`, space, effort, ...seedNote];
  }
  const { decided } = estimates.race.record;
  const next = decided ? 'All others are eliminated.' : 'The same command with a larger budget takes it further.';
  return [headline, describeFiles(outcome, incumbent), space, `${effort} ${next}`, ...seedNote];
}
