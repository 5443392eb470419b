// A line of fixed length that may overload windows. Stalls are cars without options.
import { List, none, reserve, zeros } from '../../kernel/assembly/memory';
import { classes, span } from '../../kernel/assembly/model';

export let line = none<u16>();
export let slots: i32 = 0;
/** Per slot, not 0 where the line would cost less without its car. The small build holds how much less. */
export let blame = none<u8>();
/** The sum of `blame`. Under stalls it is 0 exactly where the line is valid. */
export let totalBlame: i32 = 0;
/** Per 16 slots, not 0 if one of them has blame, and 0 again once a scan finds none. It spares a scan of a long line. */
let suspect = none<u8>();

export function padding(): i32 {
  return 2 * span() + 16;
}

export function prepareState(longest: i32): void {
  line = reserve<u16>(longest + 2 * padding()).from(padding());
  blame = reserve<u8>(longest + padding());
  // A scan reads 16 entries, and may start just past the last.
  suspect = zeros<u8>((longest >> 4) + 1 + 16);
  for (let i = 1; i <= padding(); i++) line[-i] = <u16>classes;
}

export function setLine(source: List<u16>, length: i32): void {
  slots = length;
  line.copy(0, source, 0, length);
  for (let i = 0; i < padding(); i++) line[length + i] = <u16>classes;
  blame.clear(length + padding());
  totalBlame = 0;
}

export function setBlame(slot: i32, count: i32): void {
  totalBlame += count - <i32>blame[slot];
  blame[slot] = <u8>count;
  suspect[slot >> 4] |= <u8>count;
}

/** A bit for each of the 16 bytes from `from` on that is not 0. */
function nonZero(list: List<u8>, from: i32): i32 {
  return i8x16.bitmask(i8x16.ne(v128.load(list.address(from)), i8x16.splat(0)));
}

function blameMoved(from: i32, to: i32): void {
  for (let chunk = from >> 4; chunk <= to >> 4; chunk++) suspect[chunk] = u8(nonZero(blame, 16 * chunk) != 0);
}

export function dropSlot(slot: i32): void {
  setBlame(slot, 0);
  line.copy(slot, line, slot + 1, slots - slot);
  blame.copy(slot, blame, slot + 1, slots - slot);
  blameMoved(slot, slots);
  slots--;
}

export function reflectSlots(from: i32, to: i32): void {
  reverse(line, from, to);
  reverse(blame, from, to);
  blameMoved(from, to);
}

function nextSuspect(chunk: i32): i32 {
  let found = nonZero(suspect, chunk);
  while (!found) {
    chunk = 16 * (chunk + 16) < slots ? chunk + 16 : 0;
    found = nonZero(suspect, chunk);
  }
  return chunk + ctz(found);
}

/** The first slot with blame from `slot` on, going round. There has to be one. */
export function nextBlamed(slot: i32): i32 {
  let found = nonZero(blame, slot);
  while (!found) {
    slot = 16 * nextSuspect((slot >> 4) + 1);
    found = nonZero(blame, slot);
    if (!found) suspect[slot >> 4] = 0;
  }
  return slot + ctz(found);
}

export function reverse<T>(list: List<T>, from: i32, to: i32): void {
  let low = list.address(from);
  let high = list.address(to);
  for (; high - low >= 32; low += 16) {
    high -= 16;
    const first = v128.load(low);
    v128.store(low, mirrored<T>(v128.load(high)));
    v128.store(high, mirrored<T>(first));
  }
  for (high -= sizeof<T>(); low < high; low += sizeof<T>(), high -= sizeof<T>()) {
    const first = load<T>(low);
    store<T>(low, load<T>(high));
    store<T>(high, first);
  }
}

function mirrored<T>(vector: v128): v128 {
  if (sizeof<T>() == 1) return v128.shuffle<u8>(vector, vector, 15, 14, 13, 12, 11, 10, 9, 8, 7, 6, 5, 4, 3, 2, 1, 0);
  if (sizeof<T>() == 2) return v128.shuffle<u16>(vector, vector, 7, 6, 5, 4, 3, 2, 1, 0);
  return v128.shuffle<u64>(vector, vector, 1, 0);
}
