// A data structure of the ROADEF 2005 search (index.ts): the current order and its colours, as padded arrays that SIMD
// scans read eight slots at a time. Slot -1 has the last colour of the day before.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { cars } from '../../kernel/assembly/model';
import { colourOf, lastColour } from './day';
import { PADDING } from './simd';

/** The colour of the slots outside the day, which no car has. */
const NO_COLOUR: u16 = 0xffff;

export let sequence = none<u16>();
export let colour = none<u16>();

export function prepareSequence(): void {
  sequence = zeros<u16>(cars + 2 * PADDING).from(PADDING);
  colour = reserve<u16>(cars + 2 * PADDING).from(PADDING);
  for (let slot = -PADDING; slot < cars + PADDING; slot++) colour[slot] = NO_COLOUR;
  if (lastColour >= 0) colour[-1] = <u16>lastColour;
}

/** Sets the sequence, and returns the number of colour changes. */
export function setSequence(source: List<u16>): i32 {
  let changes = 0;
  sequence.copy(0, source, 0, cars);
  for (let slot = 0; slot < cars; slot++) {
    colour[slot] = colourOf[sequence[slot]];
    if (colour[slot] != colour[slot - 1] && colour[slot - 1] != NO_COLOUR) changes++;
  }
  return changes;
}

export function coloursDiffer(a: i32, b: i32): i32 {
  return <i32>(colour[a] != colour[b]);
}

/** The colours of eight slots from `slot` on. */
export function coloursFrom(slot: i32): v128 {
  return v128.load(colour.address(slot));
}

/** A bit for each of the eight slots from `slot` on that has another colour. */
function slotsUnlike(slot: i32, wanted: i32): i32 {
  return i16x8.bitmask(i16x8.eq(coloursFrom(slot), i16x8.splat(<i16>wanted))) ^ 0xff;
}

/** The length of the run of this colour from `slot` on, up to `maxLength`. */
export function runAhead(slot: i32, wanted: i32, maxLength: i32): i32 {
  for (let length = 0; length < maxLength; length += 8) {
    const others = slotsUnlike(slot + length, wanted);
    if (others != 0) return min(maxLength, length + ctz(others));
  }
  return maxLength;
}

/** Like `runAhead`, but backwards from the slot before `end`. */
export function runBehind(end: i32, wanted: i32, maxLength: i32): i32 {
  for (let length = 0; length < maxLength; length += 8) {
    const others = slotsUnlike(end - length - 8, wanted);
    if (others != 0) return min(maxLength, length + clz(others) - 24);
  }
  return maxLength;
}
