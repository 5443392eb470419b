// The excess of any ratio, from prefix sums. During a search, only the options that gaps.ts cannot handle are
// maintained here.
//
// Invariant: prefixSums(o)[s] is the number of cars with option o in the slots before s, modulo 2^16. A window's load
// is the difference of two entries, so one vector operation gives the loads of eight windows.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { capacity, cars, MAX_OPTIONS, needs, options, total, window } from '../../kernel/assembly/model';
import { carsBefore, maskBefore } from './day';
import { lanesUpTo, PADDING } from './simd';
import { sequence } from './sequence';

/** By option. */
export const excess = reserve<i32>(MAX_OPTIONS);
let allPrefixSums = none<i16>();
let stride: i32 = 0;
let margin: i32 = 0;

export function preparePrefixSums(): void {
  margin = PADDING;
  for (let o = 0; o < options; o++) margin = max(margin, window[o] + PADDING);
  stride = cars + 2 * margin;
  allPrefixSums = zeros<i16>(options * stride).from(margin);
  for (let o = 0; o < options; o++) {
    const own = prefixSums(o);
    for (let slot = -1; slot >= -margin; slot--) {
      const needed = slot >= -carsBefore && (maskBefore[carsBefore + slot] >> o) & 1;
      own[slot] = own[slot + 1] - (needed ? 1 : 0);
    }
  }
}

export function prefixSums(option: i32): List<i16> {
  return allPrefixSums.from(option * stride);
}

/** By how much each of the eight windows that start at `start` and after it is overloaded. */
export function overloadsFrom(option: i32, start: i32): v128 {
  const own = prefixSums(option);
  const loads = i16x8.sub(v128.load(own.address(start + window[option])), v128.load(own.address(start)));
  return i16x8.sub_sat_u(loads, i16x8.splat(<i16>capacity[option]));
}

/** The excess of the windows that start in [first, end). */
export function excessBetween(option: i32, first: i32, end: i32): i32 {
  let sums = i32x4.splat(0);
  for (let start = first; start < end; start += 8) {
    const over = v128.and(overloadsFrom(option, start), lanesUpTo(end - start));
    sums = i32x4.add(sums, i32x4.extadd_pairwise_i16x8_s(over));
  }
  return total(sums);
}

/** Counts the option along the whole sequence, and returns its excess. */
export function recount(option: i32): i32 {
  const own = prefixSums(option);
  let count = 0;
  for (let slot = 0; slot < cars; slot++) own[slot + 1] = <i16>(count += needs(sequence[slot], option));
  for (let slot = cars + 1; slot < cars + margin; slot++) own[slot] = <i16>count;
  return (excess[option] = excessBetween(option, 1 - window[option], cars));
}
