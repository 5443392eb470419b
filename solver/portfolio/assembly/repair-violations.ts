// The repair step under violations, which is our own extension of repair.ts: depth-first branch and bound with a fail
// limit. A violation takes the place of a stall: it is tried only once no class is left that fits, the cheapest first,
// and only while the bound allows.
import { none, reserve } from '../../kernel/assembly/memory';
import { cars, classes, classOptions, MAX_OPTIONS, sumLanes, vectors } from '../../kernel/assembly/model';
import { penalties } from '../../kernel/assembly/objective';
import { spend, stopped } from '../../kernel/assembly/progress';
import { sequence, violationsPerOption, violationsAddedBy, setSlot } from './sequence';
import { domains, frozenViolations, addWaiting, MAX_OPEN, need, openCount, openSlots, room, take } from './open-slots';
import { drawClass, filterUnplaced, words } from './unplaced-cars';
import { countFail } from './fails';

/** Per depth: the violations so far, and the estimate of the classes that its domain holds. */
let spent = none<i32>();
let domainEstimates = none<i32>();
/** Per option, what a car with it adds to the estimate. */
const surcharge = reserve<v128>(MAX_OPTIONS / 8);
let waitingClasses = none<u64>();

export function prepareViolationRepair(): void {
  spent = reserve<i32>(min(MAX_OPEN, cars) + 1);
  domainEstimates = reserve<i32>(min(MAX_OPEN, cars) + 1);
  waitingClasses = reserve<u64>(words());
}

/**
 * Fills an empty slot's domain with the classes whose estimate is the least above its last one, and at most `spare`.
 * An estimate is what the car adds and, with the look-ahead, the penalty of the cars that find no room behind it.
 */
function refillDomain(depth: i32, spare: i32, lookAhead: bool): void {
  const count = vectors();
  const domain = domains.from(depth * words());
  let base = 0;
  let costlier: u64 = 0;
  let cheaper: u64 = 0;
  for (let v = 0; v < count; v++) {
    let extra = violationsPerOption(openSlots[depth], v);
    if (lookAhead) {
      const withoutRoom = i16x8.sub_sat_u(need[v], room[(depth + 1) * count + v]);
      const capped = i16x8.min_u(withoutRoom, i16x8.splat(i16.MAX_VALUE));
      base += sumLanes(penalties(capped));
      extra = i16x8.add(extra, i16x8.sub(penalties(i16x8.sub(capped, i16x8.splat(1))), penalties(capped)));
    }
    surcharge[v] = extra;
    costlier |= (<u64>i16x8.bitmask(i16x8.neg(extra))) << (8 * v);
    cheaper |= (<u64>i16x8.bitmask(extra)) << (8 * v);
  }
  // The least estimate takes every option that makes it cheaper, and none that makes it costlier.
  const least = base - <i32>popcnt(cheaper);
  const last = domainEstimates[depth];
  if (least > last && least <= spare) {
    filterUnplaced(domain, cheaper, costlier);
    domainEstimates[depth] = least;
    return;
  }
  let best = spare;
  domainEstimates[depth] = i32.MAX_VALUE;
  if (max(least, last + 1) > spare) return;
  filterUnplaced(waitingClasses, 0, 0);
  for (let w = 0; w < words(); w++) {
    for (let bits = waitingClasses[w]; bits; bits &= bits - 1) {
      const own = classOptions.from(((w << 6) + <i32>ctz(bits)) * count);
      let estimate = base;
      for (let v = 0; v < count; v++) estimate += sumLanes(i16x8.mul(surcharge[v], own[v]));
      if (estimate <= last || estimate > best) continue;
      if (estimate < best) for (let before = 0; before <= w; before++) domain[before] = 0;
      domainEstimates[depth] = best = estimate;
      domain[w] |= bits & -bits;
    }
  }
  spend(words() * count * 4);
}

function nextClass(depth: i32, most: i32, lookAhead: bool): i32 {
  let choice = drawClass(domains.from(depth * words()));
  while (choice < 0 && domainEstimates[depth] < most - spent[depth]) {
    refillDomain(depth, most - spent[depth], lookAhead);
    choice = drawClass(domains.from(depth * words()));
  }
  return choice;
}

/** Returns the violations of the first sequence with at most `most`, or -1. */
export function fillUnderViolations(fails: i32, most: i32, lookAhead: bool): i32 {
  spent[0] = frozenViolations;
  for (let depth = 0, fresh = true; depth < openCount;) {
    if (fresh) {
      domainEstimates[depth] = -1;
      for (let w = 0; w < words(); w++) domains[depth * words() + w] = 0;
    }
    const choice = nextClass(depth, most, lookAhead);
    if (choice >= 0) {
      spent[depth + 1] = spent[depth] + violationsAddedBy(openSlots[depth], choice);
      take(choice);
      setSlot(openSlots[depth++], choice);
    } else {
      if (fresh) spend(openCount * vectors());
      if (fresh) countFail();
      if ((fresh && --fails <= 0) || --depth < 0) return -1;
      addWaiting(sequence[openSlots[depth]]);
      setSlot(openSlots[depth], classes);
    }
    if (stopped) return -1;
    fresh = choice >= 0;
  }
  return spent[openCount] <= most ? spent[openCount] : -1;
}
