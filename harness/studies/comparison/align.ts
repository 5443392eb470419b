// Aligns one table of each of several folders, on the instances, seeds and limit that they share.
import { perObjective, type Objective } from '../../../solver/problem/objective.js';
import { timeToBest, withoutGrace } from '../../analysis/measures.js';
import { arrangeRuns, type RowRuns, type TableRuns } from '../../analysis/table-runs.js';
import { commonGround } from '../../experiment/objectives.js';
import type { Budget, InstanceEntry, Recipe } from '../../experiment/recipe.js';
import type { Table } from '../../experiment/table.js';
import { recordAt } from '../../store/journal.js';
import type { Run } from '../../store/run-table.js';
import type { OpenedFolder } from '../../sweep/study.js';

export interface NamedFolder extends OpenedFolder {
  /** What the reports call it: its path, without the home folder. */
  readonly name: string;
}

/** One folder's part in a comparison: a table, and its runs. */
export interface Side {
  readonly opened: NamedFolder;
  readonly data: TableRuns;
}

export const nameOf = ({ opened }: Side, { label }: RowRuns): string => `${label} (${opened.name})`;

export interface Aligned extends Pick<Table, 'goal' | 'compareBy' | 'margin'> {
  readonly instances: readonly InstanceEntry[];
  readonly seeds: readonly number[];
  readonly budget: Budget;
}

/** Tables go together by their names or, failing that, by their places. A folder that lacks a table leaves a gap. */
export function matchTables(folders: readonly NamedFolder[]): (Side | undefined)[][] {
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

/** The time up to which no run of a side is censored. Under a work limit, the quickest unsolved run decides that. */
function censoringTimeOf({ data: { table, rows } }: Side, unit: Budget['unit']): number {
  if (table.budget.unit === unit) return table.budget.limit;
  const runs = rows.flatMap(({ seeds }) => seeds.flatMap((seed) => seed.runs()));
  return runs.reduce(
    (least, { status, seconds = Infinity }) => (status === 'limit' ? Math.min(least, seconds) : least),
    Infinity,
  );
}

/** The goal and the cost by which the configurations of all sides can be compared. */
function criteriaOf(sides: readonly Side[], compareBy: Objective | undefined): Pick<Table, 'goal' | 'compareBy'> {
  const tables = sides.map(({ data }) => data.table);
  const goal = tables.every((table) => table.goal === 'optimal') ? 'optimal' : 'solved';
  const named = tables.every((table) => table.compareBy === tables[0].compareBy) ? tables[0].compareBy : undefined;
  const objectives = sides.flatMap(({ data }) => data.rows.map(({ configuration }) => configuration.objective));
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
        data.rows.every(({ configuration }) =>
          instances.every((instance) => opened.results.find({ configuration, instance, seed })),
        ),
    );
  const seeds = first.table.seeds.filter(finished);
  const unit = sides.every(({ data }) => data.table.budget.unit === 'work') ? 'work' : 'seconds';
  const budget = { unit, limit: Math.min(...sides.map((side) => censoringTimeOf(side, unit))) } as const;
  return { instances, seeds, budget, ...criteriaOf(sides, compareBy), margin: first.table.margin };
}

/** A run censored at a smaller limit. The sequence that it had then was not kept, so its other costs are unknown. */
export function censoredAt(run: Run, configuration: Recipe, budget: Budget): Run {
  const { unit, limit } = budget;
  const sameLimit = unit === configuration.budget.unit && limit === configuration.budget.limit;
  if (sameLimit) return run;
  // Its counters and its time cover the whole run, so they are left out.
  const seconds = unit === 'work' && (run.work ?? 0) > limit ? undefined : run.seconds;
  const uncounted = Object.create(run, { hasCounters: { value: false }, seconds: { value: seconds } }) as Run;
  if ((timeToBest(run, { budget }) ?? 0) <= limit) return uncounted;
  const point = recordAt(run).trace.findLast(
    ([seconds, work]) => withoutGrace(unit === 'work' ? (work as number) : seconds, budget) <= limit,
  );
  const fields = {
    status: 'limit',
    ...perObjective((name) => (name === configuration.objective ? point?.[2] : undefined)),
    parts: undefined,
    secondsToBest: point?.[0],
    workToBest: point?.[1] ?? undefined,
  };
  return Object.create(uncounted, Object.getOwnPropertyDescriptors(fields)) as Run;
}
