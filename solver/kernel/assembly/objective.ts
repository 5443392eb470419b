// What a search minimises, numbered as in solver/problem/objective.ts. Under violations a sequence is an order of the cars.
export const STALLS: i32 = 0;
export const WINDOWS: i32 = 1;

export let objective: i32 = STALLS;
/** The most that one window can cost. */
export let maxWindowPenalty: i32 = 0;

export function setObjective(chosen: i32): void {
  objective = chosen;
  maxWindowPenalty = chosen == WINDOWS ? 1 : i16.MAX_VALUE;
}

/** The cost of a window that holds `over` cars more than its capacity. */
export function penalty(over: i32): i32 {
  return min(max(over, 0), maxWindowPenalty);
}

/** Like `penalty`, for eight windows. */
export function penalties(over: v128): v128 {
  return i16x8.min_s(i16x8.max_s(over, i16x8.splat(0)), i16x8.splat(<i16>maxWindowPenalty));
}
