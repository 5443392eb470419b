// Prices moves for any options and windows, by counting along the line. It mirrors packed.ts, and stores only blame.
import { none, reserve } from '../../kernel/assembly/memory';
import { capacity, needs, optionMask, options, span, window } from '../../kernel/assembly/model';
import { spend, stopped } from '../../kernel/assembly/progress';
import { blame, line, setBlame, slots } from './state';

let sums = none<i32>();
let overloads = none<i32>();

export function prepare(longest: i32): void {
  sums = reserve<i32>(longest);
  overloads = reserve<i32>(longest + 2 * span());
}

function has(slot: i32, option: i32): i32 {
  return needs(line[slot], option);
}

function loadOf(option: i32, first: i32, step: i32, count: i32): i32 {
  let load = 0;
  for (let i = 0; i < count; i++) load += has(first + i * step, option);
  return load;
}

export function refresh(from: i32, to: i32): void {
  from = max(0, from - span() + 1);
  to = min(slots, to + span() - 1);
  sums.from(from).clear(to - from);
  for (let o = 0; o < options && !stopped; o++) {
    const q = window[o];
    // overloads[e] counts the overloaded windows that end from `from` up to e.
    overloads[from] = 0;
    for (let end = from, load = loadOf(o, from - 1, -1, q); end < to + q - 1; end++) {
      load += has(end, o) - has(end - q, o);
      overloads[end + 1] = overloads[end] + i32(load > capacity[o]);
    }
    for (let x = from; x < to; x++) sums[x] += has(x, o) * (overloads[x + q] - overloads[x]);
    spend(to - from + q);
  }
  for (let x = from; x < to && !stopped; x++) setBlame(x, min(255, sums[x]));
}

/** The windows through a slot that the other slots fill to capacity. */
function fullWindows(slot: i32, option: i32): i32 {
  const q = window[option];
  let load = loadOf(option, slot - 1, -1, q - 1);
  let count = i32(load >= capacity[option]);
  for (let end = slot + 1; end < slot + q; end++) {
    load += has(end, option) - has(end - q, option);
    count += i32(load >= capacity[option]);
  }
  spend(1 + (q >> 2));
  return count;
}

/** The excess of the windows across the joint of two sides, each given by its nearest slot and its direction. */
function jointExcess(option: i32, a: i32, stepA: i32, b: i32, stepB: i32): i32 {
  const q = window[option];
  let load = loadOf(option, a, stepA, q);
  let excess = 0;
  for (let taken = 1; taken < q; taken++) {
    load += has(b + (taken - 1) * stepB, option) - has(a + (q - taken) * stepA, option);
    excess += max(0, load - capacity[option]);
  }
  spend(1 + (q >> 2));
  return excess;
}

/** The change in excess from moving the options in `mask` out of one slot and into another. */
function transfer(mask: u64, from: i32, to: i32, change: i32, giveUp: i32): i32 {
  for (; mask && change <= giveUp; mask &= mask - 1) {
    const o = <i32>ctz(mask);
    change += fullWindows(to, o) - (blame[from] ? fullWindows(from, o) : 0);
  }
  return change;
}

/** The most that the excess can fall by changing a slot. */
function relief(slot: i32): i32 {
  return blame[slot] == 255 ? 1 << 20 : <i32>blame[slot];
}

export function findSwap(i: i32, from: i32, to: i32, most: i32): i32 {
  const own = optionMask[line[i]];
  for (let j = from; j < to && !stopped; j++) {
    const other = optionMask[line[j]];
    const giveUp = most + relief(i) + relief(j);
    if (other != own && transfer(other & ~own, j, i, transfer(own & ~other, i, j, 0, giveUp), giveUp) <= most) return j;
  }
  return -1;
}

function cutExcess(cut: i32): i32 {
  let blamed = false;
  for (let x = max(0, cut - span() + 1); x < cut + span() - 1 && !blamed; x++) blamed = blame[x] != 0;
  let excess = 0;
  for (let o = 0; o < options && blamed; o++) excess += jointExcess(o, cut - 1, -1, cut, 1);
  return excess;
}

export function findReflection(i: i32, from: i32, to: i32, most: i32): i32 {
  const allowed = most + cutExcess(i);
  for (let j = from; j < to && !stopped; j++) {
    let left = allowed + cutExcess(j);
    for (let o = 0; o < options && left >= 0; o++) {
      left -= jointExcess(o, i - 1, -1, j - 1, -1) + jointExcess(o, i, 1, j, 1);
    }
    if (left >= 0) return j;
  }
  return -1;
}

export function excessAround(from: i32, to: i32): i32 {
  let excess = 0;
  for (let o = 0; o < options; o++) {
    const q = window[o];
    for (let end = from, load = loadOf(o, from - 1, -1, q); end < to + q - 1; end++) {
      load += has(end, o) - has(end - q, o);
      excess += max(0, load - capacity[o]);
    }
    spend(1 + ((to - from + q) >> 2));
  }
  return excess;
}
