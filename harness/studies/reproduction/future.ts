// The answers to the paper's two open questions, from the tables of configs/future-*.yaml.
import { mean } from 'simple-statistics';
import { COMMON_OBJECTIVES, type CommonObjective } from '../../../solver/problem/objective.js';
import { Evidence } from '../../analysis/group-sequential.js';
import { isSolved } from '../../analysis/sample.js';
import { judgeRows } from '../../analysis/verdicts.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { Configuration, InstanceEntry } from '../../experiment/recipe.js';
import type { Chapter, ReportTable, Statement } from '../../report/model.js';
import { describeRatio, describeVerdict } from '../../report/prose/verdicts.js';
import type { StoredRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import { formatNumber, NO_FIGURE, plural } from '../../text/numbers.js';

type Find = (name: string) => Evidence | undefined;

const READINGS = ['room', 'windows'];
const TONES = { better: 'good', worse: 'bad', mixed: 'mixed', equivalent: 'mixed', unclear: 'none' } as const;

type Optima = Readonly<Record<CommonObjective, Run>>;

/** Per instance that costs more than 0, an optimal run under each objective; on the first seed, which every configuration has. */
function optimaOf(experiment: Experiment, stored: StoredRuns, evidence: Evidence): Map<InstanceEntry, Optima> {
  const { rows, seeds } = evidence.table;
  const configurationOf = (objective: CommonObjective): Configuration =>
    experiment.configurations[rows.find(({ values }) => values[0] === objective)?.configuration as number];
  return new Map(
    evidence.instances.flatMap((instance) => {
      const runs = COMMON_OBJECTIVES.map(
        (objective) =>
          [objective, stored.find({ configuration: configurationOf(objective), instance, seed: seeds[0] })] as const,
      );
      return runs.every(([, run]) => run?.status === 'optimal')
        ? [[instance, Object.fromEntries(runs) as Optima] as const]
        : [];
    }),
  );
}

/** Per objective, the mean cost of these runs' sequences, and how many of them are optimal under it. */
function transferCells(runs: readonly (readonly [Run, Optima])[]): string[] {
  return COMMON_OBJECTIVES.map((objective) => {
    const met = runs.filter(([run, optima]) => run[objective] === optima[objective][objective]).length;
    return `${formatNumber(mean(runs.map(([run]) => run[objective] as number)))} (${met}/${runs.length})`;
  });
}

function transferTables(experiment: Experiment, stored: StoredRuns, find: Find): ReportTable[] {
  const optima = optimaOf(experiment, stored, find('orders-stalls') as Evidence);
  if (optima.size === 0) return [];
  const all = [...optima.values()];
  const isOptimal = (run: Run, own: Optima, objective: CommonObjective): boolean =>
    run[objective] === own[objective][objective];
  const withBoth = all.filter((own) =>
    Object.values(own).some((run) => isOptimal(run, own, 'stalls') && isOptimal(run, own, 'windows')),
  );
  const ofFast = {
    title: 'Optimal orders found by fast, evaluated under each objective',
    header: ['optimal for', ...COMMON_OBJECTIVES],
    rows: COMMON_OBJECTIVES.map((found) => [found, ...transferCells(all.map((own) => [own[found], own]))]),
    notes: [
      `Mean cost, and how often it is the optimum, on the ${plural(all.length, 'instance')} that cost more than 0 and whose three optima the first seed reached.`,
      `On ${withBoth.length} of them, one of these orders is optimal under both stalls and windows.`,
    ],
  };
  const paper = find('paper-lines');
  const runs = [...optima].flatMap(([instance, own]) =>
    (paper?.table.seeds ?? []).flatMap((seed) => {
      const run = stored.find({ configuration: (paper as Evidence).configurationOf(0), instance, seed });
      return run?.stalls === undefined ? [] : [[run, own] as const];
    }),
  );
  const fewest = runs.filter(([run, own]) => isOptimal(run, own, 'stalls'));
  const rowsOn = (label: string, some: typeof runs): string[][] =>
    some.length === 0
      ? []
      : [
          [label, ...transferCells(some)],
          [
            'the optima there',
            ...COMMON_OBJECTIVES.map((one) => formatNumber(mean(some.map(([, own]) => own[one][one] as number)))),
          ],
        ];
  const ofPaper = {
    title: 'Sequences found by paper, which minimises stalls, evaluated under each objective',
    header: ['sequences', ...COMMON_OBJECTIVES],
    rows: [...rowsOn('all', runs), ...rowsOn('with the fewest stalls', fewest)],
    notes: ['On the same instances, with all seeds.'],
  };
  return runs.length > 0 ? [ofFast, ofPaper] : [ofFast];
}

function factorTable(find: Find): ReportTable[] {
  const evidences = READINGS.flatMap((reading) => find(`factors-${reading}`) ?? []);
  if (evidences.length < READINGS.length) return [];
  const [{ table, instances }] = evidences;
  const verdicts = evidences.map((evidence) => judgeRows(evidence));
  const solved = evidences.map((evidence) =>
    table.rows.map((_, r) => evidence.samples([r], evidence.looks[0])?.flat(2).filter(isSolved).length ?? NO_FIGURE),
  );
  const rows = table.rows.map(({ label }, r) => [
    label.replace('valueOrder=', ''),
    ...verdicts.flatMap((own, e) => {
      const ratio = own[r]?.verdict?.ratio;
      return [ratio ? describeRatio(ratio) : NO_FIGURE, String(solved[e][r])];
    }),
  ]);
  const note = `Against valueOrder=random, with 95% confidence intervals, on ${plural(instances.length, 'instance')} and ${plural(table.seeds.length, 'seed')}.`;
  return [
    {
      title: 'The value heuristics',
      header: ['valueOrder', ...READINGS.flatMap((reading) => [`propagation=${reading}`, 'runs solved'])],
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
  const rankings = COMMON_OBJECTIVES.map((objective) =>
    [`solvers-${objective}`, `rivals-${objective}`].flatMap((name) =>
      statementsOf(find(name), (own, other) => `${own} ${other}`).flatMap(({ tag, text }) => {
        const pair = text.split(' ');
        return tag === 'better' || tag === 'worse' ? (tag === 'better' ? pair : pair.reverse()).join(' beats ') : [];
      }),
    ),
  );
  if (rankings.every(({ length }) => length === 0)) return [];
  return COMMON_OBJECTIVES.map(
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
    ...COMMON_OBJECTIVES.flatMap((objective) =>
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
  const tables = [...transferTables(experiment, stored, find), ...factorTable(find)];
  return [
    { id: 'future', title: "The paper's open questions", onScreen: true, lead: rankingLead(find), statements, tables },
  ];
}
