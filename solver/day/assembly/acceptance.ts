// The acceptance step of the annealing (index.ts). For the partners that passed gap-delta.ts, it checks the batch limit
// and completes the delta with the remaining ratios. It makes the first move whose delta is within the threshold.
import { reserve } from '../../kernel/assembly/memory';
import { MAX_OPTIONS, optionMask } from '../../kernel/assembly/model';
import { below } from '../../kernel/assembly/random';
import { excess } from './prefix-sums';
import { PAINT, partOf } from './day';
import { coloursDiffer, sequence } from './sequence';
import { first, kind, last, REFLECTION, reversed, side, SWAP } from './move';
import { count, dropPartner, partner, delta } from './partners';
import { addSegment, beginMove, endMove, excessAfter, excessBefore, respectsBatchLimit, makeMove } from './segments';
import { addToScore, prefixSumOptions, activeOptions, weight } from './score';

/** If the first few partners fail, most of the other partners would fail too. */
const MAX_TRIES: i32 = 8;

/** Per option, the current move's change in excess. */
const changes = reserve<i32>(MAX_OPTIONS);

function splitIntoSegments(other: i32): void {
  const from = min(first, other);
  const to = max(first, other) + 1;
  beginMove(from);
  if (kind == REFLECTION) addSegment(from, to, true);
  else if (kind == SWAP) {
    addSegment(to - 1, to, false);
    addSegment(from + 1, to - 1, false);
    addSegment(from, from + 1, false);
  } else if (side > 0) {
    addSegment(last + 1, to, false);
    addSegment(from, last + 1, reversed);
  } else {
    addSegment(last, to, reversed);
    addSegment(from, last, false);
  }
  endMove();
}

/** `sum` is the partial delta, from paint and gaps. */
function tryPartner(other: i32, sum: i64, allowed: i64): bool {
  let changed = prefixSumOptions();
  if (kind == SWAP) {
    const differing = (optionMask[sequence[first]] ^ optionMask[sequence[other]]) & activeOptions;
    // Swapping cars that are equal in all active parts changes nothing.
    if (differing == 0 && (weight[PAINT] == 0 || !coloursDiffer(first, other))) return false;
    changed &= differing;
  }
  splitIntoSegments(other);
  if (!respectsBatchLimit()) return false;
  // Subtract the cost of the old cuts first. The sum then only rises, which allows an early exit.
  for (let bits = changed; bits != 0; bits &= bits - 1) {
    const o = <i32>ctz(bits);
    changes[o] = excess[o] > 0 ? -excessBefore(o) : 0;
    sum += <i64>weight[partOf[o]] * changes[o];
  }
  for (let bits = changed; bits != 0 && sum <= allowed; bits &= bits - 1) {
    const o = <i32>ctz(bits);
    const added = excessAfter(o);
    changes[o] += added;
    sum += <i64>weight[partOf[o]] * added;
  }
  if (sum > allowed) return false;
  for (let bits = changed; bits != 0; bits &= bits - 1) excess[<i32>ctz(bits)] += changes[<i32>ctz(bits)];
  makeMove(changed);
  addToScore(sum);
  return true;
}

/** The partner with the most negative delta, or a random one if none improves. */
function nextPartner(): i32 {
  let best = below(count);
  let least: i64 = 0;
  for (let i = 0; i < count; i++) {
    best = select(i, best, delta[i] < least);
    least = min(least, delta[i]);
  }
  return best;
}

/** Returns whether a move was made. The score may rise by `allowed`. */
export function tryPartners(allowed: i64): bool {
  for (let tries = 0; tries < MAX_TRIES && count > 0; tries++) {
    const i = nextPartner();
    if (tryPartner(partner[i], delta[i], allowed)) return true;
    dropPartner(i);
  }
  return false;
}
