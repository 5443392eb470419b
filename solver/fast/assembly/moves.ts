// The moves of the local search. Each takes the first change that is no worse than `most`.
import { span } from '../../kernel/assembly/model';
import { spend } from '../../kernel/assembly/progress';
import { below } from '../../kernel/assembly/random';
import * as packed from './packed';
import { scanLength } from './parameters';
import * as plain from './plain';
import { dropSlot, line, reflectSlots, slots } from './state';

export function prepareMoves(longest: i32): void {
  if (SMALL) packed.prepare(longest);
  else plain.prepare(longest);
}

export function refresh(from: i32, to: i32): void {
  if (SMALL) packed.refresh(from, to);
  else plain.refresh(from, to);
}

export function removeSlot(slot: i32): void {
  if (SMALL) packed.closeUp(slot);
  dropSlot(slot);
  refresh(slot, slot);
  spend(slots >> 3);
}

function findIn(reflection: bool, i: i32, from: i32, to: i32, most: i32): i32 {
  if (SMALL) return reflection ? packed.findReflection(i, from, to, most) : packed.findSwap(i, from, to, most);
  return reflection ? plain.findReflection(i, from, to, most) : plain.findSwap(i, from, to, most);
}

/** Looks from `from` up to `to`, but not so close to `i` that one window would see both changes. */
function findApart(reflection: bool, i: i32, from: i32, to: i32, most: i32): i32 {
  const j = findIn(reflection, i, from, min(to, i - span() + 1), most);
  return j >= 0 ? j : findIn(reflection, i, max(from, i + span()), to, most);
}

/** Goes round a stretch of `scanLength` places, from a random one on. A gain comes first where one is sought. */
function findPartner(reflection: bool, i: i32, most: i32, seekGain: bool): i32 {
  const places = slots + i32(reflection);
  const size = min(scanLength, places);
  // A reflection costs its length, so its partner is near; a swap may reach anywhere.
  const from = max(0, min(places - size, (reflection ? i : below(places)) - below(size)));
  const first = from + below(size);
  spend(16 + (size >> 3));
  for (let bound = seekGain ? -1 : most; bound <= most; bound++) {
    let j = findApart(reflection, i, first, from + size, bound);
    if (j < 0) j = findApart(reflection, i, from, first, bound);
    if (j >= 0) return j;
  }
  return -1;
}

function exchange(i: i32, j: i32): void {
  const held = line[i];
  line[i] = line[j];
  line[j] = held;
}

export function trySwap(i: i32, most: i32, seekGain: bool): void {
  const j = findPartner(false, i, most, seekGain);
  if (j < 0) return;
  exchange(i, j);
  refresh(i, i + 1);
  refresh(j, j + 1);
}

export function tryReflection(cut: i32, most: i32, seekGain: bool): void {
  const other = findPartner(true, cut, most, seekGain);
  if (other < 0) return;
  const from = min(cut, other);
  const to = max(cut, other);
  reflectSlots(from, to);
  if (SMALL) packed.reflect(from, to);
  refresh(from, from);
  refresh(to, to);
}

function excessAround(from: i32, to: i32): i32 {
  return SMALL ? packed.excessAround(from, to) : plain.excessAround(from, to);
}

/** Moves the car at `from` to `to`, and those between by one slot. */
function slide(from: i32, to: i32): void {
  const held = line[from];
  for (let step = from < to ? 1 : -1; from != to; from += step) line[from] = line[from + step];
  line[to] = held;
}

/** A swap or an insertion within a window's length, which the other moves leave out. It is priced by recounting. */
export function tryNudge(i: i32, most: i32): void {
  const distance = 1 + below(min(span(), slots));
  const j = below(2) ? i + distance : i - distance;
  if (j < 0 || j >= slots) return;
  const from = min(i, j);
  const to = max(i, j) + 1;
  const insert = below(2) == 1;
  const before = excessAround(from, to);
  if (insert) slide(i, j);
  else exchange(i, j);
  if (excessAround(from, to) - before <= most) refresh(from, to);
  else if (insert) slide(j, i);
  else exchange(i, j);
  spend(8);
}
