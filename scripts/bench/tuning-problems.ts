// The tasks on which the tuners are compared. Each has training instances, and held-out ones for evaluating the
// winners.
import { readFileSync } from 'node:fs';
import { pathToFileURL } from 'node:url';
import { parse } from 'yaml';
import { parseSpan, type Span } from '../../harness/config/spans.js';
import { readSet } from '../../harness/instances/cache.js';
import { generate } from '../../harness/instances/generated.js';
import { warmUpBuiltIn } from '../../harness/run/warm-up.js';
import { packageFile } from '../../harness/system/package.js';
import { searchWith, type SolverModule } from '../../solver/module.js';
import { defaultsOf, type Parameters } from '../../solver/parameters.js';
import type { Instance } from '../../solver/problem/instance.js';
import { findSolver } from '../../solver/registry.js';
import { lastImprovement, solve } from '../../solver/solve.js';

export interface Ends {
  readonly from: number;
  readonly to: number;
  readonly scale?: 'log';
}

export interface Attempt {
  /** The search time. */
  readonly seconds: number;
  /** 0 if it solved the instance within its limit. */
  readonly cost: number;
}

export interface Problem {
  readonly solver: string;
  /** Per parameter: the ends of a range, which is one of whole numbers if both are whole; or the choices. */
  readonly space: Readonly<Record<string, Ends | readonly string[]>>;
  /** Per conditional parameter: the one that it depends on, and the choices under which it is active. */
  readonly when?: Readonly<Record<string, Readonly<Record<string, readonly string[]>>>>;
  readonly defaults: Parameters;
  /** With this, a configuration is scored by its final cost, and otherwise by PAR-2. */
  readonly objective?: 'excess';
  readonly limit: number;
  /** Seconds of search for one tuning. */
  readonly budget: number;
  readonly training: readonly Instance[];
  readonly unseen: readonly Instance[];
  run(parameters: Parameters, instance: Instance, seed: number, limit: number): Attempt | Promise<Attempt>;
}

const attemptTaking = (seconds: number, limit: number): Attempt =>
  seconds <= limit ? { seconds, cost: 0 } : { seconds: limit, cost: 1 };

const halves = (instances: Instance[]): Pick<Problem, 'training' | 'unseen'> => ({
  training: instances.filter((_, i) => i % 2 === 0),
  unseen: instances.filter((_, i) => i % 2 === 1),
});

function builtIn(solver: string): Pick<Problem, 'solver' | 'defaults' | 'run'> {
  return {
    solver,
    defaults: defaultsOf(findSolver(solver).parameters),
    run(parameters, instance, seed, timeLimit) {
      warmUpBuiltIn(instance, { solver });
      const solution = solve(instance, { solver, parameters, seed, timeLimit });
      const { seconds } = lastImprovement(solution);
      return solution.stalls === 0 ? attemptTaking(seconds, timeLimit) : { seconds: timeLimit, cost: solution.stalls };
    },
  };
}

/** The shipped example, with its own config. */
async function annealing(): Promise<Problem> {
  const file = (name: string): string => packageFile(`configs/examples/${name}`);
  const module = ((await import(pathToFileURL(file('annealing.js')).href)) as { default: SolverModule }).default;
  const { grid, when, timeLimit } = parse(readFileSync(file('annealing.yaml'), 'utf8')) as {
    grid: Problem['space'];
    when: Record<string, { schedule: string | string[] }>;
    timeLimit: number;
  };
  const ends = (axis: unknown): Ends => {
    const { from, to, log } = parseSpan(axis) as Span;
    return { from, to, ...(log && { scale: 'log' }) };
  };
  return {
    ...halves(readSet('gagne')),
    solver: 'annealing',
    space: Object.fromEntries(
      Object.entries(grid).map(([name, axis]) => [name, Array.isArray(axis) ? axis : ends(axis)]),
    ),
    when: Object.fromEntries(
      Object.entries(when).map(([name, { schedule }]) => [name, { schedule: [schedule].flat() }]),
    ),
    defaults: module.parameters as Parameters,
    objective: 'excess',
    limit: timeLimit,
    budget: 30,
    async run(parameters, instance, seed, limit) {
      const options = { parameters, seed, timeLimit: limit, workLimit: Infinity, target: 0, onPulse() {} };
      const { seconds, improvements } = await searchWith(module, instance, { ...options, objective: 'excess' });
      return { seconds: Math.min(limit, seconds), cost: improvements[improvements.length - 1].cost as number };
    },
  };
}

const SHAPE = { cars: 100, options: 8, configurations: 20 };

export const PROBLEMS: Readonly<Record<string, () => Problem | Promise<Problem>>> = {
  paper: () => ({
    ...builtIn('paper'),
    ...halves(generate({ ...SHAPE, seed: 31, count: 90, threshold: 0.8, feasible: true, feasibleWork: 3000 })),
    space: {
      methods: ['lns+block+shift', 'lns+block', 'lns+shift', 'lns'],
      neighborhoods: ['random+interval', 'random', 'interval'],
      failLimit: { from: 5, to: 500, scale: 'log' },
      neighborhoodSize: { from: 2, to: 30 },
      maxBlockSize: { from: 3, to: 30 },
      maxShiftLength: { from: 1, to: 60 },
    },
    when: {
      maxBlockSize: { methods: ['lns+block+shift', 'lns+block'] },
      maxShiftLength: { methods: ['lns+block+shift', 'lns+shift'] },
    },
    limit: 0.25,
    budget: 30,
  }),
  fast: () => ({
    ...builtIn('fast'),
    ...halves(readSet('perron-shaw')),
    space: {
      moves: ['swap+reflection+nudge', 'swap+reflection', 'swap+nudge', 'reflection+nudge', 'swap'],
      start: ['greedy', 'random'],
      focus: { from: 1, to: 100 },
      noise: { from: 1, to: 100_000, scale: 'log' },
      scanLength: { from: 8, to: 2000, scale: 'log' },
    },
    limit: 0.1,
    budget: 30,
  }),
  annealing,
};
