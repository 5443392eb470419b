// What a production day adds to the model. The parts are numbered as in solver/problem/instance.ts.
import { none, reserve, zeros } from '../../kernel/assembly/memory';
import { classes, MAX_OPTIONS } from '../../kernel/assembly/model';

export const HIGH: i32 = 0;
export const LOW: i32 = 1;
export const PAINT: i32 = 2;

export let carsBefore: i32 = 0;
/** The options of each car of the day before. */
export let maskBefore = none<u64>();
/** -1 where there is no day before. */
export let lastColour: i32 = 0;
export let batchLimit: i32 = 0;
export let fewestChanges: i32 = 0;
export let colourOf = none<u16>();
/** Per option, HIGH or LOW. */
export const partOf = reserve<i32>(MAX_OPTIONS);
/** The parts that count, in lexicographic order. */
export const ranking = reserve<i32>(3);
export let ranks: i32 = 0;

export function beginDay(before: i32, colour: i32, limit: i32, changes: i32): void {
  carsBefore = before;
  lastColour = colour;
  batchLimit = limit;
  fewestChanges = changes;
  maskBefore = zeros<u64>(before);
  colourOf = zeros<u16>(classes);
  ranks = 0;
}

export function addRank(part: i32): void {
  ranking[ranks++] = part;
}

export function setPriority(option: i32, part: i32): void {
  partOf[option] = part;
}

export function setColour(carClass: i32, colour: i32): void {
  colourOf[carClass] = <u16>colour;
}

export function setCarBefore(place: i32, mask: u64): void {
  maskBefore[place] = mask;
}
