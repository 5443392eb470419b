// The construction heuristic: randomised greedy, from left to right. Perron and Shaw (2004) describe none, so this is
// their tree search with no bound on the cost, which therefore never backtracks.
import { tooLong } from '../../kernel/assembly/host';
import { List, reserve } from '../../kernel/assembly/memory';
import { cars, classes, demand, options } from '../../kernel/assembly/model';
import { objective, STALLS } from '../../kernel/assembly/objective';
import { maxSlots, offer } from '../../kernel/assembly/progress';
import { addedViolations, countViolations, optionFreeAt, pushCar } from '../../kernel/assembly/spacing';
import { addUnplaced, drawClass, filterUnplaced, removeUnplaced, waiting, words } from './unplaced-cars';

function drawCheapest(domain: List<u64>, slot: i32): i32 {
  let least = i32.MAX_VALUE;
  for (let k = 0; k < classes; k++) {
    const added = waiting[k] > 0 ? addedViolations(k, slot) : i32.MAX_VALUE;
    if (added < least) domain.clear(words());
    least = min(least, added);
    if (added == least && waiting[k] > 0) domain[k >> 6] |= (<u64>1) << k;
  }
  return drawClass(domain);
}

/** Writes the sequence, and reports it. */
export function buildFirstSequence(sequence: List<u16>): void {
  const domain = reserve<u64>(words());
  for (let k = 0; k < classes; k++) addUnplaced(k, demand[k]);
  let length = 0;
  for (let left = cars; left > 0;) {
    let full: u64 = 0;
    let nextChange = maxSlots;
    for (let o = 0; o < options; o++) {
      if (optionFreeAt(o) <= length) continue;
      full |= (<u64>1) << o;
      nextChange = min(nextChange, optionFreeAt(o));
    }
    if (length >= maxSlots) tooLong();
    filterUnplaced(domain, 0, full);
    let carClass = drawClass(domain);
    if (carClass < 0 && objective == STALLS) {
      while (length < nextChange) sequence[length++] = <u16>classes;
      continue;
    }
    if (carClass < 0) carClass = drawCheapest(domain, length);
    removeUnplaced(carClass);
    pushCar(carClass, length);
    sequence[length++] = <u16>carClass;
    left--;
  }
  offer(sequence, length, objective == STALLS ? length - cars : countViolations(sequence));
}
