// The answers to the paper's two open questions, from the tables of configs/future-*.yaml.
import { mean } from 'simple-statistics';
import { OBJECTIVES } from '../../solver/problem/objective.js';
import { Evidence } from '../analysis/evidence.js';
import { judgeRows } from '../analysis/verdicts.js';
import type { Experiment } from '../experiment/experiment.js';
import type { Chapter, ReportTable, Statement } from '../report/model.js';
import { describeRatio, describeVerdict } from '../report/prose/verdicts.js';
import type { StoredRuns } from '../store/results.js';
import type { Run } from '../store/run-table.js';
import { formatNumber, NO_FIGURE, plural } from '../text/numbers.js';

type Find = (name: string) => Evidence | undefined;

const READINGS = ['room', 'windows'];
const TONES = { better: 'good', worse: 'bad', mixed: 'mixed', equivalent: 'mixed', unclear: 'none' } as const;

/** On the first seed, which every row has on every instance that its comparisons have reached. */
function transferTable(experiment: Experiment, stored: StoredRuns, find: Find): ReportTable[] {
  const evidence = find('orders-stalls');
  if (!evidence) return [];
  const [seed] = evidence.table.seeds;
  const setups = OBJECTIVES.map(
    (objective) =>
      experiment.setups[evidence.table.rows.find(({ values }) => values[0] === objective)?.setup as number],
  );
  const optimal = evidence.instances
    .map((instance) => setups.map((setup) => stored.find({ setup, instance, seed })))
    .filter((runs): runs is Run[] => runs.every((run) => run?.status === 'optimal'));
  if (optimal.length === 0) return [];
  const rows = OBJECTIVES.map((found, f) => [
    found,
    ...OBJECTIVES.map((judged, j) => {
      const costs = optimal.map((runs) => runs[f][judged] as number);
      const met = optimal.filter((runs, i) => costs[i] === runs[j][judged]).length;
      return `${formatNumber(mean(costs))} (${met}/${optimal.length})`;
    }),
  ]);
  const note = `Mean cost, and how often it is the optimum, on the ${plural(optimal.length, 'instance')} that cost more than 0 and whose three optima the first seed reached.`;
  return [
    {
      title: 'An optimal order of one model under the others',
      header: ['optimal for', ...OBJECTIVES],
      rows,
      notes: [note],
    },
  ];
}

function factorTable(find: Find): ReportTable[] {
  const evidences = READINGS.flatMap((reading) => find(`factors-${reading}`) ?? []);
  if (evidences.length < READINGS.length) return [];
  const [{ table, instances }] = evidences;
  const judged = evidences.map((evidence) => judgeRows(evidence));
  const rows = table.rows.flatMap(({ values }, r) => {
    const ratios = judged.map((own) => own[r]?.verdict?.ratio);
    return r === table.reference
      ? []
      : [[String(values[0]), ...ratios.map((ratio) => (ratio ? describeRatio(ratio) : NO_FIGURE))]];
  });
  const note = `Against valueOrder=random, with 95% intervals, on ${plural(instances.length, 'instance')} and ${plural(table.seeds.length, 'seed')}.`;
  return [
    {
      title: 'The value heuristics',
      header: ['valueOrder', ...READINGS.map((reading) => `propagation=${reading}`)],
      rows,
      notes: [note],
    },
  ];
}

function statementsOf(evidence: Evidence | undefined, describe: (own: string, other: string) => string): Statement[] {
  if (!evidence) return [];
  const { table } = evidence;
  return judgeRows(evidence).flatMap((answer, row) => {
    if (!answer?.verdict) return [];
    const { outcome, instances, seeds } = answer.verdict;
    const [own, other] = [row, table.reference].map((r) => String(table.rows[r].values[0]));
    const detail = `${describeVerdict(own, answer.verdict, table)} It took ${plural(instances ?? 0, 'instance')} and ${plural(seeds ?? 0, 'seed')}`;
    return { tag: outcome, tone: TONES[outcome], text: describe(own, other), detail };
  });
}

/** The pairs that each objective decides, as in "fast > paper". */
function rankingLead(find: Find): string[] {
  const rankings = OBJECTIVES.map((objective) =>
    [`solvers-${objective}`, `rivals-${objective}`].flatMap((name) =>
      statementsOf(find(name), (own, other) => `${own} ${other}`).flatMap(({ tag, text }) => {
        const pair = text.split(' ');
        return tag === 'better' || tag === 'worse' ? (tag === 'better' ? pair : pair.reverse()).join(' beats ') : [];
      }),
    ),
  );
  if (rankings.every(({ length }) => length === 0)) return [];
  return OBJECTIVES.map(
    (objective, o) => `Under ${objective}, ${rankings[o].join(', ') || 'no pair of solvers is decided'}.`,
  );
}

export function futureChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const find: Find = (name) => {
    const table = experiment.tables.find((one) => one.name === `future-${name}`);
    return table && new Evidence(experiment, table, stored);
  };
  if (!find('orders-stalls')) return [];
  const statements = [
    ...OBJECTIVES.flatMap((objective) =>
      ['solvers', 'rivals'].flatMap((name) =>
        statementsOf(find(`${name}-${objective}`), (own, other) => `${own} against ${other}, under ${objective}`),
      ),
    ),
    ...READINGS.flatMap((reading) =>
      statementsOf(
        find(`heuristics-${reading}`),
        (own) => `valueOrder=${own} against random, with propagation=${reading}`,
      ),
    ),
  ];
  const tables = [...transferTable(experiment, stored, find), ...factorTable(find)];
  return [
    {
      id: 'future',
      title: "The paper's open questions",
      lead: rankingLead(find),
      statements,
      tables,
      charts: [],
      files: {},
    },
  ];
}
