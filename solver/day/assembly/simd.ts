// SIMD helpers for vectors of eight 16-bit lanes.
import { List, zeros } from '../../kernel/assembly/memory';

/** Vector operations read and write up to this far past the slots that they mean. */
export const PADDING: i32 = 16;

const firstLanes = zeros<v128>(9);
for (let n = 1; n <= 8; n++) memory.fill(firstLanes.address(n), 0xff, 2 * n);

/** All bits in the first `count` lanes, or in all eight. */
export function lanesUpTo(count: i32): v128 {
  return firstLanes[min(count, 8)];
}

export function reverseLanes(vector: v128): v128 {
  return v128.shuffle<i16>(vector, vector, 7, 6, 5, 4, 3, 2, 1, 0);
}

/** Copies the entries from `start` up to `end`. For short ranges, `memory.copy` costs more to call than this loop takes. */
export function copyRange<T>(to: List<T>, from: List<T>, start: i32, end: i32): void {
  const step = <i32>(16 / sizeof<T>());
  for (; start + step <= end; start += step) v128.store(to.address(start), v128.load(from.address(start)));
  const rest = lanesUpTo((end - start) * <i32>(sizeof<T>() / 2));
  v128.store(to.address(start), v128.bitselect(v128.load(from.address(start)), v128.load(to.address(start)), rest));
}
