// What the tuners are compared on. Each problem has instances to tune on, and others on which the winners are judged.
import seedrandom from 'seedrandom';
import { readSet } from '../../harness/instances/cache.js';
import { generate } from '../../harness/instances/generated.js';
import { instanceId } from '../../harness/instances/id.js';
import { warmUpBuiltIn } from '../../harness/run/warm-up.js';
import { defaultsOf, type Parameters } from '../../solver/parameters.js';
import type { Instance } from '../../solver/problem/instance.js';
import { findSolver } from '../../solver/registry.js';
import { solve } from '../../solver/solve.js';

export interface Problem {
  readonly solver: string;
  /** Per parameter: the ends of a range of whole numbers, or the choices. */
  readonly space: Readonly<Record<string, { readonly from: number; readonly to: number } | readonly string[]>>;
  readonly defaults: Parameters;
  readonly limit: number;
  /** Seconds of search for one tuning. */
  readonly budget: number;
  readonly training: readonly Instance[];
  readonly unseen: readonly Instance[];
  /** The seconds to solve, or Infinity if that takes over `limit`. */
  time(parameters: Parameters, instance: Instance, seed: number, limit: number): number;
}

function real(
  solver: string,
  instances: Instance[],
): Pick<Problem, 'solver' | 'defaults' | 'training' | 'unseen' | 'time'> {
  return {
    solver,
    defaults: defaultsOf(findSolver(solver).parameters),
    training: instances.filter((_, i) => i % 2 === 0),
    unseen: instances.filter((_, i) => i % 2 === 1),
    time(parameters, instance, seed, timeLimit) {
      warmUpBuiltIn(instance, { solver });
      const { stalls, improvements } = solve(instance, { solver, parameters, seed, timeLimit });
      const { seconds } = improvements[improvements.length - 1];
      return stalls === 0 && seconds <= timeLimit ? seconds : Infinity;
    },
  };
}

/** The synthetic solver's mean time over its least: two strong parameters that interact, two weak ones, and a choice. */
export function slowdown(parameters: Parameters): number {
  const [a, b, c, d] = Object.entries({ a: 73, b: 21, c: 40, d: 88 }).map(
    ([name, best]) => (Number(parameters[name]) - best) / 100,
  );
  return Math.exp(
    6 * a ** 2 +
      4 * b ** 2 +
      4 * (a + b) ** 2 +
      1.5 * c ** 2 +
      0.7 * d ** 2 +
      { x: 0.5, y: 0, z: 0.25 }[parameters.mode as 'x'],
  );
}

const PERCENT = { from: 1, to: 100 };
const SHAPE = { cars: 100, options: 8, configurations: 20 };

export const PROBLEMS: Readonly<Record<string, () => Problem>> = {
  paper: () => ({
    ...real('paper', generate({ ...SHAPE, seed: 31, count: 90, threshold: 0.8, feasible: true, feasibleWork: 3000 })),
    space: {
      methods: ['lns+block+shift', 'lns+block', 'lns+shift', 'lns'],
      neighborhoods: ['random+interval', 'random', 'interval'],
      failLimit: { from: 5, to: 500 },
      neighborhoodSize: { from: 2, to: 30 },
      maxBlockSize: { from: 3, to: 30 },
      maxShiftLength: { from: 1, to: 60 },
    },
    limit: 0.25,
    budget: 15,
  }),
  fast: () => ({
    ...real('fast', readSet('perron-shaw')),
    space: {
      moves: ['swap+reflection+nudge', 'swap+reflection', 'swap+nudge', 'reflection+nudge', 'swap'],
      start: ['greedy', 'random'],
      focus: { from: 1, to: 100 },
      noise: { from: 1, to: 100_000 },
      scanLength: { from: 8, to: 2000 },
    },
    limit: 0.1,
    budget: 5,
  }),
  synthetic() {
    const instances = generate({ cars: 20, options: 3, configurations: 6, count: 90, threshold: 0.5 });
    return {
      solver: 'synthetic',
      space: { a: PERCENT, b: PERCENT, c: PERCENT, d: PERCENT, idle: PERCENT, mode: ['x', 'y', 'z'] },
      defaults: { a: 50, b: 50, c: 50, d: 50, idle: 50, mode: 'x' },
      limit: 1,
      budget: 50,
      training: instances.slice(0, 45),
      unseen: instances.slice(45),
      time(parameters, instance, seed, limit) {
        const hardness = 0.003 * 10 ** seedrandom.alea(instanceId(instance))();
        const luck = -Math.log(
          1 - seedrandom.alea(JSON.stringify([Object.entries(parameters).sort(), instanceId(instance), seed]))(),
        );
        const seconds = hardness * luck * slowdown(parameters);
        return seconds <= limit ? seconds : Infinity;
      },
    };
  },
};
