// What `solve` prints of its sequence.
import { overlongBatch, partsOf } from '../../solver/problem/day-checker.js';
import { plantOrder, scoreOfParts } from '../../solver/problem/day.js';
import { formatIdents, formatSequence } from '../../solver/problem/formats/sequence-text.js';
import { PARTS, type DayInstance, type Instance, type Parts } from '../../solver/problem/instance.js';
import { costsIn, type Objective } from '../../solver/problem/objective.js';
import { lastImprovement } from '../../solver/solve.js';
import type { Judged } from '../run/solve-one.js';
import { gridLines } from '../report/formats/plain-text.js';

interface Solved {
  readonly instance: Instance;
  readonly solver: string;
  readonly objective: Objective;
  readonly threads: number;
  readonly solution: Judged;
}

/** The plant's own order is scored even if it breaks the batch limit, which `fault` then describes. */
function plantOf(instance: DayInstance): { cost: number; parts: Parts; fault?: string } {
  const sequence = plantOrder(instance);
  const parts = partsOf(instance, sequence);
  return { cost: scoreOfParts(instance.day, parts), parts, fault: overlongBatch(instance, sequence) };
}

const gapOf = ({ cost, proved }: Judged): number | undefined => proved && cost - proved.lowerBound;

/** The flags with which one thread finds the same sequence. */
function repeatFlags(solution: Judged): string {
  return `--seed ${solution.seed} --work-limit ${Math.max(1, lastImprovement(solution).work)}`;
}

export function solutionJson({ instance, solver, objective, threads, solution }: Solved): string {
  const { seed, status, cost, proved, seconds, work, sequence, vehicles } = solution;
  const gap = gapOf(solution);
  return JSON.stringify({
    instance: instance.name,
    solver,
    seed,
    status,
    objective,
    cost,
    ...costsIn(solution),
    lowerBound: proved?.lowerBound,
    partBounds: proved?.parts,
    gap,
    optimal: gap === 0,
    seconds,
    secondsToBest: lastImprovement(solution).seconds,
    work,
    counters: solution.counters,
    ...(threads > 1 && { threads, repeat: repeatFlags(solution) }),
    plant: instance.day && plantOf(instance as DayInstance),
    sequence,
    vehicles,
  });
}

function partLines(instance: DayInstance, { cost, parts, proved }: Judged): string[] {
  const { ranking } = instance.day;
  const plant = plantOf(instance);
  const rows = [...new Set([...ranking, ...PARTS])].map((part) => {
    const [own, least] = [(parts as Parts)[part], proved?.parts?.[part]];
    const remark = !ranking.includes(part) ? 'does not count' : own === (least ?? 0) ? 'optimal' : '';
    return [part, own, plant.parts[part], least ?? '', remark];
  });
  const table = {
    header: ['part', 'this sequence', "the plant's order", proved ? 'at least' : '', ''],
    rows: [...rows, ['score', cost, plant.cost, proved?.lowerBound ?? '', '']].map((row) => row.map(String)),
  };
  return [...gridLines(table, Infinity), ...(plant.fault ? [`The plant's order is not valid: ${plant.fault}.`] : [])];
}

/** `verify` reads this. */
export function solutionText({ instance, solver, objective, threads, solution }: Solved): string {
  const { seed, cost, proved, seconds, sequence, vehicles } = solution;
  const gap = gapOf(solution);
  const quality =
    gap === 0 ? ' (optimal)' : gap === undefined ? '' : ` (lower bound ${proved?.lowerBound}, gap ${gap})`;
  return [
    `${objective} ${cost}${quality}`,
    ...(instance.day ? partLines(instance as DayInstance, solution) : []),
    `seconds ${seconds} (best sequence after ${lastImprovement(solution).seconds}; solver ${solver}, seed ${seed})`,
    ...(threads > 1 ? [`best of ${threads} threads; one thread repeats it with ${repeatFlags(solution)}`] : []),
    `solution ${vehicles ? formatIdents(vehicles) : formatSequence(sequence)}`,
  ].join('\n');
}
