// The tables of counters: what each method of a portfolio does, and the means of a user's own.
import { sum } from 'simple-statistics';
import { paper } from '../../../solver/portfolio/paper.js';
import { LATE_RANGE } from '../../../solver/portfolio/statistics.js';
import { summariseCounters, type CounterSummary } from '../../analysis/counters.js';
import type { TableRuns } from '../../analysis/table-runs.js';
import { formatShort, formatSmallPercent, orNone, plural } from '../../text/numbers.js';
import { nameOf, type ReportTable } from '../model.js';

const MOST = { configurations: 50, counters: 20 };

export const LATE_MEANING = `Late improvements are the new best costs within ${LATE_RANGE - 1} of the run's final cost, and early ones all others.`;

interface CounterPart {
  readonly summaries: readonly CounterSummary[];
  readonly tables: readonly ReportTable[];
  /** For the table over all seeds, where no table of counters carries these notes. */
  readonly notes: readonly string[];
}

const isEmpty = ({ methods, means }: CounterSummary): boolean => methods.length + means.size === 0;

function methodsTable(name: string, summaries: readonly CounterSummary[], notes: readonly string[]): ReportTable {
  return {
    title: `${name}, what each method does`,
    file: 'methods',
    labels: 2,
    header: [
      'configuration',
      'method',
      'calls per run',
      'share of time',
      'calls accepted',
      'early improvements',
      'late improvements',
    ],
    rows: summaries.flatMap(({ row, methods }) =>
      methods.map(({ method, callsPerRun, time, accepted, early, late }) => [
        nameOf(row),
        method,
        formatShort(callsPerRun),
        ...[time, accepted, early, late].map((share) => orNone(share, formatSmallPercent)),
      ]),
    ),
    notes: [`Time and improvements are each method's share of the sum over all runs. ${LATE_MEANING}`, ...notes],
  };
}

function meansTable(name: string, summaries: readonly CounterSummary[], notes: readonly string[]): ReportTable {
  const own = summaries.filter(({ means }) => means.size > 0);
  const all = [...new Set(own.flatMap(({ means }) => [...means.keys()]))];
  const shown = all.slice(0, MOST.counters);
  const cell = (mean: number): string => `${mean < 0 ? '-' : ''}${formatShort(Math.abs(mean))}`;
  return {
    title: `${name}, counters`,
    file: 'counters',
    header: ['configuration', ...shown],
    rows: own.map(({ row, means }) => [nameOf(row), ...shown.map((counter) => orNone(means.get(counter), cell))]),
    notes: [
      'Means per run.',
      ...(shown.length < all.length ? [`counters.csv has ${all.length - shown.length} more counters.`] : []),
      ...notes,
    ],
  };
}

export function counterPart({ table: { name }, rows }: TableRuns): CounterPart {
  const all = rows.slice(0, MOST.configurations).map(summariseCounters);
  const summaries = all.filter((one) => !isEmpty(one));
  // Other solvers may just have nothing to count.
  const counting = all.filter((one) => !isEmpty(one) || one.row.configuration.solver === paper.name);
  const lacking = sum(counting.map((one) => one.lacking));
  const subject = `${plural(lacking, 'run')} ${lacking === 1 ? 'lacks' : 'lack'}`;
  const lackingNotes = lacking > 0 ? [`${subject} counters, which an earlier carseq did not store.`] : [];
  const sampled = summaries.find(({ row, seeds }) => seeds < row.seeds.length);
  const notes = [
    ...lackingNotes,
    ...(sampled ? [`Only the first ${plural(sampled.seeds, 'seed')} are used; counters.csv has all.`] : []),
    ...(all.length < rows.length
      ? [`Only the first ${all.length} configurations are shown; counters.csv has all.`]
      : []),
  ];
  const tables = [methodsTable, meansTable]
    .map((make) => make(name, summaries, notes))
    .filter((table) => table.rows.length > 0);
  return { summaries, tables, notes: tables.length === 0 ? lackingNotes : [] };
}
