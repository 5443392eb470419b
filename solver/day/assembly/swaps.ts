// Swapping two cars, which is the commonest move and changes only the options in which they differ. Here a < b.
import { List } from '../../kernel/assembly/memory';
import { capacity, window } from '../../kernel/assembly/model';
import { colour, counts, lanesUpTo, line, loadsFrom } from './line';

/** Of the windows that start from `first` up to `end`, those that hold more than `load` cars. */
function windowsOver(own: List<i16>, length: i32, first: i32, end: i32, load: i32): i32 {
  const limit = i16x8.splat(<i16>load);
  let found = 0;
  for (let start = first; start < end; start += 8) {
    found += popcnt(i16x8.bitmask(v128.and(i16x8.gt_s(loadsFrom(own, start, length), limit), lanesUpTo(end - start))));
  }
  return found;
}

/** For an option that one of the two cars needs. A window that holds both keeps its load. */
export function swapChange(option: i32, a: i32, b: i32, aNeedsIt: i32): i32 {
  const own = counts(option);
  const length = window[option];
  const atA = windowsOver(own, length, a - length + 1, min(a, b - length) + 1, capacity[option] - 1 + aNeedsIt);
  const atB = windowsOver(own, length, max(a + 1, b - length + 1), b + 1, capacity[option] - aNeedsIt);
  return aNeedsIt ? atB - atA : atA - atB;
}

/** `gained` and `lost` are the options that slot a gains and loses. */
export function makeSwap(a: i32, b: i32, gained: u64, lost: u64): void {
  for (let bits = gained | lost; bits != 0; bits &= bits - 1) {
    const own = counts(<i32>ctz(bits));
    const change = i16x8.splat((gained >> ctz(bits)) & 1 ? 1 : -1);
    let slot = a + 1;
    for (; slot + 8 <= b; slot += 8) v128.store(own.address(slot), i16x8.add(v128.load(own.address(slot)), change));
    v128.store(own.address(slot), i16x8.add(v128.load(own.address(slot)), v128.and(change, lanesUpTo(b + 1 - slot))));
  }
  const car = line[a];
  const paint = colour[a];
  line[a] = line[b];
  colour[a] = colour[b];
  line[b] = car;
  colour[b] = paint;
}
