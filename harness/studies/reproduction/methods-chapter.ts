// The report's chapter on what each method does in the rows of Table 4, from the runs' counters.
import { sum } from 'simple-statistics';
import { PAPER_METHODS } from '../../../solver/portfolio/parameters.js';
import { summariseCounters, type CounterSummary, type MethodShares } from '../../analysis/counters.js';
import { arrangeRuns, type RowRuns } from '../../analysis/table-runs.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Chapter, ReportTable } from '../../report/model.js';
import { LATE_MEANING } from '../../report/tables/counters.js';
import type { StoredRuns } from '../../store/results.js';
import { formatCount, formatNumber, formatPercent, NO_FIGURE } from '../../text/numbers.js';

const NAMES: Readonly<Record<string, string>> = { lns: 'LNS', block: 'block swapping', shift: 'shifting' };

/** Some methods accept a call in a million, which `formatPercent` would show as 1%. */
function percent(share: number | undefined): string {
  if (share === undefined) return NO_FIGURE;
  if (share === 0 || share >= 0.01) return formatPercent(share);
  return share < 1e-4 ? '<0.01%' : `${formatNumber(100 * share, 1)}%`;
}

const solvedIn = ({ seeds }: RowRuns): number => sum(seeds.map(({ solved }) => solved));
const runsIn = ({ seeds }: RowRuns): number => sum(seeds.map(({ times }) => times.length));

function methodsTable(summaries: readonly CounterSummary[]): ReportTable {
  return {
    title: "The counters of Table 4's rows",
    labels: 2,
    header: ['configuration', 'method', 'late improvements', 'early improvements', 'calls accepted', 'share of time'],
    rows: summaries.flatMap(({ row, methods }) =>
      methods.map(({ method, time, accepted, early, late }) => [
        row.label,
        method,
        ...[late, early, accepted, time].map(percent),
      ]),
    ),
    notes: [`Improvements and time are each method's share of the sum over all our runs. ${LATE_MEANING}`],
  };
}

/** The shares of the full portfolio, from the largest down. */
function sharesOf({ methods }: CounterSummary, figure: Exclude<keyof MethodShares, 'method'>): string {
  return methods
    .toSorted((a, b) => (b[figure] ?? 0) - (a[figure] ?? 0))
    .map((one) => `${NAMES[one.method]} ${percent(one[figure])}`)
    .join(', ');
}

export function methodsChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const table = experiment.tables.find(({ name }) => name === 'table-4');
  const summaries = table ? arrangeRuns(experiment, table, stored).rows.map(summariseCounters) : [];
  const full = summaries.find(({ methods }) => methods.length === PAPER_METHODS.length);
  if (!full?.methods.some(({ late }) => late)) return [];
  const withoutLns = summaries.filter(({ methods }) => methods.every(({ method }) => method !== 'lns'));
  const [solved, runs] = [solvedIn, runsIn].map((count) => formatCount(sum(withoutLns.map(({ row }) => count(row)))));
  const leader = full.methods.reduce((most, one) => ((one.late ?? 0) > (most.late ?? 0) ? one : most));
  return [
    {
      id: 'methods',
      title: 'What each method does',
      opens: true,
      onScreen: true,
      lead: [
        `The paper says that block swapping and shifting only diversify, and create opportunities for LNS. In our full portfolio, ${leader.method === 'lns' ? 'LNS does make' : `it is ${NAMES[leader.method]} that makes`} the most late improvements: ${sharesOf(full, 'late')}.`,
        `Without LNS, the other two solve ${solved} of ${runs} runs.`,
        `A method also moves the search by accepting a sequence of equal cost. Of its calls, each accepts: ${sharesOf(full, 'accepted')}.`,
      ],
      statements: [],
      tables: [methodsTable(summaries)],
      charts: [],
      files: {},
    },
  ];
}
