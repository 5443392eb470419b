// The least cost of each public instance. results/optima proves the costs above 0, and a test compares the two.
import type { Costs, Objective } from '../../solver/problem/objective.js';
import { INSTANCE_IDS } from './checksums.js';

/** Every other public instance has a sequence without stalls. */
const ABOVE_ZERO: Readonly<Record<string, Costs>> = {
  '10-93': { stalls: 2, windows: 3, excess: 3 },
  '19-71': { stalls: 2, windows: 2, excess: 2 },
  '21-90': { stalls: 2, windows: 2, excess: 2 },
  '36-92': { stalls: 1, windows: 2, excess: 2 },
  '6-76': { stalls: 6, windows: 6, excess: 6 },
  pb_200_02: { stalls: 2, windows: 2, excess: 2 },
  pb_200_03: { stalls: 3, windows: 3, excess: 3 },
  pb_200_04: { stalls: 7, windows: 7, excess: 7 },
  pb_200_05: { stalls: 3, windows: 6, excess: 6 },
  pb_200_06: { stalls: 6, windows: 6, excess: 6 },
  pb_200_08: { stalls: 8, windows: 8, excess: 8 },
  pb_200_09: { stalls: 10, windows: 10, excess: 10 },
  pb_200_10: { stalls: 17, windows: 19, excess: 19 },
  pb_300_02: { stalls: 6, windows: 12, excess: 12 },
  pb_300_03: { stalls: 13, windows: 13, excess: 13 },
  pb_300_04: { stalls: 7, windows: 7, excess: 7 },
  pb_300_05: { stalls: 14, windows: 26, excess: 27 },
  pb_300_06: { stalls: 2, windows: 2, excess: 2 },
  pb_300_08: { stalls: 8, windows: 8, excess: 8 },
  pb_300_09: { stalls: 7, windows: 7, excess: 7 },
  pb_300_10: { stalls: 11, windows: 21, excess: 21 },
  pb_400_01: { stalls: 1, windows: 1, excess: 1 },
  pb_400_02: { stalls: 15, windows: 15, excess: 15 },
  pb_400_03: { stalls: 12, windows: 9, excess: 12 },
  pb_400_04: { stalls: 19, windows: 19, excess: 19 },
  pb_400_07: { stalls: 4, windows: 4, excess: 4 },
  pb_400_08: { stalls: 4, windows: 4, excess: 4 },
  pb_400_09: { stalls: 5, windows: 5, excess: 5 },
};

const NAMES = new Map(Object.entries(INSTANCE_IDS).map(([name, id]) => [id, name]));

/** Undefined unless the instance has the numbers of a public instance. */
export function knownOptimum(id: string, objective: Objective): number | undefined {
  const name = NAMES.get(id);
  return name === undefined || objective === 'roadef' ? undefined : (ABOVE_ZERO[name]?.[objective] ?? 0);
}
