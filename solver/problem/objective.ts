import { parseChoice } from '../spelling.js';

/** What a line's cost counts. The kernels number them in this order. */
export const OBJECTIVES = ['stalls', 'windows', 'excess'] as const;

export type Objective = (typeof OBJECTIVES)[number];

/** A line's cost under each objective. `stalls` of an order is the fewest that make it valid. */
export type Costs = Readonly<Record<Objective, number>>;

interface Definition {
  /** What one unit of cost is called, and several. */
  readonly one: string;
  readonly many: string;
  /** The most that an overloaded window costs. Without it, a line has stalls and may overload no window. */
  readonly dearestWindow?: number;
}

export const DEFINITIONS: Readonly<Record<Objective, Definition>> = {
  stalls: { one: 'stall', many: 'stalls' },
  windows: { one: 'overloaded window', many: 'overloaded windows', dearestWindow: 1 },
  excess: { one: 'excess car', many: 'excess cars', dearestWindow: Infinity },
};

export function hasStalls(objective: Objective): boolean {
  return DEFINITIONS[objective].dearestWindow === undefined;
}

export function parseObjective(value: unknown): Objective {
  return parseChoice(value, OBJECTIVES, 'objective');
}

/** "1 stall", or "3 overloaded windows". */
export function formatCost(cost: number, objective: Objective): string {
  return `${cost.toLocaleString('en-US')} ${DEFINITIONS[objective][cost === 1 ? 'one' : 'many']}`;
}
