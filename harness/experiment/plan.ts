import { InputError } from '../../solver/problem/errors.js';
import { LIMITS } from '../../solver/problem/limits.js';
import { getOrMake } from '../system/maps.js';
import type { Experiment } from './experiment.js';
import type { Budget, PlannedRun } from './recipe.js';
import type { Table } from './table.js';
import { tidyNumber } from './tidy.js';

/** Shard `index` of `count`, counted from 1. */
export interface Shard {
  readonly index: number;
  readonly count: number;
}

/** Each instance starts with another configuration, so that none always meets a cold cache. */
function* cellsOf({ rows, instances }: Table): Generator<readonly [number, number]> {
  for (let turn = 0; turn < rows.length; turn++) {
    for (const [i, instance] of instances.entries()) yield [rows[(turn + i) % rows.length].configuration, instance];
  }
}

/**
 * Every run once, seed by seed and instance by instance. So wherever a sweep stops, all configurations have had the same
 * runs, and those that are compared are made at nearly the same time. Instances with the same numbers share their runs,
 * unless `perName` asks for a list with each name.
 */
export function* plannedRuns(
  { tables, configurations, instances, runs = [] }: Experiment,
  perName = false,
): Generator<PlannedRun> {
  yield* runs;
  const firstWithId = new Map(instances.map(({ id }, i) => [id, i] as const).reverse());
  const seedSets = tables.map(({ seeds }) => new Set(seeds));
  let members = '';
  let cells: (readonly [number, number])[] = [];
  for (const seed of new Set(tables.flatMap(({ seeds }) => seeds))) {
    const active = seedSets.map((seeds) => seeds.has(seed));
    if (active.join() !== members) {
      members = active.join();
      const distinct = new Map<number, readonly [number, number]>();
      for (const table of tables.filter((_, t) => active[t])) {
        for (const cell of cellsOf(table)) {
          const key =
            cell[0] * instances.length + (perName ? cell[1] : (firstWithId.get(instances[cell[1]].id) as number));
          if (!distinct.has(key)) distinct.set(key, cell);
          if (distinct.size > LIMITS.runs) throw tooMany();
        }
      }
      cells = [...distinct.values()];
      if (!perName) cells.sort((a, b) => a[1] - b[1]);
    }
    for (const [configuration, instance] of cells) {
      yield { configuration: configurations[configuration], instance: instances[instance], seed };
    }
  }
}

function tooMany(): InputError {
  return new InputError(`the tables together are over the limit of ${LIMITS.runs.toLocaleString('en-US')} runs`);
}

export function countRuns(experiment: Experiment): number {
  let count = 0;
  for (const runs = plannedRuns(experiment); !runs.next().done;) if (++count > LIMITS.runs) throw tooMany();
  return count;
}

/** Runs with the same key are compared by their times, so one machine has to make them. Under a work limit any may. */
export const machineKey = ({ configuration, instance, seed }: PlannedRun): string | undefined =>
  configuration.budget.unit === 'seconds' ? `${instance.id} ${seed}` : undefined;

/**
 * Gives the function that tells whether a run belongs to a shard. It deals round-robin, and starts one further on in each
 * pass, so that no shard gets the same configuration or instance every time.
 */
export function dealer({ index, count }: Shard): (run: PlannedRun) => boolean {
  const positions = new Map<string, number>();
  let dealt = 0;
  return (run) => {
    const key = count > 1 ? machineKey(run) : undefined;
    const position = key === undefined ? dealt++ : getOrMake(positions, key, () => dealt++);
    return (position + Math.floor(position / count)) % count === index - 1;
  };
}

/** The total time or work of some runs, if none ends early. */
export class Workload {
  runs = 0;
  work = 0;
  private seconds = 0;
  private longest = 0;

  static of(runs: Iterable<PlannedRun>): Workload {
    const workload = new Workload();
    for (const { configuration } of runs) workload.add(configuration.budget, 1);
    return workload;
  }

  add({ unit, limit }: Budget, runs: number): void {
    this.runs += runs;
    if (unit === 'work') this.work += runs * limit;
    else if (runs > 0) {
      this.seconds += runs * limit;
      this.longest = Math.max(this.longest, limit);
    }
  }

  /** Undefined under a work limit, whose duration depends on the machine. */
  wallSeconds(threads: number): number | undefined {
    if (this.work > 0) return undefined;
    return this.longest && Math.ceil(tidyNumber(this.seconds / this.longest / threads)) * this.longest;
  }
}
