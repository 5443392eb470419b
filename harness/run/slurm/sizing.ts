// Packs runs into tasks by list scheduling, each run on the least loaded CPU, and
// gives the tasks a time limit that their worst case fits.
import { sum } from 'simple-statistics';
import { InputError } from '../../../solver/problem/errors.js';
import type { Instance } from '../../../solver/problem/instance.js';
import { solve } from '../../../solver/solve.js';
import type { SlurmConfig } from '../../config/schema.js';
import { machineKey } from '../../experiment/plan.js';
import { isModule, isOutside, type PlannedRun } from '../../experiment/recipe.js';
import { getOrMake } from '../../system/maps.js';
import { formatDuration } from '../../text/numbers.js';

/** Per run, for checking and storing it, and for stopping an outside program. */
const RUN_OVERHEAD = { builtIn: 0.05, outside: 0.75 };
const START_UP = 45;
const MARGIN = 1.1;
/** A node may be slower than the machine that submits. */
const SLOW_NODE = 3;
const SAMPLES = 20;

export interface Sizing {
  readonly tasks: readonly (readonly PlannedRun[])[];
  readonly minutes: number;
}

/** Times short searches, to learn how long the slowest step of work takes. */
export function secondsPerWork(runs: readonly PlannedRun[], instanceOf: (id: string) => Instance): number {
  const limited = runs.filter(({ configuration }) => configuration.budget.unit === 'work');
  if (limited.length === 0) return 0;
  const module = limited.find(({ configuration }) => isModule(configuration));
  if (module) {
    throw new InputError(
      `the steps of ${module.configuration.solver} cannot be timed in advance; give the longest that a run may take as "runTime" under "slurm"`,
    );
  }
  const largest = limited.reduce((a, b) => (b.instance.cars > a.instance.cars ? b : a));
  // A golden-ratio (low-discrepancy) sample cannot alias with the period of the plan.
  const samples = [
    largest,
    ...Array.from({ length: SAMPLES }, (_, i) => limited[Math.floor(((i * 0.618034) % 1) * limited.length)]),
  ];
  const rates = samples.map(({ configuration: { solver, parameters, objective }, instance }) => {
    const { seconds, work } = solve(instanceOf(instance.id), { solver, parameters, objective, timeLimit: 0.05 });
    // A run that is solved at once says nothing about its steps.
    return seconds < 0.05 ? 0 : seconds / Math.max(1, work);
  });
  return SLOW_NODE * (Math.max(...rates) || 1e-4);
}

/** In the order of their first runs. */
function byMachine(runs: readonly PlannedRun[]): PlannedRun[][] {
  const groups = new Map<string | number, PlannedRun[]>();
  runs.forEach((run, r) => getOrMake(groups, machineKey(run) ?? r, () => []).push(run));
  return [...groups.values()];
}

/**
 * Tasks take consecutive runs, so they finish seed by seed. Timed runs of one instance and seed stay in one task, and so
 * on one node, unless the partition's limit forbids it. `cpus` is the runs that a task makes at a time.
 */
export function sizeTasks(
  runs: readonly PlannedRun[],
  { cpus = 1, taskTime = 3600, runTime }: SlurmConfig,
  perWork: number,
  partitionLimit: number,
): Sizing {
  const room = (Math.floor(partitionLimit / 60) * 60 - START_UP) / MARGIN;
  const secondsOf = ({ configuration }: PlannedRun): number => {
    const { unit, limit } = configuration.budget;
    const search = unit === 'seconds' ? limit : (runTime ?? limit * perWork);
    return search + RUN_OVERHEAD[isOutside(configuration) ? 'outside' : 'builtIn'];
  };
  const tasks: PlannedRun[][] = [];
  let cpuLoads = [Infinity];
  let longest = 0;
  for (const group of byMachine(runs)) {
    const groupSeconds = Math.max(secondsOf(group[0]), sum(group.map(secondsOf)) / cpus);
    for (const [r, run] of group.entries()) {
      const [seconds, least] = [secondsOf(run), Math.min(...cpuLoads)];
      if (seconds > room) {
        throw new InputError(
          `a run may take ${formatDuration(seconds)}, which does not fit the partition's limit of ${formatDuration(partitionLimit)}`,
        );
      }
      if (r === 0 ? least > 0 && least + groupSeconds > Math.min(taskTime, room) : least + seconds > room) {
        tasks.push([]);
        cpuLoads = Array<number>(cpus).fill(0);
      }
      const cpu = cpuLoads.indexOf(Math.min(...cpuLoads));
      cpuLoads[cpu] += seconds;
      longest = Math.max(longest, cpuLoads[cpu]);
      tasks[tasks.length - 1].push(run);
    }
  }
  return { tasks, minutes: Math.ceil((longest * MARGIN + START_UP) / 60 - 1e-9) };
}
