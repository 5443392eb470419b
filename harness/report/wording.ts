// Comparisons in words.
import { DEFINITIONS, type Objective } from '../../solver/problem/objective.js';
import type { Comparison } from '../analysis/comparison.js';
import type { Verdict, Reason } from '../analysis/verdicts.js';
import type { Ratio } from '../analysis/ratio.js';
import type { Table } from '../experiment/experiment.js';
import { formatNumber, NO_FIGURE, plural } from '../experiment/numbers.js';
import { shownBy } from '../experiment/objectives.js';

/** One decimal, or two near 1, where one would hide the side that an interval is on. */
function formatFactor(factor: number): string {
  if (factor < 0.1 || factor >= 9.95) return formatNumber(factor, 2);
  return factor.toFixed(factor < 1.195 ? 2 : 1);
}

function describeRange(low: number, high: number): string {
  if (low === 0) return high === Infinity ? 'no interval yet' : `at most ${formatFactor(high)}`;
  return high === Infinity ? `at least ${formatFactor(low)}` : `${formatFactor(low)} to ${formatFactor(high)}`;
}

/** "1.4 times as fast (1.2 to 1.7)", from a ratio of times. */
export function describeRatio({ estimate, low, high }: Ratio): string {
  if (estimate === undefined) {
    if (high < 1) return `at least ${formatFactor(1 / high)} times as fast`;
    return low > 1 ? `at least ${formatFactor(low)} times as slow` : 'of unknown relative speed';
  }
  return estimate <= 1
    ? `${formatFactor(1 / estimate)} times as fast (${describeRange(1 / high, 1 / low)})`
    : `${formatFactor(estimate)} times as slow (${describeRange(low, high)})`;
}

export function formatRatio({ estimate, low, high }: Ratio): string {
  const range = low === 0 && high === Infinity ? '' : `(${describeRange(low, high)})`;
  return `${estimate === undefined ? NO_FIGURE : formatFactor(estimate)} ${range}`.trim();
}

const signed = (value: number): string => (value > 0 ? '+' : '') + formatNumber(value, 2);

export function formatValues({ difference, interval }: NonNullable<Comparison['values']>): string {
  return signed(difference) + (interval ? ` (${signed(interval.low)} to ${signed(interval.high)})` : '');
}

export function describeValues(
  { difference, interval }: NonNullable<Comparison['values']>,
  objective: Objective,
): string {
  const ends =
    interval && [interval.low, interval.high].map((end) => end * Math.sign(difference)).sort((a, b) => a - b);
  const range = ends ? ` (${ends.map((end) => formatNumber(end, 2)).join(' to ')})` : '';
  return `${formatNumber(Math.abs(difference), 2)} ${difference < 0 ? 'fewer' : 'more'} ${DEFINITIONS[objective].many} per run${range}`;
}

const REASONS: Readonly<Record<Reason, string>> = {
  'unlike units':
    "a work limit counts each solver's own steps, which are unlike units; compare solvers under a time limit",
  errors: 'runs ended in errors',
  'too few instances': 'there are too few instances for any difference to be significant',
  'too few runs solve': 'too few runs solve to bound the ratio',
  'interval too wide': 'the interval is too wide',
};

/** A whole sentence on one row. */
export function describeVerdict(label: string, decision: Verdict, table: Pick<Table, 'compareBy'>): string {
  const { outcome, ratio, values, reason, moreInstances } = decision;
  if (!ratio) return `${label} gets no verdict, since ${REASONS[reason ?? 'unlike units']}.`;
  // An estimate without any interval is left to the table.
  const known =
    (ratio.estimate !== undefined && (ratio.low > 0 || ratio.high < Infinity)) || ratio.high < 1 || ratio.low > 1;
  // Beside a ratio, costs are worth a word only where they clearly differ; the table has them all.
  const clear = values?.interval ? values.interval.low * values.interval.high > 0 : false;
  const figures = [
    known && `is ${describeRatio(ratio)}`,
    values && values.difference !== 0 && (clear || !known) && `has ${describeValues(values, shownBy(table, {}))}`,
  ];
  const more = moreInstances === undefined ? '' : `; about ${plural(moreInstances, 'more instance')} would decide it`;
  const result = reason ? `unclear, since ${REASONS[reason]}${more}` : outcome;
  return `${[label, figures.filter(Boolean).join(', and ')].join(' ').trim()}: ${result}.`;
}
