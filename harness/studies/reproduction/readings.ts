// A reading of the paper fixes the two parameters that it leaves open and that change its results most.

export type Reading = {
  readonly propagation: string;
  readonly neighborhoodSize: number;
};

export interface FittedReading {
  readonly reading: Reading;
  /** The work limit equivalent to the paper's 600 s. */
  readonly steps: number;
  /** How many of these steps take as long as an iteration of RComet. */
  readonly stepsPerIteration: number;
}

const SIZES = [2, 3, 4, 5, 7, 10, 14];

/** The readings that `reproduce readings` tries. */
export const READINGS: readonly Reading[] = ['room', 'windows'].flatMap((propagation) =>
  SIZES.map((neighborhoodSize) => ({ propagation, neighborhoodSize })),
);

/** The unit of a fitted work limit. */
export const CALLS_AND_FAILS = { countWork: 'calls-and-fails' };

/** The parameters under which a table's solvers count a reading's steps. */
export function countingSteps({ stepsPerIteration }: FittedReading, hasRcomet: boolean): object {
  return { ...CALLS_AND_FAILS, ...(hasRcomet && { stepsPerIteration }) };
}

export const readingName = ({ propagation, neighborhoodSize }: Reading): string =>
  `propagation=${propagation}, neighborhoodSize=${neighborhoodSize}`;

/** A reading's name in prose: "look-ahead and s = 4". */
export const describeReading = (name: string): string =>
  name
    .replace('propagation=room', 'look-ahead')
    .replace('propagation=windows', 'no look-ahead')
    .replace(', neighborhoodSize=', ' and s = ');

/** Another propagation counts like a size four times as large. */
function distance(a: Reading, b: Reading): number {
  return (a.propagation === b.propagation ? 0 : 2) + Math.abs(Math.log2(a.neighborhoodSize / b.neighborhoodSize));
}

/** Farthest-point sampling: the best-ranked reading, and then always the one farthest from those already taken. */
export function mostDifferent<T extends { readonly reading: Reading }>(ranked: readonly T[], count: number): T[] {
  const taken = ranked.slice(0, 1);
  const nearest = ({ reading }: T): number => Math.min(...taken.map((one) => distance(one.reading, reading)));
  while (taken.length < Math.min(count, ranked.length)) {
    taken.push(ranked.reduce((furthest, one) => (nearest(one) > nearest(furthest) ? one : furthest)));
  }
  return taken;
}
