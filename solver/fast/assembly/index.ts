// Takes a stall out of the best line, walks over the lines of that length until one is valid, and repeats.
import { reserve } from '../../kernel/assembly/memory';
import { cars, classes, listCars } from '../../kernel/assembly/model';
import { bestLength, nextStep, offer, startProgress, stopped, work } from '../../kernel/assembly/progress';
import { below, shuffle } from '../../kernel/assembly/random';
import { longestLine, offerOrder, prepareSpacing } from '../../kernel/assembly/spacing';
import { buildGreedily } from './greedy';
import { prepareMoves, refresh, removeSlot, tryNudge, tryReflection, trySwap } from './moves';
import { focus, moves, noise, start } from './parameters';
import { line, nextBlamed, prepareState, setLine, slots, totalBlame } from './state';

export { begin, setClass, setOption } from '../../kernel/assembly/model';
export * from './parameters';

const SWAP: i32 = 1;
const REFLECTION: i32 = 2;
const RANDOM_START: i32 = 1;

/** Reports the valid line, and then takes a stall out of it. */
function shorten(): void {
  while (line[slots - 1] == classes && !stopped) removeSlot(slots - 1);
  if (!stopped) offer(line, slots);
  if (stopped) return;
  let slot = below(slots);
  while (line[slot] != classes) slot = slot + 1 == slots ? 0 : slot + 1;
  removeSlot(slot);
}

function move(): void {
  const aimed = below(100) < focus;
  const i = aimed ? nextBlamed(below(slots)) : below(slots);
  const most = i32(aimed && below(1000000) < noise);
  let kinds = moves;
  for (let skip = below(popcnt(moves)); skip > 0; skip--) kinds &= kinds - 1;
  if (kinds & SWAP) trySwap(i, most, aimed);
  else if (kinds & REFLECTION) tryReflection(i + below(2), most, aimed);
  else tryNudge(i, most);
}

export function search(workLimit: f64, target: i32, maxSlots: i32): f64 {
  startProgress(workLimit, target, maxSlots);
  prepareSpacing();
  const order = reserve<u16>(cars);
  const first = reserve<u16>(longestLine());
  if (start == RANDOM_START) {
    listCars(order);
    shuffle(order, cars);
  } else {
    buildGreedily(order);
  }
  offerOrder(order, first);
  if (stopped) return 0;
  prepareState(bestLength);
  prepareMoves(bestLength);
  setLine(first, bestLength);
  refresh(0, slots);
  while (nextStep()) {
    if (totalBlame == 0) shorten();
    else move();
  }
  return work;
}
