// The answers to the paper's two open questions, from the tables of configs/future-*.yaml.
import { mean } from 'simple-statistics';
import { COMMON_OBJECTIVES, type CommonObjective } from '../../../solver/problem/objective.js';
import { Evidence, IN_WORK_ALONE } from '../../analysis/group-sequential.js';
import { isSolved } from '../../analysis/sample.js';
import { judgeRows } from '../../analysis/verdicts.js';
import type { Experiment } from '../../experiment/experiment.js';
import type { InstanceEntry } from '../../experiment/recipe.js';
import type { Chapter, ReportTable } from '../../report/model.js';
import { describeRatio } from '../../report/prose/verdicts.js';
import type { StoredRuns } from '../../store/results.js';
import type { Run } from '../../store/run-table.js';
import { formatNumber, NO_FIGURE, plural } from '../../text/numbers.js';

type Find = (name: string) => Evidence | undefined;

const READINGS = ['room', 'windows'];

type Optima = Readonly<Record<CommonObjective, Run>>;

/** Per instance that costs more than 0, an optimal run under each objective; on the first seed, which every configuration has. */
function optimaOf(stored: StoredRuns, evidence: Evidence): Map<InstanceEntry, Optima> {
  const { rows, seeds } = evidence.table;
  const optima = new Map<InstanceEntry, Optima>();
  for (const instance of evidence.instances) {
    const runs = rows.map((_, r) =>
      stored.find({ configuration: evidence.configurationOf(r), instance, seed: seeds[0] }),
    );
    if (runs.some((run) => run?.status !== 'optimal')) continue;
    optima.set(instance, Object.fromEntries(rows.map(({ values }, r) => [values[0], runs[r]])));
  }
  return optima;
}

const isOptimal = (run: Run, own: Optima, objective: CommonObjective): boolean =>
  run[objective] === own[objective][objective];

/** Per objective, the mean cost of these runs' sequences, and how many of them are optimal under it. */
function transferCells(runs: readonly (readonly [Run, Optima])[]): string[] {
  return COMMON_OBJECTIVES.map((objective) => {
    const met = runs.filter(([run, optima]) => isOptimal(run, optima, objective)).length;
    return `${formatNumber(mean(runs.map(([run]) => run[objective] as number)))} (${met}/${runs.length})`;
  });
}

function transferTables(stored: StoredRuns, find: Find): ReportTable[] {
  const optima = optimaOf(stored, find('orders-stalls') as Evidence);
  if (optima.size === 0) return [];
  const all = [...optima.values()];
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
  const rowsOn = (label: string, some: typeof runs): string[][] => [
    [label, ...transferCells(some)],
    [
      'the optima there',
      ...COMMON_OBJECTIVES.map((one) => formatNumber(mean(some.map(([, own]) => own[one][one] as number)))),
    ],
  ];
  if (runs.length === 0) return [ofFast];
  const ofPaper = {
    title: 'Sequences found by paper, which minimises stalls, evaluated under each objective',
    header: ['sequences', ...COMMON_OBJECTIVES],
    rows: [...rowsOn('all', runs), ...(fewest.length > 0 ? rowsOn('with the fewest stalls', fewest) : [])],
    notes: ['On the same instances, with all seeds.'],
  };
  return [ofFast, ofPaper];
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
      const { ratio, workUnit } = own[r]?.verdict ?? {};
      return [ratio ? describeRatio(ratio, workUnit) : NO_FIGURE, String(solved[e][r])];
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

/** The pairs of solvers that an objective decides. Each table of the report has the figures of its own pairs. */
function rankingUnder(objective: CommonObjective, find: Find): string {
  const evidences = ['solvers', 'rivals'].flatMap((name) => find(`${name}-${objective}`) ?? []);
  const pairs = evidences.flatMap((evidence) =>
    judgeRows(evidence).flatMap((answer, row) => {
      const [own, other] = [row, evidence.table.reference].map((r) => evidence.table.rows[r].values[0]);
      const outcome = answer?.verdict?.outcome;
      return outcome === 'better' ? `${own} beats ${other}` : outcome === 'worse' ? `${other} beats ${own}` : [];
    }),
  );
  return `Under ${objective}, ${pairs.join(', ') || 'no pair of solvers is decided'}.`;
}

export function futureChapters(experiment: Experiment, stored: StoredRuns): Chapter[] {
  const find: Find = (name) => {
    const table = experiment.tables.find((one) => one.name === `future-${name}`);
    return table && new Evidence(experiment, table, stored, IN_WORK_ALONE);
  };
  if (!find('orders-stalls')) return [];
  const lead = COMMON_OBJECTIVES.map((objective) => rankingUnder(objective, find));
  const tables = [...transferTables(stored, find), ...factorTable(find)];
  return [{ id: 'future', title: "The paper's open questions", onScreen: true, lead, tables }];
}
