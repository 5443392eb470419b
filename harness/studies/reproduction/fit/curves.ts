// The published rows as run-time distributions, each with our runs of the same configuration.
import { max, mean } from 'simple-statistics';
import type { InstanceEntry } from '../../../experiment/recipe.js';
import { STAND_INS } from '../../../instances/catalogue.js';
import { knownOptimum } from '../../../instances/optima.js';
import type { Run } from '../../../store/run-table.js';
import { PAPER_TIME_LIMIT, PUBLISHED } from '../published.js';
import type { PublishedRow } from '../variants.js';
import { COLUMNS, type Curve } from './fit.js';

/** Per instance, a run per seed. */
export type RunsByInstance = readonly { readonly instance: InstanceEntry; readonly runs: readonly Run[] }[];

/** Table 1 ends at 92 s, so its curve is drawn up to 100 s. */
const EASY_REACH = 100 / PAPER_TIME_LIMIT;

const optimumOf = ({ id }: InstanceEntry): number => knownOptimum(id, 'stalls') ?? 0;

function stepsToOptimum({ instance, runs }: RunsByInstance[number]): number[] {
  return runs.map(({ stalls, workToBest = Infinity }) => (stalls === optimumOf(instance) ? workToBest : Infinity));
}

function sharesBy(seconds: readonly number[], reach = 1): number[] {
  const step = (reach * PAPER_TIME_LIMIT) / COLUMNS;
  return Array.from(
    { length: COLUMNS },
    (_, c) => seconds.filter((one) => one <= step * (c + 1)).length / seconds.length,
  );
}

/** The groups of Table 1 that are wholly solved. */
export function easyCurve(ours: RunsByInstance): Curve {
  const { rows } = PUBLISHED['table-1'];
  const steps = rows.map(([group]) => {
    const members = ours.filter(({ instance }) => instance.name.startsWith(group.slice(0, -1))).map(stepsToOptimum);
    return members[0].map((_, seed) => max(members.map((seeds) => seeds[seed])));
  });
  const slowest = rows.map(([, range]) => Number(range.split('–')[1]));
  return { table: 1, published: sharesBy(slowest, EASY_REACH), reach: EASY_REACH, standIns: [], steps };
}

/**
 * The instances of Table 2 that have reached their optimum. The published stalls would be biased as targets, since the
 * published run meets all of them by definition.
 */
export function hardCurve(ours: RunsByInstance): Curve {
  const seconds = ours.map(({ instance }) => {
    const [, stalls, time] = PUBLISHED['table-2'].rows.find(([name]) => name === instance.name) as string[];
    return Number(stalls) === optimumOf(instance) ? Number(time) : Infinity;
  });
  return { table: 2, published: sharesBy(seconds), reach: 1, standIns: [], steps: ours.map(stepsToOptimum) };
}

/** The mean of some rows of one of Tables 4 to 10. `ours` has the runs of each. */
export function twelveCurve(rows: readonly PublishedRow[], ours: readonly RunsByInstance[]): Curve {
  const [first] = ours;
  return {
    table: rows[0].table,
    published: rows[0].counts.map((_, c) => mean(rows.map(({ counts }) => counts[c])) / first.length),
    reach: 1,
    standIns: first.flatMap(({ instance }, i) => (STAND_INS.includes(instance.name) ? [i] : [])),
    steps: first.map((_, i) => ours.flatMap((row) => stepsToOptimum(row[i]))),
  };
}
