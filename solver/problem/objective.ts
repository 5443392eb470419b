import { parseChoice } from '../spelling.js';
import type { Parts } from './instance.js';

/** The objectives that apply to every instance. */
export const COMMON_OBJECTIVES = ['stalls', 'windows', 'excess'] as const;
/** What a sequence's cost counts. The kernels number them in this order. */
export const OBJECTIVES = [...COMMON_OBJECTIVES, 'roadef'] as const;

export type CommonObjective = (typeof COMMON_OBJECTIVES)[number];
export type Objective = (typeof OBJECTIVES)[number];

/**
 * A sequence's cost under each objective. `stalls` of an order is the fewest that make it valid. Only a sequence that
 * was made under `roadef` has that score, and its parts.
 */
export interface Costs extends Readonly<Record<CommonObjective, number>> {
  readonly roadef?: number;
  readonly parts?: Parts;
}

interface Definition {
  /** What one unit of cost is called, and several. */
  readonly one: string;
  readonly many: string;
  /** Whether a sequence keeps every ratio by leaving slots empty. If not, it is an order of the cars. */
  readonly allowsStalls: boolean;
  /** The most that one overloaded window adds to the cost. */
  readonly dearestWindow: number;
  /** Whether costs differ so widely between instances that they are compared by rank and relative gap. */
  readonly relative?: boolean;
}

export const DEFINITIONS: Readonly<Record<Objective, Definition>> = {
  stalls: { one: 'stall', many: 'stalls', allowsStalls: true, dearestWindow: 0 },
  windows: { one: 'overloaded window', many: 'overloaded windows', allowsStalls: false, dearestWindow: 1 },
  excess: { one: 'excess car', many: 'excess cars', allowsStalls: false, dearestWindow: Infinity },
  roadef: { one: 'point', many: 'points', allowsStalls: false, dearestWindow: Infinity, relative: true },
};

/** The paper's objective. */
export const DEFAULT_OBJECTIVE = 'stalls' satisfies Objective;
/** The objectives that count only the overloads of an order of the cars. */
export const VIOLATION_OBJECTIVES = COMMON_OBJECTIVES.filter((objective) => !DEFINITIONS[objective].allowsStalls);

/** The same figure under each objective. */
export function perObjective<T>(figureOf: (objective: Objective) => T): Record<Objective, T> {
  return Object.fromEntries(OBJECTIVES.map((objective) => [objective, figureOf(objective)])) as Record<Objective, T>;
}

/** Picks the costs out of an object that has other fields too. */
export function costsIn<T extends Partial<Costs>>(
  all: T,
): { [Name in CommonObjective]: T[Name] } & Pick<Costs, 'roadef' | 'parts'> {
  const { stalls, windows, excess, roadef, parts } = all;
  return { stalls, windows, excess, ...(roadef !== undefined && { roadef, parts }) };
}

export const isRelative = (objective: Objective | undefined): boolean =>
  !!objective && !!DEFINITIONS[objective].relative;

export function parseObjective(value: unknown): Objective {
  return parseChoice(value, OBJECTIVES, 'objective');
}

/** "1 stall", or "3 overloaded windows". */
export function formatCost(cost: number, objective: Objective): string {
  return `${cost.toLocaleString('en-US')} ${DEFINITIONS[objective][cost === 1 ? 'one' : 'many']}`;
}
