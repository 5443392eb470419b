// Benchmarks of our solvers against a baseline program. It is run as `PROGRAM INSTANCE SEED SECONDS`, under violations
// followed by `OBJECTIVE TARGET`, and prints `solution …` and `seconds …`.
import { max } from 'simple-statistics';
import { readSet } from '../../harness/instances/cache.js';
import { generate } from '../../harness/instances/generated.js';
import { check } from '../../solver/problem/checker.js';
import { parseSequence } from '../../solver/problem/formats/sequence-text.js';
import { toCsplib } from '../../solver/problem/formats/write.js';
import type { Instance } from '../../solver/problem/instance.js';
import { VIOLATION_OBJECTIVES, type Objective } from '../../solver/problem/objective.js';
import { runProgram, scratchFile, SEEDS, show, standing } from './measure.js';
import { bestKnown, FRESH_SEED, hardSets, instancesIn, LIMIT, meanTime, timeToTarget, warmSolve } from './targets.js';

interface Case {
  readonly instance: Instance;
  readonly objective?: Objective;
  readonly target?: number;
}

function runBaseline(
  program: string,
  { instance, objective, target = 0 }: Case,
  seed: number,
  limit = LIMIT,
): { cost: number; seconds: number } {
  const file = scratchFile('instance.txt', toCsplib(instance));
  const printed = runProgram(program, file, seed, limit, ...(objective ? [objective, target] : []));
  const checked = check(instance, parseSequence(printed('solution')), objective);
  const cost = checked.valid ? checked.cost : Infinity;
  return { cost, seconds: cost <= target ? Number(printed('seconds')) : Infinity };
}

/** Runs are interleaved, so that a drift in the machine's speed affects both sides. */
function race(solver: string, program: string, cases: readonly Case[]): void {
  const pairs = cases.map(({ instance, ...goal }) =>
    SEEDS.map((seed) => [
      timeToTarget(instance, { solver, seed, ...goal }),
      runBaseline(program, { instance, ...goal }, seed).seconds,
    ]),
  );
  const [ours, theirs] = [solver, 'baseline'].map((name, side) => {
    const times = pairs.map((runs) => runs.map((pair) => pair[side]));
    const medians = times.map((runs) => runs.toSorted((a, b) => a - b)[runs.length >> 1]);
    const missed = cases.filter((_, c) => medians[c] === Infinity).map(({ instance }) => instance.name);
    show(name, {
      solved: `${times.flat().filter(Number.isFinite).length}/${times.flat().length}`,
      'geometric mean (ms)': 1000 * meanTime(times.flat()),
      'missed in the median seed': missed.join(' ') || 'none',
      'slowest of the rest (s)': max([0, ...medians.filter(Number.isFinite)]),
    });
    return meanTime(times.flat());
  });
  show(`${cases.length} cases`, { ratio: ours / theirs });
}

const satisfiable = (instances: readonly Instance[]): Case[] => instances.map((instance) => ({ instance }));

export function paper([baseline]: string[]): void {
  race('paper', baseline, satisfiable(readSet('hard12')));
}

export function fast([baseline]: string[]): void {
  const csplib = readSet('hard12').filter(({ name }) => !name.startsWith('carseq'));
  const gagne = readSet('gagne').filter((instance) => bestKnown(instance) === 0);
  race('fast', baseline, satisfiable([...csplib, ...readSet('perron-shaw'), ...gagne]));
}

/** An instance is kept if either side solves it in a short trial with another seed, so the choice favours neither. */
export function fresh([baseline]: string[]): void {
  const candidates = [100, 300].flatMap((cars) =>
    generate({ cars, options: 8, configurations: 20, count: 40, seed: FRESH_SEED }),
  );
  const solvable = (instance: Instance): boolean =>
    Math.min(
      timeToTarget(instance, { solver: 'fast', seed: 0, timeLimit: 0.2 }),
      runBaseline(baseline, { instance }, 0, 0.2).seconds,
    ) < Infinity;
  race('fast', baseline, satisfiable(candidates.filter(solvable)));
}

export function violations([baseline]: string[]): void {
  const cases = VIOLATION_OBJECTIVES.flatMap((objective) =>
    hardSets().map((instance) => ({ instance, objective, target: bestKnown(instance, objective) })),
  );
  race('fast', baseline, cases);
}

/** The excess that each side has left at the limit. */
export function excess([baseline, ...folders]: string[]): void {
  const gaps = instancesIn(folders).map((instance) => {
    const costs = {
      fast: warmSolve(instance, { objective: 'excess' }).cost,
      baseline: runBaseline(baseline, { instance, objective: 'excess' }, 1).cost,
    };
    if (costs.fast !== costs.baseline) show(instance.name, costs);
    return costs.fast - costs.baseline;
  });
  show('fast', standing(gaps));
}
