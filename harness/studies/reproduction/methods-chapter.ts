// The report's chapter on what each method does in the rows of Table 4, from the runs' counters.
import { sum } from 'simple-statistics';
import { PAPER_METHODS } from '../../../solver/portfolio/parameters.js';
import type { MethodShares } from '../../analysis/counters.js';
import { arrangeRuns } from '../../analysis/table-runs.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Chapter } from '../../report/model.js';
import { counterPart } from '../../report/tables/counters.js';
import type { StoredRuns } from '../../store/results.js';
import { formatCount, formatSmallPercent, plural } from '../../text/numbers.js';

const NAMES: Readonly<Record<string, string>> = { lns: 'LNS', block: 'block swapping', shift: 'shifting' };

type Figure = 'late' | 'accepted' | 'time';

const ranked = (methods: readonly MethodShares[], figure: Figure): MethodShares[] =>
  methods.toSorted((a, b) => (b[figure] ?? 0) - (a[figure] ?? 0));

function listShares(methods: readonly MethodShares[], figure: Figure): string {
  return ranked(methods, figure)
    .map((one) => `${NAMES[one.method]} ${formatSmallPercent(one[figure] ?? 0)}`)
    .join(', ');
}

export function methodsChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const table = experiment.tables.find(({ name }) => name === 'table-4');
  if (!table) return [];
  const { summaries, tables } = counterPart(arrangeRuns(experiment, table, stored));
  const full = summaries.find(({ methods }) => methods.length === PAPER_METHODS.length)?.methods;
  if (!full?.some(({ late }) => late)) return [];
  const [{ method: leader }] = ranked(full, 'late');
  const withoutLns = summaries
    .filter(({ methods }) => methods.every(({ method }) => method !== 'lns'))
    .flatMap(({ row }) => row.seeds);
  const solved = sum(withoutLns.map((seed) => seed.solved));
  const runs = withoutLns.length * table.instances.length;
  return [
    {
      id: 'methods',
      title: 'What each method does',
      opens: true,
      onScreen: true,
      lead: [
        `The paper says that block swapping and shifting only diversify, and create opportunities for LNS. In our full portfolio, ${leader === 'lns' ? 'LNS does make' : `it is ${NAMES[leader]} that makes`} the most late improvements (${listShares(full, 'late')}).`,
        ...(runs > 0 ? [`Without LNS, the other two solve ${formatCount(solved)} of ${plural(runs, 'run')}.`] : []),
        `The time goes to ${listShares(full, 'time')}.`,
        `The calls that are accepted: ${listShares(full, 'accepted')}. With walking these include a sequence of equal cost, which for LNS may be the one it started from.`,
      ],
      tables: [{ ...tables[0], title: "The counters of Table 4's rows" }],
    },
  ];
}
