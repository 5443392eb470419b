// The instance. Class number `classes` is the stall: it needs no option. Figures per option are kept in SIMD vectors,
// with one 16-bit lane for each option.
import { List, none, reserve, resetArena, zeros } from './memory';
import { seedRandom } from './random';

/** As in solver/problem/limits.ts. */
export const MAX_OPTIONS: i32 = 64;

export let cars: i32 = 0;
export let options: i32 = 0;
export let classes: i32 = 0;
export const capacity = reserve<i32>(MAX_OPTIONS);
export const window = reserve<i32>(MAX_OPTIONS);
export let demand = none<i32>();
export let optionMask = none<u64>();
/** Per class, a 16-bit lane per option that is 1 where the class needs it. */
export let classOptions = none<v128>();
/** Per distance, a mask of the options whose window is longer than that. */
export let withinWindow = none<v128>();
export let capacityLanes = none<v128>();
let longestWindow: i32 = 0;

/** Vectors of eight options. */
export function vectors(): i32 {
  return VECTORS > 0 ? VECTORS : max(1, (options + 7) >> 3);
}

/** The longest window, but at least 5. It enters trajectories, so it is the same in every build. */
export function maxWindow(): i32 {
  return WINDOW == 5 ? 5 : longestWindow;
}

export function begin(carCount: i32, optionCount: i32, classCount: i32, seedLow: u32, seedHigh: u32): void {
  resetArena();
  seedRandom(seedLow, seedHigh);
  cars = carCount;
  options = optionCount;
  classes = classCount;
  longestWindow = 5;
  demand = zeros<i32>(classes + 1);
  optionMask = zeros<u64>(classes + 1);
  classOptions = zeros<v128>((classes + 1) * vectors());
  capacityLanes = zeros<v128>(vectors());
}

export function setLane(list: List<v128>, row: i32, option: i32, value: i32): void {
  store<u16>(list.address(row * vectors()) + 2 * option, value);
}

export function setOption(option: i32, optionCapacity: i32, optionWindow: i32): void {
  capacity[option] = optionCapacity;
  window[option] = optionWindow;
  longestWindow = max(longestWindow, optionWindow);
  setLane(capacityLanes, 0, option, optionCapacity);
}

export function setClass(carClass: i32, classDemand: i32, mask: u64): void {
  demand[carClass] = classDemand;
  optionMask[carClass] = mask;
  for (let o = 0; o < options; o++) setLane(classOptions, carClass, o, needs(carClass, o));
}

export function needs(carClass: i32, option: i32): i32 {
  return (<i32>(optionMask[carClass] >> option)) & 1;
}

export function prepareWindowMasks(): void {
  withinWindow = zeros<v128>((maxWindow() + 1) * vectors());
  for (let o = 0; o < options; o++) for (let d = 0; d < window[o]; d++) setLane(withinWindow, d, o, -1);
}

/** Writes every car once, class by class. */
export function listCars(order: List<u16>): void {
  for (let k = 0, at = 0; k < classes; k++) for (let left = demand[k]; left > 0; left--) order[at++] = <u16>k;
}

/** The sum of four 32-bit lanes. */
export function total(sums: v128): i32 {
  const halves = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
  return i32x4.extract_lane(halves, 0) + i32x4.extract_lane(halves, 1);
}

export function sumLanes(vector: v128): i32 {
  return total(i32x4.extadd_pairwise_i16x8_s(vector));
}
