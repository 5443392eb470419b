// Lines up one table of each of several folders, on the instances, seeds and limit that they share.
import { perObjective, type Objective } from '../../../solver/problem/objective.js';
import { timeToBest } from '../../analysis/measures.js';
import { arrangeRuns, type TableRuns } from '../../analysis/table-runs.js';
import type { Budget, InstanceEntry, Recipe, Table } from '../../experiment/experiment.js';
import { formatBudget, plural } from '../../experiment/numbers.js';
import { commonGround } from '../../experiment/objectives.js';
import { recordAt } from '../../store/journal.js';
import type { Run } from '../../store/run-table.js';
import type { OpenedFolder } from '../reports.js';

export interface Side {
  readonly opened: OpenedFolder;
  readonly data: TableRuns;
}

export interface Aligned extends Pick<Table, 'goal' | 'compareBy' | 'margin'> {
  readonly instances: readonly InstanceEntry[];
  readonly seeds: readonly number[];
  readonly budget: Budget;
  readonly warnings: readonly string[];
}

/** Tables go together by their names or, failing that, by their places. A folder that lacks a table leaves a gap. */
export function matchTables(folders: readonly OpenedFolder[]): (Side | undefined)[][] {
  const lists = folders.map(({ manifest }) => manifest.experiment.tables);
  const isNamed = ({ name }: Table): boolean => lists[0].some((table) => table.name === name);
  const matched = lists[0].map(({ name }, t) =>
    lists.map(
      (list) =>
        list.find((table) => table.name === name) ??
        (list.length === lists[0].length && !isNamed(list[t]) ? list[t] : undefined),
    ),
  );
  const added = lists.flatMap((list, f) =>
    list
      .filter((table) => !matched.flat().includes(table))
      .map((table) => lists.map((_, at) => (at === f ? table : undefined))),
  );
  return [...matched, ...added].map((tables) =>
    folders.map((opened, f) => {
      const table = tables[f];
      return table && { opened, data: arrangeRuns(opened.manifest.experiment, table, opened.results) };
    }),
  );
}

/** How far every run of a side was followed. Under a work limit, the quickest run that gave up decides that. */
function reachOf({ data: { table, rows } }: Side, unit: Budget['unit']): number {
  if (table.budget.unit === unit) return table.budget.limit;
  const runs = rows.flatMap(({ seeds }) => seeds.flatMap((seed) => seed.runs()));
  return runs.reduce(
    (least, { status, seconds = Infinity }) => (status === 'limit' ? Math.min(least, seconds) : least),
    Infinity,
  );
}

/** The goal and the cost by which the rows of all sides can be compared. */
function groundOf(sides: readonly Side[], compareBy: Objective | undefined): Pick<Table, 'goal' | 'compareBy'> {
  const tables = sides.map(({ data }) => data.table);
  const goal = tables.every((table) => table.goal === 'optimal') ? 'optimal' : 'solved';
  const named = tables.every((table) => table.compareBy === tables[0].compareBy) ? tables[0].compareBy : undefined;
  const objectives = sides.flatMap(({ data }) => data.rows.map(({ setup }) => setup.objective));
  return commonGround(objectives, goal, compareBy ?? named);
}

export function align(sides: readonly Side[], compareBy?: Objective): Aligned {
  const [{ data: first }] = sides;
  const ids = sides.map(({ data }) => new Set(data.instances.map(({ id }) => id)));
  const instances = first.instances.filter(({ id }) => ids.every((own) => own.has(id)));
  const finished = (seed: number): boolean =>
    sides.every(
      ({ opened, data }) =>
        data.table.seeds.includes(seed) &&
        data.rows.every(({ setup }) => instances.every((instance) => opened.results.find({ setup, instance, seed }))),
    );
  const seeds = first.table.seeds.filter(finished);
  const unit = sides.every(({ data }) => data.table.budget.unit === 'work') ? 'work' : 'seconds';
  const budget = { unit, limit: Math.min(...sides.map((side) => reachOf(side, unit))) } as const;

  const limits = sides.map(({ data }) => formatBudget(data.table.budget));
  const partly = sides.some(
    ({ data }) => data.instances.length > instances.length || data.table.seeds.length > seeds.length,
  );

  const warnings = [
    new Set(limits).size > 1 &&
      `Warning: the limits differ (${limits.join(', ')}), so every run counts only up to ${formatBudget(budget)}.`,
    partly &&
      `Warning: only the ${plural(instances.length, 'instance')} and ${plural(seeds.length, 'seed')} that every folder has finished are compared.`,
  ];
  return {
    instances,
    seeds,
    budget,
    ...groundOf(sides, compareBy),
    margin: first.table.margin,
    warnings: warnings.filter((warning) => warning !== false),
  };
}

/** A run as it would have ended under a smaller limit. That line was not kept, so its other costs are unknown. */
export function cutTo(run: Run, setup: Recipe, budget: Budget): Run {
  const { unit, limit } = budget;
  const sameLimit = unit === setup.budget.unit && limit === setup.budget.limit;
  if (sameLimit || (timeToBest(run, { budget }) ?? 0) <= limit) return run;
  const point = recordAt(run).trace.findLast(
    ([seconds, work]) => (unit === 'work' ? (work as number) : seconds) <= limit,
  );
  const fields = {
    status: 'limit',
    ...perObjective((name) => (name === setup.objective ? point?.[2] : undefined)),
    secondsToBest: point?.[0],
    workToBest: point?.[1] ?? undefined,
  };
  return Object.create(run, Object.getOwnPropertyDescriptors(fields)) as Run;
}
