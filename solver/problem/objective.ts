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
  /** Whether a line keeps every ratio by leaving slots empty. If not, it is an order of the cars, and overloads cost. */
  readonly allowsStalls: boolean;
  /** The most that one overloaded window adds to the cost. */
  readonly dearestWindow: number;
}

export const DEFINITIONS: Readonly<Record<Objective, Definition>> = {
  stalls: { one: 'stall', many: 'stalls', allowsStalls: true, dearestWindow: 0 },
  windows: { one: 'overloaded window', many: 'overloaded windows', allowsStalls: false, dearestWindow: 1 },
  excess: { one: 'excess car', many: 'excess cars', allowsStalls: false, dearestWindow: Infinity },
};

/** The paper's, which applies unless another is named. */
export const DEFAULT_OBJECTIVE = 'stalls' satisfies Objective;
/** Those under which a line is an order of the cars, without stalls. */
export const VIOLATION_OBJECTIVES = OBJECTIVES.filter((objective) => !DEFINITIONS[objective].allowsStalls);

/** The same figure under each objective. */
export function perObjective<T>(figureOf: (objective: Objective) => T): Record<Objective, T> {
  return Object.fromEntries(OBJECTIVES.map((objective) => [objective, figureOf(objective)])) as Record<Objective, T>;
}

export function parseObjective(value: unknown): Objective {
  return parseChoice(value, OBJECTIVES, 'objective');
}

/** "1 stall", or "3 overloaded windows". */
export function formatCost(cost: number, objective: Objective): string {
  return `${cost.toLocaleString('en-US')} ${DEFINITIONS[objective][cost === 1 ? 'one' : 'many']}`;
}
