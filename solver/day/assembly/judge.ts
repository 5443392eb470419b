// Whether a move is made. The search minimises a weighted sum of the parts, and accepts a rise of up to `allowed`.
import { none, zeros } from '../../kernel/assembly/memory';
import { optionMask, options } from '../../kernel/assembly/model';
import { HIGH, LOW, PAINT, partOf, ranking } from './day';
import { colour, cost, excess, heeded, line } from './line';
import { addPiece, beginMove, endMove, excessAfter, excessBefore, keepsLimit, makeMove } from './pieces';
import { makeSwap, swapChange } from './swaps';

/** By part; 0 for one that is not heeded. */
export let weight = none<f64>();
/** By part, a bit for each of its options. */
export let optionsOf = none<u64>();
let changes = none<i32>();
let allowed: f64 = 0;

export function prepareJudge(): void {
  weight = zeros<f64>(3);
  optionsOf = zeros<u64>(3);
  changes = zeros<i32>(options);
  for (let o = 0; o < options; o++) optionsOf[partOf[o]] |= (<u64>1) << o;
}

function book(changed: u64, paint: i32): void {
  cost[PAINT] += paint;
  for (let bits = changed; bits != 0; bits &= bits - 1) {
    const o = <i32>ctz(bits);
    excess[o] += changes[o];
    cost[partOf[o]] += changes[o];
  }
}

/** The parts are looked at by their weight, and a move that is too dear by then is not looked at further. */
function partInTurn(turn: i32): i32 {
  return weight[HIGH] >= weight[LOW] == (turn == 0) ? HIGH : LOW;
}

export function allow(rise: f64): void {
  allowed = rise;
}

/** Heeds the parts down to this rank, each a thousand times as much as the next. */
export function weighDownTo(rank: i32): void {
  weight.clear(3);
  for (let r = rank, factor: f64 = 1; r >= 0; r--, factor *= 1000) weight[ranking[r]] = factor;
}

/** A move that adds more changes of colour is not looked at further. A weightier part is left to its own walk. */
export function mayAfford(paint: i32): bool {
  return weight[PAINT] * <f64>paint <= allowed;
}

/** Tries the move that pieces.ts holds, which adds so many changes of colour. */
export function tryPieces(paint: i32): bool {
  if (!keepsLimit()) return false;
  let rise = weight[PAINT] * <f64>paint;
  for (let turn = 0; turn < 2; turn++) {
    const part = partInTurn(turn);
    const own = optionsOf[part] & heeded;
    // With all that the old cuts cost taken off first, the sum only rises, and can be given up early.
    for (let bits = own; bits != 0; bits &= bits - 1) {
      const o = <i32>ctz(bits);
      changes[o] = excess[o] > 0 ? -excessBefore(o) : 0;
      rise += weight[part] * <f64>changes[o];
    }
    for (let bits = own; bits != 0 && rise <= allowed; bits &= bits - 1) {
      const o = <i32>ctz(bits);
      const added = excessAfter(o);
      changes[o] += added;
      rise += weight[part] * <f64>added;
    }
    if (rise > allowed) return false;
  }
  book(heeded, paint);
  makeMove();
  return true;
}

/** The changes of colour that are added beside a slot when it gets the car of another. */
function recolouring(beside: i32, slot: i32, other: i32): i32 {
  return <i32>(colour[beside] != colour[other]) - <i32>(colour[beside] != colour[slot]);
}

function swapKeepsLimit(a: i32, b: i32): bool {
  beginMove(a);
  addPiece(b, b + 1, false);
  addPiece(a + 1, b, false);
  addPiece(a, a + 1, false);
  endMove();
  return keepsLimit();
}

/** Here a < b. */
export function trySwap(a: i32, b: i32): bool {
  if (line[a] == line[b]) return false;
  let paint = 0;
  if (colour[a] != colour[b]) {
    // Neighbours stay unlike each other.
    const inner = b > a + 1 ? recolouring(a + 1, a, b) + recolouring(b - 1, b, a) : 0;
    paint = inner + recolouring(a - 1, a, b) + recolouring(b + 1, b, a);
    if (!mayAfford(paint)) return false;
  }
  const atA = optionMask[line[a]];
  const differing = (atA ^ optionMask[line[b]]) & heeded;
  let rise = weight[PAINT] * <f64>paint;
  for (let turn = 0; turn < 2; turn++) {
    const part = partInTurn(turn);
    for (let bits = differing & optionsOf[part]; bits != 0; bits &= bits - 1) {
      const o = <i32>ctz(bits);
      changes[o] = swapChange(o, a, b, <i32>((atA >> o) & 1));
      rise += weight[part] * <f64>changes[o];
    }
    if (rise > allowed) return false;
  }
  if (colour[a] != colour[b] && !swapKeepsLimit(a, b)) return false;
  book(differing, paint);
  makeSwap(a, b, differing & ~atA, differing & atA);
  return true;
}
